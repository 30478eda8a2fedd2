import { badField, DeskError } from '../common/errors';
import type { Range } from '../common/rules';

/** Death rates by consecutive whole age. The last one is 1, and closes the column. */
export interface RateColumn {
  /** The year of birth; null in a period table. */
  readonly generation: number | null;
  readonly firstAge: number;
  readonly qx: readonly number[];
}

/** How wrong the regression behind a table may be. */
export interface EstimationError {
  /** Names the regression. Tables with the same one have the same factors, and err together. */
  readonly fit: string;
  readonly firstAge: number;
  /**
   * For each independent standard normal factor, by age from `firstAge`: what it adds to ln mu.
   * Younger and older ages take the first and the last value.
   */
  readonly loadings: readonly (readonly number[])[];
}

/** A period table has one column. A generational table has one per year of birth, in order. */
export interface MortalityTable {
  readonly id: string;
  readonly columns: readonly RateColumn[];
  /** The last calendar year whose mortality it reflects, where that is known. */
  readonly knownUntil?: number;
  readonly estimationError?: EstimationError;
}

export function lastAge(column: RateColumn): number {
  return column.firstAge + column.qx.length - 1;
}

export function agesOf({ columns }: MortalityTable): Range {
  return {
    from: Math.min(...columns.map(({ firstAge }) => firstAge)),
    to: Math.max(...columns.map(lastAge)),
  };
}

/** Undefined for a period table. */
export function generationsOf({ columns }: MortalityTable): Range | undefined {
  const from = columns[0].generation;
  const to = columns[columns.length - 1].generation;
  return from === null || to === null ? undefined : { from, to };
}

export function columnFor(table: MortalityTable, birthYear: number | undefined): RateColumn {
  const generations = generationsOf(table);
  if (!generations) return table.columns[0];
  const covers = `table ${table.id} covers generations ${generations.from} to ${generations.to}`;
  if (birthYear === undefined) throw badField('birthYear', `is needed, since ${covers}.`);
  const column = table.columns.find(({ generation }) => generation === birthYear);
  if (column) return column;
  const gap = birthYear > generations.from && birthYear < generations.to ? ' without that one' : '';
  throw new DeskError(
    'OUTSIDE_TABLE',
    `born in ${birthYear}, but ${covers}${gap}. Check the birth date, or use a table that covers it.`,
  );
}

/** A generational table's rates in one calendar year, by the age reached in it. */
export function rateInYear(
  { columns }: MortalityTable,
  year: number,
): (age: number) => number | undefined {
  const byAge = new Map(columns.map((column) => [year - Number(column.generation), column]));
  return (age) => {
    const column = byAge.get(age);
    return column?.qx[age - column.firstAge];
  };
}
