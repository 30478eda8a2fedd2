import { Float, ID, Int } from 'type-graphql';
import type { Range } from '../../core/common/rules';
import type { AgeValue, Sex } from '../../core/survival/mortality';
import {
  agesOfScale,
  checkedRate,
  type Scale,
  type ScaleConvention,
  yearsOfScale,
} from '../../core/survival/scale';
import type { RecipeSource, ScaleRecipeRecord } from '../../store/repositories/recipes';
import type { ScaleRecord } from '../../store/repositories/scales';
import { Arg, Field, ObjectType, OPTIONAL } from '../common/decorators';
import { AgeValueType, RangeType, SexEnum } from '../common/shared-types';
import { ScaleConventionEnum } from './table-file-args';
import { RecipeSourceType } from './table-recipes';

export const CONVERGENCE = {
  longTermRates:
    'The yearly falls in mortality in the long term, as fractions: linear between the ages given, and level outside them.',
  agePeriod: 'The years in which the rate at a fixed age converges.',
  cohortPeriod: 'The years in which the rate of a cohort converges.',
  cohortWeight: 'The weight of the path by cohort, as a fraction. The path by age has the rest.',
};

@ObjectType('ScaleConvergence', 'How a scale was made by `convergingScale`.')
class ScaleConvergenceType implements ScaleRecipeRecord {
  @Field(() => RecipeSourceType, 'The scale or model that it starts from.')
  source!: RecipeSource;

  @Field(() => [AgeValueType], CONVERGENCE.longTermRates)
  longTermRates!: readonly AgeValue[];

  @Field(() => Int, CONVERGENCE.agePeriod)
  agePeriod!: number;

  @Field(() => Int, CONVERGENCE.cohortPeriod)
  cohortPeriod!: number;

  @Field(() => Float, CONVERGENCE.cohortWeight)
  cohortWeight!: number;
}

@ObjectType(
  'ImprovementScale',
  'Yearly rates of improvement in mortality by age, or by age and calendar year.',
)
export class ScaleType {
  @Field(() => ID, 'What `improveTable` names the scale by.')
  readonly id: string;

  @Field(() => String, 'A display name.')
  readonly name: string;

  @Field(() => String, 'Where the rates come from.')
  readonly source: string;

  @Field(() => ScaleConvergenceType, 'Null unless `convergingScale` made it.', OPTIONAL)
  readonly convergence?: ScaleRecipeRecord;

  @Field(() => ScaleConventionEnum, 'What a rate does to a death rate.')
  readonly convention: ScaleConvention;

  @Field(
    () => SexEnum,
    'UNKNOWN is both sexes together. Null if its source does not say.',
    OPTIONAL,
  )
  readonly sex?: Sex;

  @Field(() => RangeType, 'Its ages, in years.')
  readonly ages: Range;

  @Field(
    () => RangeType,
    'Its calendar years. Null if the rates are the same in every year.',
    OPTIONAL,
  )
  readonly years?: Range;

  @Field(
    () => Int,
    'The last calendar year whose rates were observed, where that is known.',
    OPTIONAL,
  )
  readonly lastObservedYear?: number;

  @Field(() => [String], 'Warnings raised when the scale was read or made. Tables keep them.')
  readonly warnings: readonly string[];

  private readonly scale: Scale;

  constructor({ id, name, source, recipe, scale }: ScaleRecord) {
    this.id = id;
    this.name = name;
    this.source = source;
    this.convergence = recipe;
    this.convention = scale.convention;
    this.sex = scale.sex;
    this.ages = agesOfScale(scale);
    this.years = yearsOfScale(scale);
    this.lastObservedYear = scale.lastObservedYear;
    this.warnings = scale.warnings;
    this.scale = scale;
  }

  @Field(
    () => Float,
    'The rate, as a fraction. Outside its ages, and after its last year, the nearest one holds.',
  )
  rate(
    @Arg('age', () => Int, 'The age, in whole years.') age: number,
    @Arg('year', () => Int, 'The calendar year that the rate leads to, from the year before.')
    year: number,
  ): number {
    return checkedRate(this.scale, age, year);
  }

  @Field(
    () => [[Float]],
    'Every rate as a fraction: a list for each of `ages`, with a rate for each of `years`.',
  )
  rates(): Scale['rates'] {
    return this.scale.rates;
  }
}
