import { at, badField, DeskError } from '../common/errors';
import { check, checkOptional, fraction, type Rule, WHOLE_AGE, wholeNumber } from '../common/rules';
import { tabulate } from '../numerics/arrays';
import { interpolate } from '../numerics/interpolation';
import { columnFor, lastAge, type MortalityTable, type RateColumn } from './table';

/** The order is part of the store's format: a portfolio keeps a sex as its index here. */
export const SEXES = ['UNKNOWN', 'MALE', 'FEMALE'] as const;
export type Sex = (typeof SEXES)[number];

export interface AgeValue {
  readonly age: number;
  readonly value: number;
}

/** Tables and their adjustments. A life uses the table of its sex if given, otherwise `table`. */
export interface Mortality<Table = MortalityTable> {
  readonly table?: Table;
  readonly male?: Table;
  readonly female?: Table;
  /** Turns q into q (1 - abatement). A negative one is a loading. */
  readonly abatement?: number;
  /** Further abatements: linear between the ages given, flat outside them. */
  readonly abatementByAge?: readonly AgeValue[];
  /** Each takes the place of `abatementByAge` for one sex. */
  readonly maleAbatementByAge?: readonly AgeValue[];
  readonly femaleAbatementByAge?: readonly AgeValue[];
  /** -5 reads the table five years younger, in the same generation. */
  readonly ageShift?: number;
}

/** The last calendar year that all their tables reflect, among those that say. */
export function earliestKnown(...mortalities: Mortality[]): number | undefined {
  const years = mortalities
    .flatMap(({ table, male, female }) => [table, male, female])
    .flatMap((own) => own?.knownUntil ?? []);
  return years.length > 0 ? Math.min(...years) : undefined;
}

/** The lives that read the same rates of a table. `age` is in whole years. */
export interface Cohort {
  readonly sex: Sex;
  readonly birthYear?: number;
  readonly age: number;
}

export const ABATEMENT = fraction('above -10 and below 1', (x) => x > -10 && x < 1);

export function checkByAge(name: string, points: readonly AgeValue[], rule: Rule): void {
  const seen = new Set<number>();
  points.forEach(({ age, value }, i) => {
    check(`${name}[${i}].age`, age, WHOLE_AGE);
    check(`${name}[${i}].value`, value, rule);
    if (seen.has(age)) throw badField(name, `gives age ${age} twice. Keep one.`);
    seen.add(age);
  });
}

/** Linear between the ages given, level outside them, and 0 if there are none. */
export function byAge(points: readonly AgeValue[]): (age: number) => number {
  const inOrder = points.map(({ age, value }) => ({ x: age, y: value })).sort((a, b) => a.x - b.x);
  return (age) => interpolate(inOrder, age);
}

export function abatementsByAge(mortality: Mortality<unknown>, sex: Sex): readonly AgeValue[] {
  const { maleAbatementByAge: MALE, femaleAbatementByAge: FEMALE, abatementByAge } = mortality;
  return { MALE, FEMALE, UNKNOWN: undefined }[sex] ?? abatementByAge ?? [];
}

export function checkMortality(name: string, mortality: Mortality): void {
  if (!mortality.table && !mortality.male && !mortality.female) {
    throw badField(name, `names no table. Give table, or male and female.`);
  }
  for (const key of ['table', 'male', 'female'] as const) {
    if (mortality[key] && !mortality[key].columns) {
      throw badField(
        `${name}.${key}`,
        `is not a table. Get one from builtInTable or mortalityTable.`,
      );
    }
  }
  checkOptional(`${name}.abatement`, mortality.abatement, ABATEMENT);
  checkOptional(`${name}.ageShift`, mortality.ageShift, wholeNumber(-50, 50));
  for (const key of ['abatementByAge', 'maleAbatementByAge', 'femaleAbatementByAge'] as const) {
    checkByAge(`${name}.${key}`, mortality[key] ?? [], ABATEMENT);
  }
}

/** Lowers every rate by a further share. Abatements compound. */
export function abate(mortality: Mortality, abatement: number): Mortality {
  const current = mortality.abatement ?? 0;
  return { ...mortality, abatement: current + abatement - current * abatement };
}

type TableKey = 'table' | 'male' | 'female';

function keyFor(mortality: Mortality, sex: Sex): TableKey {
  const own = sex === 'MALE' ? 'male' : sex === 'FEMALE' ? 'female' : 'table';
  return mortality[own] || !mortality.table ? own : 'table';
}

export function tableOfSex(mortality: Mortality, sex: Sex): MortalityTable | undefined {
  return mortality[keyFor(mortality, sex)];
}

function tableFor(mortality: Mortality, key: TableKey, sex: Sex): MortalityTable {
  const table = mortality[key];
  if (table) return table;
  const remedy = sex === 'UNKNOWN' ? 'Give the sex, or add' : `Add "${sex.toLowerCase()}" or`;
  throw new DeskError(
    'OUTSIDE_TABLE',
    `the sex is ${sex.toLowerCase()}, and the mortality has no table for it. ` +
      `${remedy} "table" to the mortality.`,
  );
}

function coveringColumn(mortality: Mortality, key: TableKey, cohort: Cohort): RateColumn {
  const { sex, birthYear, age } = cohort;
  const table = tableFor(mortality, key, sex);
  const column = columnFor(table, birthYear);
  const tableAge = age + (mortality.ageShift ?? 0);
  if (tableAge >= column.firstAge && tableAge <= lastAge(column)) return column;
  const shifted = tableAge === age ? '' : ` (${tableAge} after the age shift)`;
  const generation = column.generation === null ? '' : ` for generation ${column.generation}`;
  throw new DeskError(
    'OUTSIDE_TABLE',
    `aged ${age}${shifted}, but table ${table.id} covers ages ${column.firstAge} to ` +
      `${lastAge(column)}${generation}. Check the age, or use a table that covers it.`,
  );
}

/** The cohort's adjusted q for each year of age from its current one, up to the closing q = 1. */
export function deathRates(mortality: Mortality, cohort: Cohort, years = Infinity): Float64Array {
  const key = keyFor(mortality, cohort.sex);
  const { qx, firstAge } = at({ input: key }, () => coveringColumn(mortality, key, cohort));
  const start = cohort.age + (mortality.ageShift ?? 0) - firstAge;
  const kept = 1 - (mortality.abatement ?? 0);
  const abatementAt = byAge(abatementsByAge(mortality, cohort.sex));
  return tabulate(Math.min(qx.length - start, years), (j) =>
    start + j === qx.length - 1
      ? 1
      : Math.min(qx[start + j] * kept * (1 - abatementAt(cohort.age + j)), 1),
  );
}

export function deathRate(mortality: Mortality, cohort: Cohort): number {
  return deathRates(mortality, cohort, 1)[0];
}
