import { AsyncResource } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { log, logFault } from '../../compute/log';
import type { RequestBudget } from '../../compute/request-budget';
import { DeskError } from '../../core/common/errors';
import {
  type Attempt,
  claimJob,
  finishJob,
  hasWritten,
  type JobRecord,
  renewLease,
  selectJobContent,
} from '../../store/repositories/jobs';
import type { Capacity } from '../capacity';
import type { Desk } from '../desk';
import { type Caller, callerWithKey } from '../keys';
import { checkResultQuota, type Operation } from './jobs';
import { failJob, newLease, recoverJobs, releaseJob } from './leases';

interface Answer {
  readonly errors?: readonly { readonly extensions?: { readonly code?: unknown } }[];
}

const lostTheStore = ({ errors = [] }: Answer): boolean =>
  errors.some(({ extensions }) => extensions?.code === 'UNAVAILABLE');

export type RunOperation = (operation: Operation, caller: Caller) => Promise<Answer>;

interface Running {
  readonly attempt: Attempt;
  readonly budget: RequestBudget;
  readonly ended: Promise<void>;
}

/** Each spreads over all the threads. More would only make every one of them end later. */
const JOBS_AT_ONCE = 4;
const LOOK_MILLISECONDS = 1000;
const RENEW_MILLISECONDS = 200;

const STOPPED = new DeskError('CANCELLED', 'The job was stopped.');

/** Takes jobs from the store and runs them, for as long as a server is up. */
export class JobRunner {
  private readonly running = new Set<Running>();
  private readonly timer: NodeJS.Timeout;
  private looking: Promise<void> = Promise.resolve();
  private isLookDue = false;
  private isStopping = false;
  private isFailing = false;

  constructor(
    private readonly desk: Desk,
    private readonly capacity: Capacity,
    private readonly runOperation: RunOperation,
  ) {
    desk.jobEvents.on('submitted', this.look).on('cancelled', this.cancel);
    this.timer = setInterval(this.look, LOOK_MILLISECONDS).unref();
    this.look();
  }

  /** Jobs go back to the queue. One that has changed the store cannot, and gets time to finish. */
  async stop(graceMilliseconds: number): Promise<void> {
    this.isStopping = true;
    clearInterval(this.timer);
    this.desk.jobEvents.off('submitted', this.look).off('cancelled', this.cancel);
    await this.looking;
    const stopOne = async ({ attempt, budget, ended }: Running): Promise<void> => {
      if (await hasWritten(this.desk.db, attempt.jobId).catch(() => false)) {
        await Promise.race([ended, sleep(graceMilliseconds, undefined, { ref: false })]);
      }
      budget.stop(STOPPED);
      await ended;
    };
    await Promise.all([...this.running].map(stopOne));
  }

  // Bound, so that a job does not run as part of the request that submitted it.
  private readonly look = AsyncResource.bind((): void => {
    if (this.isLookDue) return;
    this.isLookDue = true;
    this.looking = this.looking
      .then(() => this.takeJobs())
      .then(
        () => void (this.isFailing = false),
        (error) => {
          // Once for an outage of the store, not every second.
          if (!this.isFailing) logFault(error);
          this.isFailing = true;
        },
      );
  });

  private readonly cancel = (id: string): void => {
    for (const { attempt, budget } of this.running) if (attempt.jobId === id) budget.stop(STOPPED);
  };

  private async takeJobs(): Promise<void> {
    this.isLookDue = false;
    if (this.isStopping) return;
    const { db } = this.desk;
    const leases = new Set([...this.running].map(({ attempt }) => attempt.lease));
    await recoverJobs(db, ({ lease }) => leases.has(lease));
    while (!this.isStopping && this.running.size < JOBS_AT_ONCE) {
      const lease = newLease();
      const job = await claimJob(db, lease);
      if (!job) return;
      const [attempt, budget] = [{ jobId: job.id, lease }, this.capacity.jobBudget()];
      const ended = this.run(job, attempt, budget)
        .catch(logFault)
        .finally(() => {
          budget.stop(STOPPED);
          this.running.delete(running);
          this.look();
        });
      const running = { attempt, budget, ended };
      this.running.add(running);
    }
  }

  private async run(
    { id, keyId, crashes }: JobRecord,
    attempt: Attempt,
    budget: RequestBudget,
  ): Promise<void> {
    const { db } = this.desk;
    const renewals = this.keepRenewing(attempt, keyId, budget);
    try {
      const caller = { ...(await callerWithKey(db, keyId)), attempt };
      const operation = await selectJobContent(db, id, 'operation');
      if (operation === null) return;
      await checkResultQuota(db, keyId, this.capacity.limits);
      const answer = await budget.run(() =>
        this.runOperation(JSON.parse(operation) as Operation, caller),
      );
      const stop = budget.signal.reason as DeskError | undefined;
      // Other work held the memory that it needed, so it tries again after a pause.
      if (stop?.code === 'BUSY') await sleep(LOOK_MILLISECONDS);
      if (answer.errors && (stop === STOPPED || stop?.code === 'BUSY')) {
        return await releaseJob(db, attempt);
      }
      if (lostTheStore(answer)) {
        await sleep(LOOK_MILLISECONDS);
        return await releaseJob(db, attempt, crashes + 1);
      }
      const status = answer.errors ? 'FAILED' : 'SUCCEEDED';
      if (await finishJob(db, attempt, status, JSON.stringify(answer))) {
        log.info({ job: id, key: keyId, status }, 'job');
      }
    } catch (error) {
      // Whatever is left unfinished here is taken up again when its lease runs out.
      if (!(error instanceof DeskError) || error.code === 'UNAVAILABLE') throw error;
      await failJob(db, attempt, error);
    } finally {
      clearInterval(renewals);
    }
  }

  /** Stores the progress, and notices a revoked key or a cancellation on another server. */
  private keepRenewing(
    attempt: Attempt,
    keyId: string | null,
    budget: RequestBudget,
  ): NodeJS.Timeout {
    const { db } = this.desk;
    let isRenewing = false;
    async function renew(): Promise<void> {
      if (isRenewing) return;
      isRenewing = true;
      try {
        await callerWithKey(db, keyId);
        if (!(await renewLease(db, attempt, budget.progress.fraction))) budget.stop(STOPPED);
      } catch (error) {
        if (!(error instanceof DeskError)) logFault(error);
        else if (error.code === 'UNAUTHENTICATED') budget.stop(error);
      } finally {
        isRenewing = false;
      }
    }
    return setInterval(() => void renew(), RENEW_MILLISECONDS);
  }
}
