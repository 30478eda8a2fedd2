import { setTimeout as sleep } from 'node:timers/promises';
import { Router } from 'express';
import { backendOf } from '../store/database';
import { selectPortfolios } from '../store/repositories/portfolios';
import type { Database } from '../store/schema';

const PATIENCE_MILLISECONDS = 2000;

function statusOf(db: Database): Promise<string> {
  const unavailable = 'store unavailable';
  const answer = Promise.all([
    backendOf(db).takesWrites(),
    selectPortfolios(db, { first: 1 }),
  ]).then(
    ([takesWrites]) => (takesWrites ? 'ready' : 'store takes no writes'),
    () => unavailable,
  );
  return Promise.race([answer, sleep(PATIENCE_MILLISECONDS, unavailable, { ref: false })]);
}

/** For supervisors and load balancers, which hold no key. They tell nothing of the data. */
export function probes(db: Database, isStopping: () => boolean): Router {
  // However many ask at once, the store is asked once.
  let checking: Promise<string> | undefined;
  const check = () => (checking ??= statusOf(db).finally(() => (checking = undefined)));
  return Router()
    .get('/health', (_request, response) => response.json({ status: 'ok' }))
    .get('/ready', async (_request, response) => {
      const status = isStopping() ? 'stopping' : await check();
      response.status(status === 'ready' ? 200 : 503).json({ status });
    });
}
