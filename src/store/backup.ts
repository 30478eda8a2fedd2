import { existsSync, statSync } from 'node:fs';
import { chmod, open, rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { sql } from 'kysely';
import { DeskError } from '../core/common/errors';
import { type Copied, copyStore } from './copy';
import { cannotOpen, connectSqlite, databasePath, formatOf, migrate } from './database';
import { explainFailure } from './drivers/failures';
import { scratchBackend } from './drivers/sqlite';
import type { Database } from './schema';
import { inScratchFolder } from './scratch';
import { copyUntouched, openUntouched } from './untouched';

// A backup is a SQLite store in one file, whichever database it came from. It has the format of its
// source, so the release that wrote the source can restore it.

/** An open store, or the path of a SQLite one. Neither is migrated or written to. */
export type BackupSource = Database | string;

function noRoom(error: unknown, folder: string): unknown {
  if ((explainFailure(error) as DeskError).code !== 'STORAGE_FULL') return error;
  const message = `The disk of ${folder} is full, and nothing was changed. Free some space.`;
  return new DeskError('STORAGE_FULL', message);
}

async function copyInto(folder: string, store: Database, place: string): Promise<Copied> {
  const format = await formatOf(store).catch((error: unknown) => {
    throw cannotOpen(place, error);
  });
  if (format === undefined) throw new DeskError('NOT_FOUND', `There is no store in ${place}.`);
  const db = connectSqlite(scratchBackend(databasePath(folder)));
  try {
    await migrate(db, format);
    const copied = await copyStore(store, db);
    // Leaving WAL mode writes the log into the file, and fails aloud where closing would not.
    await sql`pragma journal_mode = DELETE`.execute(db);
    return copied;
  } finally {
    await db.destroy();
  }
}

/** The file appears only once it is whole. */
export function writeBackup(source: BackupSource, file: string): Promise<Copied> {
  async function copyFrom(folder: string): Promise<Copied> {
    if (typeof source !== 'string') return copyInto(folder, source, 'DATABASE_URL');
    const store = await openUntouched(source, folder).catch((error: unknown) => {
      throw cannotOpen(dirname(source), error);
    });
    return copyInto(folder, store, dirname(source)).finally(() => store.destroy());
  }
  return inScratchFolder(dirname(file), async (folder) => {
    const copied = await copyFrom(folder);
    await chmod(databasePath(folder), 0o600);
    await rename(databasePath(folder), file);
    await syncFolder(dirname(file));
    return copied;
  }).catch((error: unknown) => {
    throw noRoom(error, dirname(file));
  });
}

/** As `writeBackup`, but never over another file. */
export function backUp(source: BackupSource, file: string): Promise<Copied> {
  if (!existsSync(file)) return writeBackup(source, file);
  throw new DeskError('ALREADY_EXISTS', `${file} exists already. Choose another name.`);
}

/** Windows cannot open a folder, and has no need to. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** Copies `file` into `folder`, and migrates it there, while the original stays as it is. */
async function openChecked(file: string, folder: string): Promise<Database> {
  let db: Database | undefined;
  try {
    if (!existsSync(file)) throw new Error('there is no such file');
    if (statSync(file).isDirectory()) throw new Error('it is a folder');
    db = await copyUntouched(file, folder);
    // Any other database would be migrated to an empty store, and restored as one.
    if ((await formatOf(db)) === undefined) throw new Error('it holds no store');
    await sql`select 1 from portfolio_columns limit 0`.execute(db);
    const { rows } = await sql<{ integrity_check: string }>`pragma integrity_check(1)`.execute(db);
    if (rows[0].integrity_check !== 'ok') throw new Error('it is damaged');
    await migrate(db);
    return db;
  } catch (error) {
    await db?.destroy();
    const explained = noRoom(error, dirname(folder));
    if (explained instanceof DeskError) throw explained;
    const cause = (error as Error).message;
    throw new DeskError('INVALID_FILE', `${file} is not a usable backup: ${cause}.`);
  }
}

/** `withTarget` opens the receiving store, which happens only once the file has been checked. */
export function restore(
  file: string,
  withTarget: (work: (target: Database) => Promise<Copied>) => Promise<Copied>,
  replace: boolean,
  targetName?: string,
): Promise<Copied> {
  return inScratchFolder(tmpdir(), async (folder) => {
    const db = await openChecked(file, folder);
    const options = { replace, targetName, note: 'filled the store from a copy' };
    return withTarget((target) => copyStore(db, target, options)).finally(() => db.destroy());
  });
}
