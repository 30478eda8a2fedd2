import { DeskError, invalidRows, type RowProblem } from '../common/errors';
import { complaint, NOT_NEGATIVE, type Rule, WHOLE_AGE, YEAR } from '../common/rules';
import { lastAge, type MortalityTable, type RateColumn } from './table';

/** One cell of a table. Every row gives `qx`, or every row gives `lx`. */
export interface TableRow {
  readonly age: number;
  readonly generation?: number;
  readonly qx?: number;
  readonly lx?: number;
}

/** `line` is where messages say the row is. */
export type NumberedRow = TableRow & { readonly line: number };

type Measure = 'qx' | 'lx';

const PROBABILITY: Rule = {
  expected:
    'a probability from 0 to 1 (for rates per mille, say so in the heading or with ratesPer)',
  accepts: (x) => x >= 0 && x <= 1,
};
/** A table that closes sooner, or on a greater share of its lives, was probably cut short. */
const USUAL_CLOSING = { age: 105, survivors: 0.05 };
/** Before this age, a rate of 1 with others after it is a slip. */
const EARLIEST_CLOSING = 85;

function valueProblems(row: NumberedRow, measure: Measure, generational: boolean): RowProblem[] {
  const rules: [keyof TableRow, Rule][] = [
    ['age', WHOLE_AGE],
    [measure, measure === 'qx' ? PROBABILITY : NOT_NEGATIVE],
  ];
  if (generational) rules.push(['generation', YEAR]);
  return rules.flatMap(([column, rule]) => {
    const value = row[column];
    const problem = value === undefined ? 'is missing. Fill it in.' : complaint(value, rule);
    return problem ? [{ line: row.line, column, message: `${column} ${problem}` }] : [];
  });
}

function sequenceProblem(row: NumberedRow, before: NumberedRow): RowProblem | undefined {
  const { line, age } = row;
  if (age === before.age) {
    const message =
      `age ${age} is also on line ${before.line}. ` +
      'Keep one table a file, or add a generation column.';
    return { line, column: 'age', message };
  }
  if (age !== before.age + 1) {
    return { line, column: 'age', message: `age ${age} follows ${before.age}. Give every age.` };
  }
  if (Number(row.lx) > Number(before.lx)) {
    const message = `lx rises from ${before.lx} to ${row.lx} at age ${age}. Survivors never rise.`;
    return { line, column: 'lx', message };
  }
  if (before.qx === 1 && row.qx !== 1 && row.qx !== 0) {
    const message = `age ${age} follows a qx of 1, which closes the table. Correct one of the two.`;
    return { line, column: 'qx', message };
  }
  return undefined;
}

function ratesOf(rows: readonly TableRow[], measure: Measure): number[] {
  if (measure === 'lx') {
    const lx = rows.map((row) => Number(row.lx)).filter((survivors) => survivors > 0);
    return lx.map((survivors, i) => (survivors - (lx[i + 1] ?? 0)) / survivors);
  }
  const qx = rows.map((row) => Number(row.qx));
  const closing = qx.indexOf(1);
  // Those who survive the last rate given are the last survivors.
  return closing < 0 ? [...qx, 1] : qx.slice(0, closing + 1);
}

function byGeneration(rows: readonly NumberedRow[]): NumberedRow[][] {
  const groups = new Map<number | undefined, NumberedRow[]>();
  const sorted = rows.toSorted(
    (a, b) => (a.generation ?? 0) - (b.generation ?? 0) || a.age - b.age,
  );
  for (const row of sorted) {
    const group = groups.get(row.generation);
    if (group) group.push(row);
    // Published tables write lx = 0 for the ages before a generation's first.
    else if (row.lx !== 0) groups.set(row.generation, [row]);
  }
  return [...groups.values()];
}

/** A generation's rows, up to the rate of 1 that closes it at an old age. */
function upToClosing(group: readonly NumberedRow[]): readonly NumberedRow[] {
  const at = group.findIndex(({ age, qx }) => qx === 1 && age >= EARLIEST_CLOSING);
  // An age given twice is another table, which must not pass unseen.
  const isAlone = new Set(group.map(({ age }) => age)).size === group.length;
  return at < 0 || !isAlone ? group : group.slice(0, at + 1);
}

/** The first row whose rate is left unread because it follows a 1, and is no padding. */
export function rowAfterClosing(rows: readonly NumberedRow[]): NumberedRow | undefined {
  return byGeneration(rows)
    .flatMap((group) => group.slice(group.findIndex(({ qx }) => qx === 1) + 1 || group.length))
    .find(({ qx }) => qx !== 0 && qx !== 1);
}

/** `subject` is what messages call the rows, such as the name of their file. */
export function tableOfRows(
  id: string,
  rows: readonly NumberedRow[],
  subject: string,
): MortalityTable {
  const measure = rows.some((row) => row.qx !== undefined) ? 'qx' : 'lx';
  const generational = rows.some((row) => row.generation !== undefined);
  const badValues = rows.flatMap((row) => valueProblems(row, measure, generational));
  if (badValues.length > 0) throw invalidRows(subject, badValues);

  const groups = byGeneration(rows).map(upToClosing);
  const badOrder = groups.flatMap((group) =>
    group.slice(1).flatMap((row, i) => sequenceProblem(row, group[i]) ?? []),
  );
  if (badOrder.length > 0) throw invalidRows(subject, badOrder);
  if (groups.length === 0) {
    throw new DeskError('INVALID_FILE', `${subject} has no age with survivors. Give qx or lx.`);
  }
  const columns = groups.map((group): RateColumn => ({
    generation: group[0].generation ?? null,
    firstAge: group[0].age,
    qx: ratesOf(group, measure),
  }));
  return { id, columns };
}

/** Builds a table from rows of `qx` or `lx`, by age or by generation and age, in any order. */
export function mortalityTable(id: string, rows: readonly TableRow[]): MortalityTable {
  const numbered = rows.map((row, i) => ({ ...row, line: i + 1 }));
  return tableOfRows(id, numbered, `Table ${id}`);
}

const CLOSES = 'The table closes at age';

export const isClosingWarning = (warning: string): boolean => warning.startsWith(CLOSES);

/** Warnings about a valid table, which its user should read before pricing on it. */
export function tableWarnings(table: MortalityTable): string[] {
  // A generation that starts among centenarians has few years in which to die out.
  const isJudged = ({ firstAge }: RateColumn): boolean =>
    table.columns.length === 1 || firstAge < 100;
  const cut = table.columns.find(
    (column) =>
      lastAge(column) < USUAL_CLOSING.age ||
      (isJudged(column) &&
        column.qx.slice(0, -1).reduce((l, q) => l * (1 - q), 1) > USUAL_CLOSING.survivors),
  );
  if (!cut) return [];
  return [
    `${CLOSES} ${lastAge(cut)}: everybody alive then dies within the year. ` +
      'If it was cut short, annuities valued on it are too low.',
  ];
}
