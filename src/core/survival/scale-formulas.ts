import { badField, badInput } from '../common/errors';
import {
  check,
  checkExactlyOne,
  checkLength,
  fraction,
  type Range,
  SHARE,
  valuesOf,
  wholeNumber,
} from '../common/rules';
import { inheritedWarnings } from './inheritance';
import { type AgeValue, byAge, checkByAge } from './mortality';
import { improvementRate, type Scale, YEARLY_FACTOR, yearsOfScale } from './scale';
import { agesOf, type MortalityTable, rateInYear } from './table';

const SERIES_92 = { baseYear: 1992, lastYear: 2200, ages: { from: 20, to: 110 } };

function reductionFactor(age: number, years: number): number {
  const x = Math.max(age, 60);
  const limit = 1 - (0.87 * (110 - x)) / 50;
  const fallInTwentyYears = (0.55 * (110 - x) + 0.29 * (x - 60)) / 50;
  return limit + (1 - limit) * (1 - fallInTwentyYears) ** (years / 20);
}

/** The reduction factors published with the British 92 series, as yearly rates from 1993. */
export function series92Scale(id: string): Scale {
  const { baseYear, lastYear, ages } = SERIES_92;
  const rates = valuesOf(ages).map((age) =>
    valuesOf({ from: 1, to: lastYear - baseYear }).map(
      (t) => 1 - reductionFactor(age, t) / reductionFactor(age, t - 1),
    ),
  );
  const warnings = [
    "The 92 series' improvements die away, and British pensioners have since lived longer than they assume. Use them only to reproduce a past basis.",
  ];
  return {
    id,
    firstAge: ages.from,
    firstYear: baseYear + 1,
    rates,
    convention: 'REDUCTION',
    warnings,
  };
}

/** How improvements move from their last observed rates to long-term ones. */
export interface Convergence {
  /** Linear between the ages given, and level outside them. */
  readonly longTermRates: readonly AgeValue[];
  /** The years that the path at a fixed age takes. */
  readonly agePeriod: number;
  /** The years that the path along a cohort takes. */
  readonly cohortPeriod: number;
  /** The share of the path along a cohort. */
  readonly cohortWeight: number;
}

/** As in the Society of Actuaries' MP scales. */
export const DEFAULT_CONVERGENCE = { agePeriod: 10, cohortPeriod: 20, cohortWeight: 0.5 };

const LONG_TERM_RATE = fraction('from -0.05 to 0.05', (x) => Math.abs(x) <= 0.05);
const OLDEST_AGE = 120;
/** How far back a scale with no years is taken to hold. */
const YEARS_OF_HISTORY = 50;

/** Yearly falls in mortality up to the last year observed, and those that the paths start from. */
interface Observed extends Pick<Scale, 'sex' | 'warnings'> {
  readonly firstAge: number;
  readonly years: Range;
  readonly past: (age: number, year: number) => number;
  readonly initial: (age: number) => number;
}

/** A cubic from 1 to 0, level at both ends. */
const weightLeft = (share: number): number =>
  share >= 1 ? 0 : 1 - 3 * share ** 2 + 2 * share ** 3;

function converge(id: string, observed: Observed, convergence: Convergence): Scale {
  const { longTermRates, agePeriod, cohortPeriod, cohortWeight } = convergence;
  checkLength('longTermRates', longTermRates, 151);
  checkByAge('longTermRates', longTermRates, LONG_TERM_RATE);
  check('agePeriod', agePeriod, wholeNumber(1, 100));
  check('cohortPeriod', cohortPeriod, wholeNumber(1, 100));
  check('cohortWeight', cohortWeight, SHARE);
  const { firstAge, years, past, initial, sex, warnings } = observed;
  const longTerm = byAge(longTermRates);
  const path = (from: number, to: number, share: number): number =>
    to + (from - to) * weightLeft(share);
  function projected(age: number, t: number): number {
    const atAge = path(initial(age), longTerm(age), t / agePeriod);
    const ageAtEnd = age + Math.max(cohortPeriod - t, 0);
    const alongCohort = path(initial(age - t), longTerm(ageAtEnd), t / cohortPeriod);
    return (1 - cohortWeight) * atAge + cohortWeight * alongCohort;
  }
  // One more year than the paths take shows that the rates have settled.
  const future = valuesOf({ from: 1, to: Math.max(agePeriod, cohortPeriod) + 1 });
  const rates = valuesOf({ from: firstAge, to: Math.max(firstAge, OLDEST_AGE) }).map((age) => [
    ...valuesOf(years).map((year) => past(age, year)),
    ...future.map((t) => projected(age, t)),
  ]);
  return {
    id,
    firstAge,
    firstYear: years.from,
    rates,
    convention: 'REDUCTION',
    sex,
    lastObservedYear: years.to,
    warnings,
  };
}

export function checkConvergenceStart(
  start: Partial<Record<'scale' | 'model' | 'lastObservedYear', unknown>>,
): void {
  const { scale, model, lastObservedYear } = start;
  checkExactlyOne('convergingScale', { scale, model });
  if (model !== undefined && lastObservedYear !== undefined) {
    throw badField(
      'lastObservedYear',
      'is for a scale: a model converges from its last year fitted. Leave it out.',
    );
  }
}

/** Keeps a scale up to its last observed year, and converges from that year's rates. */
export function convergeFromScale(
  id: string,
  scale: Scale,
  convergence: Convergence,
  lastObservedYear = scale.lastObservedYear,
): Scale {
  if (lastObservedYear === undefined) {
    throw badField(
      'lastObservedYear',
      `is needed, since scale ${scale.id} does not say in which year its observed rates end.`,
    );
  }
  const { from = 1900, to = 2200 } = yearsOfScale(scale) ?? {};
  check('lastObservedYear', lastObservedYear, wholeNumber(from, to));
  if (scale.convention === 'DAMPED_EXPONENTIAL') {
    throw badInput(
      `Scale ${scale.id} is damped from a base year, so it has no yearly rates of its own. Use another.`,
      'scale',
    );
  }
  const past = (age: number, year: number): number => {
    const rate = improvementRate(scale, age, year);
    return scale.convention === 'REDUCTION' ? rate : 1 - YEARLY_FACTOR[scale.convention](rate, 1);
  };
  const warnings = inheritedWarnings('scale', scale.id, scale.warnings);
  if (lastObservedYear > (scale.lastObservedYear ?? Infinity)) {
    warnings.push(
      `The rates of scale ${scale.id} after ${scale.lastObservedYear} are assumed, but were taken as observed up to ${lastObservedYear}. Check lastObservedYear.`,
    );
  }
  const years = {
    from: scale.firstYear ?? lastObservedYear - YEARS_OF_HISTORY,
    to: lastObservedYear,
  };
  const initial = (age: number): number => past(age, lastObservedYear);
  const firstAge = scale.firstAge;
  return converge(id, { firstAge, years, past, initial, sex: scale.sex, warnings }, convergence);
}

/**
 * Keeps the fitted improvements of a model's table, and converges from those of its first projected
 * year. These are the model's trend, whereas the last fitted year's hold that year's weather and epidemics.
 */
export function convergeFromProjection(
  id: string,
  { table, sex, warnings }: Pick<Scale, 'sex' | 'warnings'> & { readonly table: MortalityTable },
  convergence: Convergence,
): Scale {
  const starts = table.columns.map(({ generation, firstAge }) => Number(generation) + firstAge);
  const years = { from: Math.min(...starts) + 1, to: table.knownUntil ?? 0 };
  const byYear = valuesOf({ from: years.from - 1, to: Math.max(years.to + 1, years.from) }).map(
    (year) => rateInYear(table, year),
  );
  const ages = valuesOf(agesOf(table)).filter((age) =>
    byYear.every((rateAt) => Number(rateAt(age)) > 0 && Number(rateAt(age)) < 1),
  );
  if (years.to < years.from || ages.length === 0 || ages.some((age, i) => age !== ages[0] + i)) {
    throw badInput(
      `Model ${table.id} does not have rates at consecutive ages in every year fitted. Use another.`,
      'model',
    );
  }
  function past(age: number, year: number): number {
    const held = Math.min(Math.max(age, ages[0]), ages[ages.length - 1]);
    const [before, after] = [0, 1].map((step) => Number(byYear[year - years.from + step](held)));
    return 1 - after / before;
  }
  const initial = (age: number): number => past(age, years.to + 1);
  return converge(
    id,
    {
      firstAge: ages[0],
      years,
      past,
      initial,
      sex,
      warnings: inheritedWarnings('model', table.id, warnings),
    },
    convergence,
  );
}
