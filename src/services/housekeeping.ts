import { logFault } from '../compute/log';
import { selectKeysWithRows } from '../store/repositories/erasure';
import { deleteJobsEndedBefore, selectAwaitedUploads } from '../store/repositories/jobs';
import { removeOldUpgradeCopies } from '../store/upgrade-copies';
import type { Desk } from './desk';
import { KEPT_DAYS } from './jobs/jobs';

const HOUR = 3_600_000;

export async function sweep({ db, dataDir, uploads, recentPolicies }: Desk): Promise<void> {
  await uploads.removeAbandoned(await selectAwaitedUploads(db));
  if (dataDir !== undefined) await removeOldUpgradeCopies(dataDir);
  // Another process may have erased or deleted them.
  const kept = await selectKeysWithRows(db);
  for (const key of [...recentPolicies.keys()]) if (!kept.has(key)) recentPolicies.delete(key);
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
