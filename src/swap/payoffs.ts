import type { Basis } from '../annuity/basis';
import type { Portfolio } from '../annuity/portfolio';
import { project } from '../annuity/projection';
import { concatenate } from '../numerics/arrays';
import { planScenarios, ScenarioEngine, type ScenarioPlan } from '../scenarios/engine';
import { BLOCK, type Simulation } from '../scenarios/simulation';
import { type Cover, yearlyPayoff } from './cover';
import type { Swap } from './swap';

/** Payoffs by year are kept for this many scenarios, which bounds the memory of a quote. */
const YEARLY_SCENARIOS = 50_000;

/** Simulated payoffs in present value, in the order of their scenarios. */
export interface Payoffs {
  readonly total: Float64Array;
  /** For each year covered. Only the first `YEARLY_SCENARIOS` of a simulation are in it. */
  readonly byYear: readonly Float64Array[];
}

export function planSwapScenarios(
  portfolio: Portfolio,
  basis: Basis,
  { termYears, commutation = true }: Swap,
  simulation: Simulation,
): ScenarioPlan {
  return planScenarios(project(portfolio, basis), simulation, commutation ? termYears : undefined);
}

/** The payoffs of the blocks numbered from `fromBlock` up to `toBlock`. */
export function simulatePayoffs(
  plan: ScenarioPlan,
  cover: Cover,
  fromBlock: number,
  toBlock: number,
): Payoffs {
  const start = fromBlock * BLOCK;
  const end = Math.min(toBlock * BLOCK, plan.scenarios);
  const kept = Math.max(Math.min(end, YEARLY_SCENARIOS) - start, 0);
  const total = new Float64Array(end - start);
  const byYear = Array.from(cover.strike, () => new Float64Array(kept));
  const engine = new ScenarioEngine(plan);
  for (let block = fromBlock; block < toBlock; block++) {
    const paid = engine.run(block);
    const offset = block * BLOCK - start;
    const size = Math.min(BLOCK, total.length - offset);
    byYear.forEach((yearly, year) => {
      for (let s = 0; s < size; s++) {
        const value = yearlyPayoff(
          cover,
          year,
          year < plan.grid.years ? paid[year * BLOCK + s] : 0,
        );
        total[offset + s] += value;
        if (offset + s < kept) yearly[offset + s] = value;
      }
    });
  }
  return { total, byYear };
}

/** Joins consecutive runs of blocks. */
export function joinPayoffs(parts: readonly Payoffs[]): Payoffs {
  return {
    total: concatenate(parts.map(({ total }) => total)),
    byYear: parts[0].byYear.map((_, year) => concatenate(parts.map(({ byYear }) => byYear[year]))),
  };
}
