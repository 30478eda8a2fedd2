import { NO_DATE, type Portfolio, STATUSES } from '../../core/annuity/portfolio';
import { isInPayment } from '../../core/annuity/scheme-fields';
import { exactAge, type PackedDate } from '../../core/common/dates';
import { present } from '../../core/common/warning';
import { BY_DATES } from '../experience/experience-layout';
import { optionNamed } from '../source';
import { headingMatcher, splitUnit } from '../tabular/headings';
import type { Reading } from '../tabular/read-rows';
import { textOf } from '../tabular/sheet';
import { fold, quoted } from '../tabular/words';
import type { FileColumn } from './benefit-columns';
import type { PortfolioHeader } from './portfolio-header';

// The warnings about what a column was read as.

/** A heading such as "Rente" does not say whether it is a year's amount or one payment's, nor in what unit. */
export function amountWarnings(
  { header: { sheet, line }, benefits }: PortfolioHeader,
  { columns }: Reading,
  { columns: { frequency } }: Portfolio,
): string[] {
  const { heading = '', column } = columns.find((one) => one.column?.endsWith('_amount')) ?? {};
  const titles = sheet.head
    .filter((record) => record.line < line)
    .flatMap(({ cells }) => cells.map(textOf));
  const isVague =
    column === 'annual_amount' &&
    benefits.length === 0 &&
    !/annu[ae]l|annum|year|jaar|\bp\.?a\b/.test(fold(heading).replace('_', ' '));
  const mayBeOnePayment =
    frequency.some((payments) => payments > 1) ||
    /mensuel|(tri|se)mestriel|monthly|quarterly|weekly/.test(fold(titles.join(' ').slice(0, 5000)));
  const isInThousands = (text: string): boolean => splitUnit(text).unit.exponent === 3;
  const title = titles.find(isInThousands);
  return present([
    isVague &&
      mayBeOnePayment &&
      `"${heading}" was read as the amount for a whole year, not for one payment. Check the total.`,
    title !== undefined &&
      !isInThousands(heading) &&
      `A title says ${quoted(title)}, but ${quoted(heading)} was read in units. If it is in thousands, add (thousands) to its heading.`,
  ]);
}

/** An extract of an administration system often keeps the dead, and says so in a column. */
export function exitWarnings({ columns }: Reading): string[] {
  const matchOf = headingMatcher(BY_DATES);
  const exits = ['exit_date', 'death_date', 'died', 'exit_cause'];
  const exit = columns.find(
    ({ heading, column }) => !column && exits.includes(matchOf(heading)?.name ?? ''),
  );
  return exit
    ? [
        `Every row is valued as a living annuitant, whatever ${quoted(exit.heading)} says. Remove those who have died or left.`,
      ]
    : [];
}

const IN_MONTHS = /\b(months?|mths?|mois|maanden|mnd)\b/;
const IN_YEARS = /\b(years?|yrs?|ans|annees|jaren|jaar)\b/;

/** A mapping may have put months where years belong, or the reverse. */
export function durationWarnings({ columns }: Reading): string[] {
  return columns.flatMap(({ heading, column = '' }) => {
    const [, stem, unit] = /^(.+)_(years|months)$/.exec(column) ?? [];
    const words = fold(heading.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').replaceAll('_', ' '));
    const [other, says] = unit === 'years' ? ['months', IN_MONTHS] : ['years', IN_YEARS];
    return unit && says.test(words)
      ? `${quoted(heading)} says ${other}, but was read in ${unit}, as ${column}. If it is in ${other}, map it to ${stem}_${other}.`
      : [];
  });
}

/** A valuation is seldom further back than this. */
const YEARS_BACK = 3;

function changesFigures(
  column: FileColumn,
  { size, columns }: Portfolio,
  today: PackedDate,
): boolean {
  const { status, retirementAge, birthDate } = columns;
  const recently = today - 10_000 * YEARS_BACK;
  switch (column) {
    case 'life_id':
      return (columns.lifeIdEnd?.length ?? size) < size;
    case 'retirement_age':
      return Boolean(
        retirementAge?.some(
          (age, i) =>
            !isInPayment(STATUSES[status?.[i] ?? 0]) &&
            (exactAge(birthDate[i], recently) < age || (age > 0 && Boolean(status?.[i]))),
        ),
      );
    case 'start_date':
      return Boolean(columns.startDate?.some((date) => date > recently));
    case 'end_date':
      return Boolean(columns.endDate?.some((date) => date !== NO_DATE));
    case 'guarantee_end_date':
      return Boolean(columns.guaranteeEndDate?.some((date) => date > recently));
    case 'deferment_months':
      return columns.defermentYears.some((years) => years > 0);
    case 'guarantee_months':
      return columns.guaranteeYears.some((years) => years > 0);
    case 'term_months':
      return columns.termYears.some((years) => years < Infinity);
    default:
      // These change a figure only through another column, or on a basis that asks for them.
      return !/^(id|segment|status|tranche|mortality_class|\w*increase)$/.test(column);
  }
}

/** A file that was imported before may now give other figures. */
export function newlyReadWarnings(
  { header, isFamiliar }: PortfolioHeader,
  { columns }: Reading,
  portfolio: Portfolio,
  today: PackedDate,
): string[] {
  if (!isFamiliar) return [];
  const read = columns.flatMap(({ heading, column, position }) => {
    const match = header.matches.find((one) => one.position === position - 1);
    const name = column && match?.isRecent && match.name;
    return name && changesFigures(name, portfolio, today) ? `${quoted(heading)} as ${name}` : [];
  });
  return present([
    read.length > 0 &&
      `This release reads ${read.join(', ')}, which earlier ones left unread, so figures may differ from theirs. ` +
        `To confirm a column or leave it unread, map it with ${optionNamed('columns')}.`,
  ]);
}
