import { CholeskyDecomposition } from 'ml-matrix';
import { normalCdf, normalDensity } from '../numerics/normal';
import type { RandomStream } from '../numerics/random';
import { findRoot } from '../numerics/roots';
import * as simulation from './simulation';

// An import is looked up at each use. A constant of this module is compiled into the loops.
const { BLOCK } = simulation;

/**
 * The individual risk of the pool. A year's expected payments are multiplied by
 * max(0, offset + scale Z), with Z normal and correlated between years. That factor has mean 1 and
 * the variance of a life-by-life simulation. It is plainly normal while many are alive; in the last
 * years it gains a chance of being zero, as the truth does, and never pays a negative annuity.
 */
export interface PoolNoise {
  readonly offset: readonly number[];
  readonly scale: readonly number[];
  /** The Cholesky factor of the correlation between years. */
  readonly factor: readonly (readonly number[])[];
}

/** A normal law has no mass that float64 can feel beyond this many deviations. */
const FAR = 8;
/** Commuted years are almost perfectly correlated; this keeps the matrix positive definite. */
const JITTER = 1e-8;

/** E[max(0, z + Z)]. */
const censoredMean = (z: number): number => z * normalCdf(z) + normalDensity(z);

/** The offset and scale that give mean 1 and this coefficient of variation. */
export function censoredNormal(variation: number): [offset: number, scale: number] {
  if (variation < 1 / FAR) return [1, variation];
  const excess = (z: number): number =>
    (z * censoredMean(z) + normalCdf(z)) / censoredMean(z) ** 2 - 1 - variation ** 2;
  const z = findRoot(excess, -FAR, FAR + 1) ?? -FAR;
  return [z / censoredMean(z), 1 / censoredMean(z)];
}

export function planNoise(central: Float64Array, covariance: readonly number[][]): PoolNoise {
  // Years that are certain, or that pay nothing, have a variance that is only rounding.
  const deviation = covariance.map((row, t) =>
    central[t] > 0 && row[t] > (1e-7 * central[t]) ** 2 ? Math.sqrt(row[t]) : 0,
  );
  const correlation = covariance.map((row, t) =>
    row.map((value, s) => {
      if (s === t) return 1 + JITTER;
      return deviation[s] > 0 && deviation[t] > 0 ? value / (deviation[s] * deviation[t]) : 0;
    }),
  );
  const cholesky = new CholeskyDecomposition(correlation);
  if (!cholesky.isPositiveDefinite()) throw new Error('The pool has no valid covariance.');
  const laws = deviation.map((size, t) => censoredNormal(size > 0 ? size / central[t] : 0));
  return {
    offset: laws.map(([offset]) => offset),
    scale: laws.map(([, scale]) => scale),
    factor: cholesky.lowerTriangularMatrix.to2DArray(),
  };
}

/** Multiplies a block's payments by their noise. `draws` is scratch space of the same size. */
export function applyNoise(
  { offset, scale, factor }: PoolNoise,
  random: RandomStream,
  draws: Float64Array,
  paid: Float64Array,
): void {
  random.fillNormal(draws);
  const z = new Float64Array(BLOCK);
  for (let year = 0; year < factor.length; year++) {
    z.fill(0);
    for (let earlier = 0; earlier <= year; earlier++) {
      const loading = factor[year][earlier];
      const row = earlier * BLOCK;
      for (let s = 0; s < BLOCK; s++) z[s] += loading * draws[row + s];
    }
    for (let s = 0; s < BLOCK; s++) {
      paid[year * BLOCK + s] *= Math.max(offset[year] + scale[year] * z[s], 0);
    }
  }
}
