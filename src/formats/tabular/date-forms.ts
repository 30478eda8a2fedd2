import type { DateOrder } from '../source';
import { fold } from './words';

/** A date as somebody wrote it. */
export interface WrittenDate {
  /** What the report of an import calls this way of writing. */
  readonly form: string;
  /** Below 100 where two digits were written. */
  readonly year: number;
  /** If `isUnordered`, these two are as written, day first, and may have to be swapped. */
  readonly day: number;
  readonly month: number;
  readonly isUnordered: boolean;
}

const MONTHS = [
  'january janvier januari',
  'february fevrier februari',
  'march mars maart mrt',
  'april avril',
  'may mai mei',
  'june juin juni',
  'july juillet juli',
  'august aout augustus',
  'september septembre',
  'october octobre oktober',
  'november novembre',
  'december decembre',
].map((names) => names.split(' '));

/** "jui" is refused: it starts both juin and juillet. */
function monthNamed(word: string): number {
  const starts = (names: string[]): boolean => names.some((name) => name.startsWith(word));
  return MONTHS.filter(starts).length === 1 ? MONTHS.findIndex(starts) + 1 : 0;
}

/** The date of one of Excel's day numbers. */
export function serialDate(
  serial: number,
  is1904: boolean,
): Pick<WrittenDate, 'year' | 'month' | 'day'> {
  const days = Math.floor(serial);
  // Excel shows day 0 as 0 January 1900, and believes in a 29 February that year.
  if (!is1904 && days === 60) return { year: 1900, month: 2, day: 29 };
  if (days === 0 || !(Math.abs(days) < 3e6)) return { year: 1900, month: 1, day: 0 };
  const origin = is1904
    ? Date.UTC(1904, 0, 1)
    : Date.UTC(1899, 11, days > 0 && days < 60 ? 31 : 30);
  const date = new Date(origin + days * 86_400_000);
  return { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
}

// With a zone, only midnight is dropped: 23:00Z is the next day where the file was made.
const TIME =
  /[t :](\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)?( ?[ap]m)?|00:00(:00(\.0+)?)? ?(z|utc|[+-]\d{2}:?\d{2}))$/;
const YEAR_LAST = /^(\d{1,2})([/.\- ])(\d{1,2})\2(\d{4}|\d{2})$/;
const YEAR_FIRST = /^(\d{4})([/.\- ])(\d{1,2})\2(\d{1,2})$/;
const DAY_THEN_NAME = /^(\d{1,2})(?:er|st|nd|rd|th)?[ /.-]*([a-z]{3,9})[ /.,-]*(\d{4}|\d{2})$/;
const NAME_THEN_DAY = /^([a-z]{3,9})[ /.-]*(\d{1,2})(?:st|nd|rd|th)?[ /,-]+(\d{4}|\d{2})$/;
const WEEKDAY =
  /^((mon|tues|wednes|thurs|fri|satur|sun)day|(lun|mar|mercre|jeu|vendre|same)di|dimanche),? /;
const SERIAL = /^[1-9]\d{2,4}([.,]\d+)?$/;
const MAX_LENGTH = 60;

function written(
  form: string,
  year: string,
  month: string | number,
  day: string,
  isUnordered = false,
): WrittenDate | undefined {
  // 0050 is no two-digit year.
  if (year.length === 4 && Number(year) < 100) return undefined;
  return { form, year: Number(year), month: Number(month), day: Number(day), isUnordered };
}

function inFigures(text: string, is1904: boolean): WrittenDate | undefined {
  let m = YEAR_LAST.exec(text);
  if (m) return written(`##${m[2]}##${m[2]}YYYY`, m[4], m[3], m[1], true);
  if ((m = YEAR_FIRST.exec(text))) return written(`YYYY${m[2]}MM${m[2]}DD`, m[1], m[3], m[4]);
  if ((m = /^(\d{4})(0\d|1[0-2])(\d{2})$/.exec(text))) return written('YYYYMMDD', m[1], m[2], m[3]);
  if ((m = /^(\d{2})(\d{2})(\d{4})$/.exec(text)))
    return written('####YYYY', m[3], m[2], m[1], true);
  const serial = SERIAL.test(text) ? parseInt(text) : 0;
  // A smaller number is an age, and one near 1950 a year.
  if (serial <= 366 || (serial >= 1800 && serial <= 2100) || serial > 73_050) return undefined;
  return { form: "Excel's day numbers", ...serialDate(serial, is1904), isUnordered: false };
}

/** Undefined if the text is no date, however it is read. The day and month are not checked. */
export function parseWrittenDate(cell: string, is1904: boolean): WrittenDate | undefined {
  if (cell.length > MAX_LENGTH) return undefined;
  const quick = inFigures(cell, is1904);
  if (quick) return quick;
  const text = fold(cell).replace(TIME, '').replace(WEEKDAY, '');
  let m = DAY_THEN_NAME.exec(text);
  if (m) return written('month names', m[3], monthNamed(m[2]), m[1]);
  if ((m = NAME_THEN_DAY.exec(text))) return written('month names', m[3], monthNamed(m[1]), m[2]);
  return inFigures(text, is1904);
}

/** The order that a date proves, by having a day above 12. */
export function orderShownBy({ isUnordered, day, month }: WrittenDate): DateOrder | undefined {
  if (
    !isUnordered ||
    Math.min(day, month) < 1 ||
    Math.min(day, month) > 12 ||
    Math.max(day, month) > 31
  )
    return undefined;
  return day > 12 ? 'DAY_FIRST' : month > 12 ? 'MONTH_FIRST' : undefined;
}
