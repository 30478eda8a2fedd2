import { sql } from 'kysely';
import type { DeskError } from '../core/common/errors';
import { isPostgres } from './database';
import type { Database } from './schema';

/**
 * SQLite overwrites what it deletes, through its log, which takes as much room as what is deleted.
 * Deleting is also how room is made, so on a full disk `deletion` is run again without overwriting.
 */
export async function evenOnFullDisk<T>(db: Database, deletion: () => Promise<T>): Promise<T> {
  try {
    return await deletion();
  } catch (error) {
    if ((error as DeskError).code !== 'STORAGE_FULL' || isPostgres(db)) throw error;
  }
  await sql`pragma secure_delete = FAST`.execute(db);
  try {
    return await deletion();
  } finally {
    await sql`pragma secure_delete = ON`.execute(db);
  }
}
