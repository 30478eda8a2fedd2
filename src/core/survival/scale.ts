import { badField } from '../common/errors';
import { check, type Range, WHOLE_AGE, wholeNumber } from '../common/rules';
import type { Sex } from './mortality';

/** Yearly falls in mortality. Outside its ages, and after its last year, the nearest rate holds. */
export interface ImprovementScale {
  readonly firstAge: number;
  /** Undefined if the rates are the same in every year. */
  readonly firstYear?: number;
  /** By age, then year. The rate of a year leads from the year before to it. */
  readonly rates: readonly (readonly number[])[];
}

/** What a year's rate does to a death rate. `YEARLY_FACTOR` has the formulas. */
export const SCALE_CONVENTIONS = [
  'REDUCTION',
  'CHANGE',
  'EXPONENTIAL',
  'DAMPED_EXPONENTIAL',
] as const;
export type ScaleConvention = (typeof SCALE_CONVENTIONS)[number];

/** The Austrian tables' time, which runs at half speed after a century. */
const damped = (years: number): number => 100 * Math.atan(years / 100);

/** `years` counts from the base year. */
export const YEARLY_FACTOR: Readonly<
  Record<ScaleConvention, (rate: number, years: number) => number>
> = {
  REDUCTION: (rate) => 1 - rate,
  CHANGE: (rate) => 1 + rate,
  EXPONENTIAL: (rate) => Math.exp(-rate),
  DAMPED_EXPONENTIAL: (rate, years) => Math.exp(-rate * (damped(years) - damped(years - 1))),
};

/** A scale of its own, with what is known of it. Plain data: it is also the stored format. */
export interface Scale extends ImprovementScale {
  readonly id: string;
  readonly convention: ScaleConvention;
  readonly sex?: Sex;
  /** The last calendar year whose rates were observed, and not assumed. */
  readonly lastObservedYear?: number;
  readonly warnings: readonly string[];
}

const SCALE_YEAR = wholeNumber(1800, 2200);

export function agesOfScale({ firstAge, rates }: ImprovementScale): Range {
  return { from: firstAge, to: firstAge + rates.length - 1 };
}

export function yearsOfScale({ firstYear, rates }: ImprovementScale): Range | undefined {
  return firstYear === undefined
    ? undefined
    : { from: firstYear, to: firstYear + rates[0].length - 1 };
}

export const nearest = <Value>(values: readonly Value[], index: number): Value =>
  values[Math.min(Math.max(index, 0), values.length - 1)];

export function improvementRate(scale: ImprovementScale, age: number, year: number): number {
  return nearest(nearest(scale.rates, age - scale.firstAge), year - (scale.firstYear ?? year));
}

/** The same, for an age and a year that a user gave. */
export function checkedRate(scale: ImprovementScale, age: number, year: number): number {
  check('age', age, WHOLE_AGE);
  check('year', year, wholeNumber(scale.firstYear ?? 1500, 2500));
  return improvementRate(scale, age, year);
}

export function checkBaseYear({ firstYear }: ImprovementScale, baseYear: number): void {
  check('baseYear', baseYear, SCALE_YEAR);
  if (firstYear === undefined || baseYear >= firstYear - 1) return;
  throw badField(
    'baseYear',
    `is ${baseYear}, but the scale's rates start in ${firstYear}, so it must be ${firstYear - 1} or later. ` +
      'Check the year, or use a scale that reaches further back.',
  );
}

/** Past these ages, a scale's first and last rates weigh little on a pension. */
const USUAL_AGES = { from: 50, to: 110 };
/** Published scales are rounded to 0.0001. */
const NEGLIGIBLE_RATE = 0.0005;

/** Where a table of these ages reads a scale beyond its edges, and that matters. */
export function edgeWarnings(scale: ImprovementScale, tableAges: Range): string[] {
  const { from, to } = agesOfScale(scale);
  const years = yearsOfScale(scale);
  const oldest = Number(scale.rates.at(-1)?.at(-1));
  const isMoving = scale.rates.some(
    (byYear, i) =>
      from + i >= USUAL_AGES.from &&
      Math.abs(nearest(byYear, Infinity) - nearest(byYear, byYear.length - 2)) > NEGLIGIBLE_RATE,
  );
  // A scale may go in a straight line to long-term rates, which are level by age, and stop there.
  const isLevel =
    improvementRate(scale, 65, years?.to ?? 0) === improvementRate(scale, 75, years?.to ?? 0);
  const warnings: string[] = [];
  if (from > Math.max(tableAges.from, USUAL_AGES.from)) {
    warnings.push(
      `The scale starts at age ${from}, so the younger ages take the rates of that age. For deferred members, use a scale that covers them.`,
    );
  }
  if (to < Math.min(tableAges.to - 1, USUAL_AGES.to) && Math.abs(oldest) > NEGLIGIBLE_RATE) {
    warnings.push(
      `The scale ends at age ${to} on a rate of ${Number(oldest.toPrecision(3))}, which every older age takes too. Improvements usually fade with age: extend the scale.`,
    );
  }
  if (years && isMoving && !isLevel) {
    warnings.push(
      `The scale ends in ${years.to} while its rates are still changing, and that year's then hold for ever. Extend it, or make it converge to a long-term rate.`,
    );
  }
  return warnings;
}
