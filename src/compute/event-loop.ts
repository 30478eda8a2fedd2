import { setImmediate as nextTurn } from 'node:timers/promises';
import { currentBudget, type RequestBudget } from './request-budget';

// What requests do on the event loop is cut into slices, between which the server reads its sockets.
// One resolver is short, but aliases and lists can repeat it thousands of times.

const SLICE_MILLISECONDS = 4;
/** An ordinary request takes no more steps than this, and none of them waits. */
const FREE_STEPS = 32;

interface Step {
  readonly start: () => void;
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

/** A step's work is in the promises that it settles, so these end before the next step starts. */
function takeSteps(): void {
  const [next] = waiting;
  if (!next || !sliceHasTime()) {
    isTakingSteps = false;
    return;
  }
  const [budget, { first, last }] = next;
  waiting.delete(budget);
  if (first.next) waiting.set(budget, { first: first.next, last });
  const started = performance.now();
  first.start();
  afterPromises(() => {
    budget.spend((performance.now() - started) / 1000);
    takeSteps();
  });
}

/** The budget of a request that must wait its turn. */
function budgetThatWaits(): RequestBudget | undefined {
  const budget = currentBudget();
  if (!budget) return undefined;
  const steps = (stepsTaken.get(budget) ?? 0) + 1;
  stepsTaken.set(budget, steps);
  return steps > FREE_STEPS ? budget : undefined;
}

async function turnOf(budget: RequestBudget): Promise<void> {
  await new Promise<void>((start) => {
    const step: Step = { start };
    const queue = waiting.get(budget);
    if (queue) queue.last = queue.last.next = step;
    else waiting.set(budget, { first: step, last: step });
    takeStepsSoon();
  });
  budget.checkWork();
}

/** Runs `work`, and whatever follows from it at once, in a turn of its own. */
export function inOwnTurn<T>(work: () => T): T | Promise<T> {
  const budget = budgetThatWaits();
  return budget ? turnOf(budget).then(work) : work();
}

/** For what many fields may be waiting on at once: what follows it runs for one of them at a time. */
export async function takeTurn(): Promise<void> {
  await inOwnTurn(() => undefined);
}

/** For one long piece of work, between its parts. */
export async function pauseIfDue(): Promise<void> {
  if (!sliceHasTime()) await nextTurn();
}
