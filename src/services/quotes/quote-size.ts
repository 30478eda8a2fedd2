import { currentBudget } from '../../compute/request-budget';
import { task } from '../../core/common/computation';
import { sourcesOf } from '../../core/pricing/attribution';
import type { QuoteTerms } from '../../core/pricing/quote';
import { scenarioCells } from '../../core/pricing/scenario-cells';
import type { Lookup } from './lookup';

/** What is asked of a quote besides its own scenarios. */
export interface FurtherRuns {
  readonly shifts: number;
  readonly splitsPrice: boolean;
}

/** Fewer scenarios are over so soon that nothing is lost by counting them as they are planned. */
const FEWEST_FORESEEN = 50_000;

/** Refuses the request before any planning, if its quotes' simulations are sure to pass the limit. */
export async function checkQuoteFits(
  lookup: Lookup,
  terms: QuoteTerms,
  { shifts, splitsPrice }: FurtherRuns,
): Promise<void> {
  const budget = currentBudget();
  const { simulation } = terms;
  const whole = simulation.scenarios * (1 + shifts);
  const partial = splitsPrice ? simulation.scenarios * (2 ** sourcesOf(simulation).length - 1) : 0;
  if (!budget || whole + partial < FEWEST_FORESEEN) return;
  const { ofCohorts, ofDraws } = await lookup.compute(task(scenarioCells, terms));
  budget.foreseeCells((whole + partial) * ofCohorts + whole * ofDraws);
}
