import { badInput, DeskError, listSome } from '../../core/common/errors';
import { checkOptional, type Rule } from '../../core/common/rules';
import { present } from '../../core/common/warning';
import type { Sex } from '../../core/survival/mortality';
import { implausibility, shapeWarnings } from '../../core/survival/plausibility';
import type { ScaleConvention } from '../../core/survival/scale';
import type { MortalityTable } from '../../core/survival/table';
import { tableWarnings } from '../../core/survival/table-rows';
import type { Document } from '../document';
import { invalidFile, stemOf } from '../source';
import { quoted } from '../tabular/words';
import { attempt } from './attempt';
import type { FoundRates, FoundScale, FoundTable, TableOptions } from './found-table';
import { chosen, HOW_TO_CHOOSE, keysOf, type Listed, listed } from './listing';
import { applyScale } from './scales';
import { findTables } from './search';
import { sexesIn } from './vocabulary';

export interface TableFile {
  readonly table: MortalityTable;
  readonly name: string;
  /** Where the file says it. `UNKNOWN` is both sexes together. */
  readonly sex?: Sex;
  /** Its titles and headings in the file, where they are not its name. */
  readonly caption?: string;
  /** How its improvement scale was applied, if it has one. */
  readonly scaleConvention?: ScaleConvention;
  /** The year from which it was applied. */
  readonly baseYear?: number;
  readonly warnings: readonly string[];
}

const POWER_OF_TEN: Rule = {
  expected: '1, 100, 1000, 10000 or 100000',
  accepts: (x) => [1, 100, 1000, 10_000, 100_000].includes(x),
};
const MAX_TABLES = 200;
const MAX_LISTED = 2000;

/** Lists a file's tables, with the sheets in which none was found. */
export function listTables(
  document: Document,
  options: TableOptions,
): { tables: Listed[]; warnings: string[] } {
  checkOptional('ratesPer', options.ratesPer, POWER_OF_TEN);
  const { tables, unread } = findTables(document, options);
  if (tables.length > MAX_LISTED) {
    throw invalidFile(
      document.name,
      `it has ${tables.length} tables, and at most ${MAX_LISTED} can be listed. Give a sheet or a range.`,
    );
  }
  return {
    tables: listed(tables, stemOf(document.name), options.id),
    warnings: present([
      unread.length > 0 && `No table was found in the sheet ${listSome(unread.map(quoted), 10)}.`,
    ]),
  };
}

/** Quotes tell a table's sex by its name. */
export function nameOf({ title, sex, keepsTitle }: FoundTable, id: string): string {
  const name = title?.slice(0, 200) ?? id;
  const who = sex === 'MALE' ? 'men' : sex === 'FEMALE' ? 'women' : undefined;
  const isSaid = /(?<![a-z])(TG[HF]|(wo)?men|(fe)?males?|[hf][eo]mmes)(?![a-z])/i.test(name);
  return who && !isSaid && !keepsTitle ? `${name} (${who})` : name;
}

export const placeIn = ({ name }: Document, { sheet }: FoundTable): string =>
  sheet === undefined ? name : `${name}, sheet "${sheet}"`;

export function checkTableCount({ name }: Document, asked: readonly Listed[]): void {
  if (asked.length <= MAX_TABLES) return;
  throw invalidFile(
    name,
    `it has ${asked.length} tables, and 1 to ${MAX_TABLES} can be read at once. Choose some ${HOW_TO_CHOOSE}`,
  );
}

/** Applies a scale, and checks that the rates can be human mortality. */
export function tableFile(
  document: Document,
  found: FoundTable,
  read: FoundRates | FoundScale,
  id: string,
  options: TableOptions,
): TableFile {
  const { caption } = found;
  const place = placeIn(document, found);
  if ('scale' in read) {
    const title = nameOf({ ...found, title: found.title ?? caption }, document.name);
    const { table, title: name, ...applied } = applyScale(place, title, read, options);
    const sexes = sexesIn(name);
    return {
      table: { ...table, id },
      name: name.slice(0, 200),
      sex: sexes.length === 1 ? sexes[0] : undefined,
      ...applied,
    };
  }
  if (options.baseTable || options.baseYear !== undefined || options.scaleConvention) {
    throw badInput(
      `${place} holds ${read.unit}, not an improvement scale. Leave out baseTable, baseYear and scaleConvention.`,
      'baseTable',
    );
  }
  const table = { id, columns: read.columns };
  const cause = implausibility(table);
  if (cause) throw invalidFile(place, cause);
  const warnings = [...read.warnings, ...shapeWarnings(table), ...tableWarnings(table)];
  return { table, name: nameOf(found, id), sex: found.sex, caption, warnings };
}

/** Says which of several tables stopped the import, and how to take the others. */
function refusal(
  fileName: string,
  failed: readonly (Listed & { error: DeskError })[],
  all: readonly Listed[],
): DeskError {
  const [{ error, key }] = failed;
  const others = all.filter(({ number }) => !failed.some((one) => one.number === number));
  const isCommon =
    others.length === 0 && failed.every((one) => one.error.message === error.message);
  if (isCommon) return error;
  // A workbook may be as its publisher made it, with working sheets among its tables.
  const message =
    others.length > 0
      ? `${fileName} seems to hold ${all.length} tables, but ${keysOf(failed, 5)} cannot be imported. ` +
        `Take some of the others, ${keysOf(others)}, ${HOW_TO_CHOOSE}\nOf ${quoted(key)}: ${error.message}`
      : `${error.message}\nThis is ${quoted(key)}, the first of ${all.length} tables.`;
  return new DeskError(error.code, message, error.problems, error.inputPath);
}

/** Reads the tables asked for, or else all of them. If one cannot be read, none is. */
export function readTables(document: Document, options: TableOptions = {}): TableFile[] {
  const { name } = document;
  const { id, tables: wanted, baseTable } = options;
  const { tables: all, warnings: unread } = listTables(document, options);
  const asked = wanted ? chosen(name, all, wanted) : all;
  checkTableCount(document, asked);
  const read = asked.map((one) => ({ ...one, content: attempt(() => one.found.read()) }));
  // A file of tables and scales gives its scales if there is a base table, and its tables otherwise.
  const scales = read.filter(({ content }) => 'scale' in content);
  const isMixed = !wanted && scales.length > 0 && read.some(({ content }) => 'columns' in content);
  const taken = isMixed
    ? read.filter(({ content }) => !((baseTable ? 'columns' : 'scale') in content))
    : read;
  if (baseTable && !wanted && scales.length > 1) {
    throw badInput(
      `${name} holds ${scales.length} improvement scales: ${keysOf(scales)}. Choose the one for ${baseTable.table.id} ${HOW_TO_CHOOSE}`,
      'tables',
    );
  }
  const idOf = (one: Listed): string =>
    !wanted || id === undefined ? one.id : taken.length === 1 ? id : `${id}-${one.key}`;
  const results = taken.map((one) => {
    const { found, content } = one;
    const own = isMixed && baseTable ? (id ?? one.id) : idOf(one);
    return content instanceof DeskError
      ? content
      : attempt(() => tableFile(document, found, content, own, options));
  });
  const failed = results.flatMap((error, i) =>
    error instanceof DeskError ? { ...taken[i], error } : [],
  );
  if (failed.length > 0)
    throw failed.length === taken.length && wanted ? failed[0].error : refusal(name, failed, all);

  const warnings = wanted
    ? []
    : present([
        ...unread,
        isMixed &&
          !baseTable &&
          `The improvement scales ${keysOf(scales, 5)} were not applied. To apply one, import the file again with baseTable (--base-table).`,
        id !== undefined &&
          !baseTable &&
          taken[0].isBySheet &&
          `The tables of a workbook take their sheets' names, so the id ${quoted(id)} was not used. To start their ids with it, give tables: ["all"] (--table all).`,
      ]);
  return results.flatMap((file) =>
    file instanceof DeskError ? [] : { ...file, warnings: [...file.warnings, ...warnings] },
  );
}
