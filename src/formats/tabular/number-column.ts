import { PLAIN_NUMBER, type Rule } from '../../core/common/rules';
import { present } from '../../core/common/warning';
import { type DecimalMark, invalidFile, optionNamed } from '../source';
import type { ColumnContext, ColumnFindings } from './column';
import { parseNumber, scaled, type WrittenNumber } from './number-forms';
import { type Cell, Percentage, textOf } from './sheet';
import type { Survey } from './survey';
import { uncalculated } from './uncalculated';
import { quoted } from './words';

const NAMES = { POINT: 'point', COMMA: 'comma' };
const MAYBE_THOUSANDS = /^[+-]?[1-9]\d{0,2}\.\d{3}$/;

export function markShownBy(text: string): DecimalMark | undefined {
  const written = parseNumber(text);
  return written?.isAmbiguous ? undefined : written?.mark;
}

/** Reads one column's numbers, and keeps what it learns of how they are written. */
export class NumberColumn {
  private readonly isGrouped: boolean;
  private readonly takesShares: boolean;
  private readonly isSaidInPercent: boolean;
  /** The power of ten on a number that has no sign of its own. */
  private exponent: number;
  /** The first line that shows each decimal mark; 0 if none has. */
  private readonly lines = { POINT: 0, COMMA: 0 };
  private decided?: { mark?: DecimalMark; reason: string; line: number; isUncertain?: boolean };
  private currency?: { code: string; line: number };
  /** The first bare figure, other than 0, of a column that may be in percent. */
  private firstShare?: { isPercent: boolean; line: number };
  private hasSigns = false;
  /** Of the figures that take the unit of the heading. */
  private largest = 0;

  constructor(
    private readonly context: ColumnContext,
    private readonly survey: () => Survey<DecimalMark>,
  ) {
    const { type, unit, format, name } = context;
    this.isGrouped = type === 'amount' || type === 'rate';
    this.takesShares = type === 'fraction' || type === 'rate';
    this.isSaidInPercent = this.takesShares && (format.percentColumns?.includes(name) ?? false);
    const fits = unit.exponent < 0 ? this.takesShares : type === 'amount';
    this.exponent = this.isSaidInPercent ? -2 : fits ? unit.exponent : 0;
  }

  /** Whether the heading, the user or the cells have said per how many the figures are. */
  get hasUnit(): boolean {
    return this.exponent !== 0 || this.hasSigns;
  }

  /** The number, or what is wrong with the cell. */
  read(cell: Cell, line: number, rule: Rule | undefined): number | string {
    if (typeof cell === 'number') return this.inUnit(cell, line, rule);
    if (cell instanceof Percentage) return this.share(cell.fraction, cell);
    const mayBeThousands =
      cell.length > 4 && cell[cell.length - 4] === '.' && MAYBE_THOUSANDS.test(cell);
    const isPlain = PLAIN_NUMBER.test(cell) && !mayBeThousands;
    if (isPlain && this.context.format.decimalMark !== 'COMMA') {
      if (this.lines.POINT === 0 && cell.includes('.')) this.lines.POINT = line;
      return this.inUnit(Number(cell), line, rule);
    }
    const written = parseNumber(cell);
    if (!written || (written.currency && this.context.type !== 'amount')) {
      return (
        uncalculated(cell) ??
        `is ${quoted(cell)}, but must be a number, such as 1234.56 or 1 234,56.`
      );
    }
    const digits = this.digitsOf(written, cell, line);
    if (typeof digits === 'string') return digits;
    if (written.currency) this.noteCurrency(written.currency, line);
    const value = scaled(digits, written.exponent);
    return written.isShare ? this.share(value, cell) : this.inUnit(value, line, rule);
  }

  private share(value: number, cell: Cell): number | string {
    this.hasSigns = true;
    return this.takesShares ? value : `is ${quoted(textOf(cell))}, but cannot be a percentage.`;
  }

  private digitsOf(
    { digits, mark, isAmbiguous, currency }: WrittenNumber,
    cell: string,
    line: number,
  ): number | string {
    const given = this.context.format.decimalMark;
    if (isAmbiguous && this.isGrouped) {
      const decided = (this.decided ??= { ...this.decideMark(mark, currency), line });
      const thousands = digits.replace('.', '');
      if (decided.mark) return Number(decided.mark === mark ? digits : thousands);
      return `is ${quoted(cell)}, which is ambiguous${decided.reason}: ${thousands} or ${digits}. Say which with ${optionNamed('decimalMark')}.`;
    }
    if (mark && given && mark !== given) {
      return `is ${quoted(cell)}, but the decimal mark was said to be a ${NAMES[given]}.`;
    }
    if (mark && this.lines[mark] === 0) this.lines[mark] = line;
    return Number(digits);
  }

  private decideMark(
    written: DecimalMark | undefined,
    currency: string | undefined,
  ): {
    mark?: DecimalMark;
    reason: string;
    isUncertain?: boolean;
  } {
    const { format, position, sheet, hasFrenchHeader, hasDutchHeader, isOwnName } = this.context;
    if (format.decimalMark) return { mark: format.decimalMark, reason: 'as asked' };
    const proof = this.survey().proofIn(position);
    if (proof) return { mark: proof.way, reason: `as line ${proof.line} shows` };
    const ways = this.survey().waysElsewhere();
    if (ways.length === 1)
      return { mark: ways[0], reason: 'as in the other columns', isUncertain: true };
    if (currency === 'GBP' && written === 'COMMA')
      return { mark: 'POINT', reason: 'since it is in pounds', isUncertain: true };
    // Semicolons and French headings come from countries where 1.234 is over a thousand.
    if (sheet.delimiter === ';') return { reason: ' in a file with semicolons' };
    const isEnglish =
      ways.length === 0 &&
      (isOwnName || !(hasFrenchHeader || hasDutchHeader)) &&
      sheet.delimiter !== undefined;
    if (!isEnglish || (sheet.delimiter !== ',' && written === 'COMMA')) return { reason: '' };
    return { mark: 'POINT', reason: 'since the header is in English', isUncertain: true };
  }

  private noteCurrency(code: string, line: number): void {
    const first = (this.currency ??= { code, line });
    if (first.code === code) return;
    const { place, label } = this.context;
    throw invalidFile(
      place,
      `${label} is in ${first.code} on line ${first.line} and in ${code} on line ${line}. Convert to one currency, or split the file.`,
    );
  }

  private inUnit(value: number, line: number, rule: Rule | undefined): number {
    const { type, isOwnName, place, label } = this.context;
    if (this.exponent !== 0) {
      this.largest = Math.max(this.largest, Math.abs(value));
      return scaled(value, this.exponent);
    }
    if (type !== 'fraction' || isOwnName || !rule || value === 0) return value;
    // Under the user's own heading, a column is in percent if no figure of it can be a fraction.
    const isFraction = rule.accepts(value);
    if (!isFraction && !rule.accepts(value / 100)) return value;
    const first = (this.firstShare ??= { isPercent: !isFraction, line });
    if (first.isPercent === !isFraction) return isFraction ? value : scaled(value, -2);
    const [percent, fraction] = isFraction ? [first.line, line] : [line, first.line];
    throw invalidFile(
      place,
      `${label} is a percentage on line ${percent}, but may be a fraction on line ${fraction}. ` +
        `Write each with a % sign, or name ${this.context.name} in ${optionNamed('percentColumns')}.`,
    );
  }

  findings(): ColumnFindings {
    const { lines, decided, currency, exponent } = this;
    const { place, label, format, name, usualMost = 0 } = this.context;
    // A spreadsheet's 60 % is exported as 0.6 once its format is lost, and the heading stays.
    if (exponent === -2 && !this.isSaidInPercent && this.largest > 0 && this.largest <= usualMost) {
      throw invalidFile(
        place,
        `${label} is headed as a percentage, but its largest figure, ${this.largest}, looks like a fraction. ` +
          `Remove the percent from the heading, or name ${name} in ${optionNamed('percentColumns')}.`,
      );
    }
    const mixture =
      lines.POINT > 0 &&
      lines.COMMA > 0 &&
      `${label} has a decimal point on line ${lines.POINT} and a decimal comma on line ${lines.COMMA}`;
    if (mixture && decided && !format.decimalMark) {
      throw invalidFile(
        place,
        `${mixture}, so line ${decided.line} has two readings. Say which with ${optionNamed('decimalMark')}.`,
      );
    }
    const marks = (['POINT', 'COMMA'] as const).filter((mark) => lines[mark] > 0);
    const mark = decided?.mark
      ? `decimal ${NAMES[decided.mark]}, ${decided.reason}`
      : marks.length > 0 && `decimal ${marks.map((shown) => NAMES[shown]).join(' and ')}`;
    const inferred =
      this.firstShare?.isPercent && 'in percent, since its figures are too large for fractions';
    const unit =
      exponent === 3
        ? 'in thousands'
        : exponent === -2
          ? 'in percent'
          : `per ${(10 ** -exponent).toLocaleString('en')}`;
    return {
      decisions: present([
        mark,
        currency && `in ${currency.code}`,
        this.hasSigns && 'percent or per mille signs',
        inferred,
        exponent !== 0 && `${unit}, as ${this.isSaidInPercent ? 'asked' : 'its heading says'}`,
      ]),
      warnings: present([
        mixture && `${mixture}. Each was read as written.`,
        decided?.isUncertain &&
          `${label} has two readings from line ${decided.line}, and was read with a ${mark}. To change that, use ${optionNamed('decimalMark')}.`,
        inferred && `${label} was read ${inferred}.`,
      ]),
    };
  }
}
