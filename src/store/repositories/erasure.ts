import { now } from '../ids';
import type { Database, Transaction } from '../schema';

/** Segments, labels and warnings go too: they quote the file. False if it was erased or deleted meanwhile. */
export async function eraseRows(
  transaction: Transaction,
  dataKey: string,
  sha256: string,
): Promise<boolean> {
  const { numUpdatedRows } = await transaction
    .updateTable('portfolios')
    .set({ erased_at: now(), erased_sha256: sha256, segments: '[]', labels: null, warnings: '[]' })
    .where('data_key', '=', dataKey)
    .where('erased_at', 'is', null)
    .executeTakeFirstOrThrow();
  await transaction.deleteFrom('portfolio_columns').where('data_key', '=', dataKey).execute();
  return numUpdatedRows > 0;
}

/** The data keys of the portfolios that have their rows. */
export async function selectKeysWithRows(db: Database): Promise<Set<string>> {
  const query = db.selectFrom('portfolios').select('data_key').where('erased_at', 'is', null);
  return new Set((await query.execute()).map(({ data_key }) => data_key));
}

/** The jobs that keep a request or a result, newest first. */
export async function selectJobsWithContent(db: Database): Promise<string[]> {
  const query = db.selectFrom('jobs').select('id').where('status', '!=', 'CANCELLED');
  return (await query.orderBy('id', 'desc').execute()).map(({ id }) => id);
}
