import type { Basis } from '../annuity/basis';
import { checkedDate, exactAge } from '../common/dates';
import type { Warning, WarningCode } from '../common/warning';
import type { Notes, SourceNote } from './notes';

/** Curves are published monthly, so the latest one is never older than this. */
const MOST_DAYS_APART = 31;

// Stores hold warnings as text, in the words of the release that wrote them.
const UNREAD_BENEFIT_COLUMN =
  /^Column "[^"]*(increase|escalation|indexation|revalu|revalo|mortality.?class)[^"]*" is not known/i;
const OTHER_DATE = /^The curve has the rates of /;

const NOT_FOR_DISCOUNTING = /^These are rates of inflation, not of interest/;

/** The notes, less the advice against discounting on curves that serve for inflation alone. */
export function asUsedIn({ curve, inflation = [] }: Basis, notes: Notes): SourceNote[] {
  const discountId = notes.get(curve)?.id;
  const ids = inflation.map((own) => notes.get(own.curve)?.id).filter((id) => id !== discountId);
  return [...notes.values()].map((note) =>
    note.kind === 'CURVE' && ids.includes(note.id)
      ? { ...note, warnings: note.warnings.filter((text) => !NOT_FOR_DISCOUNTING.test(text)) }
      : note,
  );
}

/** The code of a warning that was stored with a source. */
export function storedCode(message: string, kind?: SourceNote['kind']): WarningCode {
  if (kind === 'PORTFOLIO' && UNREAD_BENEFIT_COLUMN.test(message)) return 'UNUSED_COLUMN';
  return kind === 'CURVE' && OTHER_DATE.test(message) ? 'CURVE_DATE' : 'SOURCE';
}

/** What the sources warned of when they were stored. Several that say the same say it once. */
export function sourceWarnings(notes: Iterable<SourceNote>): Warning[] {
  const found = new Map<string, { code: WarningCode; ids: Set<string> }>();
  for (const { kind, id, warnings } of notes) {
    for (const text of warnings) {
      const entry = found.get(text) ?? { code: storedCode(text, kind), ids: new Set() };
      found.set(text, entry);
      entry.ids.add(id);
    }
  }
  return [...found].map(([text, { code, ids }]) => ({
    code,
    message: `${[...ids].join(', ')}: ${text}`,
  }));
}

function daysApart(one: string, other: string): number {
  const [first, last] = [one, other].sort().map((date) => checkedDate('date', date));
  return Math.round(365.25 * exactAge(first, last));
}

export function curveDateWarnings(notes: Iterable<SourceNote>, valuationDate: string): Warning[] {
  return [...notes].flatMap(({ id, date }) =>
    date && daysApart(date, valuationDate) > MOST_DAYS_APART
      ? {
          code: 'CURVE_DATE' as const,
          message:
            `The curve has the rates of ${date}, not of the valuation date. ` +
            `Replace ${id} with a curve of ${valuationDate}.`,
        }
      : [],
  );
}
