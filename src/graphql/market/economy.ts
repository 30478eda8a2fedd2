import { Args, Ctx, Float, Int, Resolver, Root } from 'type-graphql';
import { economicValue } from '../../core/annuity/economic-value';
import { check, MAX_AGE, wholeNumber } from '../../core/common/rules';
import type { Draws } from '../../core/market/economy/draws';
import { dynamicsOf, zeroCouponPrices } from '../../core/market/economy/dynamics';
import { type Economy, economyOf } from '../../core/market/economy/model';
import { type PriceIndex, type Variable, variableByYear } from '../../core/market/economy/paths';
import { economicWarnings } from '../../core/warnings/figures';
import { MemberBasisInput } from '../annuity/portfolio-basis';
import { PortfolioType } from '../annuity/portfolio';
import {
  Arg,
  enumOf,
  Field,
  FieldResolver,
  InputType,
  ObjectType,
  OPTIONAL,
  Query,
} from '../common/decorators';
import {
  DrawsInput,
  SimulatedAmountType,
  SimulatedFractionType,
  SliceArgs,
} from '../common/simulated';
import type { Context } from '../context';
import { ALL_DEFAULTS } from '../pricing/swap-inputs';
import { ECONOMY, EconomyInput, PriceIndexEnum } from './economy-inputs';

const VariableEnum = enumOf<Variable>(
  'EconomicVariable',
  'A figure of the economic scenarios. Rates are continuously compounded fractions.',
  {
    CONSUMER_INFLATION: "The year's growth of consumer prices.",
    CONSTRUCTION_INFLATION: "The year's growth of construction costs.",
    REAL_HOUSE_RETURN: "The year's growth of house prices, net of consumer prices.",
    LONG_RATE: 'The long rate at the end of the year.',
    SHORT_RATE: 'The short rate at the end of the year.',
    HOUSE_PRICE_INDEX: 'What a home worth 1 today is worth at the end of the year.',
    DISCOUNT_FACTOR: 'The product of the one-year zero-coupon prices up to the end of the year.',
  },
);

@ObjectType('SimulatedVariable', 'One variable, in every year of every scenario.')
class SimulatedVariableType {
  constructor(private readonly values: readonly Float64Array[]) {}

  @Field(() => [SimulatedFractionType], 'Its distribution in year 1, 2, 3...')
  byYear(): SimulatedFractionType[] {
    return this.values.map((values) => new SimulatedFractionType(values));
  }

  @Field(() => [[Float]], 'For each scenario of a page, its values in year 1, 2, 3...')
  paths(@Args(() => SliceArgs) slice: SliceArgs): number[][] {
    const page = this.values.map((values) => values.subarray(...slice.bounds()));
    return Array.from(page[0], (_, scenario) => page.map((values) => values[scenario]));
  }
}

@ObjectType(
  'EconomicScenarios',
  'Yearly scenarios. With the same economy and seed, funds and portfolios are valued on these very ones.',
)
class EconomicScenariosType {
  constructor(
    private readonly economy: Economy,
    private readonly years: number,
    private readonly draws: Draws,
  ) {}

  @Field(() => [Float], "Today's price of 1 due in 1, 2, 3... years, in closed form.")
  zeroCouponPrices(): number[] {
    return zeroCouponPrices(this.economy, this.years);
  }

  @Field(() => SimulatedVariableType, 'Simulates one variable.')
  async variable(
    @Ctx() { catalogue }: Context,
    @Arg('name', () => VariableEnum, 'The variable.') name: Variable,
  ): Promise<SimulatedVariableType> {
    const { economy, years, draws } = this;

    return new SimulatedVariableType(
      await catalogue.compute(variableByYear(dynamicsOf(economy), name, years, draws)),
    );
  }
}

@Resolver()
export class EconomyResolver {
  @Query(() => EconomicScenariosType, 'Scenarios of inflation, house prices and interest rates.')
  economicScenarios(
    @Arg('years', () => Int, 'The horizon, in years, up to 150.', { defaultValue: 50 })
    years: number,
    @Arg('simulation', () => DrawsInput, 'The scenarios.', ALL_DEFAULTS) simulation: DrawsInput,
    @Arg('economy', () => EconomyInput, ECONOMY, OPTIONAL) economy?: EconomyInput,
  ): EconomicScenariosType {
    check('years', years, wholeNumber(1, MAX_AGE));
    return new EconomicScenariosType(economyOf(economy, 'economy'), years, simulation.resolve());
  }
}

@InputType(
  'EconomicBasisInput',
  'A basis whose discounting and revaluation come from economic scenarios.',
)
class EconomicBasisInput extends MemberBasisInput {
  @Field(() => EconomyInput, ECONOMY, OPTIONAL)
  economy?: EconomyInput;

  @Field(
    () => PriceIndexEnum,
    'What revalues the annuities, from the first projection year. Default: nothing.',
    OPTIONAL,
  )
  index?: PriceIndex;
}

@Resolver(() => PortfolioType)
export class EconomicValuationResolver {
  @FieldResolver(
    () => SimulatedAmountType,
    'The present value of the expected payments, over economic scenarios. Mortality is not random here.',
  )
  async economicValue(
    @Root() { record }: PortfolioType,
    @Ctx() { catalogue }: Context,
    @Arg('basis', () => EconomicBasisInput, 'The date, mortality, economy and index.')
    basis: EconomicBasisInput,
    @Arg('simulation', () => DrawsInput, 'The scenarios.', ALL_DEFAULTS) simulation: DrawsInput,
  ): Promise<SimulatedAmountType> {
    const { economy, index, ...members } = basis;
    const terms = {
      index,
      draws: simulation.resolve(),
      dynamics: dynamicsOf(economyOf(economy, 'basis.economy')),
      ...(await catalogue.resolve.memberBasis(members)),
    };
    const portfolio = await catalogue.policiesOf(record);
    const values = await catalogue.compute(economicValue(portfolio, terms));
    return new SimulatedAmountType(values, economicWarnings(portfolio, terms));
  }
}
