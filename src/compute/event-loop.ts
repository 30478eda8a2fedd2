import { currentBudget, type RequestBudget } from './request-budget';

// What requests do on the event loop is cut into slices, between which the server reads its sockets.
// One resolver is short, but aliases and lists can repeat it thousands of times.

const SLICE_MILLISECONDS = 10;
/** An ordinary request takes no more steps than this, and none of them waits. */
const FREE_STEPS = 32;

interface Step {
  readonly run: () => void;
  /** Whether its work comes in the promises that it settles, which must end before the next step. */
  readonly isAlone: boolean;
  next?: Step;
}

/** In the order of their next turns. */
const waiting = new Map<RequestBudget, { first: Step; last: Step }>();
const stepsTaken = new WeakMap<RequestBudget, number>();
let sliceEnd: number | undefined;
let isTakingSteps = false;

function sliceHasTime(): boolean {
  if (sliceEnd === undefined) {
    sliceEnd = performance.now() + SLICE_MILLISECONDS;
    setImmediate(() => {
      sliceEnd = undefined;
      takeStepsSoon();
    });
  }
  return performance.now() < sliceEnd;
}

function afterPromises(work: () => void): void {
  queueMicrotask(() => process.nextTick(work));
}

function takeStepsSoon(): void {
  if (isTakingSteps || waiting.size === 0) return;
  isTakingSteps = true;
  afterPromises(takeSteps);
}

/** Steps that are not alone share a tick, so that their look-ups in the store go in one batch. */
function takeSteps(): void {
  for (const [budget, { first, last }] of waiting) {
    if (!sliceHasTime()) break;
    waiting.delete(budget);
    if (first.next) waiting.set(budget, { first: first.next, last });
    const started = performance.now();
    const charge = (): void => budget.spend((performance.now() - started) / 1000);
    budget.run(first.run);
    if (first.isAlone) {
      return afterPromises(() => {
        charge();
        takeSteps();
      });
    }
    charge();
  }
  isTakingSteps = false;
}

function inTurn<T>(budget: RequestBudget, isAlone: boolean, work: () => T): Promise<T> {
  return new Promise((resolve) => {
    // Within an executor it runs at once, and what it throws becomes a rejection.
    const attempt = (): Promise<T> =>
      new Promise((done) => {
        budget.checkWork();
        done(work());
      });
    const step: Step = { run: () => resolve(attempt()), isAlone };
    const queue = waiting.get(budget);
    if (queue) queue.last = queue.last.next = step;
    else waiting.set(budget, { first: step, last: step });
    takeStepsSoon();
  });
}

function isFree(budget: RequestBudget): boolean {
  const steps = (stepsTaken.get(budget) ?? 0) + 1;
  stepsTaken.set(budget, steps);
  return steps <= FREE_STEPS;
}

/** Runs `work` now, or in a later slice if this one is over. */
export function inSlice<T>(work: () => T): T | Promise<T> {
  const budget = currentBudget();
  if (!budget || isFree(budget) || sliceHasTime()) return work();
  return inTurn(budget, false, work);
}

/** For what many fields may be waiting on at once: what follows it runs for one of them at a time. */
export function takeTurn(): Promise<void> {
  const budget = currentBudget();
  return !budget || isFree(budget) ? Promise.resolve() : inTurn(budget, true, () => undefined);
}
