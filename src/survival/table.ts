import { badInput, DeskError } from '../common/errors';

/** Death rates by consecutive whole age. The last one is 1, and closes the column. */
export interface RateColumn {
  /** The year of birth; null in a period table. */
  readonly generation: number | null;
  readonly firstAge: number;
  readonly qx: readonly number[];
}

/** A period table has one column. A generational table has one per year of birth, in order. */
export interface MortalityTable {
  readonly id: string;
  readonly columns: readonly RateColumn[];
}

export function isGenerational(table: MortalityTable): boolean {
  return table.columns[0].generation !== null;
}

export function lastAge(column: RateColumn): number {
  return column.firstAge + column.qx.length - 1;
}

export function columnFor(table: MortalityTable, birthYear: number | undefined): RateColumn {
  const { id, columns } = table;
  if (!isGenerational(table)) return columns[0];
  const first = columns[0].generation;
  const last = columns[columns.length - 1].generation;
  const range = `generations ${first} to ${last}`;
  if (birthYear === undefined) {
    throw badInput(`birthYear is needed, since table ${id} covers ${range}.`);
  }
  const column = columns.find(({ generation }) => generation === birthYear);
  if (column) return column;
  const gap = birthYear > Number(first) && birthYear < Number(last) ? ' without that one' : '';
  throw new DeskError(
    'OUTSIDE_TABLE',
    `born in ${birthYear}, but table ${id} covers ${range}${gap}. ` +
      'Check the birth date, or use a table that covers it.',
  );
}
