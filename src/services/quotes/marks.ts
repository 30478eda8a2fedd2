import { plainCopy } from '../../core/common/json';
import { commute, type Entry, type Ledger } from '../../core/deals/ledger';
import type { Mark } from '../../core/deals/mark';
import type { PricedQuote } from '../../core/deals/saved-quote';
import { valueDeal } from '../../core/deals/valuation';
import {
  type BasisSpecification,
  type SimulationSpecification,
  simulationSpecification,
} from '../../core/pricing/specification';
import { markWarnings } from '../../core/warnings/figures';
import { ENGINE_VERSION } from './engine-version';
import type { Lookup } from './lookup';
import { allInOrder, Resolution } from './resolution';

/** What a deal is to be valued on. A commutation stores it. */
export interface MarketSpecification {
  /** The covered lives who are left on the valuation date. */
  readonly portfolio: string;
  readonly basis: BasisSpecification;
  /** Default: the quote's. Once given, nothing of the quote's is kept. */
  readonly simulation?: Partial<SimulationSpecification>;
}

/** `quote` is the one that the deal was struck on. */
async function resolveMarket(lookup: Lookup, quote: PricedQuote, given: MarketSpecification) {
  const inputs = plainCopy({
    portfolio: given.portfolio,
    basis: given.basis,
    simulation: simulationSpecification(given.simulation ?? quote.inputs.simulation),
  });
  const resolution = new Resolution(lookup);
  const [portfolio, basis, simulation] = await allInOrder([
    resolution.portfolio(inputs.portfolio),
    resolution.basis(inputs.basis),
    resolution.simulation(inputs.simulation),
  ]);
  const market = { portfolio, basis, simulation };
  async function markOf(ledger: Ledger): Promise<Mark> {
    const mark = await lookup.compute(valueDeal(quote, ledger, market));
    return { ...mark, codedWarnings: markWarnings(market, await resolution.notes(), mark) };
  }
  return { inputs, resolution, markOf };
}

export async function markToMarket(
  lookup: Lookup,
  quote: PricedQuote,
  ledger: Ledger,
  given: MarketSpecification,
): Promise<Mark> {
  return (await resolveMarket(lookup, quote, given)).markOf(ledger);
}

/** Resolves a commutation's inputs. `decide` then gives its entry, on a ledger as it stands. */
export async function prepareCommutation(
  lookup: Lookup,
  quote: PricedQuote,
  given: MarketSpecification,
) {
  const { inputs, resolution, markOf } = await resolveMarket(lookup, quote, given);
  const { sources, references } = await resolution.sources();
  async function decide(ledger: Ledger): Promise<Entry> {
    const mark = await markOf(ledger);
    return commute(ledger, { mark, inputs, sources, engineVersion: ENGINE_VERSION });
  }
  return { inputs, references, decide };
}
