import type Decimal from 'decimal.js';
import { takeTurn } from '../compute/event-loop';
import { DeskError, idTaken } from '../core/common/errors';
import { isSameJson } from '../core/common/json';
import { checkLabel } from '../core/common/rules';
import { checkedCents } from '../core/deals/cents';
import { type Agreement, dealTerms, strikableSchedule } from '../core/deals/deal';
import * as ledgers from '../core/deals/ledger';
import type { Mark } from '../core/deals/mark';
import { now } from '../store/ids';
import {
  type DealRecord,
  type EntryRecord,
  insertDeal,
  insertEntry,
  purgeDeal,
  selectDeals,
  selectEntries,
} from '../store/repositories/deals';
import type { Reference } from '../store/repositories/references';
import type { Catalogue } from './catalogue';
import { remove } from './deletions';
import { newId } from './labels';
import { type MarketSpecification, markToMarket, prepareCommutation } from './quotes/marks';
import { checkStorable } from './quotes/saved-quotes';

/** Striking the same deal again under its id changes nothing. */
export async function strikeDeal(
  catalogue: Catalogue,
  quoteId: string,
  agreement: Agreement,
  id = newId('deal'),
): Promise<DealRecord> {
  checkLabel('id', id);
  checkLabel('counterparty', agreement.counterparty);
  const quote = await catalogue.savedQuotes.get(quoteId, 'quote');
  const schedule = strikableSchedule(quote, `"${quoteId}"`);
  const terms = dealTerms(schedule, quote.results.fee, agreement);
  const deal = { id, quoteId, terms, createdAt: now() };
  await catalogue.change('strikeDeal', async (change) => {
    if (await insertDeal(change.transaction, deal, quote)) change.note('added', 'deals', id);
  });
  const stored = await catalogue.deals.get(id);
  if (stored.quoteId === quoteId && isSameJson(stored.terms, terms)) {
    return stored;
  }
  throw idTaken(`Another deal has the id "${id}". Choose another id.`);
}

export async function deleteDeal(
  catalogue: Catalogue,
  id: string,
  withEntries: boolean,
): Promise<string> {
  await catalogue.deals.get(id);
  const whyKept =
    'It has entries. To delete them too, leaving their amounts in the change log, pass withEntries: true.';
  if (!withEntries)
    return remove(catalogue, 'deleteDeal', 'deals', id, () => Promise.resolve(whyKept));
  await catalogue.change('deleteDeal', async (change) => {
    const [deal] = await selectDeals(change.transaction, { ids: [id] });
    const [entries] = await selectEntries(change.transaction, [id]);
    if (await purgeDeal(change.transaction, id)) change.notePurge(deal, entries);
  });
  return id;
}

export interface Posting {
  readonly deal: DealRecord;
  readonly entry: EntryRecord;
  /** The entry was there already, and nothing was added. */
  readonly isRepeat: boolean;
}

const MAX_ENTRIES = 2000;

/**
 * Adds the entry that `decide` makes of the ledger. If another request adds one first, the number
 * is taken, and it decides again: no lock is needed, on either database.
 */
async function post(
  catalogue: Catalogue,
  mutation: string,
  dealId: string,
  decide: (ledger: ledgers.Ledger) => ledgers.Entry | Promise<ledgers.Entry>,
  references: readonly Reference[] = [],
): Promise<Posting> {
  const { db } = catalogue.desk;
  const deal = await catalogue.deals.get(dealId, 'deal');
  for (;;) {
    const [entries] = await selectEntries(db, [dealId]);
    const decided = await decide({ terms: deal.terms, entries });
    catalogue.forget();
    const known = entries.find((entry) => entry === decided);
    if (known) return { deal, entry: known, isRepeat: true };
    if (entries.length >= MAX_ENTRIES) {
      throw new DeskError('LIMIT_EXCEEDED', `A deal takes at most ${MAX_ENTRIES} entries.`);
    }
    const entry = { ...decided, number: entries.length + 1, createdAt: now() };
    const isAdded = await catalogue.change(mutation, async (change) => {
      const isFree = await insertEntry(change.transaction, deal, entry, references);
      if (isFree) change.noteEntry(dealId);
      return isFree;
    });
    if (isAdded) return { deal, entry, isRepeat: false };
  }
}

export function recordPayments(
  catalogue: Catalogue,
  dealId: string,
  year: number,
  annuitiesPaid: Decimal,
): Promise<Posting> {
  const paid = checkedCents('annuitiesPaid', annuitiesPaid);
  return post(catalogue, 'recordPayments', dealId, (ledger) =>
    ledgers.recordPayments(ledger, year, paid),
  );
}

export function correctPayments(
  catalogue: Catalogue,
  dealId: string,
  given: { year: number; from: Decimal; to: Decimal; reason: string },
): Promise<Posting> {
  checkLabel('reason', given.reason);
  const [from, to] = [checkedCents('from', given.from), checkedCents('to', given.to)];
  const correction = { ...given, from, to };
  return post(catalogue, 'correctPayments', dealId, (ledger) =>
    ledgers.correctPayments(ledger, correction),
  );
}

/** The portfolio and the basis are then kept like those of a quote. */
export async function commuteDeal(
  catalogue: Catalogue,
  dealId: string,
  market: MarketSpecification,
): Promise<Posting> {
  const { quoteId } = await catalogue.deals.get(dealId, 'deal');
  const quote = await catalogue.savedQuotes.get(quoteId);
  const { inputs, decide, references } = await prepareCommutation(catalogue, quote, market);
  checkStorable(inputs);
  return post(catalogue, 'commuteDeal', dealId, decide, references);
}

export async function ledgerOf(catalogue: Catalogue, { id, terms }: DealRecord) {
  return { terms, entries: await catalogue.entries.load(id).finally(takeTurn) };
}

export async function markDeal(
  catalogue: Catalogue,
  deal: DealRecord,
  market: MarketSpecification,
  ignoresCommutation: boolean,
): Promise<Mark> {
  const [quote, ledger] = await Promise.all([
    catalogue.savedQuotes.get(deal.quoteId),
    ledgerOf(catalogue, deal),
  ]);
  return markToMarket(
    catalogue,
    quote,
    ignoresCommutation ? ledgers.beforeCommutation(ledger) : ledger,
    market,
  );
}

export function reverseCommutation(
  catalogue: Catalogue,
  dealId: string,
  entry: number,
  reason: string,
): Promise<Posting> {
  checkLabel('reason', reason);
  return post(catalogue, 'reverseCommutation', dealId, (ledger) =>
    ledgers.reverseCommutation(ledger, entry, reason),
  );
}
