import { EventEmitter } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { Cluster } from '../compute/cluster/cluster';
import { Workers } from '../compute/workers';
import type { Portfolio } from '../core/annuity/portfolio';
import { openDatabase, openPostgres, type OpenStore } from '../store/database';
import type { Database } from '../store/schema';
import { keepUpgradeCopy } from '../store/upgrade-copies';
import { Uploads } from '../store/uploads';
import { loadSamples } from './samples';

/** What lasts as long as the process: the store, the threads, and the portfolios last used. */
export interface Desk {
  readonly db: Database;
  /** None for a store in memory. */
  readonly dataDir?: string;
  readonly workers: Workers;
  readonly uploads: Uploads;
  /** By data key. */
  readonly recentPolicies: LRUCache<string, Portfolio>;
  /** Spares the job runner of this process the wait until it next looks at the store. */
  readonly jobEvents: EventEmitter<{ submitted: []; cancelled: [id: string] }>;
  close(): Promise<void>;
}

export interface DeskOptions {
  /** With no folder, the store is in memory. */
  readonly dataDir?: string;
  /** Puts the store in PostgreSQL. The folder then holds only uploads and upgrade copies. */
  readonly databaseUrl?: string;
  /** Whether `longevity-desk worker` processes on that database help with simulations. */
  readonly sharesBlocks?: boolean;
  readonly threads?: number;
  /** When to load the samples: into a store just created, into any with no portfolio, or never. */
  readonly sample?: 'if-new' | 'if-empty';
  readonly onQuery?: (sql: string) => void;
  /** Migrates a store of an earlier format without first keeping a copy in the folder. */
  readonly skipsUpgradeCopy?: boolean;
  readonly onUpgradeCopy?: (file: string) => void;
}

const CACHE_BYTES = 256 * 2 ** 20;

export function openStore(options: DeskOptions): Promise<OpenStore> {
  const { dataDir, databaseUrl, onQuery, skipsUpgradeCopy, onUpgradeCopy } = options;
  async function beforeUpgrade(db: Database, format: string): Promise<void> {
    if (dataDir === undefined || skipsUpgradeCopy) return;
    const file = await keepUpgradeCopy(db, format, dataDir);
    onUpgradeCopy?.(file);
  }
  const hooks = { onQuery, beforeUpgrade };
  return databaseUrl ? openPostgres(databaseUrl, hooks) : openDatabase(dataDir, hooks);
}

async function joinCluster(url: string, db: Database): Promise<Cluster> {
  try {
    return await Cluster.join(url);
  } catch (error) {
    await db.destroy();
    throw error;
  }
}

export async function openDesk(options: DeskOptions): Promise<Desk> {
  const { dataDir, databaseUrl, sharesBlocks, threads, sample } = options;
  const { db, isNew } = await openStore(options);
  const cluster = databaseUrl && sharesBlocks ? await joinCluster(databaseUrl, db) : undefined;
  const workers = new Workers(threads, cluster);
  const desk: Desk = {
    db,
    dataDir,
    workers,
    uploads: new Uploads(join(dataDir ?? join(tmpdir(), 'longevity-desk'), 'uploads')),
    recentPolicies: new LRUCache({
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ columns }) =>
        Object.values(columns).reduce((bytes, { buffer }) => bytes + buffer.byteLength, 0),
    }),
    jobEvents: new EventEmitter(),
    async close() {
      await workers.close();
      await db.destroy();
    },
  };
  if (sample === 'if-empty' || (sample === 'if-new' && isNew)) {
    await loadSamples(desk).catch(async (error: unknown) => {
      await desk.close();
      throw error;
    });
  }
  return desk;
}
