import { Args, Ctx, Float, Int } from 'type-graphql';
import type { Law } from '../../core/mortality/regression/laws';
import type { ParameterKind, Regression } from '../../core/mortality/regression/regression';
import { enumOf, Field, ObjectType, OPTIONAL } from '../common/decorators';
import { RangeType } from '../common/shared-types';
import type { Context } from '../context';
import { AgeBandComparisonType, ComparisonType } from './actual-to-expected';
import { FACTOR_TEXT, LawEnum, MisestimationArgs } from './regression-inputs';

const KindEnum = enumOf<ParameterKind>(
  'RegressionParameterKind',
  'What a parameter of a regression measures.',
  {
    INTERCEPT: 'ln mu at the reference levels, at age 60, or for HERMITE at the first of its ages.',
    AGE: 'The slope of ln mu there, per year of age.',
    OLDEST: 'For HERMITE: ln mu at the last of its ages.',
    CALENDAR: 'The change of ln mu per calendar year.',
    CONSTANT: "Makeham's constant, in deaths per year at risk.",
    FACTOR:
      'What a level adds to ln mu against the reference, or what a unit of a linear factor adds.',
  },
);

@ObjectType('RegressionParameter', 'An estimate by maximum likelihood. Its `kind` gives its unit.')
class ParameterType {
  @Field(() => KindEnum, 'What it measures.')
  kind!: ParameterKind;

  @Field(() => String, "A factor's column. Null for the law's own parameters.", OPTIONAL)
  column?: string;

  @Field(() => String, "The factor's level. Null for a linear factor too.", OPTIONAL)
  level?: string;

  @Field(() => Float, 'The estimate. For a level, its exponential is the ratio of forces.')
  estimate!: number;

  @Field(() => Float, 'Its standard error, from the observed information.')
  standardError!: number;

  @Field(() => Float, 'The lower end of its normal interval.')
  lower!: number;

  @Field(() => Float, 'The upper end of its normal interval.')
  upper!: number;
}

@ObjectType('FittedFactor', 'A rating factor of a regression.')
class FittedFactorType {
  @Field(() => String, FACTOR_TEXT.column)
  column!: string;

  @Field(() => String, 'The level that has no parameter. Null for a linear factor.', OPTIONAL)
  reference?: string;
}

@ObjectType('LikelihoodRatioTest', 'A regression against the same one fitted without a factor.')
class LikelihoodRatioTestType {
  @Field(() => String, 'The factor. Null for the calendar term.', OPTIONAL)
  column?: string;

  @Field(() => Float, 'Twice the log-likelihood that it adds.')
  statistic!: number;

  @Field(() => Int, 'The number of its parameters.')
  degreesOfFreedom!: number;

  @Field(() => Float, 'The probability of so large a statistic if it has no effect.')
  pValue!: number;

  @Field(() => Float, 'The AIC of the fit without it.')
  aicWithout!: number;
}

@ObjectType('LevelComparison', 'Actual and expected deaths at one level of a factor.')
class LevelComparisonType extends ComparisonType {
  @Field(() => String, 'The level.')
  level!: string;
}

@ObjectType('FactorComparison', 'Actual and expected deaths by the levels of a factor.')
class FactorComparisonType {
  @Field(() => String, FACTOR_TEXT.column)
  column!: string;

  @Field(
    () => Boolean,
    'False for one of `otherFactors`. Under GOMPERTZ, a fitted one has ratios of 1 by lives.',
  )
  isFitted!: boolean;

  @Field(() => [LevelComparisonType], 'For each level that the records have.')
  levels!: readonly LevelComparisonType[];
}

@ObjectType(
  'RegressionComparisons',
  'The deaths in the records against those that a regression expects.',
)
class RegressionComparisonsType {
  @Field(() => ComparisonType, 'Over all the records chosen.')
  total!: ComparisonType;

  @Field(() => [AgeBandComparisonType], 'For each band of five years in which somebody is at risk.')
  byAgeBand!: readonly AgeBandComparisonType[];

  @Field(
    () => [FactorComparisonType],
    'For each factor fitted that is not linear, then for `otherFactors`.',
  )
  byFactor!: readonly FactorComparisonType[];
}

@ObjectType(
  'Misestimation',
  'The value of an annuity of 1 a year in arrears, under draws of the parameters. Mortality stays that of the central year.',
)
class MisestimationType {
  @Field(() => Float, 'The value at the estimates.')
  annuityFactor!: number;

  @Field(() => Float, 'The standard deviation of the values drawn.')
  standardDeviation!: number;

  @Field(() => Float, 'Their quantile.')
  quantile!: number;

  @Field(() => Float, 'The quantile over the value at the estimates, less 1, as a fraction.')
  margin!: number;
}

@ObjectType(
  'SurvivalRegression',
  'A law of mortality with rating factors, fitted to individual records by maximum likelihood with late entry.',
)
export class RegressionType {
  @Field(() => LawEnum, 'The law.')
  readonly law!: Law;

  @Field(
    () => RangeType,
    "The ends of HERMITE's cubic, in years of age. Null for another law.",
    OPTIONAL,
  )
  readonly hermiteAges?: RangeType;

  @Field(
    () => Int,
    'The year whose start is nearest to the mean time of death. The calendar term is 0 then. Null for records of ages alone.',
    OPTIONAL,
  )
  readonly centralYear?: number;

  @Field(() => [FittedFactorType], 'The factors, with their reference levels.')
  readonly factors!: readonly FittedFactorType[];

  @Field(() => [ParameterType], "The law's parameters, then those of the factors.")
  readonly parameters!: readonly ParameterType[];

  @Field(() => [[Float]], 'The covariance of the estimates, in the order of `parameters`.')
  readonly covariance!: readonly (readonly number[])[];

  @Field(() => Float, 'The log-likelihood, with time in years.')
  readonly logLikelihood!: number;

  @Field(
    () => Float,
    "Akaike's criterion. Of two fits to the same records, the lower is the better.",
  )
  readonly aic!: number;

  @Field(() => Int, 'The number of deaths fitted.')
  readonly deaths!: number;

  @Field(
    () => Float,
    'The time at risk, in years. Months grossed up count for their share reported.',
  )
  readonly exposure!: number;

  @Field(() => [LikelihoodRatioTestType], 'One for each factor, and one for the calendar term.')
  readonly tests!: readonly LikelihoodRatioTestType[];

  @Field(() => RegressionComparisonsType, 'Actual over expected deaths, by age and by factor.')
  readonly actualToExpected!: RegressionComparisonsType;

  @Field(() => [String], 'Warnings about the fit. Read them before using it.')
  readonly warnings!: readonly string[];

  constructor(private readonly regression: Regression) {
    Object.assign(this, regression);
  }

  @Field(
    () => MisestimationType,
    "The margin for the error of the estimates, in an annuity's value.",
  )
  misestimation(
    @Ctx() { catalogue }: Context,
    @Args(() => MisestimationArgs) request: MisestimationArgs,
  ): Promise<MisestimationType> {
    return catalogue.desk.workers.run('misestimation', this.regression, request);
  }
}
