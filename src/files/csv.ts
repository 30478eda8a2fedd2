import { closest, distance } from 'fastest-levenshtein';
import Papa from 'papaparse';
import { describeProblem, DeskError, listSome, type RowProblem } from '../common/errors';
import { complaint, PLAIN_NUMBER, type Rule } from '../common/rules';
import { countLines, invalidFile, type TextFile } from './text';

/** The columns that one kind of file may have. */
export interface Layout<Name extends string> {
  readonly columns: readonly Name[];
  /** Each entry lists columns of which at least one must be present. */
  readonly required: readonly (readonly Name[])[];
}

/** A file with this many faults is the wrong file, not one with rows to skip. */
const MAX_PROBLEMS = 100_000;
const DELIMITERS = [',', ';', '\t', '|'];

/** "Birth date", "birthDate" and "birth_date" are one heading. */
const simplify = (heading: string): string => heading.toLowerCase().replace(/[\s_-]/g, '');

function headerLine(text: string): string {
  return /^.*[^\s,;|"].*$/m.exec(text.slice(0, 100_000))?.[0] ?? '';
}

function delimiterOf(text: string): string {
  const header = headerLine(text);
  const fields = (delimiter: string): number => header.split(delimiter).length;
  return DELIMITERS.reduce((best, delimiter) =>
    fields(delimiter) > fields(best) ? delimiter : best,
  );
}

export function hasColumn({ text }: TextFile, name: string): boolean {
  const [headings = []] = Papa.parse<string[]>(headerLine(text), {
    delimiter: delimiterOf(text),
  }).data;
  return headings.map(simplify).includes(simplify(name));
}

/** The row being read. Each fault found through it is noted with its line and column. */
export class Row<Name extends string> {
  readonly problems: RowProblem[] = [];
  line = 0;
  private cells: readonly string[] = [];
  private problemsBefore = 0;

  constructor(
    private readonly positions: ReadonlyMap<Name, number>,
    readonly delimiter: string,
  ) {}

  moveTo(line: number, cells: readonly string[]): void {
    this.line = line;
    this.cells = cells;
    this.problemsBefore = this.problems.length;
  }

  get isValid(): boolean {
    return this.problems.length === this.problemsBefore;
  }

  /** Notes a fault. The message follows the column's name, if there is one. */
  reject(column: Name | undefined, message: string): undefined {
    const { line } = this;
    this.problems.push(
      column ? { line, column, message: `${column} ${message}` } : { line, message },
    );
    return undefined;
  }

  hasColumn(column: Name): boolean {
    return this.positions.has(column);
  }

  /** Undefined for an empty cell, or a column that the file lacks. */
  text(column: Name): string | undefined {
    const position = this.positions.get(column);
    return (position !== undefined && this.cells[position].trim()) || undefined;
  }

  require(...columns: readonly Name[]): void {
    for (const column of columns) {
      if (this.text(column) === undefined) this.reject(column, 'is empty. Fill it in.');
    }
  }

  number(column: Name, rule?: Rule): number | undefined {
    return this.parseNumber(column, this.text(column), rule);
  }

  /** The last age of a table or a population may be open, as in "110+". */
  age(column: Name, rule?: Rule): number | undefined {
    return this.parseNumber(column, this.text(column)?.replace(/(?<=\d)\+$/, ''), rule);
  }

  private parseNumber(column: Name, text: string | undefined, rule?: Rule): number | undefined {
    if (text === undefined) return undefined;
    if (!PLAIN_NUMBER.test(text)) {
      return this.reject(
        column,
        `is "${text.slice(0, 60)}", but must be a plain number such as 1234.56: ` +
          'a decimal point, and no unit or thousands separator.',
      );
    }
    const problem = rule && complaint(Number(text), rule);
    return problem ? this.reject(column, problem) : Number(text);
  }

  /** An amount or a count, which is large enough to have been written with thousands apart. */
  quantity(column: Name, rule?: Rule): number | undefined {
    const text = this.text(column);
    // Semicolons come from countries where 1.234 is over a thousand.
    if (this.delimiter === ';' && text !== undefined && /^[1-9]\d{0,2}\.\d{3}$/.test(text)) {
      return this.reject(
        column,
        `is "${text}", which is ambiguous in a file with semicolons. ` +
          `Write ${text.replace('.', '')} or ${text}0.`,
      );
    }
    return this.parseNumber(column, text, rule);
  }

  /** `choices` has its keys in lower case. */
  choice<Value>(column: Name, choices: ReadonlyMap<string, Value>): Value | undefined {
    const text = this.text(column);
    if (text === undefined) return undefined;
    return (
      choices.get(text.toLowerCase()) ??
      this.reject(
        column,
        `is "${text.slice(0, 60)}", but must be one of ${[...choices.keys()].join(', ')}.`,
      )
    );
  }
}

function unknownColumn(heading: string, absent: readonly string[]): string {
  const nearest = absent.length > 0 ? closest(heading.toLowerCase(), absent) : '';
  const isNear =
    nearest !== '' && distance(simplify(heading), simplify(nearest)) <= nearest.length / 3;
  return `Column "${heading}" is not known and was not read.${isNear ? ` Did you mean ${nearest}?` : ''}`;
}

function readHeader<Name extends string>(
  file: TextFile,
  line: number,
  headings: readonly string[],
  layout: Layout<Name>,
): { positions: Map<Name, number>; warnings: string[] } {
  const positions = new Map<Name, number>();
  const unknown: string[] = [];
  headings.forEach((heading, position) => {
    const name = layout.columns.find((column) => simplify(column) === simplify(heading));
    if (name && positions.has(name)) {
      throw invalidFile(file.name, `line ${line} names the column ${name} twice. Remove one.`);
    }
    if (name) positions.set(name, position);
    else if (heading !== '') unknown.push(heading);
  });
  const missing = layout.required.filter((names) => !names.some((name) => positions.has(name)));
  if (missing.length > 0) {
    const found = headings.map((heading) => `"${heading.slice(0, 40)}"`);
    throw invalidFile(
      file.name,
      `there is no column ${missing.map((names) => names.join(' or ')).join(', and no ')}. ` +
        `Line ${line} was read as the header, and has ${listSome(found, 20)}. ` +
        'Rename the columns, and remove any title above them.',
    );
  }
  const absent = layout.columns.filter((name) => !positions.has(name));
  return { positions, warnings: unknown.map((heading) => unknownColumn(heading, absent)) };
}

/** Calls `visit` with each record that is not blank, and the line on which it starts. */
function forEachRecord(
  file: TextFile,
  delimiter: string,
  visit: (cells: string[], line: number) => void,
): void {
  let line = 1;
  let cursor = 0;
  Papa.parse<string[]>(file.text, {
    delimiter,
    newline: '\n',
    // The fast mode would first split the whole file into lines.
    fastMode: false,
    step({ data, errors, meta }) {
      // A stray quote swallows the rows after it, so this is no row to skip.
      if (errors.length > 0) {
        throw invalidFile(file.name, `line ${line} has an unmatched quote. Close or remove it.`);
      }
      if (data.some((cell) => cell.trim() !== '')) visit(data, line);
      line += countLines(file.text, cursor, meta.cursor);
      cursor = meta.cursor;
    },
  });
}

export interface CsvReport {
  readonly problems: readonly RowProblem[];
  readonly warnings: readonly string[];
}

/** Calls `visit` with each row that has the header's number of fields, and reports the others. */
export function readCsv<Name extends string>(
  file: TextFile,
  layout: Layout<Name>,
  visit: (row: Row<Name>) => void,
): CsvReport {
  const delimiter = delimiterOf(file.text);
  let row: Row<Name> | undefined;
  let headings: string[] = [];
  let headless: number[] = [];
  let warnings: string[] = [];

  forEachRecord(file, delimiter, (cells, line) => {
    if (!row) {
      headings = cells.map((cell) => cell.trim());
      headless = [...headings.keys()].filter((position) => headings[position] === '');
      const header = readHeader(file, line, headings, layout);
      warnings = header.warnings;
      row = new Row(header.positions, delimiter);
      return;
    }
    row.moveTo(line, cells);
    if (cells.length !== headings.length) {
      row.reject(
        undefined,
        `the row has ${cells.length} fields, but the header has ${headings.length}. ` +
          'Look for a missing field, or a separator inside a value.',
      );
    } else {
      const stray = headless.find((position) => cells[position].trim() !== '');
      const unnamed = stray !== undefined && `Column ${stray + 1} has no heading and was not read.`;
      if (unnamed && !warnings.includes(unnamed)) warnings.push(unnamed);
      visit(row);
    }
    if (row.problems.length > MAX_PROBLEMS) {
      throw new DeskError(
        'INVALID_ROWS',
        `${file.name} has more than ${MAX_PROBLEMS} faults, so it was not read to its end. ` +
          `The first is on ${describeProblem(row.problems[0])}`,
        row.problems.slice(0, 1000),
      );
    }
  });
  if (!row?.line)
    throw invalidFile(file.name, 'there is no row under the header. Check the export.');
  return { problems: row.problems, warnings };
}
