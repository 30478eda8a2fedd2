import type { Basis } from '../annuity/basis';
import { mortalitiesOf } from '../annuity/classes';
import { meanFractions, type Projection } from '../annuity/projection';
import { checkedDate, exactAge, packDate, yearOf } from '../common/dates';
import { badInput } from '../common/errors';
import { MAX_AGE } from '../common/rules';
import { cohortDeviation, type CohortRisk, cohortRisk } from '../mortality/cohort-risk';
import { cohortMixing, factorMixing, type Mixing, type NamedModel } from '../mortality/correlation';
import { type TrendFactors, trendFactors } from '../mortality/factors';
import type { FittedModel } from '../mortality/projection';
import { trendChanges } from '../mortality/trend-change';
import { earliestKnown, type Sex } from '../survival/mortality';
import {
  errorLoadings,
  type Estimation,
  estimationOf,
  NO_ESTIMATION,
  type TableError,
} from './estimation';
import { revertingCovariance } from './reversion';
import { modelOfSex, type ScenarioLaw, type Simulation } from './simulation';

/** The law of one factor's D, in deviations of its yearly step. */
export interface FactorLaw {
  /** 1, or 0 without trend risk. */
  readonly trendVolatility: number;
  /** The deviation of the error on its drift, in the last year known. */
  readonly driftError: number;
  /** The deviation of the drift's change in a year. */
  readonly driftVolatility: number;
  /** If D is an AR(1) and not a random walk: the part of it that the next year keeps. */
  readonly persistence?: number;
}

/** The lives that one model moves. */
export interface Population {
  /** For each factor, by age. Each factor has a D of its own. */
  readonly loadings: readonly Float64Array[];
  readonly factors: readonly FactorLaw[];
  /** Each factor's draws, as weights on the independent ones. */
  readonly mixing: Mixing;
  readonly cohort?: CohortRisk & { readonly mixing: readonly number[] };
}

/** The law of the shift that lives share: ln mu moves by level + the sum of loading(age) D + a cohort effect + its table's error. */
export interface PathLaw {
  readonly kind: ScenarioLaw;
  readonly populations: readonly Population[];
  /** The years from the end of the last one known to the valuation date. */
  readonly gap: number;
  readonly levelVolatility: number;
  readonly estimation: Estimation;
  /** D stays at its value of this year afterwards, as a commutation requires, or decays if it is an AR(1); or Infinity. */
  readonly heldFrom: number;
  /** The years of birth whose cohort effect is drawn start after this one. */
  readonly lastFittedBirth: number;
}

/** How a cohort reads the paths. */
export interface Exposure {
  readonly population: number;
  /** In whole years, on the valuation date. */
  readonly age: number;
  readonly birthYear: number;
  /** The part of its j-th later year of age that falls in projection year j. The rest is in the next. */
  readonly early: number;
  /** The place of its table among those of the law's `estimation`, if it is there. */
  readonly tableError?: number;
}

/** Cohorts whose `early` is the same on this grid share their work. It moves a deviation by under 0.4 %. */
const FRACTIONS = 64;

function gapOf(basis: Basis, given?: number): number {
  const knownUntil = given ?? earliestKnown(...mortalitiesOf(basis));
  const date = checkedDate('basis.valuationDate', basis.valuationDate);
  if (knownUntil === undefined || knownUntil >= yearOf(date)) return 0;
  return exactAge(packDate(knownUntil, 12, 31), date);
}

/** The model of each sex and of an index, in the order in which their draws are made. */
function modelsOf(simulation: Simulation): Record<Sex | 'INDEX', NamedModel | undefined> {
  const { indexModel } = simulation;
  return {
    MALE: modelOfSex(simulation, 'MALE'),
    FEMALE: modelOfSex(simulation, 'FEMALE'),
    INDEX: indexModel && { model: indexModel, input: 'simulation.indexModel' },
    UNKNOWN: modelOfSex(simulation, 'UNKNOWN'),
  };
}

/** A model named twice may have been loaded twice. */
const isSame = (a: FittedModel, b: FittedModel): boolean =>
  a === b || (a.id === b.id && JSON.stringify(a) === JSON.stringify(b));

function factorLaws(model: FittedModel, trend: TrendFactors, { risks, law }: Simulation) {
  if (model.liLee && law === 'YEAR_OF_AGE') {
    throw badInput(`A quote of version 1 cannot take the Li-Lee model ${model.id}. Quote again.`);
  }
  const changes = risks.includes('TREND_CHANGE') ? trendChanges(model) : undefined;
  return trend.loadings.map((_, factor): FactorLaw => {
    const { steps = trend.steps, persistence } = trend.series?.[factor] ?? {};
    const { volatility = 0, distance = 0 } = changes?.[factor] ?? {};
    // The distance holds the error of a constant drift too, which is PARAMETER's.
    const moved = Math.sqrt(Math.max(distance ** 2 - 1 / steps, 0));
    return {
      trendVolatility: risks.includes('TREND') ? 1 : 0,
      driftError: Math.hypot(risks.includes('PARAMETER') ? 1 / Math.sqrt(steps) : 0, moved),
      driftVolatility: volatility,
      persistence,
    };
  });
}

function populationsOf(
  models: readonly NamedModel[],
  simulation: Simulation,
  drawsCohorts: boolean,
): Population[] {
  const fitted = models.map(({ model }) => ({
    model,
    trend: trendFactors(model),
    risk: drawsCohorts ? cohortRisk(model) : undefined,
  }));
  const mixing = [...factorMixing(models, fitted[0].trend.loadings.length)];
  const ofCohorts = [...cohortMixing(fitted.filter(({ risk }) => risk).map(({ model }) => model))];
  return fitted.map(({ model, trend, risk }) => ({
    loadings: trend.loadings,
    factors: factorLaws(model, trend, simulation),
    mixing: mixing.splice(0, trend.loadings.length),
    cohort: risk && { ...risk, mixing: ofCohorts.splice(0, 1)[0] },
  }));
}

/** The law of a projection's lives, which are a national index or not, and how each cohort reads it. */
export function pathLaw(
  projection: Projection,
  simulation: Simulation,
  { heldFrom = Infinity, isIndex = false } = {},
): { law: PathLaw; exposures: Exposure[] } {
  const { law: kind = 'CALENDAR', risks, levelVolatility, knownUntil } = simulation;
  const { basis, assignment } = projection;
  const isCalendar = kind === 'CALENDAR';
  const named = modelsOf(simulation);
  const models = Object.values(named)
    .filter((own) => own !== undefined)
    .filter(({ model }, i, all) => all.findIndex((other) => isSame(other.model, model)) === i);
  const placeOf = (own?: NamedModel): number =>
    models.findIndex(({ model }) => own && isSame(model, own.model));
  const places = new Map(Object.entries(named).map(([name, own]) => [name, placeOf(own)]));
  const fractions = meanFractions(projection);
  const year = yearOf(checkedDate('basis.valuationDate', basis.valuationDate));
  // An error in the cedant's regression does not move a nation.
  const isEstimated = isCalendar && !isIndex && risks.includes('PARAMETER');
  const { placeOf: errorOf, ...estimation } = isEstimated
    ? estimationOf(basis)
    : { ...NO_ESTIMATION, placeOf: () => undefined };
  const exposures = assignment.cohorts.map(({ sex, age, birthYear = year - age }, cohort) => ({
    population: Number(places.get(isIndex && named.INDEX ? 'INDEX' : sex)),
    age,
    birthYear,
    early: isCalendar ? Math.round(fractions[cohort] * FRACTIONS) / FRACTIONS : 1,
    tableError: errorOf(assignment.cohorts[cohort]),
  }));
  const needed = models.slice(0, Math.max(0, ...exposures.map((own) => own.population)) + 1);
  const drawsCohorts = isCalendar && risks.includes('TREND');
  const lastBirths = drawsCohorts ? models.map(({ model }) => cohortRisk(model)?.lastBirth) : [];
  const law = {
    kind,
    populations: populationsOf(needed, simulation, drawsCohorts),
    gap: isCalendar ? gapOf(basis, knownUntil) : 0,
    levelVolatility,
    estimation,
    heldFrom,
    lastFittedBirth: Math.min(...lastBirths.map((birth) => birth ?? Infinity)),
  };
  return { law, exposures };
}

export const moves = ({ trendVolatility, driftError, driftVolatility }: FactorLaw): boolean =>
  trendVolatility > 0 || driftError > 0 || driftVolatility > 0;

/** Whether every scenario has the central table. */
export function isCentral({ populations, levelVolatility }: PathLaw): boolean {
  return levelVolatility === 0 && !populations.some(({ factors }) => factors.some(moves));
}

/** The cohort effect that a cohort's lives draw, if theirs was not fitted. */
export function cohortRiskOf(law: PathLaw, exposure: Exposure): Population['cohort'] {
  const { cohort } = law.populations[exposure.population];
  return cohort && exposure.birthYear > cohort.lastBirth ? cohort : undefined;
}

export function tableErrorOf(law: PathLaw, { tableError }: Exposure): TableError | undefined {
  return tableError === undefined ? undefined : law.estimation.tables[tableError];
}

/**
 * A cell's survival is a function of one number a scenario, its driver. That is the cell's own shift,
 * except with one factor and nothing else: D then drives every age, and no shift need be computed.
 */
export function hasOneDriver(law: PathLaw, exposure: Exposure): boolean {
  const { loadings } = law.populations[exposure.population];
  const hasOthers = cohortRiskOf(law, exposure) ?? tableErrorOf(law, exposure);
  return loadings.length === 1 && law.levelVolatility === 0 && !hasOthers;
}

/** An age shift can keep a life in its table past the last age of the loadings. */
export function loadingAt(loadings: Float64Array, age: number): number {
  return loadings[Math.min(age, MAX_AGE)];
}

/** The weight of D(j) in a cohort's j-th later year of age. D(j + 1) has the rest. */
export function earlyPart({ kind }: PathLaw, { early }: Exposure, j: number): number {
  return j === 0 && kind === 'CALENDAR' ? 0 : early;
}

/** Of D at two projection years, the earlier first. */
export function trendCovariance(law: PathLaw, factor: FactorLaw, s: number, t: number): number {
  if (factor.persistence !== undefined) return revertingCovariance(law, factor, s, t);
  const [early, late] = [Math.min(s, law.heldFrom) + law.gap, Math.min(t, law.heldFrom) + law.gap];
  const { trendVolatility, driftError, driftVolatility } = factor;
  return (
    early * trendVolatility ** 2 +
    early * late * driftError ** 2 +
    (driftVolatility * early) ** 2 * (late / 2 - early / 6)
  );
}

/** The standard deviation of one factor's D in a cohort's j-th later year of age. */
export function trendDeviation(law: PathLaw, own: Exposure, factor: number, j: number): number {
  const ofFactor = law.populations[own.population].factors[factor];
  const early = earlyPart(law, own, j);
  return Math.sqrt(
    early * early * trendCovariance(law, ofFactor, j, j) +
      2 * early * (1 - early) * trendCovariance(law, ofFactor, j, j + 1) +
      (1 - early) ** 2 * trendCovariance(law, ofFactor, j + 1, j + 1),
  );
}

/** The standard deviation of the shift in each of a cohort's first years of age, as if its factors were independent. */
export function shiftDeviations(law: PathLaw, own: Exposure, years: number): Float64Array {
  const { loadings } = law.populations[own.population];
  const risk = cohortRiskOf(law, own);
  const error = tableErrorOf(law, own);
  const ofCohort = risk ? cohortDeviation(risk, own.birthYear) : 0;
  return new Float64Array(years).map((_, j) => {
    let squares = law.levelVolatility ** 2;
    if (error) for (const loading of errorLoadings(error, own.age + j)) squares += loading ** 2;
    for (let factor = 0; factor < loadings.length; factor++) {
      const loading = loadingAt(loadings[factor], own.age + j);
      squares += (loading * trendDeviation(law, own, factor, j)) ** 2;
    }
    if (risk) squares += (loadingAt(risk.loadings, own.age + j) * ofCohort) ** 2;
    return Math.sqrt(squares);
  });
}
