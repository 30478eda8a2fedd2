import type { LabelledColumn, MemberStatus } from '../../core/annuity/portfolio';
import { MAX_LABELS } from '../../core/annuity/scheme-columns';
import {
  isInPayment,
  rateLabel,
  RETIREMENT_AGE,
  type SchemeFields,
  statedRate,
} from '../../core/annuity/scheme-fields';
import type { PackedDate } from '../../core/common/dates';
import { complaint, MAX_LABEL, PLAIN_NUMBER, RATE } from '../../core/common/rules';
import { invalidFile, optionNamed } from '../source';
import { splitUnit } from '../tabular/headings';
import type { Row } from '../tabular/row';
import { quoted, simplify, wordKey } from '../tabular/words';
import type { FileColumn } from './benefit-columns';
import type { LineWarnings } from './line-warnings';
import { headingOf, type PortfolioHeader } from './portfolio-header';
import { NORMAL_RETIREMENT_DATES, STATUS_WORDS, type WrittenStatus } from './scheme-layout';

type PolicyRow = Row<FileColumn>;

const LABEL_COLUMNS = {
  tranche: 'tranche',
  increase: 'increase',
  defermentIncrease: 'deferment_increase',
  mortalityClass: 'mortality_class',
} as const satisfies Record<LabelledColumn, FileColumn>;
type LabelColumn = (typeof LABEL_COLUMNS)[LabelledColumn];

/** Reads the cells that only a pension scheme's file has. */
export class SchemeCells {
  /** Each column's names by their spellings, so that a spelling is checked once. */
  private readonly labels = new Map<
    LabelColumn,
    { bySpelling: Map<string, string>; names: Set<string> }
  >();
  private readonly statuses = new Map<string, WrittenStatus | null>();
  private readonly startsAtNormalRetirement: boolean;
  /** Whether the row last read is an active member's. */
  isActive = false;

  constructor(
    private readonly file: PortfolioHeader,
    private readonly warnings: LineWarnings,
  ) {
    const start = simplify(splitUnit(headingOf(file, 'start_date')).bare);
    this.startsAtNormalRetirement = NORMAL_RETIREMENT_DATES.map(simplify).includes(start);
  }

  read(row: PolicyRow): SchemeFields {
    const status = this.status(row);
    return {
      lifeId: row.text('life_id'),
      status,
      tranche: this.label(row, LABEL_COLUMNS.tranche),
      increase: this.label(row, LABEL_COLUMNS.increase),
      defermentIncrease: this.label(row, LABEL_COLUMNS.defermentIncrease),
      mortalityClass: this.label(row, LABEL_COLUMNS.mortalityClass),
      retirementAge: row.age('retirement_age', RETIREMENT_AGE),
      startDate: this.startDate(row, status),
      endDate: row.date('end_date'),
      guaranteeEndDate: row.date('guarantee_end_date'),
    };
  }

  /** One who retired early is paid before the normal date. */
  private startDate(row: PolicyRow, status: MemberStatus | undefined): PackedDate | undefined {
    const date = row.date('start_date');
    return this.startsAtNormalRetirement && isInPayment(status) ? undefined : date;
  }

  private status(row: PolicyRow): MemberStatus | undefined {
    const text = row.text('status');
    this.isActive = false;
    if (text === undefined) return undefined;
    let written = this.statuses.get(text);
    if (written === undefined) {
      written = STATUS_WORDS.values.get(wordKey(text.slice(0, 100))) ?? null;
      if (this.statuses.size < MAX_LABELS) this.statuses.set(text, written);
    }
    // The other rows' statuses are worth more than an unread column.
    if ((written === null || written === 'ENDED') && this.file.tentative.has('status')) {
      const warning = written
        ? 'says that the member has died or left, but the row is valued as a living annuitant. Remove it'
        : `is not ${STATUS_WORDS.expected}, so the row is valued as a living annuitant with no status`;
      this.warnings.note(`${quoted(headingOf(this.file, 'status'))} ${warning}`, row.line);
      return undefined;
    }
    const status = row.choice('status', STATUS_WORDS);
    if (status === 'ENDED') {
      return row.reject('status', `is ${quoted(text)}, so nothing is owed. Remove the row.`);
    }
    this.isActive = status === 'ACTIVE';
    return status === 'ACTIVE' ? 'DEFERRED' : status;
  }

  private label(row: PolicyRow, column: LabelColumn): string | undefined {
    const text = row.text(column);
    if (text === undefined) return undefined;
    let known = this.labels.get(column);
    if (!known) this.labels.set(column, (known = { bySpelling: new Map(), names: new Set() }));
    const seen = known.bySpelling.get(text);
    if (seen !== undefined) return seen;
    if (text.length > MAX_LABEL || /\p{Cc}/u.test(text)) {
      return row.reject(
        column,
        `is ${quoted(text)}, but must be one line of at most ${MAX_LABEL} characters.`,
      );
    }
    const label = column.endsWith('increase') ? this.increase(row, column, text) : text;
    if (label === undefined) return undefined;
    if (known.names.add(label).size > MAX_LABELS) {
      const cause = `has over ${MAX_LABELS} different names. Group them, or leave it unread with ${optionNamed('columns')}.`;
      if (this.file.tentative.has(column)) return row.reject(column, cause);
      throw invalidFile(
        this.file.document.name,
        `by line ${row.line}, ${row.labelOf(column)} ${cause}`,
      );
    }
    known.bySpelling.set(text, label);
    return label;
  }

  private increase(row: PolicyRow, column: LabelColumn, text: string): string | undefined {
    const isSaidInPercent = this.file.document.format.percentColumns?.includes(column);
    const isHeadedInPercent = splitUnit(headingOf(this.file, column)).unit.exponent === -2;
    const isPercentage =
      (isSaidInPercent || isHeadedInPercent) && PLAIN_NUMBER.test(text.replace(',', '.'));
    if (isPercentage && !isSaidInPercent && statedRate(text)) {
      return row.reject(
        column,
        `is ${text}, which looks like a fraction. Remove the percent from the heading, or name ${column} in ${optionNamed('percentColumns')}.`,
      );
    }
    const rate = statedRate(isPercentage ? `${text}%` : text);
    if (rate === undefined) return text;
    return complaint(rate, RATE)
      ? row.reject(column, `is ${quoted(text)}, but a fixed increase must be from -20 % to 20 %.`)
      : rateLabel(rate);
  }
}
