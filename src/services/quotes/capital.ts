import type Decimal from 'decimal.js';
import type { Warning } from '../../core/common/warning';
import { openCapital } from '../../core/pricing/capital';
import {
  type CheapestCorridor,
  type ComparedHedge,
  Comparison,
} from '../../core/pricing/comparison';
import type { CorridorTarget } from '../../core/pricing/corridor-search';
import type { QuoteTerms } from '../../core/pricing/quote';
import {
  counterpartiesOf,
  type CounterpartySpecification,
  pricingOf,
  type PricingSpecification,
  type QuoteDraft,
  type SwapSpecification,
} from '../../core/pricing/specification';
import { corridorWarnings } from '../../core/warnings/figures';
import { LiveCapital, type LiveQuote, liveQuoteOf } from './live';
import type { Lookup } from './lookup';
import { resolveQuote } from './quotes';
import { allInOrder, Resolution } from './resolution';

export interface CapitalSpecification extends Pick<
  QuoteDraft,
  'portfolio' | 'basis' | 'shock' | 'regulation'
> {
  readonly drift?: number;
  readonly hedge?: SwapSpecification;
}

export async function liveCapital(
  lookup: Lookup,
  given: CapitalSpecification,
): Promise<LiveCapital> {
  const resolution = new Resolution(lookup);
  const [portfolio, basis, hedge] = await allInOrder([
    resolution.portfolio(given.portfolio),
    resolution.basis(given.basis),
    given.hedge && resolution.cover(given.hedge, 'hedge'),
  ]);
  const capital = await lookup.compute(openCapital({ ...given, portfolio, basis, hedge }));
  return new LiveCapital(lookup, resolution, { portfolio, basis, cover: hedge }, capital);
}

export interface OfferSpecification {
  readonly name: string;
  readonly swap: SwapSpecification;
  readonly pricing?: PricingSpecification;
  readonly counterparties?: readonly CounterpartySpecification[];
}

export interface LiveHedge {
  readonly hedge: ComparedHedge;
  readonly quote: LiveQuote;
  readonly capital: LiveCapital;
}

function liveHedge(
  lookup: Lookup,
  resolution: Resolution,
  terms: QuoteTerms,
  hedge: ComparedHedge,
): LiveHedge {
  return {
    hedge,
    quote: liveQuoteOf(lookup, resolution, terms, hedge.quote),
    capital: new LiveCapital(lookup, resolution, terms, hedge.capital),
  };
}

/** `shared` is what the covers have in common: a quote, but for its swap. */
export async function compareHedges(
  lookup: Lookup,
  shared: Omit<QuoteDraft, 'swap'>,
  hedges: readonly OfferSpecification[],
): Promise<LiveHedge[]> {
  const { terms, resolution } = await resolveQuote(lookup, shared);
  const resolutions = hedges.map(() => resolution.fork());
  const offers = await Promise.all(
    hedges.map(async ({ name, swap, pricing, counterparties }, i) => ({
      name,
      cover: await resolutions[i].cover(swap, `hedges[${i}].swap`),
      pricing: pricing && pricingOf(pricing),
      counterparties: counterparties && counterpartiesOf(counterparties),
    })),
  );
  const compared = await lookup.compute(new Comparison(terms).compare(offers));
  return offers.map(({ cover, pricing = terms.pricing }, i) =>
    liveHedge(lookup, resolutions[i], { ...terms, cover, pricing }, compared[i]),
  );
}

export interface TargetSpecification extends Pick<CorridorTarget, 'settlement'> {
  readonly relief: Decimal.Value;
  readonly swap: SwapSpecification;
}

export interface LiveCorridor {
  readonly found: CheapestCorridor;
  warnings(): Promise<Warning[]>;
  hedge(): Promise<LiveHedge>;
}

export async function cheapestCorridor(
  lookup: Lookup,
  shared: Omit<QuoteDraft, 'swap'>,
  { relief, swap, settlement }: TargetSpecification,
): Promise<LiveCorridor> {
  const { specification, terms, resolution } = await resolveQuote(lookup, shared);
  const { shock } = specification;
  const target = { relief: Number(relief), shock, swap: await resolution.swap(swap), settlement };
  const found = await lookup.compute(new Comparison(terms).cheapestCorridor(target));
  const own = { ...terms, cover: found.cover };
  return {
    found,
    warnings: async () => lookup.compute(corridorWarnings(own, await resolution.notes(), found)),
    hedge: async () => liveHedge(lookup, resolution, own, await lookup.compute(found.hedge())),
  };
}
