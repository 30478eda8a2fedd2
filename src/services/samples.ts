import {
  describePortfolio,
  insertPortfolio,
  selectPortfolios,
} from '../store/repositories/portfolios';
import { deleteRecord } from '../store/repositories/records';
import { selectReferrers } from '../store/repositories/references';
import type { Transaction } from '../store/schema';
import type { Desk } from './desk';

const SCHEME_ID = 'sample-scheme';

const SAMPLES = [
  { id: SCHEME_ID, task: 'sampleSchemePortfolio', title: 'Sample pension scheme, in sterling' },
  { id: 'sample', task: 'samplePortfolio', title: 'Sample portfolio' },
] as const;

/** Fills a store that has no portfolio. The sample scheme alone counts as none. */
export async function loadSamples({ db, workers }: Pick<Desk, 'db' | 'workers'>): Promise<void> {
  const stored = await selectPortfolios(db, { first: 2 });
  if (stored.some(({ id, isSample }) => !isSample || id !== SCHEME_ID)) return;
  const missing = SAMPLES.filter(({ id }) => id !== stored[0]?.id);
  const samples = await Promise.all(
    missing.map(async (sample) => ({ ...sample, ...(await workers.run(sample.task)) })),
  );
  await db.transaction().execute(async (transaction) => {
    for (const { id, title, portfolio, totals } of samples) {
      const name = `${title} (generated: nobody in it exists)`;
      const record = describePortfolio({ id, name, isSample: true, ...totals }, portfolio);
      await insertPortfolio(transaction, record, portfolio);
    }
  });
}

/**
 * The first releases left the sample scheme's id free, so an import may still take it, unless saved
 * figures rest on the sample. Returns whether the sample was deleted.
 */
export async function freeSampleId(transaction: Transaction, id: string): Promise<boolean> {
  if (id !== SCHEME_ID) return false;
  const [stored] = await selectPortfolios(transaction, { ids: [id] });
  if (!stored?.isSample) return false;
  const users = await selectReferrers(transaction, 'PORTFOLIO', stored.dataKey);
  return users.length === 0 && deleteRecord(transaction, 'portfolios', id);
}
