import { exactAge, formatDate, packDate, type PackedDate } from '../../common/dates';
import { badField } from '../../common/errors';
import { check, checkEach, checkRange, type Range, wholeNumber, YEAR } from '../../common/rules';
import { type Sex, SEXES } from '../../survival/mortality';
import {
  clipRecord,
  type ExposureRecords,
  recordAt,
  RecordsBuilder,
  requireDates,
} from './exposure-records';
import { datesOfLateDeaths, type LateDeaths } from './late-deaths';

/** Which records to study. */
export interface Scope {
  /** UNKNOWN takes everybody. */
  readonly sex?: Sex;
  /** Calendar years. */
  readonly years?: Range;
  /** Calendar years whose time and deaths are left out. */
  readonly excludedYears?: readonly number[];
  readonly lateDeaths?: LateDeaths;
}

/** The days after one date, up to another. An end that is not given is open. */
interface Span {
  readonly after?: PackedDate;
  readonly until?: PackedDate;
}

const endOf = (year: number): PackedDate => packDate(year, 12, 31);

function spansOf({ years, excludedYears = [] }: Scope, lastKept?: PackedDate): Span[] {
  const first = years ? endOf(years.from - 1) : -Infinity;
  const last = Math.min(years ? endOf(years.to) : Infinity, lastKept ?? Infinity);
  const gaps = excludedYears.toSorted((a, b) => a - b);
  const starts = [first, ...gaps.map((year) => Math.max(endOf(year), first))];
  const ends = [...gaps.map((year) => Math.min(endOf(year - 1), last)), last];
  const dated = (date: number) => (Number.isFinite(date) ? date : undefined);
  return starts.flatMap((start, i) =>
    start < ends[i] ? { after: dated(start), until: dated(ends[i]) } : [],
  );
}

function checkScope(records: ExposureRecords, scope: Scope): void {
  const { years, excludedYears = [], lateDeaths } = scope;
  if (years) {
    checkRange('years', years, YEAR);
    requireDates(records, 'years selects calendar years');
  }
  if (excludedYears.length > 0) {
    check('The length of excludedYears', excludedYears.length, wholeNumber(0, 200));
    checkEach('excludedYears', excludedYears, YEAR);
    requireDates(records, 'excludedYears names calendar years');
  }
  if (lateDeaths) requireDates(records, 'lateDeaths counts calendar months');
}

function keep(records: ExposureRecords, sex: Sex, spans: readonly Span[]): ExposureRecords {
  const wanted = SEXES.indexOf(sex);
  const kept = new RecordsBuilder(records.keptColumns);
  for (let i = 0; i < records.size; i++) {
    if (sex !== 'UNKNOWN' && records.sex[i] !== wanted) continue;
    const born = records.birthDate[i];
    for (const { after, until } of spans) {
      const part = clipRecord(
        recordAt(records, i),
        after === undefined ? 0 : exactAge(born, after),
        until === undefined ? Infinity : exactAge(born, until),
      );
      if (part) kept.add(part);
    }
  }
  return kept.build(records.hasAmounts);
}

/** `lateDeaths` counts from the end of all the records given, so give it only once. */
export function selectRecords(records: ExposureRecords, scope: Scope): ExposureRecords {
  const { sex = 'UNKNOWN', years, excludedYears = [], lateDeaths } = scope;
  if (sex === 'UNKNOWN' && !years && excludedYears.length === 0 && !lateDeaths) return records;
  checkScope(records, scope);
  const { lastKept, reporting = records.reporting ?? [] } = lateDeaths
    ? datesOfLateDeaths(records, lateDeaths)
    : {};
  const selected = keep(records, sex, spansOf(scope, lastKept));
  if (selected.size === 0 && keep(records, sex, spansOf({ years })).size > 0) {
    throw excludedYears.length > 0 && keep(records, sex, spansOf(scope)).size === 0
      ? badField('excludedYears', 'leaves out every year of the records chosen. Exclude fewer.')
      : badField(
          'lateDeaths.leaveOutMonths',
          `keeps no day after ${formatDate(Number(lastKept))}, which leaves nobody at risk. Leave out fewer months.`,
        );
  }
  return reporting.length > 0 ? { ...selected, reporting } : selected;
}
