import { type Kysely, sql } from 'kysely';

export async function up(db: Kysely<unknown>): Promise<void> {
  for (const column of ['erased_at', 'erased_sha256']) {
    await db.schema.alterTable('portfolios').addColumn(column, 'text').execute();
  }

  await db.schema.alterTable('jobs').addColumn('result_bytes', 'integer').execute();
  await sql`
    update jobs set result_bytes = (
      select octet_length(result) from job_contents where job_id = jobs.id
    )`.execute(db);
  await db.schema
    .createIndex('jobs_by_key')
    .on('jobs')
    .columns(['key_id', 'result_bytes'])
    .execute();
}
