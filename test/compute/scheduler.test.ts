import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { Scheduler } from '../../src/compute/scheduler';
import { busy } from '../../src/compute/semaphore';
import { Capacity } from '../../src/services/capacity';
import { DEFAULT_LIMITS } from '../../src/services/limits';

let now = 0;
beforeAll(() => jest.spyOn(performance, 'now').mockImplementation(() => 1000 * now));
afterAll(() => jest.restoreAllMocks());

/** Threads on a clock of their own, on which each task takes its estimate. */
function simulated(threads) {
  const scheduler = new Scheduler(threads);
  const capacity = new Capacity({ ...DEFAULT_LIMITS, maxQueue: 1000 });
  const running = [];
  return {
    scheduler,
    request(budget = capacity.requestBudget()) {
      async function task(seconds) {
        const finish = budget.planTask({ seconds });
        const { end, isSpare } = await scheduler.thread(budget, { seconds });
        await new Promise((resolve) => running.push({ endsAt: now + seconds, resolve }));
        finish(seconds);
        end();
        return isSpare;
      }
      const tasks = (count, seconds) =>
        Promise.all(Array.from({ length: count }, () => task(seconds)));
      async function chain(count, seconds) {
        for (let step = 0; step < count; step++) await task(seconds);
      }
      return { budget, task, tasks, chain };
    },
    /** The time until `work` ends. */
    async timeOf(work) {
      const start = now;
      let isDone = false;
      const ended = work.finally(() => (isDone = true));
      for (await nextTurn(); !isDone; await nextTurn(), await nextTurn()) {
        expect(scheduler.running).toBeLessThanOrEqual(threads + 1);
        const next = running.sort((a, b) => a.endsAt - b.endsAt).shift();
        now = next.endsAt;
        next.resolve();
      }
      await ended;
      return now - start;
    },
  };
}

test('two requests of a hundred fits do not hold a small request at all', async () => {
  const { request, timeOf } = simulated(2);
  for (const fits of [request(), request()]) void fits.tasks(100, 0.2);
  await nextTurn();
  expect(await timeOf(request().chain(5, 0.05))).toBeCloseTo(0.25, 9);
});

test('a larger one gets its share of the threads, however many tasks wait before it', async () => {
  const sizes = [fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 4 })];
  await fc.assert(
    fc.asyncProperty(...sizes, fc.constantFrom(0.3, 1, 2), async (threads, others, fit) => {
      const { request, timeOf } = simulated(threads);
      for (let other = 0; other < others; other++) void request().tasks(100, fit);
      await nextTurn();
      // While it computes for 3 s, each other request does as much, give or take its tasks in hand.
      const fair = 3 + (others * (3 + 2 * threads * fit)) / threads;
      expect(await timeOf(request().chain(10, 0.3))).toBeLessThanOrEqual(fair);
    }),
    { numRuns: 25 },
  );
});

test('a stream of new requests does not starve an old one', async () => {
  const { request, timeOf } = simulated(1);
  const old = request();
  await timeOf(old.tasks(20, 1));
  void (async () => {
    for (let sent = 0; sent < 100; sent++) await request().task(1);
  })();
  expect(await timeOf(old.tasks(5, 1))).toBeLessThanOrEqual(11);
});

test('the spare thread takes no long task, and no task of a large request', async () => {
  const { request, timeOf } = simulated(1);
  const work = Promise.all([request().task(5), request().task(1), request().tasks(20, 0.1)]);
  await timeOf(work);
  expect((await work).flat()).not.toContain(true);
});

test('a request that stops leaves the queue', async () => {
  const { request, scheduler } = simulated(1);
  const { budget, tasks } = request();
  const work = tasks(3, 1);
  await nextTurn();
  expect(scheduler.waiting).toBe(2);
  budget.stop(busy('it is stopped'));
  await expect(work).rejects.toThrow('stopped');
  expect(scheduler.waiting).toBe(0);
});
