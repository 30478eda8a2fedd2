import { ArgsType, ID, Int } from 'type-graphql';
import type { Closure } from '../../core/mortality/closure';
import type { Link } from '../../core/mortality/links';
import type { JumpOff } from '../../core/mortality/projection';
import type { ModelKind } from '../../core/mortality/specifications';
import type { Sex } from '../../core/survival/mortality';
import { enumOf, Field, InputType, OPTIONAL } from '../common/decorators';
import { RangeInput, SexEnum } from '../common/shared-types';

export const ModelKindEnum = enumOf<ModelKind>(
  'ModelKind',
  'A mortality model, and how it is fitted. x is the age less the mean age fitted, and g a cohort effect.',
  {
    LEE_CARTER_POISSON: 'Lee-Carter by Poisson likelihood. It accepts cells with no death.',
    LEE_CARTER_SVD: "Lee-Carter by singular values, with k refitted to each year's total deaths.",
    CBD: 'Cairns, Blake and Dowd: logit q = k1 + x k2. For ages from about 50.',
    APC: 'Age, period and cohort: ln mu = a + k + g.',
    M7: 'logit q = k1 + x k2 + (x^2 - its mean) k3 + g. For ages from about 50.',
    PLAT: 'Plat: ln mu = a + k1 - x k2 + max(-x, 0) k3 + g.',
    PLAT_REDUCED: "Plat's form for old ages: ln mu = a + k1 - x k2 + g.",
    RENSHAW_HABERMAN:
      "ln mu = a + b k + g, with Hunt and Villegas's constraint that g has no trend.",
    RENSHAW_HABERMAN_UNCONSTRAINED: 'The same with a free trend in g. It often does not converge.',
    LI_LEE:
      'Li and Lee: ln mu = A + B K for a group of countries, plus alpha + beta kappa for one. Only `fitLiLee` and `importLiLee` make it.',
  },
);

export const ClosureEnum = enumOf<Closure>(
  'Closure',
  "How a model's table is extended to age 120.",
  {
    COALE_KISKER: 'Coale-Kisker from age 96, or from the first age not fitted if that is lower.',
    COALE_KISKER_ORIGINAL:
      'Coale-Kisker from age 80. On recent data it overstates old-age expectancy.',
    KANNISTO:
      'From age 91, a least-squares line of logit mu through the ages 80 to 90 of each year.',
    NONE: 'The model has rates of its own up to age 119.',
  },
);

export const LinkEnum = enumOf<Link>(
  'ModelLink',
  'What a model is linear in, and the law of deaths.',
  {
    LOG: 'ln mu, with Poisson deaths on the central exposure.',
    LOGIT: 'logit q, with binomial deaths on the central exposure plus half the deaths.',
  },
);

export const JumpOffEnum = enumOf<JumpOff>(
  'JumpOff',
  "The rates of the last year fitted from which a model's projection starts.",
  {
    FITTED: "The model's own.",
    OBSERVED:
      'Those observed. An age that expects under 1,082 deaths is pooled with its neighbours.',
  },
);

@ArgsType()
@InputType('FitOptionsInput', 'A model to fit on a population.')
class FitOptions {
  @Field(() => ID, 'The id that `importPopulation` returned.')
  population!: string;

  @Field(() => ModelKindEnum, 'The model, and how to fit it.')
  kind: ModelKind = 'LEE_CARTER_POISSON';

  @Field(() => RangeInput, 'The ages to fit, in whole years: at least six.')
  ages!: RangeInput;

  @Field(() => RangeInput, 'The calendar years to fit: at least two more than the model has k.')
  years!: RangeInput;

  @Field(() => ClosureEnum, 'How to extend the table to age 120.')
  closure: Closure = 'COALE_KISKER';

  @Field(
    () => [Int],
    'Calendar years within `years` to leave out, such as [2020, 2021, 2022].',
    OPTIONAL,
  )
  excludedYears?: number[];

  @Field(
    () => Int,
    'The number of oldest and of youngest cohorts to leave out, as they have few cells. Default: 3 with a cohort effect, otherwise 0.',
    OPTIONAL,
  )
  clippedCohorts?: number;

  @Field(
    () => LinkEnum,
    'Default: LOGIT for CBD and M7, otherwise LOG. Lee-Carter takes LOG only.',
    OPTIONAL,
  )
  link?: Link;

  @Field(
    () => Int,
    'The first age, in whole years, that weighs in the trend. Each younger one of `ages` follows that trend with its own level and sensitivity. Default: the first of `ages`.',
    OPTIONAL,
  )
  trendFromAge?: number;

  @Field(() => JumpOffEnum, 'The rates from which the projection starts.')
  jumpOff: JumpOff = 'FITTED';
}

@ArgsType()
export class FitArgs extends FitOptions {
  @Field(() => SexEnum, 'Whose figures to fit. UNKNOWN takes everybody.')
  sex: Sex = 'UNKNOWN';
}

@InputType('NationalFitInput', 'A model to fit on national deaths and exposures.')
export class NationalFitInput extends FitOptions {
  @Field(() => SexEnum, 'Whose figures to fit. Default: the sex chosen for the records.', OPTIONAL)
  sex?: Sex;
}
