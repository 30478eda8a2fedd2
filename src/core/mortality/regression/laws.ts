import type { Range } from '../../common/rules';

export const LAWS = ['GOMPERTZ', 'MAKEHAM', 'HERMITE'] as const;
export type Law = (typeof LAWS)[number];

/** The age at which the intercept of Gompertz and Makeham is taken. */
export const INTERCEPT_AGE = 60;
export const USUAL_HERMITE_AGES: Range = { from: 50, to: 110 };

/**
 * Where each coefficient is in a list of them. Those that a law lacks stay at 0, and the factors'
 * start at FACTORS. mu = constant + exp(eta).
 */
export const SLOT = { INTERCEPT: 0, AGE: 1, OLDEST: 2, CALENDAR: 3, CONSTANT: 4, FACTORS: 5 };

/** What multiplies each coefficient in eta at one age. The factors and the calendar go with `level`. */
export class AgeBasis {
  level = 1;
  slope = 0;
  oldest = 0;
  private readonly isHermite: boolean;
  private readonly from: number;
  private readonly width: number;

  constructor(hermiteAges?: Range) {
    this.isHermite = hermiteAges !== undefined;
    this.from = hermiteAges?.from ?? INTERCEPT_AGE;
    this.width = hermiteAges ? hermiteAges.to - hermiteAges.from : 1;
  }

  /** Hermite's cubic goes on as a line below its ages, and is level above them. */
  moveTo(age: number): void {
    const years = age - this.from;
    if (!this.isHermite) {
      this.slope = years;
      return;
    }
    const t = Math.min(Math.max(years / this.width, 0), 1);
    this.oldest = t * t * (3 - 2 * t);
    this.level = 1 - this.oldest;
    this.slope = years * (1 - t) * (1 - t);
  }
}

/** The factors' coefficients that apply to some lives, and what multiplies each. */
export type Profile = readonly { readonly slot: number; readonly value: number }[];

export function levelOf(coefficients: ArrayLike<number>, profile: Profile): number {
  let level = coefficients[SLOT.INTERCEPT];
  for (const { slot, value } of profile) level += coefficients[slot] * value;
  return level;
}

/** The force at an exact age and at the central year, and its derivative by each coefficient. */
export function forceAt(
  basis: AgeBasis,
  coefficients: ArrayLike<number>,
  profile: Profile,
  age: number,
): { force: number; gradient: Float64Array } {
  basis.moveTo(age);
  const { level, slope, oldest } = basis;
  const rising = Math.exp(
    level * levelOf(coefficients, profile) +
      slope * coefficients[SLOT.AGE] +
      oldest * coefficients[SLOT.OLDEST],
  );
  const gradient = new Float64Array(coefficients.length);
  gradient.set([rising * level, rising * slope, rising * oldest, 0, 1]);
  for (const { slot, value } of profile) gradient[slot] = rising * level * value;
  return { force: coefficients[SLOT.CONSTANT] + rising, gradient };
}
