import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { DeskError } from '../core/common/errors';
import { packagePath } from '../formats/package-root';
import type { FileSource } from '../formats/source';
import type { Cluster } from './cluster/cluster';
import { logFault } from './log';
import { currentBudget, type RequestBudget } from './request-budget';
import { Scheduler, type Turn } from './scheduler';
import { costOf } from './task-costs';
import type { TaskName, Tasks } from './tasks';
import type { TaskReply, TaskRequest } from './worker';

type Pool = Piscina<TaskRequest | undefined, TaskReply>;

/** Each thread has a heap of its own, so a large machine does not get one for every core. */
const MAX_DEFAULT_THREADS = 8;
/** A cancelled task may end by itself in this time. Stopping it costs its thread's compiled code. */
const GRACE_MILLISECONDS = 250;
/** About what `runBlocks` aims at. */
const SECONDS_A_RUN = 0.1;

function explainThreadFailure(error: NodeJS.ErrnoException): Error {
  if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY') return error;
  return new DeskError(
    'LIMIT_EXCEEDED',
    'The computation ran out of memory. Ask for less at once, or give Node a larger heap with ' +
      'NODE_OPTIONS=--max-old-space-size=MB.',
  );
}

/** A file among a task's arguments takes a meter with it, so that every import shows its progress. */
function metered(argument: unknown, { progress }: RequestBudget): unknown {
  const { name, path, text, bytes } = Object(argument) as Record<string, unknown>;
  if (typeof name !== 'string' || (path ?? text ?? bytes) === undefined) return argument;
  return { progress: progress.meterForFile(), ...(argument as FileSource) };
}

/** The threads. A task is cancelled, counted and limited with the budget that it is run in. */
export class Workers {
  readonly scheduler: Scheduler;
  private readonly pool: Pool;
  private readonly spare: Pool;
  private isServing = false;
  private isClosed = false;

  constructor(
    readonly threads = Math.min(availableParallelism(), MAX_DEFAULT_THREADS),
    /** The other machines, where there may be some. */
    readonly cluster?: Cluster,
  ) {
    this.scheduler = new Scheduler(threads);
    this.pool = this.startPool(threads, threads);
    this.spare = this.startPool(0, 1);
  }

  async run<Name extends TaskName>(
    name: Name,
    ...args: Parameters<Tasks[Name]>
  ): Promise<ReturnType<Tasks[Name]>> {
    const budget = currentBudget();
    const cost = costOf(name, args);
    const finish = budget?.planTask(cost);
    const wanted = { seconds: cost?.seconds ?? SECONDS_A_RUN, isRunOfBlocks: !cost };
    const turn = await this.scheduler.thread(budget, wanted);
    const started = performance.now();
    const end = (): void => {
      finish?.((performance.now() - started) / 1000);
      turn.end();
    };
    try {
      // The tasks before it may have taken longer than their estimates.
      budget?.checkWork();
    } catch (error) {
      end();
      throw error;
    }
    const sent = budget?.isJob ? args.map((argument) => metered(argument, budget)) : args;
    const reply = await this.send({ name, args: sent }, budget, { ...turn, end });
    if ('value' in reply) return reply.value as ReturnType<Tasks[Name]>;
    const { code, message, problems, inputPath } = reply.refusal;
    throw new DeskError(code, message, problems, inputPath);
  }

  /** Starts the spare thread now, and has the others give way to it and to the event loop. */
  async prepareToServe(): Promise<void> {
    this.isServing = true;
    await this.spare.run(undefined, { name: 'wake' });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.pool.destroy(), this.spare.destroy()]);
    await this.cluster?.close();
  }

  private startPool(minThreads: number, maxThreads: number): Pool {
    const pool: Pool = new Piscina({
      filename: packagePath('dist', 'compute', 'worker.js'),
      name: 'runTask',
      minThreads,
      maxThreads,
      idleTimeout: Infinity,
      // A thread that blocks while it waits never collects the garbage of its last task.
      atomics: 'disabled',
    });
    // A request ends at its first error, so its other tasks may still reply to a closed pool.
    return pool.on('error', (error) => this.isClosed || logFault(error));
  }

  private send(
    request: TaskRequest,
    budget: RequestBudget | undefined,
    { isSpare, end }: Turn,
  ): Promise<TaskReply> {
    return new Promise((resolve, reject) => {
      const killer = new AbortController();
      let grace: NodeJS.Timeout | undefined;
      function cancel(): void {
        reject(budget?.signal.reason as Error);
        grace = setTimeout(() => killer.abort(), GRACE_MILLISECONDS).unref();
      }
      if (budget?.signal.aborted) cancel();
      budget?.signal.addEventListener('abort', cancel);
      (isSpare ? this.spare : this.pool)
        .run({ ...request, givesWay: this.isServing && !isSpare }, { signal: killer.signal })
        .finally(() => {
          clearTimeout(grace);
          budget?.signal.removeEventListener('abort', cancel);
          end();
        })
        .then(resolve, (error: Error) => reject(explainThreadFailure(error)));
    });
  }
}
