import { badField, badInput } from '../common/errors';
import { check, checkLength, fraction, valuesOf, WHOLE_AGE, YEAR } from '../common/rules';
import { sum } from '../numerics/arrays';
import {
  agesOf,
  generationsOf,
  lastAge,
  type MortalityTable,
  type RateColumn,
  rateInYear,
} from './table';

// The rates of tables made from other tables. A closing 1 is a mark and no rate, so it is never mixed or multiplied.

/** The rates up to the first that reaches 1, or else with a 1 after them. */
function closed(rates: readonly number[]): number[] {
  const at = rates.findIndex((q) => q >= 1);
  return [...(at < 0 ? rates : rates.slice(0, at)), 1];
}

/** A period table gives its one column to every generation. */
function columnOf(table: MortalityTable, generation: number | null): RateColumn | undefined {
  return table.columns.find(
    (column) => column.generation === null || column.generation === generation,
  );
}

/** The generations of the first generational table, or else that of a period one. */
function generationsAmong(tables: readonly MortalityTable[]): (number | null)[] {
  const { columns } = tables.find((table) => generationsOf(table)) ?? tables[0];
  return columns.map(({ generation }) => generation);
}

function noCommonGeneration(tables: readonly MortalityTable[]): Error {
  const ids = tables.map(({ id }) => id).join(' and ');
  return badInput(
    `Tables ${ids} have no generation with the ages needed in common. Use tables that cover the same years of birth.`,
  );
}

function checkSpliceAge(younger: MortalityTable, older: MortalityTable, fromAge: number): void {
  check('fromAge', fromAge, WHOLE_AGE);
  const closing = ({ columns }: MortalityTable): number => Math.min(...columns.map(lastAge));
  const from = Math.max(agesOf(younger).from + 1, agesOf(older).from);
  const to = Math.min(closing(younger), closing(older) - 1);
  if (fromAge >= from && fromAge <= to) return;
  const span = (table: MortalityTable): string =>
    `table ${table.id} has rates for ages ${agesOf(table).from} to ${closing(table) - 1}`;
  const remedy =
    from <= to
      ? `Choose an age from ${from} to ${to}.`
      : 'They leave a gap, or younger and older are swapped.';
  throw badField('fromAge', `is ${fromAge}, but ${span(younger)}, and ${span(older)}. ${remedy}`);
}

/** A generation that `younger` lacks, or that `older` takes up after `fromAge`, has only the older ages. */
export function splicedColumns(
  younger: MortalityTable,
  older: MortalityTable,
  fromAge: number,
): RateColumn[] {
  checkSpliceAge(younger, older, fromAge);
  const columns = generationsAmong([older, younger]).map((generation) => {
    const [early, late] = [
      columnOf(younger, generation),
      columnOf(older, generation) as RateColumn,
    ];
    const start = Math.max(fromAge, late.firstAge);
    const qx = late.qx.slice(start - late.firstAge);
    if (!early || early.firstAge >= fromAge || start > fromAge)
      return { generation, firstAge: start, qx };
    const { firstAge } = early;
    return { generation, firstAge, qx: [...early.qx.slice(0, fromAge - firstAge), ...qx] };
  });
  if (columns.every(({ firstAge }) => firstAge >= fromAge))
    throw noCommonGeneration([younger, older]);
  return columns;
}

const FACTOR = fraction('from 0.1 to 5', (x) => x >= 0.1 && x <= 5);

export function multipliedColumns({ columns }: MortalityTable, factor: number): RateColumn[] {
  check('factor', factor, FACTOR);
  return columns.map((column) => ({
    ...column,
    qx: closed(column.qx.slice(0, -1).map((q) => q * factor)),
  }));
}

export interface Weighted<Table = MortalityTable> {
  readonly table: Table;
  readonly weight: number;
}

const WEIGHT = fraction('above 0 and below 1', (x) => x > 0 && x < 1);
/** Lets thirds be typed as 0.333333. */
const WEIGHT_ROUNDING = 1e-5;

/** The weighted mean of the rates, from the first age that all have. A table that has closed drops out. */
export function blendedColumns(parts: readonly Weighted[]): RateColumn[] {
  checkLength('parts', parts, 20, 2);
  parts.forEach(({ weight }, i) => check(`parts[${i}].weight`, weight, WEIGHT));
  const total = sum(parts.map(({ weight }) => weight));
  if (Math.abs(total - 1) > WEIGHT_ROUNDING) {
    throw badField(
      'parts',
      `has weights that add up to ${Number(total.toPrecision(10))}. Make them add up to 1.`,
    );
  }
  const tables = parts.map(({ table }) => table);
  const columns = generationsAmong(tables).flatMap((generation) => {
    const own = tables.flatMap((table) => columnOf(table, generation) ?? []);
    if (own.length < parts.length) return [];
    const firstAge = Math.max(...own.map((column) => column.firstAge));
    if (own.some((column) => lastAge(column) < firstAge)) return [];
    const rates = valuesOf({ from: firstAge, to: Math.max(...own.map(lastAge)) - 1 }).map((age) => {
      const weights = own.map((column, i) => (age < lastAge(column) ? parts[i].weight : 0));
      return (
        sum(own.map((column, i) => weights[i] * (column.qx[age - column.firstAge] ?? 0))) /
        sum(weights)
      );
    });
    return { generation, firstAge, qx: closed(rates) };
  });
  if (columns.length === 0) throw noCommonGeneration(tables);
  return columns;
}

/** The rates of one calendar year. */
export function columnOfYear(table: MortalityTable, year: number): RateColumn {
  check('year', year, YEAR);
  if (!generationsOf(table)) {
    throw badField('table', `: ${table.id} is a period table already. Give a generational one.`);
  }
  const rateAt = rateInYear(table, year);
  const ages = valuesOf(agesOf(table));
  const firstAge = ages.find((age) => Number(rateAt(age)) < 1);
  if (firstAge === undefined) {
    const from = Math.min(...table.columns.map((own) => Number(own.generation) + own.firstAge));
    throw badField(
      'year',
      `is ${year}, but table ${table.id} has no rate in that year. Its rates start in ${from}. Choose a year that it covers.`,
    );
  }
  const rates = ages.filter((age) => age >= firstAge).map((age) => rateAt(age) ?? 1);
  return { generation: null, firstAge, qx: closed(rates) };
}
