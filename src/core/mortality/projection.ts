import { type Range, valuesOf } from '../common/rules';
import type { Sex } from '../survival/mortality';
import type { MortalityTable } from '../survival/table';
import { fitFailed, type Omissions } from './cells';
import { closeForces, CLOSING_AGE, type Closure } from './closure';
import { KANNISTO_AGES, kannistoSensitivity } from './kannisto';
import type { LiLeePart } from './li-lee/parameters';
import { LINKS, probabilityOf } from './links';
import type { LeeCarterKind, ModelKind } from './specifications';
import { cohortEffect, projectedIndex, type Terms } from './terms';

export const JUMP_OFFS = ['FITTED', 'OBSERVED'] as const;
export type JumpOff = (typeof JUMP_OFFS)[number];

/** What a model of any kind was fitted on. */
export interface ModelScope extends Omissions {
  readonly id: string;
  readonly sex: Sex;
  readonly ages: Range;
  readonly years: Range;
  readonly closure: Closure;
  /** The last year's rates from which the projection starts. Default: the fitted ones. */
  readonly jumpOff?: JumpOff;
}

interface ModelBase extends ModelScope {
  /** Under an observed jump-off, what is added to eta at each age. */
  readonly jumpOffShifts?: readonly number[];
  /** In a Li-Lee model, what ties it to those of the other sex and population. */
  readonly liLee?: LiLeePart;
}

/** ln mu = ax + bx kt, where k is a random walk with drift. */
export interface LeeCarterParameters {
  readonly ax: readonly number[];
  readonly bx: readonly number[];
  readonly kt: readonly number[];
  readonly drift: number;
  readonly volatility: number;
}

/** A Lee-Carter model. Plain data: it is also the format of stored and built-in models. */
export interface MortalityModel extends ModelBase {
  readonly kind: LeeCarterKind;
  readonly deviance: number;
  readonly leeCarter: LeeCarterParameters;
  readonly warnings: readonly string[];
}

/** A model of any other kind, in its stored format. */
export interface AgePeriodCohortModel extends ModelBase {
  readonly kind: Exclude<ModelKind, LeeCarterKind>;
  readonly deviance: number;
  readonly leeCarter?: undefined;
  readonly terms: Terms;
  readonly warnings: readonly string[];
}

/** A fitted model of any kind. */
export type FittedModel = MortalityModel | AgePeriodCohortModel;

/** The table of a model has generations born up to this long after the last year fitted. */
const FUTURE_GENERATIONS = 80;

export function termsOf(model: FittedModel): Terms {
  if (!model.leeCarter) return model.terms;
  const { ax, ...period } = model.leeCarter;
  return { link: 'LOG', ax, periods: [period] };
}

/** The years that weighed in the fit. */
export function fittedYears({
  years,
  excludedYears = [],
}: Pick<ModelScope, 'years' | 'excludedYears'>): number[] {
  return valuesOf(years).filter((year) => !excludedYears.includes(year));
}

export const lastFittedYear = (scope: ModelScope): number => Math.max(...fittedYears(scope));

/** The eta of the terms alone, at the fitted ages: fitted in the past, projected after it. */
export function fittedPredictor(model: FittedModel, year: number): number[] {
  const { ages, years } = model;
  const { ax, periods, cohort } = termsOf(model);
  const k = periods.map((term) =>
    projectedIndex(
      term,
      term.kt[Math.min(year, years.to) - years.from],
      Math.max(year - years.to, 0),
    ),
  );
  return periods[0].bx.map((_, x) => {
    let eta =
      (ax.length > 0 ? ax[x] : 0) + (cohort ? cohortEffect(cohort, year - ages.from - x) : 0);
    for (let i = 0; i < k.length; i++) eta += periods[i].bx[x] * k[i];
    return eta;
  });
}

/**
 * The central eta. The jump-off moves the past years too: records compared with those would
 * otherwise take in the fit's recent error, and the projection would correct it a second time.
 */
export function centralPredictor(model: FittedModel, year: number): number[] {
  const { jumpOffShifts } = model;
  const fitted = fittedPredictor(model, year);
  return jumpOffShifts ? fitted.map((eta, x) => eta + jumpOffShifts[x]) : fitted;
}

/** The central forces of mortality at the fitted ages, from the first year fitted on. */
export function centralForces(model: FittedModel, year: number): number[] {
  const { force } = LINKS[termsOf(model).link];
  return centralPredictor(model, year).map((eta) => force(eta));
}

/** One year's forces from the first age fitted to 119. */
export function closedForces(model: FittedModel, year: number): number[] {
  return closeForces(centralForces(model, year), model.ages, model.sex, model.closure);
}

/**
 * The model's central projection, closed at 120, as a generational table. `forcesIn` may replace
 * the model's own forces of a year, over the same ages.
 */
export function projectedTable(
  model: FittedModel,
  forcesIn = (year: number): number[] => closedForces(model, year),
): MortalityTable {
  const { id, ages, years } = model;
  const generations = { from: years.from - (CLOSING_AGE - 1), to: years.to + FUTURE_GENERATIONS };
  const ratesByYear = valuesOf({ from: years.from, to: generations.to + CLOSING_AGE }).map((year) =>
    forcesIn(year).map(probabilityOf),
  );
  if (ratesByYear.some((rates) => rates.some(Number.isNaN))) {
    throw fitFailed(
      'The fitted trend is too steep at some ages to be projected. Leave out the thinnest ages.',
    );
  }
  const columns = valuesOf(generations).map((generation) => {
    const firstAge = Math.max(ages.from, years.from - generation);
    const qx = valuesOf({ from: firstAge, to: CLOSING_AGE }).map((age) =>
      age === CLOSING_AGE ? 1 : ratesByYear[generation + age - years.from][age - ages.from],
    );
    return { generation, firstAge, qx };
  });
  return { id, columns, knownUntil: lastFittedYear(model) };
}

/** The change of ln mu for a unit of one term's k, at any age. */
export function trendSensitivity(model: FittedModel, age: number, term = 0): number {
  return sensitivityAt(model, age, (x) => termsOf(model).periods[term].bx[x]);
}

/**
 * The change of ln mu when eta moves by `moveAt` each fitted age, counted from 0: level below those
 * ages, and falling to 0 at 120 above them. Kannisto's closure passes it on through its line instead.
 * There, and on the logit link, it is taken at the last year's rates.
 */
export function sensitivityAt(
  model: FittedModel,
  age: number,
  moveAt: (x: number) => number,
): number {
  const { ages, years } = model;
  if (model.closure === 'KANNISTO' && age > KANNISTO_AGES.to && age < CLOSING_AGE) {
    const forces = centralForces(model, years.to);
    const move = (own: number): number => sensitivityAt(model, own, moveAt);
    return kannistoSensitivity((own) => forces[own - ages.from], move, age);
  }
  const x = Math.min(Math.max(age, ages.from), ages.to) - ages.from;
  let b = moveAt(x);
  if (termsOf(model).link === 'LOGIT') {
    const mu = centralForces(model, years.to)[x];
    b *= probabilityOf(mu) / mu;
  }
  if (age <= ages.to) return b;
  if (age >= CLOSING_AGE) return 0;
  return (b * (CLOSING_AGE - age)) / (CLOSING_AGE - ages.to);
}
