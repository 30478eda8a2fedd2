import { existsSync, realpathSync, statSync } from 'node:fs';
import { chmod, copyFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { sql } from 'kysely';
import { DeskError } from '../core/common/errors';
import { connectSqlite } from './database';
import { scratchBackend } from './drivers/sqlite';
import type { Database } from './schema';

/** A SQLite database is its file and its write-ahead log, which lies beside the real file. */
const PARTS = ['', '-wal'];

const copyIn = (folder: string): string => resolve(folder, 'source');

function stateOf(file: string): string {
  const parts = PARTS.map((part) => statSync(file + part, { throwIfNoEntry: false }));
  return parts.map((part) => part && `${part.size} ${part.mtimeMs}`).join();
}

/** Undefined unless a process has the file open, or died with it open. */
async function openInPlace(path: string): Promise<Database | undefined> {
  const file = realpathSync(path);
  if (!existsSync(`${file}-shm`)) return undefined;
  const db = connectSqlite(scratchBackend(file, { isReadOnly: true }));
  try {
    await sql`select count(*) from sqlite_master`.execute(db);
    return db;
  } catch {
    await db.destroy();
    return undefined;
  }
}

async function openCopy(path: string, folder: string): Promise<Database> {
  const file = realpathSync(path);
  const [before, copy] = [stateOf(file), copyIn(folder)];
  for (const part of PARTS.filter((part) => existsSync(file + part))) {
    await copyFile(file + part, copy + part);
    await chmod(copy + part, 0o600);
  }
  if (stateOf(file) === before) return connectSqlite(scratchBackend(copy));
  throw new DeskError('BUSY', `${file} changed while it was being read. Try again.`);
}

/**
 * Opens a SQLite file without migrating it or writing to it. Even a reader makes files beside a
 * store that is closed, which a full or read-only disk forbids, so that one is copied to `folder`.
 */
export async function openUntouched(file: string, folder: string): Promise<Database> {
  return (await openInPlace(file)) ?? openCopy(file, folder);
}

/** As `openUntouched`, but what it opens is always a copy, which may be changed. */
export async function copyUntouched(file: string, folder: string): Promise<Database> {
  const inPlace = await openInPlace(file);
  if (!inPlace) return openCopy(file, folder);
  await sql`vacuum into ${copyIn(folder)}`.execute(inPlace).finally(() => inPlace.destroy());
  return connectSqlite(scratchBackend(copyIn(folder)));
}
