import type { Kysely } from 'kysely';
import { recordTable, required } from './columns';

export async function up(db: Kysely<unknown>): Promise<void> {
  await recordTable(db, 'improvement_scales')
    .addColumn('name', 'text', required)
    .addColumn('source', 'text', required)
    .addColumn('recipe', 'text')
    .addColumn('content', 'text', required)
    .execute();

  // Null for an earlier table, whose source says in words how it was made.
  await db.schema.alterTable('mortality_tables').addColumn('composition', 'text').execute();

  await recordTable(db, 'recipe_sources')
    .addColumn('made_table_id', 'text', (column) =>
      column.references('mortality_tables.id').onDelete('cascade'),
    )
    .addColumn('made_scale_id', 'text', (column) =>
      column.references('improvement_scales.id').onDelete('cascade'),
    )
    .addColumn('table_id', 'text', (column) => column.references('mortality_tables.id'))
    .addColumn('scale_id', 'text', (column) => column.references('improvement_scales.id'))
    .execute();
}
