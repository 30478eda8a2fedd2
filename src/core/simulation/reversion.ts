import { geometricSum } from '../numerics/series';
import type { FactorLaw, PathLaw } from './law';

// A factor with a persistence p is an AR(1): a year keeps p of D, and adds the drift's error and a
// step. A part f of a year loses f of what a year would, adds f of that error, and a step of variance f.

/** The length of a step of the gap, counted back from the valuation date. */
export const gapStep = (gap: number, row: number): number => (row === 0 ? gap % 1 || 1 : 1);

/** The part of a step of the gap that D still holds on the valuation date. */
export function keptOfGapStep({ persistence = 1 }: FactorLaw, gap: number, row: number): number {
  return row === 0 ? 1 : (1 - gapStep(gap, 0) * (1 - persistence)) * persistence ** (row - 1);
}

/** D on the valuation date, for a unit of the drift's error. With a power of 2, the variance of its steps. */
export function overGap(factor: FactorLaw, gap: number, power = 1): number {
  if (factor.persistence === undefined || gap === 0) return gap;
  const wholeYears = geometricSum(factor.persistence ** power, Math.ceil(gap) - 1);
  return gapStep(gap, 0) + keptOfGapStep(factor, gap, 1) ** power * wholeYears;
}

/** Of an AR(1)'s D at two projection years, the earlier first. After `heldFrom` it only decays. */
export function revertingCovariance(law: PathLaw, factor: FactorLaw, s: number, t: number): number {
  const { persistence: p = 1, trendVolatility, driftError } = factor;
  const [early, late] = [Math.min(s, law.heldFrom), Math.min(t, law.heldFrom)];
  const until = (year: number, power: number): number =>
    p ** (power * year) * overGap(factor, law.gap, power) + geometricSum(p ** power, year);
  return (
    p ** (s - early + t - late) *
    (trendVolatility ** 2 * p ** (late - early) * until(early, 2) +
      driftError ** 2 * until(early, 1) * until(late, 1))
  );
}
