import { Float, Int } from 'type-graphql';
import type { Sex } from '../../core/survival/mortality';
import { Field, ObjectType, OPTIONAL } from '../common/decorators';
import { type Amount, DecimalScalar } from '../common/scalars';
import { RangeType, SexEnum } from '../common/shared-types';

@ObjectType('RatioEstimate', 'Actual over expected, with its interval.')
class RatioType {
  @Field(() => Float, 'Actual over expected, as a fraction. Under 1, the lives outlive the table.')
  ratio!: number;

  @Field(() => Float, 'The lower end of its interval.')
  lower!: number;

  @Field(() => Float, 'The upper end of its interval.')
  upper!: number;
}

@ObjectType('RatioByLives', "Deaths against a table's, with the exact Poisson interval.")
class RatioByLivesType extends RatioType {
  @Field(() => Float, 'The number of deaths.')
  actual!: number;

  @Field(() => Float, "The number expected: the time at risk times the table's force of mortality.")
  expected!: number;
}

@ObjectType(
  'RatioByAmounts',
  'The same with each life counted for its amount. Uneven amounts widen the interval.',
)
class RatioByAmountsType extends RatioType {
  @Field(() => DecimalScalar, 'The amount of the lives that died.')
  actual!: Amount;

  @Field(() => DecimalScalar, 'The amount expected to die.')
  expected!: Amount;
}

@ObjectType('DeathComparison', 'Actual and expected deaths in a group of lives.')
export class ComparisonType {
  @Field(
    () => Float,
    'The time at risk, in years. Months grossed up count for their share reported.',
  )
  exposure!: number;

  @Field(() => RatioByLivesType, 'Null if the table expects no death at all.', OPTIONAL)
  byLives?: RatioByLivesType;

  @Field(() => RatioByAmountsType, 'Null if the group has no amounts.', OPTIONAL)
  byAmounts?: RatioByAmountsType;
}

@ObjectType('AgeBandComparison', 'Actual and expected deaths in a band of ages.')
export class AgeBandComparisonType extends ComparisonType {
  @Field(() => RangeType, 'The ages, in whole years.')
  ages!: RangeType;
}

@ObjectType('YearComparison', 'Actual and expected deaths in a calendar year.')
class YearComparisonType extends ComparisonType {
  @Field(() => Int, 'The calendar year in which the time was lived.')
  year!: number;
}

@ObjectType('SexComparison', 'Actual and expected deaths of one sex.')
class SexComparisonType extends ComparisonType {
  @Field(() => SexEnum, 'The sex.')
  sex!: Sex;
}

@ObjectType('ActualToExpected', 'The deaths in the records against those that a table expects.')
export class ActualToExpectedType {
  @Field(() => ComparisonType, 'Over all the records chosen.')
  total!: ComparisonType;

  @Field(() => [AgeBandComparisonType], 'For each band in which somebody is at risk.')
  byAgeBand!: readonly AgeBandComparisonType[];

  @Field(
    () => [YearComparisonType],
    'For each calendar year. Empty for records that give ages alone.',
  )
  byYear!: readonly YearComparisonType[];

  @Field(() => [SexComparisonType], 'For each sex.')
  bySex!: readonly SexComparisonType[];

  @Field(
    () => Float,
    'The sampling error of the level, as a fraction, to pass to `SimulationInput`: 1 / the root of the deaths, widened by uneven amounts. Null with no death.',
    OPTIONAL,
  )
  levelVolatility?: number;
}
