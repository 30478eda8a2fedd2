import fc from 'fast-check';
import { runBlocks } from '../../src/compute/blocks';
import { decode, encode } from '../../src/compute/cluster/wire';
import { Progress } from '../../src/compute/progress';

test('every block is in the result once and in order, whatever other machines send back', async () => {
  const sizes = [fc.nat(700), fc.nat(2e9), fc.integer({ min: 1, max: 9 }), fc.nat(20)];
  await fc.assert(
    fc.asyncProperty(
      fc.scheduler(),
      ...sizes,
      fc.array(fc.nat()),
      async (order, count, cells, threads, others, sent) => {
        const blocksOf = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
        const later = (value) => order.schedule(Promise.resolve(value));
        const cluster = {
          threadsFor: async () => others,
          offer(_name, _args, runs) {
            // Some runs come back twice, and some never.
            for (const run of count > 0 ? sent.map((i) => runs.all[i % runs.all.length]) : []) {
              later(blocksOf(run.fromBlock, run.toBlock)).then((part) =>
                runs.deliver(run.index, part),
              );
            }
            return { withdraw() {} };
          },
        };
        const run = (_name, from, to) => later(blocksOf(from, to));
        const workers = { threads, cluster, run };
        const parts = await order.waitFor(runBlocks(workers, 'task', { count, cells }, []));
        expect(parts.flat()).toEqual(blocksOf(0, count));
      },
    ),
  );
});

test('numbers cross between machines bit for bit, and views keep only their own memory', () => {
  const special = [Infinity, -Infinity, NaN, -0, 5e-324, 0.1 + 0.2];
  const shared = new Float64Array(new SharedArrayBuffer(800), 80, special.length);
  shared.set(special);
  const sent = {
    special,
    shared,
    odd: Uint8Array.of(1, 2, 3),
    counts: Int32Array.of(-1),
    none: undefined,
  };
  const received = decode(encode(sent));
  for (const name in sent)
    expect(Array.from(received[name] ?? [])).toEqual(Array.from(sent[name] ?? []));
  expect(String(received.shared.buffer)).toBe('[object SharedArrayBuffer]');
  expect([received.shared, received.counts].map(({ buffer }) => buffer.byteLength)).toEqual([
    48, 4,
  ]);
});

test('progress never falls or reaches 1, and follows the cells of a simulation', () => {
  const step = fc.tuple(
    fc.constantFrom('planCells', 'finishCells', 'finishTask', 'file'),
    fc.nat(1000),
  );
  fc.assert(
    fc.property(fc.array(step), (steps) => {
      const progress = new Progress();
      for (const [action, size] of steps) {
        const before = progress.fraction;
        if (action === 'file') progress.meterForFile()[0] = size / 1000;
        else progress[action](size);
        expect(progress.fraction).toBeGreaterThanOrEqual(before);
        expect(progress.fraction).toBeLessThan(1);
      }
    }),
  );
  const progress = new Progress();
  progress.planCells(300);
  progress.finishCells(100);
  expect(progress.fraction).toBeCloseTo(0.3, 12);
});
