import type { RequestBudget } from './request-budget';

export interface Turn {
  /** Whether it is on the thread kept for small requests. */
  readonly isSpare: boolean;
  readonly end: () => void;
}

export interface Wanted {
  /** An estimate. */
  readonly seconds: number;
  readonly isRunOfBlocks?: boolean;
}

interface Waiter extends Wanted {
  readonly start: (turn: Turn) => void;
  readonly fail: (reason: unknown) => void;
}

/** A longer task would hold up the small requests that come after it. */
const LONGEST_ON_SPARE = 0.25;
/** A request that has had less than its share may catch up by so many seconds. */
const MOST_CREDIT = 2;

/** The tasks of one request or job, or of whatever has no budget. */
class Queue {
  readonly steps: Waiter[] = [];
  /** They go last, so that one simulation too many is refused before time is spent on the others. */
  readonly runs: Waiter[] = [];
  running = 0;

  constructor(
    readonly budget: RequestBudget | undefined,
    /** The seconds of threads that it has had, on the scheduler's clock. */
    public served: number,
  ) {
    budget?.signal.addEventListener('abort', () => {
      for (const { fail } of [...this.steps.splice(0), ...this.runs.splice(0)]) {
        fail(budget.signal.reason);
      }
    });
  }

  get length(): number {
    return this.steps.length + this.runs.length;
  }

  get next(): Waiter | undefined {
    return this.steps[0] ?? this.runs[0];
  }

  take(): Waiter | undefined {
    return this.steps.shift() ?? this.runs.shift();
  }
}

function least(queues: readonly Queue[], measure: (queue: Queue) => number): Queue | undefined {
  return queues.reduce<Queue | undefined>(
    (best, queue) => (best && measure(best) <= measure(queue) ? best : queue),
    undefined,
  );
}

/**
 * Decides whose task runs next, by fair queuing: a free thread goes to the request that has had the
 * least time of them, however many tasks each has waiting. One more thread is for small requests
 * alone, the smallest first, so that they never wait for a long task to end.
 */
export class Scheduler {
  private readonly queues = new WeakMap<object, Queue>();
  private readonly active = new Set<Queue>();
  private readonly taken = { shared: 0, spare: 0 };
  /** What a request would have had with an even share since the start. A new one begins there. */
  private clock = 0;
  private isDue = false;

  constructor(private readonly threads: number) {}

  get running(): number {
    return this.taken.shared + this.taken.spare;
  }

  get waiting(): number {
    return [...this.active].reduce((count, { length }) => count + length, 0);
  }

  /** Rejects if the work stops first. */
  thread(budget: RequestBudget | undefined, wanted: Wanted = { seconds: 0 }): Promise<Turn> {
    return new Promise((start, fail) => {
      budget?.signal.throwIfAborted();
      const queue = this.queues.get(budget ?? this) ?? new Queue(budget, this.clock);
      this.queues.set(budget ?? this, queue);
      if (queue.length === 0) queue.served = Math.max(queue.served, this.clock - MOST_CREDIT);
      (wanted.isRunOfBlocks ? queue.runs : queue.steps).push({ ...wanted, start, fail });
      this.active.add(queue);
      this.startSoon();
    });
  }

  /** By then a request has asked for its other tasks, or for the one that follows the last. */
  private startSoon(): void {
    if (this.isDue) return;
    this.isDue = true;
    setImmediate(() => {
      this.isDue = false;
      while (this.startOne());
    });
  }

  private startOne(): boolean {
    for (const queue of this.active)
      if (queue.length + queue.running === 0) this.active.delete(queue);
    const ready = [...this.active].filter(
      ({ length, running }) => length > 0 && running < this.threads,
    );
    if (this.taken.shared < this.threads) {
      return this.start(
        least(ready, ({ served }) => served),
        'shared',
      );
    }
    if (this.taken.spare > 0) return false;
    const small = ready.filter(
      ({ budget, next }) => budget?.isSmall && Number(next?.seconds) <= LONGEST_ON_SPARE,
    );
    return this.start(
      least(small, ({ budget }) => Number(budget?.size)),
      'spare',
    );
  }

  private start(queue: Queue | undefined, kind: 'shared' | 'spare'): boolean {
    const waiter = queue?.take();
    if (!queue || !waiter) return false;
    if (kind === 'shared') this.clock = Math.max(this.clock, queue.served);
    const started = performance.now();
    queue.served += waiter.seconds;
    queue.running++;
    this.taken[kind]++;
    const end = (): void => {
      const seconds = (performance.now() - started) / 1000;
      queue.served += seconds - waiter.seconds;
      if (kind === 'shared') this.clock += seconds / Math.max(this.active.size, 1);
      queue.running--;
      this.taken[kind]--;
      this.startSoon();
    };
    waiter.start({ isSpare: kind === 'spare', end });
    return true;
  }
}
