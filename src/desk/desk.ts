import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { COLUMN_NAMES, type Portfolio } from '../annuity/portfolio';
import { Workers } from '../jobs/workers';
import { openDatabase } from '../store/database';
import { describePortfolio, insertPortfolio, selectPortfolios } from '../store/portfolios';
import type { Database } from '../store/schema';
import { Uploads } from '../store/uploads';

/** What lasts as long as the process: the store, the threads, and the portfolios last used. */
export interface Desk {
  readonly db: Database;
  readonly workers: Workers;
  readonly uploads: Uploads;
  /** By data key. */
  readonly recentPolicies: LRUCache<string, Portfolio>;
  close(): Promise<void>;
}

export interface DeskOptions {
  /** With no folder, the store is in memory. */
  readonly dataDir?: string;
  readonly threads?: number;
  /** When to load the sample: into a store just created, into any with no portfolio, or never. */
  readonly sample?: 'if-new' | 'if-empty';
  readonly onQuery?: (sql: string) => void;
}

const SAMPLE_ID = 'sample';
const CACHE_BYTES = 256 * 2 ** 20;

async function loadSample({ db, workers }: Desk): Promise<void> {
  if ((await selectPortfolios(db, { first: 1 })).length > 0) return;
  const { portfolio, totals } = await workers.run('samplePortfolio');
  const name = 'Sample portfolio (generated: nobody in it exists)';
  const record = describePortfolio({ id: SAMPLE_ID, name, isSample: true, ...totals }, portfolio);
  await insertPortfolio(db, record, portfolio);
}

export async function openDesk({ dataDir, threads, sample, onQuery }: DeskOptions): Promise<Desk> {
  const { db, isNew } = await openDatabase(dataDir, onQuery);
  const workers = new Workers(threads);
  const desk: Desk = {
    db,
    workers,
    uploads: new Uploads(join(dataDir ?? join(tmpdir(), 'longevity-desk'), 'uploads')),
    recentPolicies: new LRUCache({
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ columns }) =>
        COLUMN_NAMES.reduce((bytes, name) => bytes + columns[name].buffer.byteLength, 0),
    }),
    async close() {
      await workers.close();
      await db.destroy();
    },
  };
  if (sample === 'if-empty' || (sample === 'if-new' && isNew)) await loadSample(desk);
  return desk;
}
