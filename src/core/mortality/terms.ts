import { type Range, valuesOf } from '../common/rules';
import { dot, sum } from '../numerics/arrays';
import { interpolate } from '../numerics/interpolation';
import { geometricSum } from '../numerics/series';
import { mean } from '../numerics/statistics';
import { type Cells, fitFailed } from './cells';
import type { Estimates } from './likelihood';
import type { Link } from './links';
import type { Specification } from './specifications';

/** b(x) k(t), where k is a random walk with drift. An excluded year has the k expected of it. */
export interface PeriodTerm {
  readonly bx: readonly number[];
  readonly kt: readonly number[];
  readonly drift: number;
  readonly volatility: number;
  /** If k is an AR(1) instead: the part of it that the next year keeps, before the drift is added. */
  readonly persistence?: number;
}

/** The k expected a whole number of years after it is `k`. */
export function projectedIndex(
  { drift, persistence = 1 }: Pick<PeriodTerm, 'drift' | 'persistence'>,
  k: number,
  years: number,
): number {
  return k * persistence ** years + geometricSum(persistence, years) * drift;
}

/** g by year of birth. Beyond `births` it returns to its own straight line, as an AR(1). */
export interface CohortTerm {
  readonly births: Range;
  readonly gc: readonly number[];
  /** The line's change per year of birth. It passes through 0 at `centre`. */
  readonly slope: number;
  readonly centre: number;
  /** The part of a gap to the line that the next cohort keeps. */
  readonly persistence: number;
}

/** eta = a(x) + the period terms + g(t - x). Plain data, and the stored format. */
export interface Terms {
  readonly link: Link;
  /** Empty in a model with no level by age. */
  readonly ax: readonly number[];
  readonly periods: readonly PeriodTerm[];
  readonly cohort?: CohortTerm;
}

/**
 * A random walk seen in `years`: its drift, its shocks about that drift, and their variance. A change over a gap of
 * several years is scaled to the variance of one.
 */
export function randomWalk(
  years: readonly number[],
  values: readonly number[],
): { drift: number; shocks: number[]; variance: number } {
  const last = years.length - 1;
  const drift = (values[last] - values[0]) / (years[last] - years[0]);
  const shocks = years.slice(1).map((year, t) => {
    const gap = year - years[t];
    return (values[t + 1] - values[t] - drift * gap) / Math.sqrt(gap);
  });
  return { drift, shocks, variance: dot(shocks, shocks) / (shocks.length - 1) };
}

/** Values at every whole point of a range: linear in the gaps, and on `slope` beyond the ends. */
export function fill(
  at: readonly number[],
  values: readonly number[],
  range: Range,
  slope = 0,
): number[] {
  const points = at.map((x, i) => ({ x, y: values[i] }));
  const beyond = (x: number): number => Math.min(x - at[0], 0) + Math.max(x - at[at.length - 1], 0);
  return valuesOf(range).map((x) => interpolate(points, x) + slope * beyond(x));
}

function cohortTerm(cohorts: readonly number[], estimates: readonly number[]): CohortTerm {
  const births = { from: cohorts[0], to: cohorts[cohorts.length - 1] };
  const centre = mean(cohorts);
  const slope =
    sum(cohorts.map((c, i) => (c - centre) * estimates[i])) /
    sum(cohorts.map((c) => (c - centre) ** 2));
  const gc = fill(cohorts, estimates, births);
  const gaps = gc.map((g, i) => g - slope * (births.from + i - centre));
  // Yule and Walker's estimate is always below 1 in size, so the projection cannot explode.
  const spread = sum(gaps.map((gap) => gap * gap));
  const lagged = sum(gaps.slice(1).map((gap, i) => gap * gaps[i]));
  return { births, gc, slope, centre, persistence: spread > 0 ? lagged / spread : 0 };
}

export function cohortEffect(term: CohortTerm, birthYear: number): number {
  const { births, gc, slope, centre, persistence } = term;
  const nearest = Math.min(Math.max(birthYear, births.from), births.to);
  const gap = gc[nearest - births.from] - slope * (nearest - centre);
  return slope * (birthYear - centre) + gap * persistence ** Math.abs(birthYear - nearest);
}

/**
 * Turns estimates into terms that can be projected. An estimated b is scaled to sum to 1, and each
 * k is centred if a can take its mean. Neither changes a fitted rate.
 */
export function termsFrom(
  data: Cells,
  specification: Specification,
  estimates: Estimates,
  years: Range,
): Terms {
  const { link, shapes, hasAgeLevel } = specification;
  let { ax } = estimates;
  const periods = estimates.periods.map(({ bx, kt }) => {
    const scale = shapes === 'estimated' ? sum(bx) : 1;
    const { drift, variance } = randomWalk(data.years, kt);
    const everyYear = fill(data.years, kt, years, drift);
    const centre = hasAgeLevel ? mean(everyYear) : 0;
    ax = ax.map((a, x) => a + bx[x] * centre);
    return {
      bx: bx.map((b) => b / scale),
      kt: everyYear.map((k) => (k - centre) * scale),
      drift: drift * scale,
      volatility: Math.sqrt(variance) * Math.abs(scale),
    };
  });
  if (!periods.every(({ bx }) => bx.every(Number.isFinite))) {
    throw fitFailed('The data show no trend common to these ages. Fit other ages or more years.');
  }
  if (estimates.gc.length === 0) return { link, ax, periods };
  return { link, ax, periods, cohort: cohortTerm(data.cohorts, estimates.gc) };
}
