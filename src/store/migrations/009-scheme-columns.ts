import type { Kysely } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  // All null for an earlier portfolio, which has no optional column and a member for each row.
  await db.schema.alterTable('portfolios').addColumn('member_count', 'integer').execute();
  for (const column of ['optional_columns', 'labels']) {
    await db.schema.alterTable('portfolios').addColumn(column, 'text').execute();
  }
}
