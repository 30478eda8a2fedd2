import type { Blocks } from '../core/common/computation';
import { currentBudget } from './request-budget';
import { Runs } from './runs';
import type { TaskName, Tasks } from './tasks';
import type { Workers } from './workers';

/** Short enough that other requests get a thread between two runs of a long simulation. */
const MAX_BLOCKS_A_RUN = 64;
const MAX_CELLS_A_RUN = 2.5e8;

/** The same number of runs for each thread, so that none is left alone with the last. */
function blocksARun({ count, cells }: Blocks, threads: number): number {
  const fewestRuns = Math.max(count / MAX_BLOCKS_A_RUN, cells / MAX_CELLS_A_RUN);
  return Math.max(Math.ceil(count / (threads * Math.ceil(fewestRuns / threads || 1))), 1);
}

/** About how much memory a result holds. Items of a list are taken to be alike. */
function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (Array.isArray(value)) return value.length * bytesOf(value[0]);
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce((bytes: number, field) => bytes + bytesOf(field), 0);
}

/**
 * Spreads runs of blocks over the threads and any other machines, and returns their results in
 * order of block. A run may be computed twice, so a task must leave its arguments as they are.
 */
export async function runBlocks(
  workers: Workers,
  name: TaskName,
  blocks: Blocks,
  shared: unknown[],
): Promise<unknown[]> {
  const { count, cells } = blocks;
  const budget = currentBudget();
  budget?.planCells(cells);
  const otherThreads = (await workers.cluster?.threadsFor(cells)) ?? 0;
  const runs = new Runs<unknown>(
    count,
    blocksARun(blocks, workers.threads + otherThreads),
    (result, { fromBlock, toBlock }) => {
      budget?.keepResult(bytesOf(result));
      budget?.progress.finishCells((cells * (toBlock - fromBlock)) / count);
    },
  );
  const offer = otherThreads > 0 ? workers.cluster?.offer(name, shared, runs) : undefined;

  // Other machines start from the last run. Where the two meet, these threads go on with whatever
  // has not come back, so nothing waits for a machine that is slow or dead.
  async function computeRuns(): Promise<void> {
    for (let run = runs.take(); run; run = runs.take()) {
      offer?.withdraw(run);
      const args = [...shared, run.fromBlock, run.toBlock] as Parameters<Tasks[TaskName]>;
      runs.deliver(run.index, await workers.run(name, ...args));
    }
  }
  for (let thread = 0; thread < workers.threads; thread++) {
    computeRuns().catch((error) => runs.fail(error));
  }
  return runs.results;
}
