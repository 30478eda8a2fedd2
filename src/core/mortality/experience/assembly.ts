import {
  checkedDate,
  daysInMonth,
  exactAge,
  packDate,
  type PackedDate,
  yearOf,
} from '../../common/dates';
import { badField, listSome, type RowProblem } from '../../common/errors';
import {
  clipRecord,
  type ExposureRecord,
  type ExposureRecords,
  recordAt,
  RecordsBuilder,
  requireDates,
} from './exposure-records';
import { findRepeats, mergePerson, NO_ID, type Rows } from './merging';

export type Merge = 'DUPLICATES' | 'LOOKALIKES' | 'CONTRACTS';

/** The days observed, both included. */
export interface Window {
  readonly from?: string;
  readonly to?: string;
}

/** What became of a file's good rows. */
export interface RowCounts {
  readonly rowCount: number;
  readonly duplicatesMerged: number;
  readonly contractsMerged: number;
  readonly zeroLengthStays: number;
  readonly outsideWindow: number;
}

export interface Assembly {
  readonly records: ExposureRecords;
  readonly counts: RowCounts;
  readonly problems: readonly RowProblem[];
  readonly warnings: readonly string[];
}

/** A life still observed past this age is more often a death that nobody reported. */
const IMPLAUSIBLE_AGE = 115;

function dayBefore(date: PackedDate): PackedDate {
  const [year, month] = [yearOf(date), Math.floor(date / 100) % 100];
  if (date % 100 > 1) return date - 1;
  return month === 1
    ? packDate(year - 1, 12, 31)
    : packDate(year, month - 1, daysInMonth(year, month - 1));
}

export function windowDates({ from, to }: Window): { first?: PackedDate; last?: PackedDate } {
  const first = from === undefined ? undefined : checkedDate('window.from', from);
  const last = to === undefined ? undefined : checkedDate('window.to', to);
  if (first && last && last < first)
    throw badField('window', `runs from ${from} back to ${to}. Swap from and to.`);
  return { first, last };
}

/** What cuts a record to its part inside the window. */
export function windowClip(window: Window): (record: ExposureRecord) => ExposureRecord | undefined {
  const { first, last } = windowDates(window);
  const eve = first && dayBefore(first);
  return (record) =>
    clipRecord(
      record,
      eve ? exactAge(record.birthDate, eve) : 0,
      last ? exactAge(record.birthDate, last) : Infinity,
    );
}

/** For each row, the next one of the same person, or 0 if it is the last. */
function chainPersons(persons: readonly number[], isLeftOut: Uint8Array): Int32Array {
  const next = new Int32Array(persons.length);
  const latest = new Int32Array(persons.reduce((most, id) => Math.max(most, id + 1), 0)).fill(-1);
  persons.forEach((person, i) => {
    if (person === NO_ID || isLeftOut[i]) return;
    if (latest[person] >= 0) next[latest[person]] = i;
    latest[person] = i;
  });
  return next;
}

/** A warning about some lines, if there are any. */
function about(lines: readonly number[], subject: string, advice: string): string[] {
  if (lines.length === 0) return [];
  return [`${subject}: ${lines.length} (line ${listSome(lines.map(String), 10)}). ${advice}`];
}

/** Merges what is asked, and keeps the time inside the window. Every row is accounted for. */
export function assembleRecords(rows: Rows, window: Window, merge: readonly Merge[]): Assembly {
  const { first, last } = windowDates(window);
  if (first || last) requireDates(rows.records, 'window selects days');
  const clip = windowClip(window);
  const mergesRepeats = merge.includes('DUPLICATES') || merge.includes('LOOKALIKES');
  const mergesContracts = merge.includes('CONTRACTS');
  const persons = rows.person.some((person) => person !== NO_ID) ? rows.person : rows.id;
  if (mergesContracts && persons.every((person) => person === NO_ID)) {
    throw badField(
      'merge',
      'has CONTRACTS, but no column tells whose they are. Add a column person or id.',
    );
  }
  const isRepeat = findRepeats(rows, merge.includes('LOOKALIKES'));
  const isDone = mergesRepeats ? isRepeat.slice() : new Uint8Array(isRepeat.length);
  const next = chainPersons(persons, mergesContracts ? isDone : isRepeat);

  const kept = new RecordsBuilder(rows.records.keptColumns);
  const problems: RowProblem[] = [];
  const [empty, emptyDeaths, tooOld]: number[][] = [[], [], []];
  let [contractsMerged, outsideWindow] = [0, 0];
  function keep(record: ExposureRecord, line: number): void {
    if (record.exitAge === record.entryAge)
      return void (record.died ? emptyDeaths : empty).push(line);
    const inside = clip(record);
    if (!inside) return void outsideWindow++;
    if (inside.exitAge > IMPLAUSIBLE_AGE) tooOld.push(line);
    kept.add(inside);
  }
  rows.line.forEach((line, i) => {
    if (isDone[i]) return;
    if (!mergesContracts || next[i] === 0) return keep(recordAt(rows.records, i), line);
    const indices = [i];
    for (let j = next[i]; j > 0; j = next[j]) indices.push(j);
    for (const j of indices) isDone[j] = 1;
    const person = mergePerson(rows, indices);
    for (const problem of person.problems) problems.push(problem);
    for (const record of person.records) keep(record, line);
    if (person.problems.length === 0) contractsMerged += indices.length - 1;
  });

  const repeats = rows.line.filter((_, i) => isRepeat[i]);
  const laterContracts = Array.from(next.filter((i) => i > 0).sort(), (i) => rows.line[i]);
  const warnings = [
    ...about(
      mergesRepeats ? [] : repeats,
      'Rows that repeat an earlier one exactly',
      `They count as other ${mergesContracts ? 'contracts, whose amounts add up' : 'lives'}. ` +
        'If they are not, import with merge: [DUPLICATES].',
    ),
    ...about(
      mergesContracts ? [] : laterContracts,
      'Rows with the id of an earlier one',
      'They count as other lives, which narrows intervals. To count each person once, import with merge: [CONTRACTS].',
    ),
    ...about(empty, 'Records that end as they start', 'They add no time at risk.'),
    ...about(
      emptyDeaths,
      'Deaths at the very entry',
      'They were never at risk, and are not counted. Check their entries.',
    ),
    ...about(
      tooOld,
      `Lives observed past age ${IMPLAUSIBLE_AGE}`,
      'Check for a wrong birth date, or a death that was never reported.',
    ),
  ];
  const counts = {
    rowCount: rows.line.length - problems.length,
    duplicatesMerged: mergesRepeats ? repeats.length : 0,
    contractsMerged,
    zeroLengthStays: empty.length + emptyDeaths.length,
    outsideWindow,
  };
  return { records: kept.build(rows.records.hasAmounts), counts, problems, warnings };
}
