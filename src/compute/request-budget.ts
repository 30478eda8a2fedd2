import { AsyncLocalStorage } from 'node:async_hooks';
import { setMaxListeners } from 'node:events';
import { DeskError, type InputPath } from '../core/common/errors';
import { Progress } from './progress';
import type { Semaphore } from './semaphore';

/** What one request or job may use. */
export interface Allowance {
  readonly isJob: boolean;
  readonly cells: number;
  /** Of all its work but the scenarios, which `cells` limits. */
  readonly seconds: number;
  readonly answerValues: number;
  /** Places for requests that compute. A job has waited its turn already. */
  readonly queue?: Semaphore;
  /** Bytes of simulated results, which stay in memory until their request ends. */
  readonly resultBytes: Semaphore;
}

/** The estimated time of a task on one thread. */
export interface Cost {
  readonly seconds: number;
  /** Work that the tasks with the same key share, and so is counted once. */
  readonly setUp?: { readonly key: string; readonly seconds: number };
}

/** What one thread simulates, roughly. */
const CELLS_A_SECOND = 7e8;
/** Past either a request leaves the spare thread to smaller ones. A busy machine stretches the second. */
const SMALL = { size: 0.5, seconds: 3 };

const current = new AsyncLocalStorage<RequestBudget>();
const grouped = (count: number): string => Math.ceil(count).toLocaleString('en');

/** What one request or job may compute, and has computed. Threads find it through `currentBudget`. */
export class RequestBudget {
  readonly progress = new Progress();
  private readonly controller = new AbortController();
  readonly signal = this.controller.signal;
  /** `seconds` holds the time of the work that has ended, and the estimate of the rest. */
  private readonly used = { cells: 0, tasks: 0, seconds: 0, resultBytes: 0, answerValues: 0 };
  private readonly setUps = new Set<string>();
  private setUpSecondsLeft = 0;
  private secondsEstimated = 0;
  private cellsForeseen = 0;
  private readonly releases: (() => void)[] = [];

  constructor(private readonly allowance: Allowance) {
    setMaxListeners(0, this.signal);
  }

  get isJob(): boolean {
    return this.allowance.isJob;
  }

  /** The seconds of one thread that it has asked for so far, by the estimates. */
  get size(): number {
    return this.secondsEstimated + Math.max(this.used.cells, this.cellsForeseen) / CELLS_A_SECOND;
  }

  get answerValues(): number {
    return this.used.answerValues;
  }

  get isSmall(): boolean {
    return !this.isJob && this.size <= SMALL.size && this.used.seconds <= SMALL.seconds;
  }

  run<T>(operation: () => T): T {
    return current.run(this, operation);
  }

  /** Fails its tasks with `reason`, present and future, and frees what it holds. */
  stop(reason: DeskError): void {
    this.controller.abort(reason);
    for (const release of this.releases.splice(0)) release();
  }

  /**
   * Counts a task against the limit, before it waits for a thread. A run of blocks has no cost of its
   * own. Returns the function that is told how long the task took.
   */
  planTask(cost: Cost | undefined): (seconds: number) => void {
    this.signal.throwIfAborted();
    const { queue } = this.allowance;
    if (this.used.tasks++ === 0 && queue) this.reserve(queue, 1);
    if (!cost) return () => this.progress.finishTask();
    const { seconds: estimate, setUp } = cost;
    const setUpSeconds = setUp && !this.setUps.has(setUp.key) ? setUp.seconds : 0;
    if (setUp) this.setUps.add(setUp.key);
    this.setUpSecondsLeft += setUpSeconds;
    this.secondsEstimated += estimate;
    this.spend(estimate);
    this.checkWork();
    return (seconds) => {
      this.setUpSecondsLeft -= setUpSeconds;
      this.spend(seconds - estimate);
      this.progress.finishTask();
    };
  }

  spend(seconds: number): void {
    this.used.seconds += seconds;
  }

  /** Refuses to start more work if that done and that planned pass the limit. */
  checkWork(): void {
    this.signal.throwIfAborted();
    const { seconds: most, isJob } = this.allowance;
    if (this.used.seconds + this.setUpSecondsLeft <= most) return;
    this.refuse(
      `needs more than ${grouped(most)} seconds of computing besides its scenarios, over all its ` +
        'fields. Ask for fewer fields at once, ' +
        (isJob
          ? 'or start the server with a higher --max-job-work-seconds.'
          : 'use submitJob, or start the server with a higher --max-work-seconds.'),
    );
  }

  /** Notes simulations that are sure to be planned, and refuses them now if they cannot all run. */
  foreseeCells(cells: number): void {
    this.cellsForeseen += cells;
    this.checkCells(this.cellsForeseen - this.used.cells);
  }

  /** Refuses the work if so many more cells would pass its limit. It counts none of them. */
  checkCells(cells: number): void {
    const { cells: most, isJob } = this.allowance;
    const total = this.used.cells + cells;
    if (total > most) {
      this.refuse(
        `simulates at least ${grouped(total)} cells (scenarios times size, over all its ` +
          `fields), and the limit is ${grouped(most)}. Ask for fewer scenarios or fewer ` +
          (isJob
            ? 'fields, or start the server with a higher --max-job-cells.'
            : 'fields, use submitJob, or start the server with a higher --max-cells.'),
        ['simulation', 'scenarios'],
      );
    }
  }

  /** Counts a simulation against the limit, before any of it runs. */
  planCells(cells: number): void {
    this.checkCells(cells);
    this.used.cells += cells;
    this.progress.planCells(cells);
  }

  keepResult(bytes: number): void {
    this.signal.throwIfAborted();
    const { resultBytes } = this.allowance;
    if ((this.used.resultBytes += bytes) > resultBytes.size) {
      this.refuse(
        `keeps more than ${grouped(resultBytes.size / 1e6)} MB of simulated results. Ask for ` +
          'fewer simulations at once, or start the server with a higher --max-results-mb.',
      );
    }
    this.reserve(resultBytes, bytes);
  }

  answerWith(values: number): void {
    const { answerValues } = this.allowance;
    if ((this.used.answerValues += values) > answerValues) {
      this.refuse(
        `asks for more than ${grouped(answerValues)} values. Ask for them in several ` +
          'requests, or start the server with a higher --max-values.',
      );
    }
  }

  private reserve(semaphore: Semaphore, amount: number): void {
    try {
      this.releases.push(semaphore.take(amount));
    } catch (error) {
      this.stop(error as DeskError);
      throw error;
    }
  }

  private refuse(complaint: string, inputPath?: InputPath): never {
    const subject = this.isJob ? 'job' : 'request';
    this.stop(new DeskError('LIMIT_EXCEEDED', `The ${subject} ${complaint}`, undefined, inputPath));
    throw this.signal.reason as DeskError;
  }
}

/** Undefined in a command, which has its process to itself and no limit. */
export function currentBudget(): RequestBudget | undefined {
  return current.getStore();
}
