import { type MemberStatus, STATUSES } from '../../core/annuity/portfolio';
import { badField, listSome } from '../../core/common/errors';
import { checkLabel, checkLength, MAX_LABEL } from '../../core/common/rules';
import type { ExposureRecords } from '../../core/mortality/experience/exposure-records';
import type { Document } from '../document';
import { STATUS_WORDS } from '../portfolio/scheme-layout';
import { invalidFile } from '../source';
import { headingMatcher } from '../tabular/headings';
import type { ColumnSpec, Layout } from '../tabular/layout';
import { fold, quoted, wordKey } from '../tabular/words';
import type { RecordRow } from './experience-causes';
import { BY_DATES, type ExperienceColumn } from './experience-layout';

const MAX_COLUMNS = 20;
const MAX_LEVELS = 10_000;
const EMPTY_LEVEL = '(empty)';
const KEPT: ColumnSpec = { type: 'text', isOnlyMapped: true };

/** Keeping a heading takes it from the column that it would be read as, which must not go unseen. */
function checkHeadings({ format }: Document, headings: readonly string[]): void {
  checkLength('keepColumns', headings, MAX_COLUMNS, 0);
  headings.forEach((heading, i) => {
    const place = `keepColumns[${i}]`;
    checkLabel(place, heading);
    const isSame = (other: string): boolean => fold(other) === fold(heading);
    if (headings.slice(0, i).some(isSame))
      throw badField(place, `repeats ${quoted(heading)}. Give each heading once.`);
    const mapped = format.columns?.find((entry) => isSame(entry.heading));
    const match = headingMatcher(BY_DATES)(heading);
    // "Status" is as often a member's as an exit's.
    const isVagueCause = match?.name === 'exit_cause' && match.rank === 2;
    const readAs = mapped ? mapped.column : isVagueCause ? undefined : match?.name;
    const isFactor = (name: string): boolean => name === 'sex' || name === 'amount';
    if (isFactor(readAs ?? fold(heading))) {
      throw badField(
        place,
        `is ${quoted(heading)}, but sex and amount are rating factors without being kept. Leave it out.`,
      );
    }
    if (readAs === undefined) return;
    throw badField(
      place,
      `is ${quoted(heading)}, which is read as ${readAs}. Leave it out, or copy the column under another heading.`,
    );
  });
}

function statusesOf(levels: readonly string[]): MemberStatus[] | undefined {
  const statuses = levels.flatMap((level) =>
    STATUSES.filter((status) => status === STATUS_WORDS.values.get(wordKey(level))),
  );
  return new Set(statuses).size === levels.length ? statuses : undefined;
}

/** Reads the columns that a user asks to keep, and numbers the values met in each. */
export class KeptColumns {
  /** The file, with the headings mapped to them. */
  readonly document: Document;
  readonly columns: {
    name: string;
    column: ExperienceColumn;
    levels: string[];
    numbers: Map<string, number>;
    firstEmptyLine?: number;
  }[];

  constructor(document: Document, headings: readonly string[] = []) {
    checkHeadings(document, headings);
    this.columns = headings.map((name) => ({
      name,
      column: `kept:${name}`,
      levels: [],
      numbers: new Map(),
    }));
    const others = (document.format.columns ?? []).filter(({ heading }) =>
      headings.every((own) => fold(own) !== fold(heading)),
    );
    const mapped = this.columns.map(({ name, column }) => ({ heading: name, column }));
    const format = { ...document.format, columns: [...others, ...mapped] };
    this.document = headings.length > 0 ? { ...document, format } : document;
  }

  addedTo(layout: Layout<ExperienceColumn>): Layout<ExperienceColumn> {
    if (this.columns.length === 0) return layout;
    const kept = Object.fromEntries(this.columns.map(({ column }) => [column, KEPT]));
    return { ...layout, columns: { ...layout.columns, ...kept } };
  }

  read(row: RecordRow): number[] | undefined {
    if (this.columns.length === 0) return undefined;
    return this.columns.map((own) => {
      const { name, column, levels, numbers } = own;
      const level = row.text(column) ?? EMPTY_LEVEL;
      const known = numbers.get(level);
      if (known !== undefined) return known;
      if (levels.length === MAX_LEVELS || level.length > MAX_LABEL) {
        throw invalidFile(
          this.document.name,
          `at line ${row.line}, the column ${quoted(name)} has more than ${MAX_LEVELS} different values, or one of ` +
            `more than ${MAX_LABEL} characters. Group or round its values, or do not keep it.`,
        );
      }
      if (level === EMPTY_LEVEL) own.firstEmptyLine = row.line;
      numbers.set(level, levels.length);
      return levels.push(level) - 1;
    });
  }

  /** To call once every row is read. */
  described(records: ExposureRecords): ExposureRecords {
    const keptColumns = this.columns.map(({ name, levels }) => ({
      name,
      levels,
      statuses: statusesOf(levels),
    }));
    return { ...records, keptColumns };
  }

  warnings(): string[] {
    return this.columns.flatMap(({ name, levels, firstEmptyLine }) => {
      const spellings = new Map<string, string>();
      const alike = levels.flatMap((level) => {
        const key = fold(level).replace(/\.$/, '');
        const earlier = spellings.get(key);
        spellings.set(key, level);
        return earlier === undefined ? [] : `${quoted(earlier)} and ${quoted(level)}`;
      });
      return [
        firstEmptyLine !== undefined &&
          `Column ${quoted(name)} has empty cells, from line ${firstEmptyLine}. They make the level ${EMPTY_LEVEL}. ` +
            'If cells are emptied at death, the column cannot be a rating factor.',
        alike.length > 0 &&
          `Column ${quoted(name)} has ${listSome(alike, 5, '; ')}, which count as different levels. If they are one, write it one way.`,
      ].filter((warning) => warning !== false);
    });
  }
}
