import type { Basis } from '../annuity/basis';
import { hasBounds } from '../annuity/classes';
import { inQuotes } from '../annuity/increase-rules';
import { NO_DATE, type Portfolio, STATUSES } from '../annuity/portfolio';
import { checkedDate, yearsBetween } from '../common/dates';
import { present, type Warning, withCode } from '../common/warning';
import type { Cover } from '../products/swap/cover';

function someRow({ size }: Portfolio, holds: (row: number) => boolean): boolean {
  for (let row = 0; row < size; row++) if (holds(row)) return true;
  return false;
}

export function unusedColumnWarnings(
  { columns }: Portfolio,
  { increases, classes = [] }: Pick<Basis, 'increases' | 'classes'>,
  remedy = 'Give basis.increases: its rules, or [] if the file has only fixed rates.',
): Warning[] {
  const unread = present([
    columns.increase && 'increase',
    columns.defermentIncrease && 'deferment_increase',
  ]);
  return withCode(
    'UNUSED_COLUMN',
    present([
      !increases &&
        unread.length > 0 &&
        `The portfolio's ${unread.length > 1 ? 'columns' : 'column'} ${unread.join(' and ')} ` +
          `${unread.length > 1 ? 'are' : 'is'} not used, so every benefit grows alike. ${remedy}`,
      classes.length === 0 &&
        columns.mortalityClass &&
        "The portfolio's column mortality_class is not used, so every member reads " +
          'basis.mortality. Give basis.classes.',
    ]),
  );
}

/** An assumption that reaches no row suggests that a column was not read. */
export function unusedAssumptionWarnings(portfolio: Portfolio, basis: Basis): Warning[] {
  const { columns } = portfolio;
  const { increases = [], classes = [], spouses } = basis;
  const byStatus = classes.filter(({ status }) => status && status !== 'UNKNOWN');
  return withCode(
    'UNUSED_ASSUMPTION',
    present([
      increases.length > 0 &&
        !columns.increase &&
        !columns.defermentIncrease &&
        'No benefit names an increase, so basis.increases is not used and all follow ' +
          'basis.revaluation. Import the file with a column increase.',
      classes.length > 0 &&
        !columns.mortalityClass &&
        !classes.some(hasBounds) &&
        'No member is in a class, so basis.classes is not used. Import the file with a column ' +
          'mortality_class, or give the classes bands of amounts.',
      byStatus.length > 0 &&
        !columns.status &&
        `No member has a status, so none joins ${inQuotes(byStatus.map(({ name }) => name))} by ` +
          'it. Import the file with a column status.',
      spouses &&
        !someRow(portfolio, (row) => columns.reversion[row] > 0) &&
        'No benefit has a reversion, so basis.spouses is not used and no spouse is paid. Import ' +
          'the file with a column reversion, and with assumeSpouses.',
    ]),
  );
}

/** A fixed leg on other lives' tables than the floating leg's differs for a reason that is easily missed. */
export function fixedLegWarnings(basis: Basis, cover?: Cover): Warning[] {
  if (cover?.kind !== 'PLAIN_SWAP' || cover.underlying.kind === 'INDEX') return [];
  if (!cover.fixedLegMortality) return [];
  return withCode(
    'UNUSED_ASSUMPTION',
    present([
      Boolean(basis.classes?.length) &&
        !cover.fixedLegClasses &&
        'The fixed leg reads fixedLegMortality for every class, so it leaves out basis.classes. ' +
          'Give fixedLegClasses, or [] to confirm this.',
      basis.spouseMortality &&
        !cover.fixedLegSpouseMortality &&
        "The fixed leg reads the members' tables for second lives, so it leaves out " +
          'basis.spouseMortality. Give fixedLegSpouseMortality.',
    ]),
  );
}

export function inflationWarnings(portfolio: Portfolio, basis: Basis): Warning[] {
  const { increases = [], inflation = [] } = basis;
  const { increase = [], defermentIncrease = [] } = portfolio.labels ?? {};
  const isCertain = (index?: string): boolean =>
    inflation.some((own) => own.index === index && !own.volatility);
  const options = increases
    .filter(({ floor, cap, index }) => (floor ?? cap) !== undefined && isCertain(index))
    .map(({ name }) => name)
    .filter((name) => increase.includes(name) || defermentIncrease.includes(name));
  if (options.length === 0) return [];
  const message =
    `The floors and caps of ${inQuotes(options)} are valued as if inflation were certain, since ` +
    'its volatility is 0. Give the index a volatility in basis.inflation.';
  return [{ code: 'NO_INFLATION_RISK', message }];
}

/** A file is usually imported within two years of its date, and valued at that date or soon after. */
const NEAR_IMPORT = { yearsBefore: 2, yearsAfter: 1 };
const DEFERRED = STATUSES.indexOf('DEFERRED');

/** The columns whose periods start again on every valuation date. */
function countdownsIn(portfolio: Portfolio): string[] {
  const { defermentYears, termYears, guaranteeYears, startDate, retirementAge, status } =
    portfolio.columns;
  const isDated = (row: number): boolean =>
    (startDate?.[row] ?? NO_DATE) !== NO_DATE ||
    (status?.[row] === DEFERRED && !Number.isNaN(retirementAge?.[row] ?? NaN));
  return present([
    someRow(portfolio, (row) => defermentYears[row] > 0) && 'deferment_years',
    someRow(portfolio, (row) => termYears[row] < Infinity && !isDated(row)) && 'term_years',
    someRow(portfolio, (row) => guaranteeYears[row] > 0 && !isDated(row)) && 'guarantee_years',
  ]);
}

export function countdownWarnings(
  portfolio: Portfolio,
  valuationDate: string,
  importedOn?: string,
): Warning[] {
  if (importedOn === undefined) return [];
  const later = yearsBetween(checkedDate('date', importedOn), checkedDate('date', valuationDate));
  if (later <= NEAR_IMPORT.yearsAfter && -later <= NEAR_IMPORT.yearsBefore) return [];
  const columns = countdownsIn(portfolio);
  if (columns.length === 0) return [];
  const message =
    `The portfolio's ${columns.join(' and ')} count from the valuation date, ${valuationDate}, but it ` +
    `was imported on ${importedOn}. Unless the file was drawn up for that valuation date, those ` +
    'periods have slid. Import it with retirement_age, start_date, end_date or guarantee_end_date.';
  return [{ code: 'COUNTDOWN', message }];
}
