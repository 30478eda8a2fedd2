import { listSome } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import type { Document } from '../document';
import type { DateOrder, DecimalMark } from '../source';
import type { ColumnContext, ColumnFindings } from './column';
import { DateColumn } from './date-column';
import { orderShownBy, parseWrittenDate } from './date-forms';
import { type Header, type HeaderColumn, placeOf } from './header';
import { splitUnit } from './headings';
import type { ColumnType, Layout } from './layout';
import { markShownBy, NumberColumn } from './number-column';
import { Survey } from './survey';
import { quoted, simplify } from './words';

/** A column being read. */
export interface Column {
  readonly context: ColumnContext;
  readonly numbers?: NumberColumn;
  readonly dates?: DateColumn;
  /** The words met so far, as written, with their meanings. */
  readonly words: Map<string, unknown>;
  /** The first cell, such as "NULL", that was taken for an empty one. */
  firstFiller?: { readonly text: string; readonly line: number };
  /** The last number read, which a totals row is checked against. */
  lastValue: number;
  lastLine: number;
}

const NUMERIC: readonly ColumnType[] = ['number', 'fraction', 'amount', 'rate'];
const DATES: readonly ColumnType[] = ['date', 'birthDate'];

function dateOrderShownBy(text: string): DateOrder | undefined {
  const written = parseWrittenDate(text, false);
  return written && orderShownBy(written);
}

export function openColumns<Name extends string>(
  document: Document,
  { sheet, line, headings, matches }: Header<Name>,
  chosen: readonly HeaderColumn<Name>[],
  layout: Layout<Name>,
): Map<Name, Column> {
  const positionsOf = (types: readonly ColumnType[]): number[] =>
    chosen
      .filter(({ name }) => types.includes(layout.columns[name].type))
      .map(({ position }) => position);
  let marks: Survey<DecimalMark> | undefined;
  let orders: Survey<DateOrder> | undefined;
  const surveyMarks = (): Survey<DecimalMark> =>
    (marks ??= new Survey(sheet, line, positionsOf(NUMERIC), markShownBy));
  const surveyOrders = (): Survey<DateOrder> =>
    (orders ??= new Survey(sheet, line, positionsOf(DATES), dateOrderShownBy));
  const hasFrenchHeader = matches.some(({ isFrench }) => isFrench);
  const required = layout.required.flat();
  const hasDutchHeader = chosen.some(({ name, isDutch }) => isDutch && required.includes(name));

  return new Map(
    chosen.map(({ name, position, rank }) => {
      const heading = headings[position];
      const context: ColumnContext = {
        ...layout.columns[name],
        name,
        label: simplify(heading) === simplify(name) || heading === '' ? name : quoted(heading),
        position,
        unit: splitUnit(heading).unit,
        isOwnName: rank === 0,
        place: placeOf(document, sheet),
        sheet,
        format: document.format,
        hasFrenchHeader,
        hasDutchHeader,
      };
      const column: Column = {
        context,
        numbers: NUMERIC.includes(context.type)
          ? new NumberColumn(context, surveyMarks)
          : undefined,
        dates: DATES.includes(context.type) ? new DateColumn(context, surveyOrders) : undefined,
        words: new Map(),
        firstFiller: undefined,
        lastValue: NaN,
        lastLine: 0,
      };
      return [name, column];
    }),
  );
}

export function findingsOf({
  context,
  numbers,
  dates,
  words,
  firstFiller,
}: Column): ColumnFindings {
  const { decisions = [], warnings = [] } = (numbers ?? dates)?.findings() ?? {};
  const meanings = [...words]
    .map(([word, value]) => [word, String(value).toLowerCase()])
    .filter(([word, meaning]) => word.toLowerCase() !== meaning)
    .map(([word, meaning]) => `${word} = ${meaning}`);
  const filler =
    firstFiller &&
    `${quoted(firstFiller.text)} read as an empty cell, from line ${firstFiller.line}`;
  return {
    decisions: present([...decisions, meanings.length > 0 && listSome(meanings, 8), filler]),
    // An empty number takes a default, which changes the value.
    warnings: present([
      ...warnings,
      numbers && !context.dashIsEmpty && filler && `${context.label} has ${filler}.`,
    ]),
  };
}
