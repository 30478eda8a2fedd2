import { Float, Int } from 'type-graphql';
import type { LiLeePopulation } from '../../core/mortality/li-lee/parameters';
import { enumOf, Field, InputType, ObjectType, OPTIONAL } from '../common/decorators';
import { RangeInput, RangeType } from '../common/shared-types';

const OF_SEX =
  'For one sex. The group has ln mu = A + B K, and the country adds alpha + beta kappa. None has a unit.';

@ObjectType('LiLeeSexParameters', OF_SEX)
@InputType('LiLeeSexParametersInput', OF_SEX)
class LiLeeSexParameters {
  @Field(() => [Float], "The group's level of ln mu, for each of `ages`.")
  A!: readonly number[];

  @Field(
    () => [Float],
    'The sensitivity to K, for each of `ages`. In a fit their squares sum to 1.',
  )
  B!: readonly number[];

  @Field(() => [Float], "The group's index, for each of `years`.")
  K!: readonly number[];

  @Field(() => Float, 'The mean change of K, per year.')
  drift!: number;

  @Field(() => [Float], "The country's level of ln mu less the group's, for each of `ages`.")
  alpha!: readonly number[];

  @Field(
    () => [Float],
    'The sensitivity to kappa, for each of `ages`. In a fit their squares sum to 1.',
  )
  beta!: readonly number[];

  @Field(() => [Float], "The country's index, for each of `countryYears`.")
  kappa!: readonly number[];

  @Field(
    () => Float,
    "The coefficient of kappa's AR(1): the fraction of it that the next year keeps.",
  )
  persistence!: number;

  @Field(() => Float, 'What the AR(1) then adds to kappa, per year. 0 if it has no constant.')
  constant!: number;
}

const AGES = 'In whole years. They end at 90, after which Kannisto closes the table, or at 120.';
const YEARS = 'The calendar years of K.';
const COUNTRY_YEARS =
  'The calendar years of kappa. They may start after `years`, and end with them.';
const EXCLUDED =
  'The calendar years that had no weight in the fit. K and kappa still list a figure for each.';
const COVARIANCE =
  "The covariances of the yearly errors, as 4 rows of 4, in the order men's K, men's kappa, women's K, women's kappa.";

@ObjectType('LiLeeParameters', 'The parameters of a Li-Lee model, as `importLiLee` takes them.')
export class LiLeeParametersType {
  @Field(() => RangeType, AGES)
  ages!: RangeType;

  @Field(() => RangeType, YEARS)
  years!: RangeType;

  @Field(() => RangeType, COUNTRY_YEARS)
  countryYears!: RangeType;

  @Field(() => [Int], EXCLUDED)
  excludedYears!: readonly number[];

  @Field(() => LiLeeSexParameters, "The men's.")
  male!: LiLeeSexParameters;

  @Field(() => LiLeeSexParameters, "The women's.")
  female!: LiLeeSexParameters;

  @Field(() => [[Float]], COVARIANCE)
  covariance!: readonly (readonly number[])[];
}

@InputType('LiLeeParametersInput', 'The published parameters of a Li-Lee model.')
export class LiLeeParametersInput {
  @Field(() => RangeInput, AGES)
  ages!: RangeInput;

  @Field(() => RangeInput, YEARS)
  years!: RangeInput;

  @Field(() => RangeInput, `${COUNTRY_YEARS} Default: the same.`, OPTIONAL)
  countryYears?: RangeInput;

  @Field(() => [Int], EXCLUDED, OPTIONAL)
  excludedYears?: number[];

  @Field(() => LiLeeSexParameters, 'Those of men.')
  male!: LiLeeSexParameters;

  @Field(() => LiLeeSexParameters, 'Those of women.')
  female!: LiLeeSexParameters;

  @Field(() => [[Float]], COVARIANCE)
  covariance!: number[][];
}

const PopulationEnum = enumOf<LiLeePopulation>(
  'LiLeePopulation',
  'Whom a Li-Lee model describes.',
  {
    COUNTRY: 'The one country: A + B K + alpha + beta kappa.',
    GROUP: 'The group of countries: A + B K.',
  },
);

@ObjectType('LiLeePart', "A model's place among the four that share Li-Lee parameters.")
export class LiLeePartType {
  @Field(() => PopulationEnum, 'Whom it describes.')
  population!: LiLeePopulation;

  @Field(() => LiLeeParametersType, 'Those of all four.')
  parameters!: LiLeeParametersType;
}
