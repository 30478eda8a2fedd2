import { invalidRows } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import type { Sex } from '../../core/survival/mortality';
import type { NumberedRow } from '../../core/survival/table-rows';
import type { Document } from '../document';
import { invalidFile } from '../source';
import { quoted } from '../tabular/words';
import { checkContentType, contentOfType } from './content-type';
import type { FoundRates, FoundScale, FoundTable, TableOptions } from './found-table';
import { foundInRows } from './rates';
import { scaleOfRows } from './scales';
import { sexesIn } from './vocabulary';
import { parseXtbml, type XmlTable, type Xtbml } from './xtbml-document';
import { ultimateTables } from './xtbml-select';

type ValueRow = NumberedRow & { readonly value: number };

const MAX_PART = 60;
const FACTORS = /\b(factors?|multipliers?|ratios?)\b/i;
const ACCIDENTS =
  /(?<!non.?|excluding |without |including |and )\baccident(al)? (deaths?|mortality)|\bADB\b/i;

/** A table's points by age and, if it has that axis, year. */
function rowsOf(name: string, { axes, points, problems }: XmlTable): ValueRow[] {
  const astray = points
    .filter(({ at }) => at.length !== axes.length)
    .map(({ line }) => ({
      line,
      message: 'the value is not on the axes that its table defines, so its age is not known.',
    }));
  if (problems.length + astray.length > 0) throw invalidRows(name, [...problems, ...astray]);
  const names = axes.map((axis) => axis.name);
  const [age, year] = [/age/, /year|generation|cohort/].map((axis) =>
    names.findIndex((found) => axis.test(found)),
  );
  if (age < 0 || axes.length > (year < 0 ? 1 : 2) || age === year) {
    throw invalidFile(
      name,
      `its axes are ${names.map(quoted).join(' and ') || 'missing'}. Choose a table by age, or by age and year.`,
    );
  }
  // Some files define their axes in one order and nest them in the other.
  const rows = points.map(({ line, at, value }) => ({
    line,
    age: Math.min(...at),
    generation: year < 0 ? undefined : Math.max(...at),
    value,
  }));
  const ages = [...new Set(rows.map((row) => row.age))].sort((a, b) => a - b);
  if (ages.length > 3 && ages[ages.length - 1] - ages[0] >= 3 * ages.length) {
    throw invalidFile(
      name,
      `it gives only some ages: ${ages.slice(0, 4).join(', ')} and so on. Choose a table with every age.`,
    );
  }
  return rows;
}

/** The French generational files hold survivors as a share of 1, where others hold death rates. */
function holdsSurvivors(rows: readonly ValueRow[]): boolean {
  const series = rows
    .filter(({ generation }) => generation === rows[0].generation)
    .sort((a, b) => a.age - b.age);
  const values = series.map(({ value }) => value).filter((value) => value > 0);
  return (
    values.length > 2 &&
    values[0] >= 0.5 &&
    values[0] > values[values.length - 1] &&
    values.every((value, i) => i === 0 || value <= values[i - 1])
  );
}

/** The row nearest to 65, if the values are all about 1, as neither rates nor survivors are. */
function multiplierIn(rows: readonly ValueRow[]): string | undefined {
  if (rows.length < 5 || !rows.every(({ value }) => value > 0.2 && value < 3)) return undefined;
  const { age, value } = rows.reduce((best, row) =>
    Math.abs(row.age - 65) < Math.abs(best.age - 65) ? row : best,
  );
  return `${value} at age ${age}`;
}

function readScale(name: string, file: Xtbml, table: XmlTable): FoundScale {
  const rows = rowsOf(name, table);
  const multiplier = multiplierIn(rows);
  if (multiplier && rows.some(({ value }) => value >= 0.5)) {
    throw invalidFile(
      name,
      `it holds multipliers or percentages, such as ${multiplier}. Choose a scale of yearly rates of improvement, as fractions.`,
    );
  }
  const texts = new Set([file.description, table.description, file.comments]);
  return { scale: scaleOfRows(name, rows), description: [...texts].join(' '), warnings: [] };
}

function readRates(name: string, file: Xtbml, table: XmlTable, options: TableOptions): FoundRates {
  const rows = rowsOf(name, table);
  const { title = name, description, comments } = file;
  // The file's description covers all its tables, so it is heeded only where there is one.
  const isAlone = file.tables.length === 1 || table.description === '';
  const said = `${title} ${isAlone ? description : ''} ${table.description}`;
  const multiplier = FACTORS.test(said) && multiplierIn(rows);
  if (multiplier) {
    throw invalidFile(
      name,
      `it holds factors, as its title says: ${multiplier} is no death rate. Choose the mortality table that they apply to.`,
    );
  }
  const { figuresAre } = options;
  const isSurvivors = figuresAre
    ? figuresAre === 'SURVIVORS'
    : rows.length > 0 && holdsSurvivors(rows);
  const years = rows.flatMap(({ generation }) => generation ?? []);
  const isByGeneration = options.yearsAre
    ? options.yearsAre === 'GENERATIONS'
    : isSurvivors ||
      /cohort|year of birth|birth year/i.test(`${said} ${description}`) ||
      table.axes.some((axis) => /generation|cohort|birth/.test(axis.name));
  const found = foundInRows(
    name,
    rows.map(({ value, ...row }) => ({ ...row, [isSurvivors ? 'lx' : 'qx']: value })),
    {
      hasUnit: false,
      ratesPer: options.ratesPer,
      isByCalendarYear: years.length > 0 && !isByGeneration,
    },
  );
  const warnings = present([
    ACCIDENTS.test(said) &&
      'Its title speaks of deaths by accident. Check that the rates are of deaths from all causes.',
    isSurvivors &&
      `The values are survivors, not death rates${years.length > 0 && isByGeneration ? ', and the years are years of birth' : ''}.`,
    /age nearest birthday|\bANB\b/i.test(`${said} ${description}`) &&
      'The table is by age nearest birthday, and each rate is applied from that exact age.',
    years.length === 0 &&
      /\bshift\b/i.test(comments) &&
      'Its publisher gives age shifts by generation, which are not applied. shiftTable applies them.',
  ]);
  return { ...found, warnings: [...warnings, ...found.warnings] };
}

/** From the first text that speaks of a sex. A blend, or a table of spouses, names one that is not its own. */
function sexIn(texts: readonly string[]): Sex | undefined {
  if (/%|blend|widow|wives|husband|spouse/i.test(texts.join(' '))) return undefined;
  const sexes = texts.map((text) => sexesIn(text.slice(0, 1000))).find(({ length }) => length > 0);
  return sexes?.length === 1 ? sexes[0] : undefined;
}

/** What each description has of its own, after the words that start them all. */
function partsOf(tables: readonly XmlTable[]): string[] {
  const lists = tables.map(
    ({ description }) =>
      description
        .slice(0, 1000)
        .replace(/\b(min|max)imum\b.*/i, '')
        .match(/[\p{L}\p{N}+]+/gu) ?? [],
  );
  const described = lists.filter((words) => words.length > 0);
  const shared = (described.at(0) ?? []).findIndex((word, i) =>
    described.some((words) => words[i] !== word || i === words.length - 1),
  );
  const parts = lists.map((words) => words.slice(Math.max(shared, 0)).join('-').slice(0, MAX_PART));
  return parts.map((part, i) =>
    part !== '' && parts.indexOf(part) === parts.lastIndexOf(part) ? part : String(i + 1),
  );
}

/** The tables or scales of a file in the Society of Actuaries' XML format. */
export function readXtbml(document: Document, options: TableOptions): FoundTable[] {
  const { name } = document;
  const file = parseXtbml(document);
  const { title = name, contentType } = file;
  const content = contentOfType(contentType, file.typeCode);
  checkContentType(name, contentType, file.typeCode);
  const isScale = options.figuresAre ? options.figuresAre === 'IMPROVEMENTS' : content === 'SCALE';
  const tables = ultimateTables(file.tables);
  if (tables.length === 0) {
    throw invalidFile(
      name,
      'it has no table by age besides any select ones, whose rates depend on the time since entry. Choose the file of its ultimate rates.',
    );
  }
  const warnings = present([
    tables.length < file.tables.length &&
      'This is a select table. Only its ultimate part was read, so rates do not depend on the time since entry.',
    content === 'UNKNOWN' &&
      !options.figuresAre &&
      `Its content type, ${quoted(contentType)}, is not known as one of mortality. Check that these are death rates.`,
  ]);
  const parts = partsOf(tables);
  return tables.map((table, i) => {
    const own = table.description || `table ${i + 1}`;
    return {
      part: parts[i],
      sex: sexIn([table.description, title, tables.length === 1 ? file.description : '']),
      keepsTitle: true,
      title: tables.length === 1 ? title : own.startsWith(title) ? own : `${title}, ${own}`,
      read() {
        const found = isScale
          ? readScale(name, file, table)
          : readRates(name, file, table, options);
        return { ...found, warnings: [...warnings, ...found.warnings] };
      },
    };
  });
}
