import { now, orderedId } from '../ids';
import { evenOnFullDisk } from '../overwriting';
import type { Database, JobStatus } from '../schema';

export interface JobRecord {
  readonly id: string;
  readonly keyId: string | null;
  readonly status: JobStatus;
  readonly progress: number;
  /** How many of its attempts were lost with their server or their connection. */
  readonly crashes: number;
  readonly createdAt: string;
  readonly startedAt: string | null;
  readonly finishedAt: string | null;
}

/** One server's try at a job. */
export interface Attempt {
  readonly jobId: string;
  readonly lease: string;
}

export interface NewestFirst {
  readonly first: number;
  readonly after?: string;
}

const MILLION = 1e6;
/** A job's own rows take room too. */
const LEAST_RESULT_BYTES = 1000;
const UNFINISHED: readonly JobStatus[] = ['QUEUED', 'RUNNING'];

export const isFinished = ({ status }: JobRecord): boolean => !UNFINISHED.includes(status);

/** Updates a job only if the attempt still holds it. */
export const heldJob = (db: Database, { jobId, lease }: Attempt) =>
  db.updateTable('jobs').where('id', '=', jobId).where('lease', '=', lease);

export async function countJobs(
  db: Database,
  { status, keyId }: { readonly status?: JobStatus; readonly keyId?: string },
): Promise<number> {
  let query = db.selectFrom('jobs').select(({ fn }) => fn.countAll<number>().as('count'));
  if (status !== undefined) query = query.where('status', '=', status);
  if (keyId !== undefined) query = query.where('key_id', '=', keyId);
  return (await query.executeTakeFirstOrThrow()).count;
}

/** What the results kept for a key take. Null stands for the requests without a key. */
export async function sumResultBytes(db: Database, keyId: string | null): Promise<number> {
  const { bytes } = await db
    .selectFrom('jobs')
    .select(({ fn }) => fn.sum<number | null>('result_bytes').as('bytes'))
    .where('key_id', keyId === null ? 'is' : '=', keyId)
    .executeTakeFirstOrThrow();
  return bytes ?? 0;
}

/** Returns the job's id, or undefined if `mostQueued` jobs are waiting already. */
export function insertJob(
  db: Database,
  { keyId, operation, uploads }: { keyId: string | null; operation: string; uploads: string[] },
  mostQueued: number,
): Promise<string | undefined> {
  return db.transaction().execute(async (transaction) => {
    if ((await countJobs(transaction, { status: 'QUEUED' })) >= mostQueued) return undefined;
    const id = orderedId('job');
    const start = { status: 'QUEUED', progress_ppm: 0, crashes: 0, has_written: 0 } as const;
    await transaction
      .insertInto('jobs')
      .values({ id, created_at: now(), key_id: keyId, ...start })
      .execute();
    await transaction
      .insertInto('job_contents')
      .values({ job_id: id, operation, uploads: JSON.stringify(uploads) })
      .execute();
    return id;
  });
}

/** With `keyId`, only the jobs that this key submitted. */
export async function selectJobs(
  db: Database,
  { id, keyId, first, after }: NewestFirst & { readonly id?: string; readonly keyId?: string },
): Promise<JobRecord[]> {
  let query = db
    .selectFrom('jobs')
    .select(['id', 'key_id as keyId', 'status', 'progress_ppm', 'created_at as createdAt'])
    .select(['crashes', 'started_at as startedAt', 'finished_at as finishedAt']);
  if (id !== undefined) query = query.where('id', '=', id);
  if (keyId !== undefined) query = query.where('key_id', '=', keyId);
  if (after !== undefined) query = query.where('id', '<', after);
  const rows = await query.orderBy('id', 'desc').limit(first).execute();
  return rows.map(({ progress_ppm, ...job }) => ({ ...job, progress: progress_ppm / MILLION }));
}

export async function selectJobContent(
  db: Database,
  id: string,
  column: 'operation' | 'result',
): Promise<string | null> {
  const query = db.selectFrom('job_contents').select(column).where('job_id', '=', id);
  return (await query.executeTakeFirst())?.[column] ?? null;
}

export async function selectAwaitedUploads(db: Database, exceptByJob = ''): Promise<string[]> {
  const rows = await db
    .selectFrom('job_contents')
    .innerJoin('jobs', 'jobs.id', 'job_id')
    .select('uploads')
    .where('status', 'in', UNFINISHED)
    .where('job_id', '!=', exceptByJob)
    .execute();
  return rows.flatMap(({ uploads }) => JSON.parse(uploads) as string[]);
}

/** Starts the oldest waiting job, if there is one that no other server takes first. */
export async function claimJob(db: Database, lease: string): Promise<JobRecord | undefined> {
  for (;;) {
    const queued = db.selectFrom('jobs').select('id').where('status', '=', 'QUEUED');
    const next = await queued.orderBy('id').limit(1).executeTakeFirst();
    if (!next) return undefined;
    const { numUpdatedRows } = await db
      .updateTable('jobs')
      .set({ status: 'RUNNING', lease, started_at: now(), renewed_at: now() })
      .where('id', '=', next.id)
      .where('status', '=', 'QUEUED')
      .executeTakeFirstOrThrow();
    if (numUpdatedRows) return (await selectJobs(db, { id: next.id, first: 1 }))[0];
  }
}

/** False if the job was cancelled, or given to another server. */
export async function renewLease(
  db: Database,
  attempt: Attempt,
  progress: number,
): Promise<boolean> {
  const { numUpdatedRows } = await heldJob(db, attempt)
    .set({ renewed_at: now(), progress_ppm: Math.floor(progress * MILLION) })
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

export function selectRunning(
  db: Database,
): Promise<(Attempt & { renewedAt: string; crashes: number })[]> {
  return db
    .selectFrom('jobs')
    .select(['id as jobId', 'lease', 'renewed_at as renewedAt', 'crashes'])
    .where('status', '=', 'RUNNING')
    .$narrowType<{ lease: string; renewedAt: string }>()
    .execute();
}

/** Puts a job back in the queue. False if it has changed the store, and so must not run twice. */
export async function requeueJob(
  db: Database,
  attempt: Attempt,
  newCrashes: number,
): Promise<boolean> {
  const { numUpdatedRows } = await heldJob(db, attempt)
    .where('has_written', '=', 0)
    .set({ status: 'QUEUED', lease: null, started_at: null, progress_ppm: 0 })
    .set((row) => ({ crashes: row('crashes', '+', newCrashes) }))
    .executeTakeFirstOrThrow();
  return numUpdatedRows > 0;
}

export async function hasWritten(db: Database, id: string): Promise<boolean> {
  const query = db.selectFrom('jobs').select('has_written').where('id', '=', id);
  return (await query.executeTakeFirst())?.has_written === 1;
}

async function keepResult(db: Database, id: string, result: string | null): Promise<void> {
  const contents = db.updateTable('job_contents').where('job_id', '=', id);
  await contents.set({ operation: null, result }).execute();
}

/** False if the attempt no longer holds the job. */
export function finishJob(
  db: Database,
  attempt: Attempt,
  status: 'SUCCEEDED' | 'FAILED',
  result: string,
): Promise<boolean> {
  return db.transaction().execute(async (transaction) => {
    const progress_ppm = status === 'SUCCEEDED' ? MILLION : undefined;
    const result_bytes = Math.max(Buffer.byteLength(result), LEAST_RESULT_BYTES);
    const { numUpdatedRows } = await heldJob(transaction, attempt)
      .set({ status, lease: null, finished_at: now(), progress_ppm, result_bytes })
      .executeTakeFirstOrThrow();
    if (numUpdatedRows) await keepResult(transaction, attempt.jobId, result);
    return numUpdatedRows > 0;
  });
}

/** False if the job has ended, or has changed the store. A cancelled job has stored nothing. */
export function markCancelled(db: Database, id: string): Promise<boolean> {
  return db.transaction().execute(async (transaction) => {
    const { numUpdatedRows } = await transaction
      .updateTable('jobs')
      .set({ status: 'CANCELLED', lease: null, finished_at: now() })
      .where('id', '=', id)
      .where('status', 'in', UNFINISHED)
      .where('has_written', '=', 0)
      .executeTakeFirstOrThrow();
    if (numUpdatedRows) await keepResult(transaction, id, null);
    return numUpdatedRows > 0;
  });
}

export async function deleteEndedJob(db: Database, id: string): Promise<void> {
  await evenOnFullDisk(db, () => db.deleteFrom('jobs').where('id', '=', id).execute());
}

export async function deleteJobsEndedBefore(db: Database, time: Date): Promise<void> {
  const deletion = db.deleteFrom('jobs').where('finished_at', '<', time.toISOString());
  await evenOnFullDisk(db, () => deletion.execute());
}
