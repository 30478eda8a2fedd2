import {
  checkClasses,
  type ClassBounds,
  MAX_CLASSES,
  type MortalityClass,
} from '../../annuity/classes';
import { badField, badInput } from '../../common/errors';
import { checkLabel, type Range } from '../../common/rules';
import { sum } from '../../numerics/arrays';
import { quantile } from '../../numerics/statistics';
import { type Mortality, type Sex, SEXES } from '../../survival/mortality';
import type { MortalityTable } from '../../survival/table';
import { firstAgeClosed, LAST_AGE_BEFORE_CLOSURE } from '../closure';
import type { ActualToExpected } from '../experience/actual-to-expected';
import { type ExposureRecords, requireDates } from '../experience/exposure-records';
import { knownUntilOf } from '../experience/known-until';
import type { FittedModel } from '../projection';
import { checkTables } from './class-checks';
import { classTable } from './class-table';
import { profileAt } from './design';
import { FittedLaw, type Mixture } from './fitted-law';
import { SLOT } from './laws';
import { expectedBySpan, type Problem } from './likelihood';
import { modelFor, NationalForces, type NationalModels, trendOf } from './national-trend';
import type { Factor } from './rating-factors';
import {
  fitSample,
  type Regression,
  type RegressionRequest,
  type Sample,
  sampleOf,
} from './regression';

export interface ClassSetRequest extends RegressionRequest {
  /** The tables' ids start with it. */
  readonly id: string;
}

/** `mortality` and `classes` are those of a basis. */
export interface ClassSet<Table = MortalityTable> {
  /** Of all the classes together, for a member who is in none. */
  readonly mortality: Mortality<Table>;
  readonly classes: readonly MortalityClass<Table>[];
  /** Fitted with the national trend taken out of the records. */
  readonly regression: Regression;
  /** Where the tables have the regression's rates. */
  readonly ages: Range;
  /** Of the records, each on its own finished table. */
  readonly actualToExpected: ActualToExpected;
  readonly warnings: readonly string[];
}

export interface ClassTable {
  readonly table: MortalityTable;
  readonly sex: Sex;
  /** Undefined for all the classes together. */
  readonly className?: string;
}

const KEYS = { MALE: 'male', FEMALE: 'female', UNKNOWN: 'table' } as const;
/** The share of the deaths, at each end of the ages, beyond which the law is not trusted. */
const TAIL = 0.01;

/** Each combination of the levels of the factors other than sex, whose own level is left at 0. */
function combinationsOf(factors: readonly Factor[]): number[][] {
  const linear = factors.findIndex(({ isLinear }) => isLinear);
  if (linear >= 0) {
    throw badField(
      `factors[${linear}].linear`,
      `makes no classes. Take "${factors[linear].column}" in bands.`,
    );
  }
  const counts = factors.map(({ column, levels }) => (column === 'sex' ? 1 : levels.length));
  const count = counts.reduce((product, own) => product * own, 1);
  if (count > MAX_CLASSES) {
    throw badField(
      'factors',
      `makes ${count} classes, and a basis takes ${MAX_CLASSES}. Join levels, or leave out a factor.`,
    );
  }
  return counts.reduce<number[][]>(
    (earlier, own) =>
      earlier.flatMap((levels) => Array.from({ length: own }, (_, level) => [...levels, level])),
    [[]],
  );
}

/** A class has bounds only if they tell it from every other, and so only if every factor gives some. */
function describeClass(
  factors: readonly Factor[],
  codes: readonly number[],
): ClassBounds & { name: string } {
  const levels = factors.flatMap((factor, k) =>
    factor.column === 'sex' ? [] : factor.levels[codes[k]],
  );
  const statuses = levels.filter(({ bounds }) => bounds?.status);
  const isBounded = levels.every(({ bounds }) => bounds) && statuses.length < 2;
  const bounds = levels.reduce<ClassBounds>((all, level) => ({ ...all, ...level.bounds }), {});
  return { name: levels.map(({ name }) => name).join(' / '), ...(isBounded && bounds) };
}

function agesOfLaw({ exitAge, died }: ExposureRecords, models: readonly FittedModel[]): Range {
  const deaths = exitAge.filter((_, i) => died[i]).sort();
  const [young, old] = [TAIL, 1 - TAIL].map((share) => Math.ceil(quantile(deaths, share)) - 1);
  const from = Math.max(young, ...models.map(({ ages }) => ages.from));
  const to = Math.min(
    old,
    LAST_AGE_BEFORE_CLOSURE,
    ...models.map(({ closure, ages }) => firstAgeClosed(closure, ages) - 1),
  );
  if (from <= to) return { from, to };
  throw badInput(
    `The deaths are at ages ${young} to ${old}, where the national model has no rates of its own. Use a model that covers them.`,
  );
}

/** By group: the deaths that it would have at the reference levels. So weighted, the groups' forces give the deaths observed. */
function groupWeights(problem: Problem, { coefficients }: FittedLaw): Float64Array {
  const { design, spans } = problem;
  const weights = new Float64Array(design.profiles.length);
  expectedBySpan(problem, coefficients.slice().fill(0, SLOT.FACTORS)).forEach(
    (expected, s) => (weights[design.groups[spans.record[s]]] += expected),
  );
  return weights;
}

/** The sexes that get tables: the levels of that factor, or else the one sex of the records, or else UNKNOWN. */
function sexesOf({ records, factors }: Sample): Sex[] {
  const factor = factors.find(({ column }) => column === 'sex');
  if (factor) return factor.levels.map(({ name }) => name as Sex);
  const found = SEXES.filter((_, code) => records.sex.includes(code));
  return found.length === 1 ? found : ['UNKNOWN'];
}

/** Fits a regression, and gives a generational table for each class and sex. `tables` lists them all. */
export function buildClassSet(
  all: ExposureRecords,
  models: NationalModels,
  request: ClassSetRequest,
): ClassSet & { readonly tables: readonly ClassTable[] } {
  checkLabel('id', request.id);
  requireDates(all, 'A prospective table needs calendar years');
  const sample = sampleOf(all, request);
  const { records, factors } = sample;
  const combinations = combinationsOf(factors);
  const sexes = sexesOf(sample);
  const sexAt = factors.findIndex(({ column }) => column === 'sex');
  const nations = new Map(sexes.map((sex) => [sex, new NationalForces(modelFor(models, sex))]));
  const nationOf = (sex: Sex) => nations.get(sexAt < 0 ? sexes[0] : sex) as NationalForces;
  const ages = agesOfLaw(
    records,
    sexes.map((sex) => nationOf(sex).model),
  );
  // A generation lives the year of age that it starts in one year around the start of the next.
  const baseYear = Number(sample.centralYear) - 1;
  const { regression, problem } = fitSample(sample, request, trendOf(records, nationOf, baseYear));
  const { design } = problem;
  const law = new FittedLaw(regression);
  const fit = `${request.id} (log-likelihood ${regression.logLikelihood.toFixed(4)})`;

  function tableFor(prefix: string, sex: Sex, mixture: Mixture, className?: string): ClassTable {
    const [id, national] = [`${prefix}-${sex[0]}`, nationOf(sex).model];
    return {
      table: classTable({ id, sex, national, law, mixture, ages, baseYear, fit }),
      sex,
      className,
    };
  }
  const weights = groupWeights(problem, law);
  const overall = sexes.map((sex, s) => {
    const groups = [...design.levels.keys()].filter(
      (group) => sexAt < 0 || design.levels[group][sexAt] === s,
    );
    const total = sum(groups.map((group) => weights[group]));
    const mixture = groups.map((group) => ({
      profile: design.profiles[group],
      share: weights[group] / total,
    }));
    return tableFor(request.id, sex, mixture);
  });
  const byLevels = new Map<string, ClassTable>();
  const classes = (combinations.length > 1 ? combinations : []).map((codes, c) => {
    const described = describeClass(factors, codes);
    const own = sexes.map((sex, s) => {
      const levels = sexAt < 0 ? codes : codes.with(sexAt, s);
      const mixture = [{ profile: profileAt(factors, levels), share: 1 }];
      const built = tableFor(`${request.id}-${c + 1}`, sex, mixture, described.name);
      byLevels.set(String(levels), built);
      return built;
    });
    return { described, own };
  });

  const byGroup = design.levels.map(
    (levels) => byLevels.get(String(levels)) ?? overall[levels[0] ?? 0],
  );
  const tableOf = (record: number): ClassTable => byGroup[design.groups[record]];
  const checked = checkTables({ all, records, regression, ages, nations, tableOf });
  const tables = [...overall, ...classes.flatMap(({ own }) => own)].map((built) => ({
    ...built,
    table: { ...built.table, knownUntil: knownUntilOf(nationOf(built.sex).model, checked) },
  }));
  const mortalityOf = (className?: string): Mortality =>
    Object.fromEntries(
      tables
        .filter((own) => own.className === className)
        .map(({ sex, table }) => [KEYS[sex], table]),
    );
  const finished = classes.map(({ described }) => ({
    ...described,
    mortality: mortalityOf(described.name),
  }));
  checkClasses('classes', finished);
  const ofModels = [...nations.values()].flatMap(({ model }) => model.warnings);
  return {
    mortality: mortalityOf(),
    classes: finished,
    tables,
    regression,
    ages,
    actualToExpected: checked.actualToExpected,
    warnings: [...new Set([...regression.warnings, ...checked.warnings, ...ofModels])],
  };
}
