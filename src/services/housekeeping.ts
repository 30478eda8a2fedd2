import { logFault } from '../compute/log';
import { selectKeysWithRows } from '../store/repositories/erasure';
import { deleteJobsEndedBefore, selectAwaitedUploads } from '../store/repositories/jobs';
import { removeOldUpgradeCopies } from '../store/upgrade-copies';
import type { Desk } from './desk';
import { KEPT_DAYS } from './jobs/jobs';

const HOUR = 3_600_000;

/** Drops from memory the policies that another process has erased or deleted. */
async function forgetErased({ db, recentPolicies }: Desk): Promise<void> {
  const kept = await selectKeysWithRows(db);
  for (const key of [...recentPolicies.keys()]) if (!kept.has(key)) recentPolicies.delete(key);
}

export async function sweep(desk: Desk): Promise<void> {
  const { db, dataDir, uploads, recentPolicies } = desk;
  if (recentPolicies.size > 0) await forgetErased(desk);
  await uploads.removeAbandoned(await selectAwaitedUploads(db));
  if (dataDir !== undefined) await removeOldUpgradeCopies(dataDir);
  await deleteJobsEndedBefore(db, new Date(Date.now() - KEPT_DAYS * 24 * HOUR));
}

/** Removes what is past its time, now and every hour. Returns the function that stops it. */
export function startSweeping(desk: Desk): () => Promise<void> {
  let last = sweep(desk).catch(logFault);
  const timer = setInterval(() => void (last = sweep(desk).catch(logFault)), HOUR).unref();
  return () => {
    clearInterval(timer);
    return last;
  };
}
