import type { ColumnDefinitionBuilder, Kysely } from 'kysely';

const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();

export async function up({ schema }: Kysely<unknown>): Promise<void> {
  const record = (table: string) =>
    schema
      .createTable(table)
      .addColumn('id', 'text', (column) => column.primaryKey().notNull())
      .addColumn('created_at', 'text', required);

  await record('portfolios')
    .addColumn('data_key', 'text', (column) => column.unique().notNull())
    .addColumn('name', 'text', required)
    .addColumn('is_sample', 'integer', required)
    .addColumn('policy_count', 'integer', required)
    .addColumn('contract_count', 'bigint', required)
    .addColumn('annual_amount', 'text', required)
    .addColumn('segments', 'text', required)
    .addColumn('id_bytes', 'integer', required)
    .execute();

  await schema
    .createTable('portfolio_columns')
    .addColumn('data_key', 'text', (column) =>
      column.notNull().references('portfolios.data_key').onDelete('cascade'),
    )
    .addColumn('name', 'text', required)
    .addColumn('byte_offset', 'integer', required)
    .addColumn('bytes', 'blob', required)
    .addPrimaryKeyConstraint('portfolio_columns_key', ['data_key', 'byte_offset', 'name'])
    .execute();

  await record('mortality_models')
    .addColumn('source', 'text', required)
    .addColumn('content', 'text', required)
    .execute();

  await record('mortality_tables')
    .addColumn('model_id', 'text', (column) =>
      column.references('mortality_models.id').onDelete('cascade'),
    )
    .addColumn('name', 'text', required)
    .addColumn('source', 'text', required)
    .addColumn('warnings', 'text', required)
    .addColumn('content', 'text', required)
    .execute();

  await record('populations')
    .addColumn('name', 'text', required)
    .addColumn('coverage', 'text', required)
    .addColumn('warnings', 'text', required)
    .addColumn('content', 'text', required)
    .execute();
}
