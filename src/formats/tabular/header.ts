import { closest, distance } from 'fastest-levenshtein';
import { badField, badInput, listSome } from '../../core/common/errors';
import type { Document } from '../document';
import { invalidFile, optionNamed } from '../source';
import { headingMatcher, type Match } from './headings';
import type { Layout } from './layout';
import { type Sheet, type SheetRecord, textOf } from './sheet';
import { fold, quoted, simplify } from './words';

export interface HeaderColumn<Name extends string> extends Match<Name> {
  readonly position: number;
}

/** A record read as a header. */
export interface Header<Name extends string> {
  readonly sheet: Sheet;
  readonly line: number;
  readonly headings: readonly string[];
  /** Every heading that names a column, even one that another heading names too. */
  readonly matches: readonly HeaderColumn<Name>[];
  /** The positions that the user asked to leave unread. */
  readonly waived: readonly number[];
  /** The layout's requirements, and the user's headings, that the record does not meet. */
  readonly missing: readonly string[];
}

/** The rank of a column that the user mapped, which comes before any heading. */
export const MAPPED = -1;
const VAGUE = 2;
const MAX_HEADINGS = 2000;

function checkMapping<Name extends string>({ format }: Document, { columns }: Layout<Name>): void {
  const mapped = (format.columns ?? []).flatMap(({ column }) => column ?? []);
  const stray = [...mapped, ...(format.percentColumns ?? [])].find(
    (name) => !Object.hasOwn(columns, name),
  );
  if (stray !== undefined) {
    throw badField(
      'format',
      `names the column ${quoted(stray)}, but this kind of file has ${listSome(Object.keys(columns), 40)}.`,
    );
  }
  const twice = mapped.find((name, i) => mapped.indexOf(name) !== i);
  if (twice)
    throw badInput(`format.columns maps two headings to ${twice}. Keep one.`, 'format.columns');
}

function headerReader<Name extends string>(
  { format }: Document,
  layout: Layout<Name>,
): (sheet: Sheet, record: SheetRecord) => Header<Name> {
  const matchOf = headingMatcher(layout);
  const mapping = (format.columns ?? []).map((entry) => ({ ...entry, key: fold(entry.heading) }));
  return (sheet, { line, cells }) => {
    const headings = cells.slice(0, MAX_HEADINGS).map(textOf);
    const unused = new Set(mapping);
    const waived: number[] = [];
    const matches = headings.flatMap((heading, position): HeaderColumn<Name>[] => {
      const match = heading === '' ? undefined : matchOf(heading);
      const keys = mapping.length > 0 ? [`#${position + 1}`, fold(heading)] : [];
      const entry = mapping.find(({ key }) => keys.includes(key));
      if (!entry) return match ? [{ ...match, position }] : [];
      unused.delete(entry);
      if (entry.column === undefined) waived.push(position);
      const isFrench = match?.isFrench ?? false;
      return entry.column === undefined
        ? []
        : [{ name: entry.column as Name, rank: MAPPED, isFrench, position }];
    });
    const missing = [
      ...[...unused].map(({ heading }) => quoted(heading)),
      ...layout.required
        .filter((names) => !matches.some(({ name }) => names.includes(name)))
        .map((names) => names.join(' or ')),
    ];
    return { sheet, line, headings, matches, waived, missing };
  };
}

/** In each sheet, the first record that is a whole header, or else the nearest to one. */
export function candidateHeaders<Name extends string>(
  document: Document,
  layout: Layout<Name>,
): Header<Name>[] {
  const read = headerReader(document, layout);
  const filled = ({ headings }: Header<Name>): number => headings.filter(Boolean).length;
  return document.sheets.flatMap((sheet) => {
    let best: Header<Name> | undefined;
    for (const record of sheet.head) {
      const header = read(sheet, record);
      if (header.missing.length === 0) return header;
      const gain = best ? header.matches.length - best.matches.length : 1;
      if (gain > 0 || (best && gain === 0 && filled(best) < 2 && filled(header) > 1)) best = header;
    }
    return best ?? [];
  });
}

export function placeOf({ name }: Document, sheet: Sheet): string {
  return sheet.name === '' ? name : `${name}, sheet "${sheet.name}"`;
}

/** With `isPartial`, a header that lacks required columns is returned instead of refused. */
export function findHeader<Name extends string>(
  document: Document,
  layout: Layout<Name>,
  isPartial = false,
): Header<Name> {
  const { name, kind } = document;
  if (kind === 'xml')
    throw invalidFile(name, 'this is XML, not a table of rows. Save it as CSV or xlsx.');
  checkMapping(document, layout);
  const candidates = candidateHeaders(document, layout);
  const whole = candidates.filter(({ missing }) => missing.length === 0);
  if (whole.length > 1 && kind === 'workbook') {
    const names = listSome(
      whole.map(({ sheet }) => quoted(sheet.name)),
      10,
    );
    throw invalidFile(
      name,
      `the sheets ${names} all have such data. Choose one with ${optionNamed('sheet')}, or join them.`,
    );
  }
  const [nearest] =
    whole.length > 0 ? whole : candidates.sort((a, b) => b.matches.length - a.matches.length);
  if (!nearest) throw invalidFile(name, 'the file is empty. Check how it was exported.');
  if (whole.length > 0 || isPartial) return nearest;
  throw invalidFile(
    placeOf(document, nearest.sheet),
    `there is no column ${nearest.missing.join(', and no ')}. Line ${nearest.line} was read as the header, ` +
      `and has ${listSome(nearest.headings.map(quoted), 20)}. Rename the columns, or map them with ${optionNamed('columns')}.`,
  );
}

function unknownColumn(heading: string, absent: readonly string[]): string {
  const word = heading.slice(0, 60).toLowerCase();
  const nearest = absent.length > 0 ? closest(word, absent) : '';
  const isNear =
    nearest !== '' && distance(simplify(word), simplify(nearest)) <= nearest.length / 3;
  return `Column ${quoted(heading)} is not known and was not read.${isNear ? ` Did you mean ${nearest}?` : ''}`;
}

/** The headings that a column could be read from: the best first, with any that are as good. */
function rivalsOf<Name extends string>(
  { name }: HeaderColumn<Name>,
  { matches }: Header<Name>,
  layout: Layout<Name>,
): HeaderColumn<Name>[] {
  const group = layout.either?.find((names) => names.includes(name)) ?? [name];
  const { type, takesFirst } = layout.columns[name];
  // Beside "Rente mensuelle", "Montant" may be any amount.
  const yields = ({ rank }: HeaderColumn<Name>): boolean =>
    rank === VAGUE && (type === 'amount' || type === 'rate');
  const order = (one: HeaderColumn<Name>): number =>
    (one.rank === MAPPED ? 0 : yields(one) ? 200 : 100) +
    (one.isRecent ? 1000 : 0) +
    10 * group.indexOf(one.name) +
    one.rank;
  const sorted = matches
    .filter((one) => group.includes(one.name))
    .sort((a, b) => order(a) - order(b));
  if (takesFirst && sorted[0].rank > 0) return [sorted[0]];
  return sorted.filter((one) => order(one) === order(sorted[0]));
}

/** Two headings with an equal claim to one column, in words; undefined if there are none. */
export function clashIn<Name extends string>(
  header: Header<Name>,
  layout: Layout<Name>,
): string | undefined {
  for (const match of header.matches) {
    const rivals = rivalsOf(match, header, layout);
    const named = rivals
      .slice(0, 2)
      .map(({ position }) => `${quoted(header.headings[position])} (#${position + 1})`);
    if (rivals.length > 1) return `${rivals[0].name} twice: ${named.join(' and ')}`;
  }
  return undefined;
}

/** Settles which heading each column is read from, and says why the others are not read. */
export function chooseColumns<Name extends string>(
  place: string,
  header: Header<Name>,
  layout: Layout<Name>,
): { chosen: HeaderColumn<Name>[]; warnings: string[] } {
  const { line, headings, matches, waived } = header;
  const clash = clashIn(header, layout);
  if (clash)
    throw invalidFile(
      place,
      `line ${line} names the column ${clash}. Remove one, or choose with ${optionNamed('columns')}.`,
    );
  const winnerOver = (match: HeaderColumn<Name>): HeaderColumn<Name> =>
    rivalsOf(match, header, layout)[0];
  const chosen = matches.filter((match) => winnerOver(match) === match);
  const absent = Object.keys(layout.columns).filter(
    (name) => !matches.some((match) => match.name === name),
  );
  const warnings = headings.flatMap((heading, position) => {
    const match = matches.find((one) => one.position === position);
    if (heading === '' || waived.includes(position) || (match && chosen.includes(match))) return [];
    if (!match) return unknownColumn(heading, absent);
    return `Column ${quoted(heading)} was not read, since ${quoted(headings[winnerOver(match).position])} was.`;
  });
  return { chosen, warnings };
}
