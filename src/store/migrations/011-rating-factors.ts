import type { Kysely } from 'kysely';
import { recordTable, required } from './columns';

export async function up(db: Kysely<unknown>): Promise<void> {
  // Null for earlier records, which kept no column.
  await db.schema.alterTable('experiences').addColumn('kept_columns', 'text').execute();

  await recordTable(db, 'class_sets').addColumn('content', 'text', required).execute();
  await recordTable(db, 'class_tables')
    .addColumn('set_id', 'text', (column) =>
      column.notNull().references('class_sets.id').onDelete('cascade'),
    )
    .addColumn('sex', 'text', required)
    .addColumn('known_until', 'integer', required)
    .addForeignKeyConstraint('class_tables_model', ['id'], 'mortality_models', ['id'])
    .execute();
}
