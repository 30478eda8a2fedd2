import type { GraphQLResolveInfo } from 'graphql';
import { Ctx, Float, Int } from 'type-graphql';
import type { Warning } from '../../core/common/warning';
import { histogramOf, quantileOf, type Sample } from '../../core/numerics/samples';
import { DEFAULT_SHIFTS } from '../../core/pricing/attribution';
import type { Price } from '../../core/pricing/price';
import type { LazyQuote } from '../../core/pricing/quote';
import { pricingOf } from '../../core/pricing/specification';
import { ownPriceWarnings } from '../../core/warnings/prices';
import type { LiveQuote } from '../../services/quotes/live';
import { checkQuoteFits } from '../../services/quotes/quote-size';
import { Arg, Field, ObjectType, OPTIONAL } from '../common/decorators';
import { type Amount, DecimalScalar } from '../common/scalars';
import { CashFlowType, HistogramBinType } from '../common/shared-types';
import { WarningsField } from '../common/warnings';
import type { Context } from '../context';
import { PriceSplitType, SensitivityType, ShiftInput } from './attribution';
import { furtherRunsAsked, ONLY_IF_SIMULATED } from './scenarios-asked';
import { PricingInput } from './swap-inputs';

const LEVEL = 'The probability of a lower payoff, as a fraction: 0.995 is one in 200.';
const UNCAPPED =
  'The amount that the principle asked for, where that is more than the cover can pay. Null if the price is not capped.';
const FEE = 'The price as a constant fraction of every fixed payment, paid by the cedant.';

@ObjectType(
  'Leg',
  "One side of a swap: the years covered, commuted ones included, times the swap's share.",
)
export class LegType {
  @Field(() => DecimalScalar, 'The amount that the leg is worth on the valuation date.')
  presentValue!: Amount;

  @Field(() => [CashFlowType], 'Its payments by projection year.')
  cashFlows!: readonly CashFlowType[];
}

@ObjectType(
  'YearlyPayoff',
  "One year's part of the payoff, in present value, over the first 50,000 scenarios at most. " +
    'A commuted year shows its part of the settlement, and a corridor settled at maturity the ' +
    "year's change in the amount due.",
)
class YearlyPayoffType {
  @Field(() => Int, 'The projection year, counted from 1.')
  readonly year: number;

  @Field(() => DecimalScalar, 'The mean amount.')
  readonly expectedPayoff: Amount;

  constructor(
    year: number,
    private readonly sample: Sample,
  ) {
    this.year = year;
    this.expectedPayoff = sample.mean;
  }

  @Field(
    () => DecimalScalar,
    "The amount at a quantile of this year's payoff. These do not add up over years.",
  )
  payoffQuantile(@Arg('level', () => Float, LEVEL) level: number): Amount {
    return quantileOf(this.sample, level);
  }
}

@ObjectType(
  'YearlyPayments',
  "One year of the legs, as amounts paid: revalued, not discounted, and times the swap's share.",
)
class YearlyPaymentsType {
  @Field(() => Int, 'The projection year, counted from 1.')
  readonly year: number;

  @Field(() => DecimalScalar, "The fixed leg's amount.")
  readonly fixed: Amount;

  @Field(() => DecimalScalar, "The floating leg's amount on the central scenario.")
  readonly floating: Amount;

  @Field(
    () => DecimalScalar,
    'The amount at which a corridor attaches. Null with no corridor.',
    OPTIONAL,
  )
  readonly attachment?: Amount;

  @Field(() => DecimalScalar, 'The amount at which it detaches. Null with no cap.', OPTIONAL)
  readonly detachment?: Amount;

  constructor(
    private readonly quote: LazyQuote,
    private readonly index: number,
  ) {
    const { fixedLeg, floatingLeg, attachmentLeg, detachmentLeg } = quote.legs;
    this.year = index + 1;
    this.fixed = fixedLeg.cashFlows[index].amount;
    this.floating = floatingLeg.cashFlows[index].amount;
    this.attachment = attachmentLeg?.cashFlows[index].amount;
    this.detachment = detachmentLeg?.cashFlows[index].amount;
  }

  @Field(
    () => DecimalScalar,
    "The floating leg's amount at a quantile of the first 50,000 scenarios. A commuted year shows what is expected at the term.",
  )
  floatingQuantile(
    @Ctx() { catalogue }: Context,
    @Arg('level', () => Float, 'The probability of a lower amount, as a fraction.') level: number,
  ): Promise<Amount> {
    return catalogue.compute(this.quote.floatingQuantile(this.index, level));
  }
}

@ObjectType('AlternativePrice', "A quote's scenarios, priced in another way.")
class AlternativePriceType {
  @Field(() => DecimalScalar, 'The amount charged.')
  readonly price: Amount;

  @Field(() => DecimalScalar, 'Its Monte Carlo standard error, as an amount.')
  readonly standardError: Amount;

  @Field(() => DecimalScalar, UNCAPPED, OPTIONAL)
  readonly uncappedPrice?: Amount;

  @WarningsField("IMPRECISE and PRICE_CAPPED, for this price. The other doubts are the quote's.")
  readonly codedWarnings: readonly Warning[];

  constructor(
    private readonly own: Price,
    private readonly quote: LazyQuote,
  ) {
    this.uncappedPrice = own.uncappedPrice;
    // Scenarios are added for the quote's own price, so its target does not bind this one.
    this.codedWarnings = ownPriceWarnings(own, {});
    this.price = own.price;
    this.standardError = own.standardError;
  }

  @Field(() => Float, FEE)
  fee(): number {
    return this.quote.asFee(this.own.price);
  }
}

@ObjectType(
  'SwapQuote',
  'The price of a swap. Payoffs are present values, seen from the cedant. The scenarios run once, ' +
    'and only if a field needs them.',
)
export class SwapQuoteType {
  @Field(
    () => LegType,
    'What the cedant pays, before the fee. In a q-forward it receives this leg and pays the other.',
  )
  readonly fixedLeg: LegType;

  @Field(() => LegType, "The annuities covered, or the index's payments, on the central scenario.")
  readonly floatingLeg: LegType;

  private readonly quote: LazyQuote;

  /** `isSimulated` says whether the request asks for anything that needs the scenarios. */
  constructor(
    private readonly live: LiveQuote,
    private readonly isSimulated: boolean,
  ) {
    const quote = (this.quote = live.quote);
    this.fixedLeg = quote.legs.fixedLeg;
    this.floatingLeg = quote.legs.floatingLeg;
  }

  /** `info` is that of the field whose value this is. */
  async checkFits({ catalogue }: Context, info: GraphQLResolveInfo): Promise<void> {
    if (this.isSimulated) await checkQuoteFits(catalogue, this.live.terms, furtherRunsAsked(info));
  }

  @WarningsField(`Doubts about the price and what it rests on. ${ONLY_IF_SIMULATED}`)
  codedWarnings(): Promise<Warning[]> {
    return this.live.warnings(this.isSimulated);
  }

  @Field(
    () => DecimalScalar,
    'The amount received if every death rate turns out lower by `drift`. Needs no simulation.',
  )
  payoffAtDrift(
    @Ctx() { catalogue }: Context,
    @Arg('drift', () => Float, 'The fall in death rates, as a fraction. A negative one is a rise.')
    drift: number,
  ): Promise<Amount> {
    return catalogue.compute(this.quote.payoffAtDrift(drift));
  }

  @Field(() => DecimalScalar, 'The mean amount received over the scenarios.')
  async expectedPayoff(@Ctx() { catalogue }: Context): Promise<Amount> {
    return (await catalogue.compute(this.quote.price())).expectedPayoff;
  }

  @Field(() => DecimalScalar, 'The standard deviation of the amount received.')
  async standardDeviation(@Ctx() { catalogue }: Context): Promise<Amount> {
    return (await catalogue.compute(this.quote.price())).standardDeviation;
  }

  @Field(() => DecimalScalar, 'The amount received at a quantile of the scenarios.')
  payoffQuantile(
    @Ctx() { catalogue }: Context,
    @Arg('level', () => Float, LEVEL) level: number,
  ): Promise<Amount> {
    return catalogue.compute(this.quote.payoffQuantile(level));
  }

  @Field(() => [YearlyPayoffType], "The payoff's mean and quantiles for each year of the legs.")
  async payoffByYear(@Ctx() { catalogue }: Context): Promise<YearlyPayoffType[]> {
    return (await catalogue.compute(this.quote.yearlyPayoffs())).map(
      (sample, i) => new YearlyPayoffType(i + 1, sample),
    );
  }

  @Field(
    () => [HistogramBinType],
    'Equal bins from the lowest payoff to the highest; one bin if these are the same.',
  )
  async payoffHistogram(
    @Ctx() { catalogue }: Context,
    @Arg('bins', () => Int, 'The number of bins, up to 1,000.', { defaultValue: 40 }) bins: number,
  ): Promise<HistogramBinType[]> {
    return histogramOf(await catalogue.compute(this.quote.payoffs()), bins);
  }

  @Field(
    () => DecimalScalar,
    'The amount charged: the expected payoff, the charge for risk, and expenses.',
  )
  async price(@Ctx() { catalogue }: Context): Promise<Amount> {
    return (await catalogue.compute(this.quote.price())).price;
  }

  @Field(() => DecimalScalar, UNCAPPED, OPTIONAL)
  async uncappedPrice(@Ctx() { catalogue }: Context): Promise<Amount | undefined> {
    return (await catalogue.compute(this.quote.price())).uncappedPrice;
  }

  @Field(
    () => DecimalScalar,
    'The Monte Carlo standard error of the price, as an amount. Four times the scenarios halve it.',
  )
  async standardError(@Ctx() { catalogue }: Context): Promise<Amount> {
    return (await catalogue.compute(this.quote.price())).standardError;
  }

  @Field(() => Int, 'The number of scenarios, which `targetError` can raise.')
  scenarioCount(@Ctx() { catalogue }: Context): Promise<number> {
    return catalogue.compute(this.quote.scenarioCount());
  }

  @Field(
    () => Float,
    "The price as a fraction of the whole portfolio's best estimate, whatever the share ceded.",
  )
  priceToBestEstimate(@Ctx() { catalogue }: Context): Promise<number> {
    return catalogue.compute(this.quote.priceToBestEstimate());
  }

  @Field(() => Float, FEE)
  fee(@Ctx() { catalogue }: Context): Promise<number> {
    return catalogue.compute(this.quote.fee());
  }

  @Field(
    () => [YearlyPaymentsType],
    "For each year: both legs, the fan of the floating one, and a corridor's band.",
  )
  paymentsByYear(): YearlyPaymentsType[] {
    return this.fixedLeg.cashFlows.map((_, index) => new YearlyPaymentsType(this.quote, index));
  }

  @Field(
    () => AlternativePriceType,
    'The price under another principle or loading, on the same scenarios.',
  )
  async priceUnder(
    @Ctx() { catalogue }: Context,
    @Arg('pricing', () => PricingInput, "It replaces the whole of the quote's, expenses included.")
    pricing: PricingInput,
  ): Promise<AlternativePriceType> {
    const price = await catalogue.compute(this.quote.priceUnder(pricingOf(pricing)));
    return new AlternativePriceType(price, this.quote);
  }

  @Field(
    () => PriceSplitType,
    'The price by source of risk. It runs one simulation for each subset of the sources.',
  )
  priceSplit(@Ctx() { catalogue }: Context): Promise<PriceSplitType> {
    return catalogue.compute(this.quote.priceSplit());
  }

  @Field(() => [SensitivityType], 'The price after each shift of an assumption, on the same draws.')
  sensitivities(
    @Ctx() { catalogue }: Context,
    @Arg('shifts', () => [ShiftInput], 'Up to 20. Each runs one simulation.', {
      defaultValue: DEFAULT_SHIFTS,
    })
    shifts: ShiftInput[],
  ): Promise<SensitivityType[]> {
    return catalogue.compute(this.quote.sensitivities(shifts));
  }
}
