import type { Basis } from '../annuity/basis';
import type { Portfolio } from '../annuity/portfolio';
import { type Computation, inTurn, once, task } from '../common/computation';
import { badInput } from '../common/errors';
import { checkLength } from '../common/rules';
import { quantileOf, type Sample, sortSample } from '../numerics/samples';
import type { Outcomes } from '../numerics/statistics';
import type { Cover } from '../products/swap/cover';
import { payoffAtDrift, type SwapLegs, swapLegs } from '../products/swap/legs';
import type { YearlySeries } from '../products/swap/scenarios';
import type { StruckHedge } from '../products/swap/struck-cover';
import { checkSimulation, type Simulation } from '../simulation/simulation';
import {
  applyShift,
  checkShift,
  type PriceSplit,
  type Shift,
  sourcesOf,
  splitPrice,
  withSources,
} from './attribution';
import { PricingContext } from './context';
import { feeOf, type Price, priceToBestEstimate } from './price';
import { checkPricingTerms, type PricingTerms } from './principles';
import { QuoteScenarios } from './quote-scenarios';

export interface QuoteTerms {
  readonly portfolio: Portfolio;
  readonly basis: Basis;
  readonly cover: Cover;
  readonly pricing: PricingTerms;
  readonly simulation: Simulation;
}

export interface Sensitivity extends Shift {
  readonly price: number;
  readonly priceChange: number;
}

export const MAX_SHIFTS = 20;

/** A quote whose scenarios are simulated when a figure first needs them, and once. */
export class LazyQuote {
  private readonly hedge: StruckHedge;
  private readonly scenarios: QuoteScenarios;

  /** The annuities follow the basis of `context`. The cover stays as `legs` struck it. */
  constructor(
    private readonly terms: QuoteTerms,
    private readonly context: PricingContext,
    readonly legs: SwapLegs,
  ) {
    this.hedge = { cover: terms.cover, struck: legs.struck };
    this.scenarios = new QuoteScenarios(context, this.hedge, terms.simulation, terms.pricing);
  }

  readonly price = once(() => this.scenarios.price());
  readonly priceSplit = once(() => this.splitPrice());
  readonly payoffs = once(() => this.sortedPayoffs());
  readonly yearlyPayoffs = once(() => this.sortedYears('byYear'));
  private readonly yearlyFloating = once(() => this.sortedYears('floatingByYear'));

  /** Spares a second simulation to a caller who will ask for yearly figures after the price. */
  keepYearlyFigures(): void {
    this.scenarios.wanted.add('byYear').add('floatingByYear');
  }

  payoffAtDrift(drift: number): Computation<number> {
    return task(payoffAtDrift, this.terms.portfolio, this.context.basis, this.hedge, drift);
  }

  /** An amount as a constant share of every fixed payment. */
  asFee(amount: number): number {
    return feeOf(amount, this.legs.fixedLeg.presentValue);
  }

  *fee(): Computation<number> {
    return this.asFee((yield* this.price()).price);
  }

  *priceToBestEstimate(): Computation<number> {
    return priceToBestEstimate((yield* this.price()).price, this.legs.bestEstimate);
  }

  /** On the same scenarios. */
  priceUnder(pricing: PricingTerms): Computation<Price> {
    checkPricingTerms(pricing);
    return this.scenarios.price(pricing);
  }

  scenarioPayoffs(): Computation<Outcomes> {
    return this.scenarios.total();
  }

  /** The number simulated, which a `targetError` can raise. */
  *scenarioCount(): Computation<number> {
    return (yield* this.scenarios.total()).values.length;
  }

  /** The simulation as it was run, for figures that are compared with this quote's. */
  private *settledSimulation(): Computation<Simulation> {
    const scenarios = yield* this.scenarioCount();
    return { ...this.terms.simulation, scenarios, targetError: undefined };
  }

  *payoffQuantile(level: number): Computation<number> {
    return quantileOf(yield* this.payoffs(), level);
  }

  /** The floating leg's amount, not discounted, at a quantile. `year` counts from 0. */
  *floatingQuantile(year: number, level: number): Computation<number> {
    const { amount, presentValue } = this.legs.floatingLeg.cashFlows[year];
    const value = quantileOf((yield* this.yearlyFloating())[year], level);
    return presentValue > 0 ? (value * amount) / presentValue : 0;
  }

  sensitivities(shifts: readonly Shift[]): Computation<Sensitivity[]> {
    if (this.context.basis !== this.terms.basis) {
      throw badInput(
        'sensitivities of a corridor need the basis table as the centre. Ask swapQuote for them.',
      );
    }
    checkLength('shifts', shifts, MAX_SHIFTS);
    shifts.forEach((shift, i) => checkShift(`shifts[${i}]`, shift));
    return inTurn(shifts, (shift) => this.sensitivity(shift));
  }

  private *sensitivity(shift: Shift): Computation<Sensitivity> {
    const { portfolio, cover, pricing } = this.terms;
    const simulation = yield* this.settledSimulation();
    const { basis, stress } = applyShift(this.terms.basis, shift);
    const { struck } =
      basis === this.terms.basis ? this.legs : yield* task(swapLegs, portfolio, basis, cover);
    const moved = new PricingContext(portfolio, basis, stress);
    const { price } = yield* new QuoteScenarios(
      moved,
      { cover, struck },
      simulation,
      pricing,
    ).price();
    return { ...shift, price, priceChange: price - (yield* this.price()).price };
  }

  private *splitPrice(): Computation<PriceSplit> {
    const { pricing } = this.terms;
    const simulation = yield* this.settledSimulation();
    const sources = sourcesOf(simulation);
    const subsets = Array.from({ length: 2 ** sources.length - 1 }, (_, subset) => subset);
    const partial = yield* inTurn(subsets, (subset) =>
      new QuoteScenarios(
        this.context,
        this.hedge,
        withSources(simulation, subset),
        pricing,
      ).price(),
    );
    const prices = [...partial, yield* this.price()].map(({ price }) => price);
    return splitPrice(sources, prices);
  }

  private *sortedPayoffs(): Computation<Sample> {
    return yield* task(sortSample, yield* this.scenarios.total());
  }

  private sortedYears(series: YearlySeries): Computation<Sample[]> {
    return this.scenarios.yearly(series, this.legs.fixedLeg.cashFlows.length);
  }
}

/** `context` is for quotes on one portfolio and basis that should share their work. */
export function* openQuote(
  terms: QuoteTerms,
  context = new PricingContext(terms.portfolio, terms.basis),
): Computation<LazyQuote> {
  const { portfolio, basis, cover, pricing, simulation } = terms;
  checkPricingTerms(pricing);
  checkSimulation(simulation);
  return new LazyQuote(terms, context, yield* task(swapLegs, portfolio, basis, cover));
}
