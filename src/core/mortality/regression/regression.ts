import { yearOf } from '../../common/dates';
import { badField, badInput } from '../../common/errors';
import { checkChoice, checkLength, checkRange, type Range, WHOLE_AGE } from '../../common/rules';
import { criticalValue, type Interval } from '../../numerics/confidence';
import { chiSquareTail } from '../../numerics/gamma';
import { fitFailed } from '../cells';
import {
  clipRecord,
  type ExposureRecords,
  hasDates,
  recordAt,
  RecordsBuilder,
  requireDates,
} from '../experience/exposure-records';
import { type Scope, selectRecords } from '../experience/scope';
import { compareWithFit, type RegressionComparisons } from './comparisons';
import { designOf, type Term } from './design';
import { AgeBasis, INTERCEPT_AGE, type Law, LAWS, SLOT, USUAL_HERMITE_AGES } from './laws';
import { evaluate, type Evaluation, type Problem } from './likelihood';
import { checkIndependent, factored, maximise, maximumWithout, type Unknown } from './maximum';
import { type Factor, type FactorRequest, readFactor } from './rating-factors';
import { regressionWarnings } from './regression-warnings';
import { spansOf, type Trend } from './spans';

export interface RegressionRequest extends Scope {
  readonly law: Law;
  readonly factors: readonly FactorRequest[];
  /** Left out of the fit, and compared with it. */
  readonly otherFactors?: readonly FactorRequest[];
  readonly calendarTrend: boolean;
  readonly ages?: Range;
  readonly hermiteAges?: Range;
  readonly confidence: number;
}

export type ParameterKind = Exclude<keyof typeof SLOT, 'FACTORS'> | 'FACTOR';

export interface Parameter extends Interval {
  readonly kind: ParameterKind;
  readonly column?: string;
  readonly level?: string;
  readonly estimate: number;
  readonly standardError: number;
}

/** The fit against the same without one factor, or without the calendar term. */
export interface LikelihoodRatioTest {
  /** Undefined for the calendar term. */
  readonly column?: string;
  readonly statistic: number;
  readonly degreesOfFreedom: number;
  readonly pValue: number;
  readonly aicWithout: number;
}

/** Plain data: it is stored with the classes built on it. */
export interface Regression {
  readonly law: Law;
  readonly hermiteAges?: Range;
  /** The calendar term is 0 at its start. Undefined for records of ages alone. */
  readonly centralYear?: number;
  /** A linear factor has no reference. */
  readonly factors: readonly { readonly column: string; readonly reference?: string }[];
  readonly parameters: readonly Parameter[];
  readonly covariance: readonly (readonly number[])[];
  readonly logLikelihood: number;
  readonly aic: number;
  readonly deaths: number;
  readonly exposure: number;
  readonly tests: readonly LikelihoodRatioTest[];
  readonly actualToExpected: RegressionComparisons;
  readonly warnings: readonly string[];
}

/** The records that a request takes, and its factors on them. */
export interface Sample {
  readonly records: ExposureRecords;
  readonly factors: readonly Factor[];
  readonly others: readonly Factor[];
  readonly centralYear?: number;
}

const MAX_FACTORS = 22;
const MAX_LEVELS_COMPARED = 1000;
const USUAL_SLOPE = 0.1;

function withinAges(records: ExposureRecords, ages: Range): ExposureRecords {
  checkRange('ages', ages, WHOLE_AGE);
  const kept = new RecordsBuilder(records.keptColumns);
  for (let i = 0; i < records.size; i++) {
    const part = clipRecord(recordAt(records, i), ages.from, ages.to + 1);
    if (part) kept.add(part);
  }
  return { ...kept.build(records.hasAmounts), reporting: records.reporting };
}

/** The new year nearest to the mean time of death. */
function centralYearOf({ size, died, birthDate, exitAge }: ExposureRecords): number {
  let [total, deaths] = [0, 0];
  for (let i = 0; i < size; i++) {
    total += died[i] * (yearOf(birthDate[i]) + 0.5 + exitAge[i]);
    deaths += died[i];
  }
  return Math.round(total / deaths);
}

function checkRequest({ law, factors, otherFactors = [], hermiteAges }: RegressionRequest): void {
  checkChoice('law', law, LAWS);
  checkLength('factors', factors, MAX_FACTORS, 0);
  checkLength('otherFactors', otherFactors, MAX_FACTORS, 0);
  factors.forEach(({ column }, i) => {
    if (factors.findIndex((other) => other.column === column) < i)
      throw badField(`factors[${i}].column`, `repeats "${column}". Give each factor once.`);
  });
  if (!hermiteAges) return;
  if (law !== 'HERMITE') throw badField('hermiteAges', `is for HERMITE, not ${law}. Leave it out.`);
  checkRange('hermiteAges', hermiteAges, WHOLE_AGE);
  if (hermiteAges.to - hermiteAges.from < 20)
    throw badField('hermiteAges', 'spans under 20 years. Widen it, as from 50 to 110.');
}

export function sampleOf(all: ExposureRecords, request: RegressionRequest): Sample {
  checkRequest(request);
  if (request.calendarTrend) requireDates(all, 'calendarTrend needs calendar years');
  const scoped = selectRecords(all, request);
  const records = request.ages ? withinAges(scoped, request.ages) : scoped;
  if (!records.died.includes(1))
    throw badInput('The records chosen hold no death. Check sex, ages, years and the exit causes.');
  const factors = request.factors.map((own, i) => readFactor(records, `factors[${i}]`, own));
  const others = (request.otherFactors ?? []).map((own, i) => {
    const factor = readFactor(records, `otherFactors[${i}]`, own);
    if (factor.levels.length <= MAX_LEVELS_COMPARED) return factor;
    throw badField(
      `otherFactors[${i}]`,
      `has ${factor.levels.length} levels, and the most is ${MAX_LEVELS_COMPARED}. Take it in bands.`,
    );
  });
  return {
    records,
    factors,
    others,
    centralYear: hasDates(records) ? centralYearOf(records) : undefined,
  };
}

type Described = Unknown & Pick<Parameter, 'kind' | 'column' | 'level'>;

function unknownsOf(
  { law, calendarTrend }: RegressionRequest,
  terms: readonly Term[],
): Described[] {
  const ofLaw = (kind: Exclude<ParameterKind, 'FACTOR'>, label: string, range: number) => [
    { kind, slot: SLOT[kind], label, range },
  ];
  return [
    ...ofLaw('INTERCEPT', 'the intercept', 1),
    ...ofLaw('AGE', 'the slope by age', 10),
    ...(law === 'HERMITE' ? ofLaw('OLDEST', 'the level at the oldest ages', 1) : []),
    ...(calendarTrend ? ofLaw('CALENDAR', 'the calendar term', 10) : []),
    ...(law === 'MAKEHAM' ? ofLaw('CONSTANT', "Makeham's constant", 100) : []),
    ...terms.map((term) => ({
      ...term,
      kind: 'FACTOR' as const,
      label: `${term.level === undefined ? '' : `the level "${term.level}" of `}the factor "${term.column}"`,
    })),
  ];
}

/** The usual slope by age, at about the level that gives the deaths observed. */
function startOf({ records, design }: Problem, hermiteAges?: Range): Float64Array {
  const { size, entryAge, exitAge, died } = records;
  let [deaths, expected] = [0, 0];
  for (let i = 0; i < size; i++) {
    const middle = (entryAge[i] + exitAge[i]) / 2;
    deaths += died[i];
    expected += (exitAge[i] - entryAge[i]) * Math.exp(USUAL_SLOPE * middle);
  }
  const etaAt = (age: number): number => Math.log(deaths / expected) + USUAL_SLOPE * age;
  const start = new Float64Array(SLOT.FACTORS + design.terms.length);
  start.set([
    etaAt(hermiteAges?.from ?? INTERCEPT_AGE),
    USUAL_SLOPE,
    hermiteAges ? etaAt(hermiteAges.to) : 0,
  ]);
  return start;
}

function covarianceOf(
  { information, coefficients }: Evaluation,
  unknowns: readonly Unknown[],
): number[][] {
  const slots = unknowns.map(({ slot }) => slot);
  const isAtBound = slots.includes(SLOT.CONSTANT) && coefficients[SLOT.CONSTANT] === 0;
  const system = isAtBound ? undefined : factored(information, slots);
  if (system)
    return slots.map((slot) => [...system.solve(slots.map((other) => Number(other === slot)))]);
  throw fitFailed(
    "The records give Makeham's constant no value above 0. Use GOMPERTZ, which is the same law without it.",
  );
}

/** The variance of the amounts that die over their mean, taking each life's time as its chance. */
function amountUnitOf({ size, amount, entryAge, exitAge }: ExposureRecords): number {
  let [amounts, squares] = [0, 0];
  for (let i = 0; i < size; i++) {
    amounts += (exitAge[i] - entryAge[i]) * amount[i];
    squares += (exitAge[i] - entryAge[i]) * amount[i] * amount[i];
  }
  return squares / amounts;
}

/** With `trend`, the force is the law's times that known multiplier. */
export function fitSample(
  { records, factors, others, centralYear }: Sample,
  request: RegressionRequest,
  trend?: Trend,
): { regression: Regression; problem: Problem } {
  const { law, calendarTrend, confidence } = request;
  const z = criticalValue(confidence);
  const { from, to } = request.hermiteAges ?? USUAL_HERMITE_AGES;
  const hermiteAges = law === 'HERMITE' ? { from, to } : undefined;
  const design = designOf(records.size, factors);
  const options = {
    cuts: hermiteAges ? [from, to] : [],
    centralYear: calendarTrend ? centralYear : undefined,
    trend,
  };
  const problem = {
    records,
    design,
    spans: spansOf(records, options),
    basis: new AgeBasis(hermiteAges),
  };
  const unknowns = unknownsOf(request, design.terms);
  const start = evaluate(problem, startOf(problem, hermiteAges), false);
  checkIndependent(
    start,
    unknowns.filter(({ kind }) => kind !== 'CONSTANT'),
  );
  const best = maximise(problem, start, unknowns);
  const covariance = covarianceOf(best, unknowns);
  const { logLikelihood, coefficients } = best;
  const aic = 2 * (unknowns.length - logLikelihood);

  function test(column?: string): LikelihoodRatioTest {
    const dropped = design.terms.filter((term) => term.column === column).map(({ slot }) => slot);
    if (column === undefined) dropped.push(SLOT.CALENDAR);
    const degreesOfFreedom = dropped.length;
    // Rounding must not leave a factor of no effect just below 0.
    const statistic = Math.max(
      2 * (logLikelihood - maximumWithout(problem, best, unknowns, dropped)),
      0,
    );
    const pValue = chiSquareTail(degreesOfFreedom, statistic);
    return {
      column,
      statistic,
      degreesOfFreedom,
      pValue,
      aicWithout: aic + statistic - 2 * degreesOfFreedom,
    };
  }
  const actualToExpected = compareWithFit(problem, coefficients, {
    ...options,
    fitted: factors,
    others,
    confidence,
  });
  const regression: Regression = {
    law,
    hermiteAges,
    centralYear,
    factors: factors.map(({ column, isLinear, levels, reference }) => ({
      column,
      reference: isLinear ? undefined : levels[reference].name,
    })),
    parameters: unknowns.map(({ kind, column, level, slot }, j) => {
      const [estimate, standardError] = [coefficients[slot], Math.sqrt(covariance[j][j])];
      const [lower, upper] = [estimate - z * standardError, estimate + z * standardError];
      return { kind, column, level, estimate, standardError, lower, upper };
    }),
    covariance,
    logLikelihood,
    aic,
    deaths: actualToExpected.total.byLives?.actual ?? 0,
    exposure: actualToExpected.total.exposure,
    tests: [...factors.map(({ column }) => test(column)), ...(calendarTrend ? [test()] : [])],
    actualToExpected,
    warnings: regressionWarnings(law, factors, actualToExpected, amountUnitOf(records)),
  };
  return { regression, problem };
}

/** A survival regression by maximum likelihood, with late entry. */
export function fitRegression(all: ExposureRecords, request: RegressionRequest): Regression {
  return fitSample(sampleOf(all, request), request).regression;
}
