import type { ApolloServerPlugin } from '@apollo/server';
import type { RequestHandler } from 'express';
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { log } from '../compute/log';
import type { Context } from '../graphql/context';
import type { Capacity } from '../services/capacity';
import type { Desk } from '../services/desk';
import { countJobs } from '../store/repositories/jobs';
import { noteErrors, type RequestState, stateOf } from './state';

const PREFIX = 'longevity_desk_';
const SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60];
/** As nginx has it: the client closed the connection before the answer was sent. */
const HUNG_UP = 499;

/** The rest of a path is the client's text, and belongs in no log or label. */
const routeOf = (path: string): string =>
  /^\/(graphql|uploads|health|ready|metrics|web)?(?=\/|$)/.exec(path)?.[0] ?? 'other';

/** The context of a request that came over HTTP. */
export interface HttpContext extends Context {
  readonly state: RequestState;
}

export const noteErrorCodes: ApolloServerPlugin<Context & Partial<HttpContext>> = {
  requestDidStart: () =>
    Promise.resolve({
      willSendResponse({ contextValue: { state }, response: { body } }) {
        const errors = body.kind === 'single' ? body.singleResult.errors : undefined;
        if (state && errors) noteErrors(state, errors);
        return Promise.resolve();
      },
    }),
};

let processMetrics: Registry | undefined;

/** Node's own figures, whose observers cannot be stopped, and so start once. */
function ofThisProcess(): Registry {
  if (!processMetrics) collectDefaultMetrics({ register: (processMetrics = new Registry()) });
  return processMetrics;
}

function addReadings(registry: Registry, { db, workers }: Desk, capacity: Capacity): void {
  function reading(name: string, help: string, read: () => number | Promise<number>): void {
    new Gauge({
      name: PREFIX + name,
      help,
      registers: [registry],
      async collect() {
        // The other figures matter most when the store does not answer.
        this.set(await Promise.resolve(read()).catch(() => NaN));
      },
    });
  }
  const { scheduler, cluster } = workers;
  reading('threads', 'Threads for long work.', () => workers.threads);
  reading('tasks_running', 'Tasks that have a thread.', () => scheduler.running);
  reading('tasks_waiting', 'Tasks that wait for a thread.', () => scheduler.waiting);
  reading(
    'requests_computing',
    'Requests counted against --max-queue.',
    () => capacity.queue.taken,
  );
  reading('subscriptions', 'Open event streams.', () => capacity.subscriptions.taken);
  reading('jobs_queued', 'Jobs that wait, on all servers.', () =>
    countJobs(db, { status: 'QUEUED' }),
  );
  reading('jobs_running', 'Jobs under way, on all servers.', () =>
    countJobs(db, { status: 'RUNNING' }),
  );
  if (!cluster) return;
  reading('worker_threads', 'Threads of the workers connected.', () => cluster.threadsFor());
  new Counter({
    name: `${PREFIX}worker_runs_total`,
    help: 'Runs of blocks that workers have computed for this server.',
    registers: [registry],
    collect() {
      this.reset();
      this.inc(cluster.runsReceived);
    },
  });
}

/** `observe` logs and measures each request; `report` answers Prometheus. */
export function monitor(
  desk: Desk,
  capacity: Capacity,
): Record<'observe' | 'report', RequestHandler> {
  const registry = Registry.merge([ofThisProcess()]);
  addReadings(registry, desk, capacity);
  const durations = new Histogram({
    name: `${PREFIX}request_seconds`,
    help: 'The time from a request to the end of its answer.',
    labelNames: ['route', 'status'],
    buckets: SECONDS,
    registers: [registry],
  });
  const errors = new Counter({
    name: `${PREFIX}errors_total`,
    help: 'Requests that met an error, by its code.',
    labelNames: ['code'],
    registers: [registry],
  });
  return {
    observe({ method, path }, response, next) {
      const [route, start] = [routeOf(path), performance.now()];
      response.once('close', () => {
        const { caller, fields, errorCodes } = stateOf(response);
        const status = response.writableFinished ? response.statusCode : HUNG_UP;
        const milliseconds = performance.now() - start;
        durations.observe({ route, status }, milliseconds / 1000);
        for (const code of errorCodes ?? []) errors.inc({ code });
        if (status === 200 && (route === '/health' || route === '/ready')) return;
        const [key, ms] = [caller?.keyId ?? undefined, Math.round(milliseconds)];
        log.info({ method, route, status, ms, key, fields, errors: errorCodes }, 'request');
      });
      next();
    },
    async report(_request, response) {
      response.type(registry.contentType).send(await registry.metrics());
    },
  };
}
