import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Dialect,
  Kysely,
  Migrator,
  PostgresIntrospector,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
} from 'kysely';
import { DeskError } from '../core/common/errors';
import type { Backend } from './drivers/backend';
import { StoreDriver } from './drivers/driver';
import { explainFailure } from './drivers/failures';
import { LockedAdapter, PortableCompiler, postgresBackend } from './drivers/postgres';
import { scratchBackend, sqliteBackend } from './drivers/sqlite';
import * as initial from './migrations/001-initial';
import * as curves from './migrations/002-curves';
import * as experience from './migrations/003-experience';
import * as property from './migrations/004-property';
import * as book from './migrations/005-book';
import * as operations from './migrations/006-operations';
import * as portfolioWarnings from './migrations/007-portfolio-warnings';
import * as erasure from './migrations/008-erasure';
import * as schemeColumns from './migrations/009-scheme-columns';
import type { Database, Schema } from './schema';

/** A released migration is never edited: add the next number. */
const MIGRATIONS = {
  '001-initial': initial,
  '002-curves': curves,
  '003-experience': experience,
  '004-property': property,
  '005-book': book,
  '006-operations': operations,
  '007-portfolio-warnings': portfolioWarnings,
  '008-erasure': erasure,
  '009-scheme-columns': schemeColumns,
};

export function databasePath(dataDir: string): string {
  return join(dataDir, 'longevity-desk.sqlite');
}

/** SQLite can roll back a migration, but Kysely does not ask it to by default. */
class AtomicMigrations extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

type Syntax = Omit<Dialect, 'createDriver'>;

const SQLITE: Syntax = {
  createAdapter: () => new AtomicMigrations(),
  createQueryCompiler: () => new SqliteQueryCompiler(),
  createIntrospector: (db) => new SqliteIntrospector(db),
};

const POSTGRES: Syntax = {
  createAdapter: () => new LockedAdapter(),
  createQueryCompiler: () => new PortableCompiler(),
  createIntrospector: (db) => new PostgresIntrospector(db),
};

async function migrate(db: Database): Promise<boolean> {
  const provider = { getMigrations: () => Promise.resolve(MIGRATIONS) };
  const { error, results = [] } = await new Migrator({ db, provider }).migrateToLatest();
  if (error instanceof Error && error.message.startsWith('corrupted migrations')) {
    throw new Error('it was written by a later release. Upgrade longevity-desk');
  }
  if (error) throw error instanceof Error ? error : new Error('a migration failed');
  return results.length === Object.keys(MIGRATIONS).length;
}

export interface OpenStore {
  readonly db: Database;
  readonly isNew: boolean;
}

/** Sees each statement. */
type QueryListener = (sql: string) => void;

async function open(backend: Backend, syntax: Syntax, onQuery?: QueryListener): Promise<OpenStore> {
  const dialect = { ...syntax, createDriver: () => new StoreDriver(backend) };
  const log = onQuery && (({ query }: { query: { sql: string } }) => onQuery(query.sql));
  const db = new Kysely<Schema>({ dialect, log });
  try {
    return { db, isNew: await migrate(db) };
  } catch (error) {
    await db.destroy();
    throw error;
  }
}

function cannotOpen(place: string, thrown: unknown, remedy: string): DeskError {
  const error = explainFailure(thrown);
  const opening = `The store in ${place} cannot be opened`;
  return error instanceof DeskError
    ? new DeskError(error.code, `${opening}. ${error.message}`)
    : new DeskError('INVALID_FILE', `${opening}: ${(error as Error).message}. ${remedy}`.trim());
}

/** Opens and migrates the SQLite store in `dataDir`, or one in memory. */
export async function openDatabase(
  dataDir: string | undefined,
  onQuery?: QueryListener,
): Promise<OpenStore> {
  try {
    // Annuitant files are personal data.
    if (dataDir !== undefined) mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    const path = dataDir === undefined ? undefined : databasePath(dataDir);
    return await open(sqliteBackend(path), SQLITE, onQuery);
  } catch (error) {
    throw cannotOpen(dataDir ?? 'memory', error, 'To use another folder, pass --data-dir.');
  }
}

/** As `openDatabase`, in a folder that exists. Once closed, nothing holds its file. */
export async function openScratchDatabase(folder: string): Promise<OpenStore> {
  try {
    return await open(scratchBackend(databasePath(folder)), SQLITE);
  } catch (error) {
    throw cannotOpen(folder, error, '');
  }
}

/** Opens and migrates a store in PostgreSQL. No message repeats `url`, which holds a password. */
export async function openPostgres(url: string, onQuery?: QueryListener): Promise<OpenStore> {
  try {
    return await open(postgresBackend(url), POSTGRES, onQuery);
  } catch (error) {
    throw cannotOpen('DATABASE_URL', error, 'Correct it, or unset it to use SQLite.');
  }
}
