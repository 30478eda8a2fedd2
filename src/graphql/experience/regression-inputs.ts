import { ArgsType, Float, Int } from 'type-graphql';
import type { Law } from '../../core/mortality/regression/laws';
import {
  type FactorLevel,
  type MisestimationRequest,
  USUAL_MISESTIMATION,
} from '../../core/mortality/regression/misestimation';
import type { FactorRequest } from '../../core/mortality/regression/rating-factors';
import type { RegressionRequest } from '../../core/mortality/regression/regression';
import { enumOf, Field, InputType, OPTIONAL } from '../common/decorators';
import { RangeInput } from '../common/shared-types';
import { IntervalArgs } from './study-inputs';

export const LawEnum = enumOf<Law>(
  'MortalityLaw',
  'How the force of mortality mu depends on age and on rating factors.',
  {
    GOMPERTZ: 'ln mu = intercept + slope (age - 60) + the effects of the factors.',
    MAKEHAM: "mu = a constant + Gompertz's force. The factors do not move the constant.",
    HERMITE:
      'ln mu is a cubic from the first of `hermiteAges`, where the factors have their whole effect, to the last, where they have none.',
  },
);

export const FACTOR_TEXT = {
  column: '"sex", "amount", or one of the `keptColumns` of the records.',
  bands:
    "For numbers: where each band but the first starts, in rising order and in the column's unit. Needed for amount.",
};

@InputType(
  'RatingFactorInput',
  'A column of the records by which mortality may differ. By default each of its values is a level.',
)
class RatingFactorInput implements FactorRequest {
  @Field(() => String, FACTOR_TEXT.column)
  column!: string;

  @Field(() => [Float], FACTOR_TEXT.bands, OPTIONAL)
  bands?: number[];

  @Field(
    () => Boolean,
    'For a kept column of numbers: fit one effect for each unit. Default: false.',
    OPTIONAL,
  )
  linear?: boolean;

  @Field(
    () => String,
    'The level that the others are set against. Default: the one with the most deaths.',
    OPTIONAL,
  )
  reference?: string;
}

@ArgsType()
export class RegressionArgs extends IntervalArgs implements RegressionRequest {
  @Field(() => LawEnum, 'The law of mortality.')
  law: Law = 'GOMPERTZ';

  @Field(() => [RatingFactorInput], 'The rating factors, with up to 100 parameters in all.', {
    defaultValue: [],
  })
  factors!: RatingFactorInput[];

  @Field(
    () => [RatingFactorInput],
    'Factors left out of the fit, for which `actualToExpected` is wanted. Default: none.',
    OPTIONAL,
  )
  otherFactors?: RatingFactorInput[];

  @Field(() => Boolean, 'Whether ln mu also has a term in calendar time.')
  calendarTrend: boolean = false;

  @Field(() => RangeInput, 'The ages to take, in whole years. Default: all.', OPTIONAL)
  ages?: RangeInput;

  @Field(
    () => RangeInput,
    "The ends of HERMITE's cubic, in years of age. Default: 50 and 110.",
    OPTIONAL,
  )
  hermiteAges?: RangeInput;
}

@InputType('FactorLevelInput', "A life's level of one rating factor.")
class FactorLevelInput implements FactorLevel {
  @Field(() => String, "The factor's column.")
  column!: string;

  @Field(
    () => String,
    'The level, as `parameters` names it. For a linear factor, a number such as "1.5".',
  )
  level!: string;
}

@ArgsType()
export class MisestimationArgs implements MisestimationRequest {
  @Field(() => Int, 'The exact age of the annuitant, in whole years.')
  age!: number;

  @Field(() => Float, 'The yearly rate of interest, as a fraction.')
  interestRate!: number;

  @Field(
    () => [FactorLevelInput],
    "The annuitant's levels. Default: each factor's reference.",
    OPTIONAL,
  )
  levels?: FactorLevelInput[];

  @Field(() => Float, 'The level of the quantile, as a fraction.')
  probability: number = USUAL_MISESTIMATION.probability;

  @Field(() => Int, 'The number of draws of the parameters, from 1,000 to 200,000.')
  draws: number = USUAL_MISESTIMATION.draws;

  @Field(() => Int, 'The same seed gives the same draws.')
  seed: number = USUAL_MISESTIMATION.seed;
}
