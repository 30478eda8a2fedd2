import { checkedDate } from '../../core/common/dates';
import { badField, invalidRows, type RowProblem } from '../../core/common/errors';
import { AMOUNT } from '../../core/common/rules';
import { present } from '../../core/common/warning';
import {
  assembleRecords,
  type Merge,
  type RowCounts,
  type Window,
  windowClip,
  windowDates,
} from '../../core/mortality/experience/assembly';
import {
  type ExposureRecords,
  RecordsBuilder,
} from '../../core/mortality/experience/exposure-records';
import { NO_ID } from '../../core/mortality/experience/merging';
import { SEXES } from '../../core/survival/mortality';
import { type AgeBasis, packedDay } from '../births';
import type { Document } from '../document';
import { SEX_WORDS } from '../person-columns';
import type { InvalidRows } from '../portfolio/portfolio-file';
import { invalidFile } from '../source';
import { findHeader } from '../tabular/header';
import { type Reading, readRows } from '../tabular/read-rows';
import { EntryAges } from './entry-ages';
import { Causes } from './experience-causes';
import { BY_AGES, BY_DATES, BY_ENTRY_AGE, type ExperienceColumn } from './experience-layout';
import { spanByAges, spanByDates } from './experience-spans';
import { KeptColumns } from './kept-columns';

export interface ExperienceOptions {
  readonly invalidRows: InvalidRows;
  readonly window?: Window;
  readonly merge?: readonly Merge[];
  /** The exit causes that mean death, in place of the usual ones. */
  readonly deathCodes?: readonly string[];
  /** For a file of ages with no date: when the lives had their entry ages. */
  readonly entryDate?: string;
  /** For an age at entry with a date of exit. Default: last birthday if all are whole, else exact. */
  readonly ageBasis?: AgeBasis;
  /** The headings of other columns to keep, as rating factors. */
  readonly keepColumns?: readonly string[];
}

export interface ExperienceFile {
  readonly records: ExposureRecords;
  readonly counts: RowCounts;
  readonly skipped: readonly RowProblem[];
  readonly warnings: readonly string[];
  /** The one of `warnings` that says how numeric exit codes were guessed, if they were. */
  readonly codeGuess?: string;
  readonly reading: Reading;
}

/** Gives each distinct text a number. */
function numbering(): (text: string | undefined) => number {
  const numbers = new Map<string, number>();
  return (text) => {
    if (text === undefined) return NO_ID;
    const known = numbers.get(text);
    if (known === undefined) numbers.set(text, numbers.size);
    return known ?? numbers.size - 1;
  };
}

/** Dates are read where the file has both. */
function layoutOf(document: Document, kept: KeptColumns) {
  const [dates, ages, mixed] = [BY_DATES, BY_AGES, BY_ENTRY_AGE].map((layout) =>
    findHeader(document, kept.addedTo(layout), true),
  );
  const hasExitAges = mixed.matches.some(({ name }) => name === 'exit_age');
  const least = Math.min(dates.missing.length, ages.missing.length);
  if (!hasExitAges && mixed.missing.length < least) return BY_ENTRY_AGE;
  const isByAges =
    dates.missing.length > 0 && ages.matches.some(({ name }) => name.endsWith('_age'));
  return isByAges && ages.missing.length <= dates.missing.length ? BY_AGES : BY_DATES;
}

export function readExperience(document: Document, options: ExperienceOptions): ExperienceFile {
  const { window = {}, merge = [] } = options;
  const today = packedDay(Date.now());
  const { last } = windowDates(window);
  if (last !== undefined && last > today) {
    throw badField(
      'window.to',
      `is ${window.to}, in the future. Give the last day for which deaths are known.`,
    );
  }
  const entryDate =
    options.entryDate === undefined ? undefined : checkedDate('entryDate', options.entryDate);
  const kept = new KeptColumns(document, options.keepColumns);
  const layout = layoutOf(kept.document, kept);
  const entryAges = layout === BY_ENTRY_AGE ? new EntryAges(options.ageBasis) : undefined;
  const causes = new Causes(options.deathCodes);
  const clip = windowClip(window);
  const builder = new RecordsBuilder(kept.columns);
  const [line, id, person]: number[][] = [[], [], []];
  const [idOf, personOf] = [numbering(), numbering()];
  let hasFractions = layout !== BY_AGES;
  const report = readRows(kept.document, kept.addedTo(layout), (row) => {
    const sex = SEXES.indexOf(row.choice('sex', SEX_WORDS) ?? 'UNKNOWN');
    if (row.hasColumn('amount')) row.require('amount');
    const amount = row.number('amount', AMOUNT) ?? 0;
    const span =
      layout === BY_AGES
        ? spanByAges(row, causes, entryDate)
        : spanByDates(row, causes, last, today, entryAges);
    if (!span) return;
    const { entryAge, exitAge, birthDate, died } = span;
    hasFractions ||= !Number.isInteger(exitAge);
    const record = { entryAge, exitAge, birthDate, died, sex, amount, kept: kept.read(row) };
    builder.add(record);
    const inside = causes.isGuessed && clip(record);
    if (inside) causes.observe(row, inside, inside.exitAge === exitAge);
    line.push(row.line);
    id.push(idOf(row.text('id')));
    person.push(personOf(row.text('person')));
  });
  if (entryAges?.areExact) return readExperience(document, { ...options, ageBasis: 'EXACT' });
  const { place, reading } = report;
  const has = (name: ExperienceColumn): boolean =>
    reading.columns.some(({ column }) => column === name);
  if (entryDate && (has('birth_date') || has('birth_year') || has('entry_date'))) {
    throw badField(
      'entryDate',
      `is for files of ages alone, but ${place} has dates. Leave it out.`,
    );
  }

  causes.checkGuess(place);

  const rows = kept.described(builder.build(has('amount')));
  const assembly =
    line.length > 0
      ? assembleRecords({ records: rows, line, id, person }, window, merge)
      : undefined;
  const skipped = [...report.problems, ...(assembly?.problems ?? [])].sort(
    (a, b) => a.line - b.line,
  );
  if (skipped.length > 0 && options.invalidRows === 'ABORT') {
    throw invalidRows(
      place,
      skipped,
      ' Nothing was imported. Correct them, or ask to skip them (invalidRows: SKIP).',
    );
  }
  if (!assembly?.counts.rowCount) throw invalidRows(place, skipped, ' No valid row is left.');
  const { records, counts } = assembly;
  if (records.size === 0) {
    throw invalidFile(
      place,
      'no life spends any time at risk. Check the window, and the entries and exits.',
    );
  }
  const warnings = present([
    ...report.warnings,
    causes.warning(),
    entryAges?.warning,
    layout === BY_AGES &&
      options.ageBasis === 'LAST_BIRTHDAY' &&
      'ageBasis was not used, since ages at entry and at exit are read as exact.',
    has('birth_year') && 'Only years of birth are given, so lives are taken as born on 1 July.',
    !hasFractions &&
      'Every exit age is whole, and was read as exact: a death at 80 counts in the year of age 79. Give exact ages if you have them.',
    ...kept.warnings(),
    ...assembly.warnings,
    !records.died.includes(1) && 'The records hold no death. Check the exit causes and the window.',
  ]);
  const codeGuess = causes.isGuessed ? causes.warning() : undefined;
  return { records, counts, skipped, warnings, codeGuess, reading };
}
