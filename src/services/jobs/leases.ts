import { randomUUID } from 'node:crypto';
import { hostname } from 'node:os';
import { DeskError } from '../../core/common/errors';
import {
  type Attempt,
  finishJob,
  hasWritten,
  requeueJob,
  selectRunning,
} from '../../store/repositories/jobs';
import type { Database } from '../../store/schema';

/** A server that has not renewed its lease on a job for this long is taken to be dead. */
const LEASE_MILLISECONDS = 15_000;
/** A job that keeps killing its server must not do so for ever. */
const MAX_CRASHES = 3;

export const newLease = (): string => [randomUUID(), process.pid, hostname()].join(' ');

/** On this machine there is no need to wait for the lease to run out. */
function isOfEndedProcess(lease: string): boolean {
  const [, pid, ...host] = lease.split(' ');
  if (host.join(' ') !== hostname()) return false;
  try {
    return !process.kill(Number(pid), 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

export function failJob(db: Database, attempt: Attempt, error: DeskError): Promise<boolean> {
  const errors = [{ message: error.message, extensions: { code: error.code } }];
  return finishJob(db, attempt, 'FAILED', JSON.stringify({ errors }));
}

/** Puts an interrupted job back in the queue, unless running it again could change the store twice. */
export async function releaseJob(db: Database, attempt: Attempt, crashes = 0): Promise<void> {
  const hasTriesLeft = crashes < MAX_CRASHES;
  if (hasTriesLeft && (await requeueJob(db, attempt, Math.min(crashes, 1)))) return;
  const message = (await hasWritten(db, attempt.jobId))
    ? 'The job was interrupted after it had changed the store, so it was not run again. The query ' +
      'changes lists what it stored, under its jobId.'
    : `The server died ${MAX_CRASHES} times, or lost its database, while it ran this job, which ` +
      "stored nothing. Ask for less at once, or check the server's memory and its database.";
  await failJob(db, attempt, new DeskError('INTERRUPTED', message));
}

/** Releases the jobs of servers that have died. A lease taken in error only wastes some work. */
export async function recoverJobs(db: Database, isOurs: (attempt: Attempt) => boolean) {
  for (const job of await selectRunning(db)) {
    const isStale = Date.now() - Date.parse(job.renewedAt) > LEASE_MILLISECONDS;
    if (!isOurs(job) && (isStale || isOfEndedProcess(job.lease))) {
      await releaseJob(db, job, job.crashes + 1);
    }
  }
}
