import type Decimal from 'decimal.js';
import { Float, ID, Int } from 'type-graphql';
import type { Catalogue } from '../desk/catalogue';
import { DEFAULT_SIMULATION, type RiskSource, type Simulation } from '../scenarios/simulation';
import type { Pricing } from '../swap/price';
import type { Swap } from '../swap/swap';
import { MortalityInput } from './basis-inputs';
import { enumOf, Field, InputType, OPTIONAL } from './decorators';
import { DecimalScalar } from './scalars';

const RiskSourceEnum = enumOf<RiskSource>(
  'RiskSource',
  'A source of randomness in the scenarios.',
  {
    TREND: "Mortality wanders around its trend, with the model's volatility.",
    PARAMETER: 'The trend itself was estimated on a limited number of years.',
    INDIVIDUAL: 'Lives die one by one, so a few large annuities widen the result.',
  },
);

@InputType(
  'CorridorInput',
  'A cover of the annuities paid between two levels, year by year. Each level is the expected ' +
    'payment on the basis table abated by a fraction. A usual corridor is 0.1 to 0.2.',
)
class CorridorInput {
  @Field(() => Float, 'The abatement, as a fraction, above which the cover pays.')
  attachment!: number;

  @Field(
    () => Float,
    'The abatement, as a fraction, at which the cover stops growing. Default: no cap.',
    OPTIONAL,
  )
  detachment?: number;
}

@InputType(
  'SwapInput',
  "A swap of a portfolio's annuities for fixed payments. Death benefits are outside it.",
)
export class SwapInput {
  @Field(() => Int, 'The term, in years. Default: until the portfolio runs off.', OPTIONAL)
  termYears?: number;

  @Field(
    () => Boolean,
    'Whether the years after the term are settled in cash at its end, on what is known then.',
  )
  commutation: boolean = true;

  @Field(
    () => CorridorInput,
    'Makes the swap an option. Its fixed leg is then only the base of the fee.',
    OPTIONAL,
  )
  corridor?: CorridorInput;

  @Field(() => Float, 'The fraction of the portfolio ceded.')
  share: number = 1;

  @Field(
    () => MortalityInput,
    "The table of the fixed leg. Default: the basis's. Not with a corridor.",
    OPTIONAL,
  )
  fixedLegMortality?: MortalityInput;

  async resolve(catalogue: Catalogue, argument: string): Promise<Swap> {
    const { termYears, commutation, corridor, share } = this;
    const fixedLegMortality = await this.fixedLegMortality?.resolve(
      catalogue,
      `${argument}.fixedLegMortality`,
    );
    return { termYears, commutation, corridor, share, fixedLegMortality };
  }
}

@InputType('PricingInput', 'price = expected payoff + loading x standard deviation + expenses.')
export class PricingInput {
  @Field(() => Float, 'The number of standard deviations of the payoff added to its mean.')
  loading: number = 1;

  @Field(
    () => DecimalScalar,
    'An amount added to the price, in present value. Default: none.',
    OPTIONAL,
  )
  expenses?: Decimal;

  resolve(): Pricing {
    return { loading: this.loading, expenses: this.expenses?.toNumber() };
  }
}

@InputType('SimulationInput', 'The Monte Carlo scenarios, centred on the basis table.')
export class SimulationInput {
  @Field(() => ID, 'The mortality model that supplies the randomness of the trend.')
  model: string = 'FR-LC';

  @Field(() => Int, 'The number of scenarios, up to 1,000,000.')
  scenarios: number = DEFAULT_SIMULATION.scenarios;

  @Field(() => Int, 'The same seed gives the same cents, on any number of threads.')
  seed: number = DEFAULT_SIMULATION.seed;

  @Field(
    () => [RiskSourceEnum],
    'The risks to simulate. With none, and no level volatility, every scenario is the central one.',
  )
  risks: RiskSource[] = [...DEFAULT_SIMULATION.risks];

  @Field(
    () => Float,
    'The deviation, as a fraction, of one factor on all mortality: the table itself may be wrong. It applies whatever `risks` lists.',
  )
  levelVolatility: number = DEFAULT_SIMULATION.levelVolatility;

  async resolve(catalogue: Catalogue): Promise<Simulation> {
    const { model } = await catalogue.models.get(this.model, 'simulation.model');
    const { scenarios, seed, risks, levelVolatility } = this;
    return { model, scenarios, seed, risks, levelVolatility };
  }
}
