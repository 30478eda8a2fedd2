import { type Contract, contractHorizon, expectedShare } from '../../annuity/contract';
import { plainBenefit, withDefaults } from '../../annuity/terms';
import { integrate } from '../../numerics/quadrature';
import { findRoot } from '../../numerics/roots';
import type { SurvivalCurve } from '../../survival/life';

/** The law of the time for which a contract runs, in years. */
export interface Lifetime {
  /** The probability that it runs for `years` or more. */
  survival(years: number): number;
  /** The times, from 0 to the longest possible, between which `survival` is a polynomial. */
  readonly knots: readonly number[];
}

/** An annuity paid monthly in arrears, in full, until the last of one or two lives dies. */
export function lastSurvivorAnnuity(first: SurvivalCurve, second?: SurvivalCurve): Contract {
  const terms = plainBenefit(withDefaults({ frequency: 12, reversion: second ? 1 : 0 }));
  return { terms, first, second };
}

export function lastSurvivor(first: SurvivalCurve, second?: SurvivalCurve): Lifetime {
  const contract = lastSurvivorAnnuity(first, second);
  const knots = new Set([0]);
  for (let birthday = 1; birthday <= contractHorizon(contract); birthday++) {
    knots.add(birthday - first.fraction).add(birthday - (second ?? first).fraction);
  }
  return {
    survival: (years) => expectedShare(contract, years),
    knots: [...knots].sort((a, b) => a - b),
  };
}

export function certainLifetime(term: number): Lifetime {
  return { survival: (years) => (years <= term ? 1 : 0), knots: [0, term] };
}

export function longest({ knots }: Lifetime): number {
  return knots[knots.length - 1];
}

/** E[g(T) - g(from); T > from], given the derivative of g. */
export function expectedGain(
  lifetime: Lifetime,
  slope: (years: number) => number,
  from = 0,
): number {
  const knots = [from, ...lifetime.knots.filter((knot) => knot > from)];
  const weighted = (years: number): number => slope(years) * lifetime.survival(years);
  return knots.slice(1).reduce((total, to, i) => total + integrate(weighted, knots[i], to), 0);
}

/** The mean time left once `elapsed` years have been survived. */
export function expectancy(lifetime: Lifetime, elapsed = 0): number {
  return expectedGain(lifetime, () => 1, elapsed) / lifetime.survival(elapsed);
}

export function lifetimeDeviation(lifetime: Lifetime): number {
  const centre = expectancy(lifetime);
  const variance = centre ** 2 + expectedGain(lifetime, (years) => 2 * (years - centre));
  // A certain lifetime leaves only rounding.
  return variance < 1e-12 * centre ** 2 ? 0 : Math.sqrt(variance);
}

/** The time by which the contract has ended with probability `level`, which is above 0. */
export function lifetimeQuantile(lifetime: Lifetime, level: number): number {
  const hasEnded = (years: number): number => (1 - lifetime.survival(years) >= level ? 1 : -1);
  return findRoot(hasEnded, 0, longest(lifetime)) ?? longest(lifetime);
}
