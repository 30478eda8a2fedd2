import { DeskError } from '../../core/common/errors';
import type { Range } from '../../core/common/rules';
import type { Sex } from '../../core/survival/mortality';
import {
  agesOfScale,
  type ImprovementScale,
  type ScaleConvention,
  yearsOfScale,
} from '../../core/survival/scale';
import { agesOf, generationsOf, lastAge, type MortalityTable } from '../../core/survival/table';
import type { Document } from '../document';
import { attempt } from './attempt';
import type { TableOptions, TableYears } from './found-table';
import { chosen, type Listed } from './listing';
import { listTables, nameOf, tableFile } from './table-file';

/** One table of a file, as it would be imported. */
export interface TablePreview {
  /** What `tables` takes, to import this one. */
  readonly key: string;
  /** The id that it takes if the whole file is imported. */
  readonly id: string;
  readonly name: string;
  readonly sheet?: string;
  readonly range?: string;
  readonly sex?: Sex;
  readonly isScale: boolean;
  readonly unit?: string;
  readonly ages?: Range;
  /** The file's own years, and what they are. */
  readonly years?: Range;
  readonly yearsAre?: TableYears;
  readonly scaleConvention?: ScaleConvention;
  /** The year of birth that `rates` and `lifeExpectancy` are for, in a generational table. */
  readonly generation?: number;
  /** Death rates as fractions; or, of a scale with no base table, the improvements of its last year. */
  readonly rates: readonly { readonly age: number; readonly value: number }[];
  /** The expected number of whole years, plus a half. */
  readonly lifeExpectancy?: { readonly age: number; readonly years: number };
  /** Why it cannot be imported with these options. */
  readonly problem?: string;
  readonly warnings: readonly string[];
}

export interface TablesPreview {
  readonly tables: readonly TablePreview[];
  readonly warnings: readonly string[];
}

const SHOWN_AGES = [40, 65, 80, 95];
const RETIREMENT = 65;
const SHOWN_GENERATION = 1960;

function samples(firstAge: number, values: readonly number[]): TablePreview['rates'] {
  const last = firstAge + values.length - 1;
  const usual = SHOWN_AGES.filter((age) => age >= firstAge && age <= last);
  const ages = usual.length > 1 ? usual : [...new Set([firstAge, ...usual, last])];
  return ages.map((age) => ({ age, value: values[age - firstAge] }));
}

function figuresOf(table: MortalityTable): Partial<TablePreview> {
  const gap = ({ generation }: { generation: number | null }): number =>
    Math.abs((generation ?? SHOWN_GENERATION) - SHOWN_GENERATION);
  const retiring = table.columns.filter(({ firstAge }) => firstAge <= RETIREMENT);
  const column = (retiring.length > 0 ? retiring : table.columns).reduce((best, one) =>
    gap(one) < gap(best) ? one : best,
  );
  const { firstAge, qx, generation } = column;
  const age = firstAge <= RETIREMENT && lastAge(column) > RETIREMENT ? RETIREMENT : firstAge;
  const years = qx.slice(age - firstAge).reduceRight((later, q) => (1 - q) * (1 + later), 0);
  return {
    ages: agesOf(table),
    generation: generation ?? undefined,
    rates: samples(firstAge, qx.length > 1 ? qx.slice(0, -1) : qx),
    lifeExpectancy: { age, years: years + 0.5 },
  };
}

function scaleFigures(scale: ImprovementScale): Partial<TablePreview> {
  const { firstAge, firstYear, rates } = scale;
  return {
    isScale: true,
    unit: 'improvement rates',
    ages: agesOfScale(scale),
    years: yearsOfScale(scale),
    yearsAre: firstYear === undefined ? undefined : 'CALENDAR_YEARS',
    rates: samples(
      firstAge,
      rates.map((byYear) => byYear[byYear.length - 1]),
    ),
  };
}

function previewOf(
  document: Document,
  { found, key, id }: Listed,
  options: TableOptions,
): TablePreview {
  const { sheet, range, sex, title, caption } = found;
  const name = nameOf({ ...found, title: title ?? caption }, id);
  const bare = { key, id, name, sheet, range, sex, isScale: false, rates: [], warnings: [] };
  const read = attempt(() => found.read());
  if (read instanceof DeskError) return { ...bare, problem: read.message };
  const generations = 'columns' in read ? generationsOf({ id, columns: read.columns }) : undefined;
  const years = 'columns' in read ? (read.years ?? generations) : undefined;
  const own: Partial<TablePreview> =
    'scale' in read
      ? scaleFigures(read.scale)
      : {
          ...figuresOf({ id, columns: read.columns }),
          unit: read.unit,
          years: years && { from: years.from, to: years.to },
          yearsAre: read.years?.are ?? (generations && 'GENERATIONS'),
        };
  const file = attempt(() => tableFile(document, found, read, id, options));
  if (file instanceof DeskError) return { ...bare, ...own, problem: file.message };
  const { table, scaleConvention, warnings } = file;
  return { ...bare, ...own, ...figuresOf(table), scaleConvention, warnings };
}

/** Describes every table of a file, or those asked for, even the ones that cannot be imported. */
export function previewTables(document: Document, options: TableOptions = {}): TablesPreview {
  const { tables, warnings } = listTables(document, options);
  const asked = options.tables ? chosen(document.name, tables, options.tables) : tables;
  return { tables: asked.map((one) => previewOf(document, one, options)), warnings };
}
