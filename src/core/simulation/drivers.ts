import { concatenate, tabulate } from '../numerics/arrays';
import * as blocks from '../numerics/blocks';
import { errorLoadings } from './estimation';
import {
  cohortRiskOf,
  earlyPart,
  hasOneDriver,
  loadingAt,
  type PathLaw,
  tableErrorOf,
} from './law';
import type { Horizon, Paths } from './paths';
import { cellOf, type Cells, stepCount } from './steps';
import type { Workspace } from './workspace';

// An import is looked up at each use. A constant of this module is compiled into the loops.
const { BLOCK } = blocks;

/** Cohorts whose steps have the same drivers. */
export interface DriverGroup {
  readonly members: readonly number[];
  /** The last step of the longest needs no driver. */
  readonly steps: number;
  readonly factors: number;
  readonly trends: number;
  /** For each cell: the weights of each factor's D in two years, then that of the cohort effect. */
  readonly weights: number;
  readonly cohortEffect?: number;
  /** The rows of its table's error, and for each cell their weights. */
  readonly error?: { readonly first: number; readonly count: number; readonly weights: number };
}

function keyOf(law: PathLaw, cells: Cells): string {
  const { population, early, age, birthYear } = cells;
  if (hasOneDriver(law, cells)) return `${population} ${early}`;
  return `${population} ${early} ${age} ${cohortRiskOf(law, cells) ? birthYear : ''} ${cells.tableError}`;
}

function weightsOf(law: PathLaw, cells: Cells): Float64Array {
  const { loadings } = law.populations[cells.population];
  const risk = cohortRiskOf(law, cells);
  const size = 2 * loadings.length + 1;
  return tabulate(cells.force.length * size, (i) => {
    const [cell, place] = [Math.floor(i / size), i % size];
    const age = cells.age + cell;
    if (place === size - 1) return risk ? loadingAt(risk.loadings, age) : 0;
    const early = earlyPart(law, cells, cell);
    const loading = hasOneDriver(law, cells)
      ? 1
      : loadingAt(loadings[place % loadings.length], age);
    return loading * (place < loadings.length ? early : 1 - early);
  });
}

/** Turns a block's paths into the drivers of each step, in the kernel. */
export class Drivers {
  readonly groups: readonly DriverGroup[];
  /** Where the last group's drivers are, a row for each step, and the greatest size in each row. */
  readonly rows: number;
  readonly largest: number;
  private readonly level: number;
  private readonly errors: number;
  private readonly trends: readonly number[];
  private readonly cohortEffects: readonly number[];

  constructor(
    private readonly workspace: Workspace,
    cohorts: readonly Cells[],
    law: PathLaw,
    { years, births }: Horizon,
  ) {
    this.level = workspace.rows(1);
    this.errors = workspace.rows(law.estimation.draws);
    this.trends = law.populations.map(({ factors }) =>
      workspace.rows((years + 1) * factors.length),
    );
    this.cohortEffects = law.populations.map(({ cohort }) => workspace.rows(cohort ? births : 0));
    this.rows = workspace.rows(years + 2);
    this.largest = workspace.rows(Math.ceil((years + 2) / BLOCK));
    const byKey = new Map<string, number[]>();
    cohorts.forEach((cells, i) => {
      const key = keyOf(law, cells);
      byKey.set(key, [...(byKey.get(key) ?? []), i]);
    });
    this.groups = [...byKey.values()].map((members) => {
      const [longest] = members.map((i) => cohorts[i]).sort((a, b) => stepCount(b) - stepCount(a));
      const { population, birthYear, age, force } = longest;
      const error = tableErrorOf(law, longest);
      return {
        members,
        steps: stepCount(longest) - 1,
        factors: law.populations[population].factors.length,
        trends: this.trends[population],
        weights: workspace.constant(weightsOf(law, longest)),
        cohortEffect:
          cohortRiskOf(law, longest) &&
          this.cohortEffects[population] + (birthYear - law.lastFittedBirth - 1) * BLOCK,
        error: error && {
          first: this.errors + error.firstDraw * BLOCK,
          count: error.loadings.length,
          weights: workspace.constant(
            concatenate(Array.from(force, (_, cell) => errorLoadings(error, age + cell))),
          ),
        },
      };
    });
  }

  load(memory: Float64Array, { level, errors, trends, cohortEffects }: Paths): void {
    memory.set(errors, this.errors);
    memory.set(level, this.level);
    trends.forEach((rows, i) => memory.set(rows, this.trends[i]));
    cohortEffects.forEach((rows, i) => memory.set(rows, this.cohortEffects[i]));
  }

  fill(memory: Float64Array, group: DriverGroup): void {
    const { steps, factors, trends, weights, cohortEffect, error } = group;
    const { kernel } = this.workspace;
    for (let step = 0, row = this.rows; step < steps; step++, row += BLOCK) {
      const cell = cellOf(step);
      const own = weights + cell * (2 * factors + 1);
      const first = trends + cell * factors * BLOCK;
      let size = kernel.combine(row, this.level, first, BLOCK, own, 2 * factors);
      if (cohortEffect !== undefined) {
        size = kernel.combine(row, row, cohortEffect, 0, own + 2 * factors, 1);
      }
      if (error) {
        const { first, count } = error;
        size = kernel.combine(row, row, first, BLOCK, error.weights + cell * count, count);
      }
      memory[this.largest + step] = size;
    }
  }
}
