import type { ScenarioPlan } from '../scenarios/engine';
import { blockCount } from '../scenarios/simulation';
import type { Cover } from '../swap/cover';
import { joinPayoffs, type Payoffs } from '../swap/payoffs';
import type { Workers } from './workers';

/** Short enough that other requests get a thread between two runs of a long simulation. */
const MAX_BLOCKS_A_RUN = 64;

/** Spreads a simulation's blocks over the threads. The payoffs are the same for any number. */
export async function simulateOnWorkers(
  workers: Workers,
  plan: ScenarioPlan,
  cover: Cover,
): Promise<Payoffs> {
  const blocks = blockCount(plan.scenarios);
  const perRun = Math.min(Math.ceil(blocks / workers.threads), MAX_BLOCKS_A_RUN);
  const parts: Payoffs[] = [];
  let runsTaken = 0;
  async function takeRuns(): Promise<void> {
    while (runsTaken * perRun < blocks) {
      const run = runsTaken++;
      const end = Math.min((run + 1) * perRun, blocks);
      parts[run] = await workers.run('simulatePayoffs', plan, cover, run * perRun, end);
    }
  }
  await Promise.all(Array.from({ length: workers.threads }, takeRuns));
  return joinPayoffs(parts);
}
