import { RequestBudget } from '../compute/request-budget';
import { Semaphore } from '../compute/semaphore';
import type { Limits } from './limits';

/** What the requests and jobs of one server share. */
export class Capacity {
  readonly queue: Semaphore;
  readonly subscriptions: Semaphore;
  private readonly resultBytes: Semaphore;

  constructor(readonly limits: Limits) {
    const { maxQueue, maxSubscriptions, maxResultsMb } = limits;
    this.queue = new Semaphore(
      maxQueue,
      `${maxQueue} requests are computing already (--max-queue)`,
    );
    this.subscriptions = new Semaphore(
      maxSubscriptions,
      `${maxSubscriptions} subscriptions are open already (--max-subscriptions)`,
    );
    this.resultBytes = new Semaphore(
      maxResultsMb * 1e6,
      'other simulations fill the memory set aside for results (--max-results-mb)',
    );
  }

  requestBudget(): RequestBudget {
    const { queue, resultBytes, limits } = this;
    const { maxCells: cells, maxWorkSeconds: seconds, maxValues: answerValues } = limits;
    return new RequestBudget({ isJob: false, cells, seconds, answerValues, queue, resultBytes });
  }

  jobBudget(): RequestBudget {
    const { maxJobCells: cells, maxJobWorkSeconds: seconds, maxValues: answerValues } = this.limits;
    return new RequestBudget({
      isJob: true,
      cells,
      seconds,
      answerValues,
      resultBytes: this.resultBytes,
    });
  }
}
