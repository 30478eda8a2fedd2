import type { Basis } from '../annuity/basis';
import { inQuotes } from '../annuity/increase-rules';
import { controlTotals, type Portfolio } from '../annuity/portfolio';
import { type Computation, inBlocks, task } from '../common/computation';
import { concatenate } from '../numerics/arrays';
import { blocksOf, weightsOf } from '../simulation/plan';
import { checkSimulation, type Simulation } from '../simulation/simulation';
import { untilPrecise } from '../simulation/target-error';
import { type DealTerms, yearsElapsed } from './deal';
import { lastYearOf, type Ledger, paidByYear } from './ledger';
import {
  type Mark,
  markOf,
  nothingLeft,
  planRemainder,
  type Remainder,
  remainderOf,
  simulateRemainder,
} from './mark';
import type { PricedQuote } from './saved-quote';
import { paymentsWarning } from './settlement';

/** What a deal is valued on. */
export interface Market {
  /** The covered lives who are left on the valuation date. */
  readonly portfolio: Portfolio;

  readonly basis: Basis;
  readonly simulation: Simulation;
}

/** The fixed amounts keep the quote's revaluation, so leaving it out shows a loss that is not there. */
function revaluationWarning(
  quoted: readonly number[] = [],
  given: readonly number[] = [],
  { yearsElapsed, expected }: Remainder,
): string | undefined {
  const rateIn = (rates: readonly number[], i: number): number =>
    rates[Math.min(i, rates.length - 1)] ?? 0;
  const first = expected.findIndex((_, i) => rateIn(given, i) !== rateIn(quoted, yearsElapsed + i));
  if (first < 0) return undefined;
  return (
    `basis.revaluation gives year ${yearsElapsed + first + 1} of the deal ${rateIn(given, first)}, where the ` +
    `quote had ${rateIn(quoted, yearsElapsed + first)}. The agreed amounts keep the quote's, so the ` +
    'difference is in the value. The list starts at the valuation date.'
  );
}

function increasesWarning({ increases = [] }: PricedQuote['inputs']['basis']): string | undefined {
  const indexed = increases.flatMap(({ name, index }) => (index === undefined ? [] : name));
  if (indexed.length === 0) return undefined;
  return (
    `The deal's agreed amounts are fixed in money, at the inflation of its quote, while benefits on ` +
    `${inQuotes(indexed)} follow an index. Any change in inflation since is in the value, as if it ` +
    'were longevity.'
  );
}

/** The wrong file gives a value that looks right, and is out by more than the deal is worth. */
function* warningsAbout(
  { inputs, results }: PricedQuote,
  terms: DealTerms,
  { portfolio, basis }: Market,
  remainder: Remainder,
): Computation<string[]> {
  const { yearsElapsed, expected } = remainder;
  const { contractCount, annualAmount } = yield* task(controlTotals, portfolio);
  const isOriginal =
    contractCount === results.contractCount &&
    Math.abs(Number(annualAmount) - Number(results.annualAmount)) < 0.01;
  return [
    yearsElapsed > 0 &&
      isOriginal &&
      'The portfolio has the contracts and amounts of the quote, as if nobody had died since. ' +
        'Import the lives in force on the valuation date.',
    contractCount > results.contractCount &&
      `The portfolio has ${contractCount} contracts, and the deal was struck on ` +
        `${results.contractCount}. New business is not covered: leave it out.`,
    expected.length > 0 && paymentsWarning(terms, yearsElapsed + 1, expected[0]),
    revaluationWarning(inputs.basis.revaluation, basis.revaluation, remainder),
    increasesWarning(inputs.basis),
  ].filter((warning) => typeof warning === 'string');
}

/** `quote` is the one that the deal was struck on. */
export function* valueDeal(quote: PricedQuote, ledger: Ledger, market: Market): Computation<Mark> {
  const { portfolio, basis, simulation } = market;
  const { terms } = ledger;
  checkSimulation(simulation);
  const elapsed = yearsElapsed(terms, basis.valuationDate);
  const last = lastYearOf(ledger) ?? Infinity;
  if (elapsed >= last) {
    const warnings = [
      `The deal ended with year ${last}, so nothing is left to value or to secure.`,
    ];
    return { ...markOf(nothingLeft(basis.valuationDate, elapsed)), warnings };
  }
  const remainder = yield* task(remainderOf, terms, paidByYear(ledger), portfolio, basis);
  const mark = yield* untilPrecise(
    simulation,
    function* (own) {
      if (remainder.yearsAtRisk <= 0) return yield* task(markOf, remainder);
      const plan = yield* task(planRemainder, terms, portfolio, basis, own, remainder);
      const parts = yield* inBlocks(simulateRemainder, blocksOf(plan), plan, remainder);
      return yield* task(markOf, remainder, {
        values: concatenate(parts),
        weights: weightsOf(plan),
      });
    },
    ({ floatingLeg, standardError }) => ({
      value: Number(floatingLeg),
      standardError: Number(standardError),
    }),
  );
  return {
    ...mark,
    warnings: yield* warningsAbout(quote, terms, market, remainder),
  };
}
