import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { badInput, DeskError } from '../core/common/errors';
import { grouped } from '../core/common/money';
import { openStore } from '../services/desk';
import { backUp, restore } from '../store/backup';
import type { Copied } from '../store/copy';
import { connectPostgres, databasePath } from '../store/database';
import type { Database } from '../store/schema';
import { storeSettings } from './desk';
import { dataDirOption } from './options';
import { databaseUrl, describeStore, refuseTwoStores } from './store-choice';

interface StoreOptions {
  readonly dataDir: string;
  readonly replace?: boolean;
}

export async function withStore<T>(
  { dataDir }: StoreOptions,
  work: (db: Database) => Promise<T>,
): Promise<T> {
  const { db } = await openStore({ ...storeSettings(), dataDir });
  try {
    return await work(db);
  } finally {
    await db.destroy();
  }
}

function sqliteFileIn(dataDir: string): string {
  if (existsSync(databasePath(dataDir))) return databasePath(dataDir);
  throw new DeskError('NOT_FOUND', `There is no store in ${resolve(dataDir)}. Pass --data-dir.`);
}

const summary = ({ rows, tables }: Copied): string => `${grouped(rows)} rows of ${tables} tables`;

async function backup(file: string, { dataDir }: StoreOptions): Promise<void> {
  const url = databaseUrl();
  const source = url ? connectPostgres(url) : sqliteFileIn(dataDir);
  try {
    const copied = await backUp(source, file);
    console.log(`Backed up ${summary(copied)} to ${file}, and read them back equal.`);
    console.log(`They are those of ${describeStore(dataDir)}.`);
  } finally {
    if (typeof source !== 'string') await source.destroy();
  }
}

async function copyFrom(file: string, options: StoreOptions): Promise<void> {
  const { dataDir, replace = false } = options;
  const target = describeStore(dataDir);
  if (replace) console.error(`Replacing all that is stored in ${target}.`);
  const copied = await restore(file, (work) => withStore(options, work), replace, target);
  console.log(`Copied ${summary(copied)} into ${target}, and read them back equal.`);
}

function restoreFrom(file: string, options: StoreOptions, command: Command): Promise<void> {
  refuseTwoStores(command);
  return copyFrom(file, options);
}

async function move(options: StoreOptions): Promise<void> {
  if (!databaseUrl()) throw badInput('Set DATABASE_URL to the PostgreSQL database to move to.');
  const file = sqliteFileIn(options.dataDir);
  await copyFrom(file, options);
  console.log(`${file} is unchanged. Delete it once the server runs on PostgreSQL.`);
}

const replaceOption = (): Option =>
  new Option('--replace', 'delete whatever the receiving store holds, API keys included');

export const STORE_COMMANDS = [
  new Command('backup')
    .description('copy the store to a new file, even while a server runs')
    .argument('<file>', 'the file to write')
    .addOption(dataDirOption())
    .action(backup),
  new Command('restore')
    .description('fill the store from a backup, whole or not at all')
    .argument('<file>', 'a file that backup wrote, from either database')
    .addOption(replaceOption())
    .addOption(dataDirOption())
    .action(restoreFrom),
  new Command('move-store')
    .description('copy the SQLite store into the PostgreSQL database of DATABASE_URL')
    .addOption(replaceOption())
    .addOption(dataDirOption())
    .action(move),
];
