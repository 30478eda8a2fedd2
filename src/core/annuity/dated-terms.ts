import {
  exactAge,
  isMonthEnd,
  type PackedDate,
  previousMonthEnd,
  yearsBetween,
} from '../common/dates';
import { type Columns, NO_DATE, type Portfolio, STATUSES } from './portfolio';

const DEFERRED = STATUSES.indexOf('DEFERRED');
const UNKNOWN = STATUSES.indexOf('UNKNOWN');

/** The years to the start of a row's payments: negative if they have begun, and NaN if it gives no date. */
function yearsToStart(columns: Columns, row: number, date: PackedDate): number {
  const start = columns.startDate?.[row] ?? NO_DATE;
  if (start !== NO_DATE) {
    // The first of a month starts as the month before ends, when most valuations are made.
    const isWholeMonths = start % 100 === 1 && isMonthEnd(date);
    return yearsBetween(date, isWholeMonths ? previousMonthEnd(start) : start);
  }
  const status = columns.status?.[row] ?? UNKNOWN;
  const age = columns.retirementAge?.[row] ?? NaN;
  if (Number.isNaN(age) || (status !== UNKNOWN && status !== DEFERRED)) return NaN;
  const years = age - exactAge(columns.birthDate[row], date);
  // Without a status, a life past the age may have retired at any other.
  return status === DEFERRED ? years : Math.max(years, 0);
}

/** The columns that change once ages and dates are counted in years from a valuation date. */
export function datedTerms({ size, columns }: Portfolio, date: PackedDate): Partial<Columns> {
  const { retirementAge, startDate, endDate, guaranteeEndDate } = columns;
  if (!retirementAge && !startDate && !endDate && !guaranteeEndDate) return {};
  const changed: Partial<Record<keyof Columns, Float64Array>> = {};
  // A column is copied only if a row changes it: threads keep these for millions of rows.
  const setter =
    (name: 'defermentYears' | 'termYears' | 'guaranteeYears' | 'annualAmount') =>
    (row: number, value: number): void => {
      if (value !== columns[name][row])
        (changed[name] ??= new Float64Array(columns[name]))[row] = value;
    };
  const [setDeferment, setTerm] = [setter('defermentYears'), setter('termYears')];
  const [setGuarantee, setAmount] = [setter('guaranteeYears'), setter('annualAmount')];
  for (let row = 0; row < size; row++) {
    const dated = yearsToStart(columns, row, date);
    const start = Number.isNaN(dated) ? columns.defermentYears[row] : dated;
    const deferment = Math.max(start, 0);
    /** What is left after the deferment of a period that ends on a date, or lasts from the start. */
    const left = (ends: PackedDate, years: number): number =>
      ends === NO_DATE ? years + Math.min(start, 0) : yearsBetween(date, ends) - deferment;
    const term = left(endDate?.[row] ?? NO_DATE, columns.termYears[row]);
    const guarantee = left(guaranteeEndDate?.[row] ?? NO_DATE, columns.guaranteeYears[row]);
    // A benefit that ends before it starts pays nothing, and covers a death until that end.
    setDeferment(row, term > 0 ? deferment : Math.max(deferment + term, 0));
    setTerm(row, Math.max(term, 0));
    setGuarantee(row, term > 0 ? Math.max(guarantee, 0) : 0);
    if (term <= 0) setAmount(row, 0);
  }
  return changed;
}
