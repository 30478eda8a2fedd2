import type { AgeOptions } from '../births';
import type { Document } from '../document';
import { clashIn, findHeader, type Header, type HeaderColumn, MAPPED } from '../tabular/header';
import type { Layout } from '../tabular/layout';
import { fold, quoted } from '../tabular/words';
import {
  type Benefit,
  type BenefitColumn,
  checkedBenefits,
  type FileColumn,
  withBenefits,
} from './benefit-columns';

export interface PortfolioOptions extends AgeOptions {
  /** Lets a reversion go without a second life: the basis's `spouses` then supplies one. */
  readonly assumeSpouses?: boolean;
  /** For a file with a row for each member and a column for each tranche. */
  readonly benefitColumns?: readonly BenefitColumn[];
}

/** The options among other arguments. */
export function portfolioOptionsIn(given: PortfolioOptions): PortfolioOptions {
  const { agesOn, ageBasis, assumeSpouses, benefitColumns } = given;
  return { agesOn, ageBasis, assumeSpouses, benefitColumns };
}

/** A portfolio's file, with what each of its columns is to be read as. */
export interface PortfolioHeader {
  readonly document: Document;
  readonly layout: Layout<FileColumn>;
  readonly header: Header<FileColumn>;
  readonly benefits: readonly Benefit[];
  /**
   * The columns that the first releases left unread, in a file that they could import. Such a file
   * must still import, so a fault in one of these leaves the column unread and makes no bad row.
   */
  readonly tentative: ReadonlySet<FileColumn>;
  /** Whether those releases could import it. */
  readonly isFamiliar: boolean;
  readonly warnings: readonly string[];
}

/** "Member number" is the id, unless a better heading is. It is then the member's. */
function withMemberNumber(header: Header<FileColumn>): Header<FileColumn> {
  const { matches, headings } = header;
  const ids = matches.filter(({ name }) => name === 'id');
  const [id] = ids.toSorted((a, b) => a.rank - b.rank);
  const isMembers = ({ position }: HeaderColumn<FileColumn>): boolean =>
    fold(headings[position]).startsWith('member');
  const spare = ids.find((one) => one !== id && isMembers(one));
  if (!spare || isMembers(id) || matches.some(({ name }) => name === 'life_id')) return header;
  const asLifeId = { ...spare, name: 'life_id' as const, isRecent: true };
  return { ...header, matches: matches.map((one) => (one === spare ? asLifeId : one)) };
}

/** `reason` completes "since ...". */
export function leavingUnread(
  file: PortfolioHeader,
  columns: readonly FileColumn[],
  reason: string,
): PortfolioHeader {
  const { matches, headings, waived } = file.header;
  const left = matches.filter(({ name, isRecent }) => isRecent && columns.includes(name));
  const named = left.map(({ position }) => quoted(headings[position])).join(' and ');
  const subject = left.length === 1 ? `Column ${named} was` : `Columns ${named} were`;
  return {
    ...file,
    header: {
      ...file.header,
      matches: matches.filter((match) => !left.includes(match)),
      waived: [...waived, ...left.map(({ position }) => position)],
    },
    tentative: new Set([...file.tentative].filter((name) => !columns.includes(name))),
    warnings: [...file.warnings, `${subject} not read, since ${reason}`],
  };
}

export function headingOf({ header }: PortfolioHeader, column: FileColumn): string {
  const [match] = header.matches
    .filter(({ name }) => name === column)
    .sort((a, b) => Number(a.isRecent ?? false) - Number(b.isRecent ?? false) || a.rank - b.rank);
  return match ? header.headings[match.position] : '';
}

function isFamiliarFile(
  { matches }: Header<FileColumn>,
  { columns, required }: Layout<FileColumn>,
  { assumeSpouses, benefitColumns = [] }: PortfolioOptions,
): boolean {
  const isRecentOnly = (names: readonly FileColumn[]): boolean =>
    matches.every(({ name, isRecent }) => isRecent || !names.includes(name));
  return (
    !assumeSpouses &&
    benefitColumns.length === 0 &&
    !matches.some(({ name, rank }) => rank === MAPPED && columns[name].isRecent) &&
    !required.some(isRecentOnly)
  );
}

/** With `isPartial`, a header that lacks required columns is returned instead of refused. */
export function portfolioHeader(
  source: Document,
  options: PortfolioOptions,
  isPartial = false,
): PortfolioHeader {
  const given = checkedBenefits(source, options.benefitColumns ?? []);
  const { document, layout } = withBenefits(source, given);
  const header = withMemberNumber(findHeader(document, layout, isPartial));
  const { matches } = header;
  const isFamiliar = isFamiliarFile(header, layout, options);
  const isTentative = (name: FileColumn): boolean =>
    matches.every((match) => match.name !== name || match.isRecent) &&
    // Under its own name it can mean nothing else, and rows that disagree were valued wrongly.
    !matches.some((match) => match.name === name && name === 'life_id' && match.rank === 0);
  const tentative = new Set(isFamiliar ? matches.map(({ name }) => name).filter(isTentative) : []);
  let file: PortfolioHeader = {
    ...{ document, layout, header, isFamiliar, tentative },
    benefits: [],
    warnings: [],
  };
  for (const column of tentative) {
    const own = matches.filter(({ name }) => name === column);
    if (!clashIn({ ...header, matches: own }, layout)) continue;
    const reason = `either could be ${column}. Choose with format.columns (--column).`;
    file = leavingUnread(file, [column], reason);
  }
  const benefits = given.map((one) => ({
    ...one,
    tranche: one.tranche ?? (headingOf(file, one.name) || one.heading).replace(/\s+/g, ' '),
  }));
  return { ...file, benefits };
}
