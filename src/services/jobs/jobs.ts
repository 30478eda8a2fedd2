import { setTimeout as sleep } from 'node:timers/promises';
import { busy } from '../../compute/semaphore';
import { badField, badInput, DeskError } from '../../core/common/errors';
import {
  countJobs,
  deleteEndedJob,
  insertJob,
  isFinished,
  type JobRecord,
  markCancelled,
  type NewestFirst,
  selectJobContent,
  selectJobs,
  sumResultBytes,
} from '../../store/repositories/jobs';
import type { Database } from '../../store/schema';
import type { Catalogue } from '../catalogue';
import type { Desk } from '../desk';
import { type Caller, callerWithKey } from '../keys';
import type { Limits } from '../limits';
import { type Page, pageOf, type PageRequest } from '../paging';

/** A GraphQL request. */
export interface Operation {
  readonly query: string;
  readonly variables?: Record<string, unknown>;
  readonly operationName?: string;
}

export const KEPT_DAYS = 7;
const WATCH_MILLISECONDS = 200;

/** A read key has to do with its own jobs alone. */
const ownerOf = ({ access, keyId }: Caller): string | undefined =>
  access === 'WRITE' ? undefined : (keyId ?? '');

export function listJobs({ db }: Desk, caller: Caller, page: NewestFirst): Promise<JobRecord[]> {
  return selectJobs(db, { ...page, keyId: ownerOf(caller) });
}

export function pageOfJobs(
  desk: Desk,
  caller: Caller,
  request: PageRequest,
): Promise<Page<JobRecord>> {
  return pageOf(
    request,
    () => countJobs(desk.db, { keyId: ownerOf(caller) }),
    (first, after) => listJobs(desk, caller, { first, after: after?.id }),
  );
}

export async function getJob({ db }: Desk, caller: Caller, id: string): Promise<JobRecord> {
  const [job] = await selectJobs(db, { id, first: 1, keyId: ownerOf(caller) });
  if (job) return job;
  throw badField(
    'id',
    `: no job has the id "${id.slice(0, 200)}". A job is kept for ${KEPT_DAYS} days after it ` +
      'ends, and a read key sees only its own. The query jobs lists them.',
    'NOT_FOUND',
  );
}

/** Checked before a job is queued and before it starts, so that no result is computed and lost. */
export async function checkResultQuota(
  db: Database,
  keyId: string | null,
  { maxJobResultsMb }: Limits,
): Promise<void> {
  if ((await sumResultBytes(db, keyId)) < maxJobResultsMb * 1e6) return;
  throw new DeskError(
    'STORAGE_FULL',
    `The results of your earlier jobs fill their ${maxJobResultsMb} MB, so this one was not run. ` +
      'Call deleteJob for those that you have read, or start the server with a higher ' +
      '--max-job-results-mb.',
  );
}

/** The job is on disk when this returns. */
export async function submitJob(
  { desk, caller, stored }: Catalogue,
  request: Operation,
  limits: Limits,
): Promise<JobRecord> {
  if (caller.attempt) throw badInput('A job cannot submit another. Submit each by itself.');
  await checkResultQuota(desk.db, caller.keyId, limits);
  const mostQueued = limits.maxJobs;
  const operation = JSON.stringify(request);
  const uploads = await desk.uploads.namedIn(operation);
  const id = await insertJob(desk.db, { keyId: caller.keyId, operation, uploads }, mostQueued);
  if (id === undefined) throw busy(`${mostQueued} jobs are waiting already (--max-jobs)`);
  const job = await getJob(desk, caller, id);
  stored.push({ mutation: 'submitJob', ids: [id] });
  desk.jobEvents.emit('submitted');
  return job;
}

export async function cancelJob(desk: Desk, caller: Caller, id: string): Promise<JobRecord> {
  await getJob(desk, caller, id);
  if (await markCancelled(desk.db, id)) desk.jobEvents.emit('cancelled', id);
  return getJob(desk, caller, id);
}

export async function deleteJob(desk: Desk, caller: Caller, id: string): Promise<string> {
  if (!isFinished(await getJob(desk, caller, id))) {
    throw badField('id', `: job "${id}" has not ended. Wait, or call cancelJob first.`, 'IN_USE');
  }
  await deleteEndedJob(desk.db, id);
  return id;
}

/** The job as it is, then at each change until it ends. It reads the store, so any server can. */
export async function* watchJob(
  desk: Desk,
  caller: Caller,
  id: string,
  signal?: AbortSignal,
): AsyncGenerator<JobRecord> {
  let last: JobRecord | undefined;
  while (!signal?.aborted) {
    const job = await getJob(desk, await callerWithKey(desk.db, caller.keyId), id);
    if (job.status !== last?.status || job.progress !== last.progress) yield job;
    if (isFinished(job)) return;
    last = job;
    await sleep(WATCH_MILLISECONDS);
  }
  signal.throwIfAborted();
}

/** Null until the job has succeeded or failed. */
export async function resultOf(db: Database, job: JobRecord): Promise<string | null> {
  return isFinished(job) ? selectJobContent(db, job.id, 'result') : null;
}
