import { annuityFlows } from '../annuity/flows';
import { meanFractions, type Projection } from '../annuity/projection';
import { orZero, tabulate } from '../numerics/arrays';
import * as blocks from '../numerics/blocks';
import { interpolate, type Point } from '../numerics/interpolation';
import { errorLoadings } from './estimation';
import {
  type Exposure,
  isCentral,
  loadingAt,
  type PathLaw,
  shiftDeviations,
  tableErrorOf,
  trendDeviation,
} from './law';
import { expand, linearFlows, type Sensitivity } from './sensitivities';
import { cellOf, type Cells, fitSteps, stepSurvival } from './steps';

// An import is looked up at each use. A constant of this module is compiled into the loops.
const { BLOCK } = blocks;

export interface PoolCohort extends Cells, Sensitivity {
  /** As the kernel reads them. */
  readonly steps: Float64Array;
}

/**
 * The policies whose lives are not drawn one by one. In a scenario, a year's expected present
 * value is central + offset + move + curvature move^2, where move is the change in the linear flows. So the
 * cost of a scenario depends on the number of cohorts, and not on that of pairs.
 */
export interface Pool {
  readonly cohorts: readonly PoolCohort[];
  /** By year: the exact present value on the central scenario. */
  readonly central: Float64Array;
  readonly centralLinear: Float64Array;
  /**
   * By year, the curvature against the move: in each reference scenario, the couples' cross term
   * over the square of the move. There are no points where no couple is paid.
   */
  readonly curvatures: readonly (readonly Point[])[];
  /**
   * By year: the part of the cross term's mean that the curvature misses. The references move every
   * life the same way, but two sexes' models, or a loading that changes sign, move a couple apart.
   */
  readonly offsets: Float64Array;
}

/** The reference scenarios, in deviations of mortality from heavier to lighter. */
const REFERENCES = [3, 2, 1, -1, -2, -3];

/** Of ln mu, in a cohort's year of age. */
type Shift = (cells: Cells, cell: number) => number;

/** What a shift does to a cohort's survivors. */
function changeOf(cells: Cells, central: Float64Array, shift: Shift): Float64Array {
  let survivors = 1;
  return tabulate(cells.force.length + 1, (step) => {
    survivors *= stepSurvival(cells, step, shift(cells, cellOf(step)));
    return survivors - central[step];
  });
}

/** For each independent factor, the level and each error: the shift of a cohort's cell for one deviation of it. */
function sourcesOf(law: PathLaw): Shift[] {
  const ofFactors = law.populations
    .flatMap(({ factors }) => factors)
    .map((_, source) => (cells: Cells, cell: number) => {
      const { loadings, mixing } = law.populations[cells.population];
      let shift = 0;
      for (let factor = 0; factor < loadings.length; factor++) {
        const weight =
          loadingAt(loadings[factor], cells.age + cell) * orZero(mixing[factor], source);
        if (weight !== 0) shift += weight * trendDeviation(law, cells, factor, cell);
      }
      return shift;
    });
  const ofErrors = Array.from(
    { length: law.estimation.draws },
    (_, draw): Shift =>
      (cells, cell) => {
        const error = tableErrorOf(law, cells);
        return (error && errorLoadings(error, cells.age + cell)[draw - error.firstDraw]) ?? 0;
      },
  );
  const ofLevel = law.levelVolatility > 0 ? [() => law.levelVolatility] : [];
  return [...ofFactors, ...ofLevel, ...ofErrors];
}

/** One deviation of each source alone, up and down, where the references may not show its effect. */
function sourceShifts(law: PathLaw): Shift[] {
  if (law.kind === 'YEAR_OF_AGE' || isCentral(law)) return [];
  const sources = sourcesOf(law);
  const keepsItsSign = (loadings: Float64Array): boolean =>
    loadings.every((b) => b >= 0) || loadings.every((b) => b <= 0);
  if (sources.length === 1 && keepsItsSign(law.populations[0].loadings[0])) return [];
  return sources.flatMap((shift): Shift[] => [shift, (cells, cell) => -shift(cells, cell)]);
}

export function planPool(
  projection: Projection,
  law: PathLaw,
  exposures: readonly Exposure[],
): Pool {
  const { rates, survivors, grid } = projection;
  const fractions = meanFractions(projection);
  const cells = exposures.map((exposure, cohort): Cells => ({
    ...exposure,
    force: rates[cohort].map((q) => -Math.log1p(-q)),
    deviations: shiftDeviations(law, exposure, rates[cohort].length),
    meanFraction: fractions[cohort],
  }));
  const references = REFERENCES.map(
    (times): Shift =>
      (own, cell) =>
        times * own.deviations[cell],
  );
  const perturbations = [...references, ...sourceShifts(law)].map((shift) =>
    cells.map((own, cohort) => changeOf(own, survivors[cohort], shift)),
  );
  const { byCohort, crossTerms } = expand(projection, perturbations);
  const moves = perturbations.map((change) => linearFlows(byCohort, change, grid.years));
  const central = annuityFlows(projection).presentValue;
  const curvatures = Array.from(central, (value, year) =>
    references
      .map((_, p) => ({ x: moves[p][year], y: crossTerms[p][year] / moves[p][year] ** 2 }))
      // Where a move is lost in rounding, so is its curvature.
      .filter(({ x, y }) => y !== 0 && Math.abs(x) > 1e-6 * Math.max(value, 1)),
  );
  const offsets = central.map((_, year) => {
    let missed = 0;
    for (let p = references.length; p < perturbations.length; p++) {
      const move = moves[p][year];
      missed += (crossTerms[p][year] - interpolate(curvatures[year], move) * move * move) / 2;
    }
    return missed;
  });
  return {
    cohorts: cells.map((own, cohort) => ({
      ...own,
      ...byCohort[cohort],
      steps: fitSteps(own, byCohort[cohort].near, law),
    })),
    central,
    centralLinear: linearFlows(byCohort, survivors, grid.years),
    curvatures,
    offsets,
  };
}

/** Turns the kernel's linear flows into the pool's expected present values, in place. */
export function recentre(pool: Pool, paid: Float64Array): void {
  const { central, centralLinear, curvatures, offsets } = pool;
  for (let year = 0; year < central.length; year++) {
    const value = central[year] + offsets[year],
      linear = centralLinear[year],
      points = curvatures[year];
    for (let i = year * BLOCK, end = i + BLOCK; i < end; i++) {
      const move = paid[i] - linear;
      const moved =
        value + move + (points.length > 0 ? interpolate(points, move) * move * move : 0);
      // The quadratic can dip under zero in the last years, where almost nobody is left.
      paid[i] = moved < 0 ? 0 : moved;
    }
  }
}
