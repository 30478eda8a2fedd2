import { formatDate } from '../../core/common/dates';
import { at, invalidRows, listSome } from '../../core/common/errors';
import { RATE, type Rule, SPOT_RATE } from '../../core/common/rules';
import { present } from '../../core/common/warning';
import { checkCurve } from '../../core/market/curve';
import type { Document } from '../document';
import { invalidFile, stemOf } from '../source';
import { findHeader, type Header } from '../tabular/header';
import type { Layout } from '../tabular/layout';
import { readRows } from '../tabular/read-rows';
import type { Row } from '../tabular/row';
import { textOf } from '../tabular/sheet';
import { fold } from '../tabular/words';
import { annualRate, COMPOUNDED, NOT_NOMINAL, wholeYears } from './conversion';
import type { CurveFile, CurveOptions } from './curve-options';
import { listDates, noSuchDate } from './dates';

type CurveColumn = 'maturity' | 'spot_rate' | 'date';

export const CURVE_LAYOUT: Layout<CurveColumn> = {
  columns: {
    maturity: {
      type: 'number',
      english: ['tenor', 'term', 'maturity years'],
      french: ['maturité', 'échéance'],
    },
    spot_rate: {
      type: 'fraction',
      usualMost: 0.1,
      english: ['spot', 'zero rate', 'zero coupon rate', 'rate?'],
      french: ['taux zéro-coupon', 'taux zc', 'taux spot', 'taux?'],
    },
    date: { type: 'date' },
  },
  required: [['maturity'], ['spot_rate']],
};

const MATURITY: Rule = {
  expected: 'above 0 and at most 200',
  accepts: (years) => years > 0 && years <= 200,
};
const MONTHS = /^([1-9]\d{0,2}) ?(m|mo|months?|mois)$/i;

function maturityIn(row: Row<CurveColumn>): number | undefined {
  const months = MONTHS.exec(row.text('maturity') ?? '');
  const years = months ? Number(months[1]) / 12 : row.age('maturity', MATURITY);
  return years && (wholeYears(years) ?? years);
}

/** What the titles and the rates' heading say against their being annual, nominal spot rates. */
function titleWarnings(
  { sheet, line, headings, matches }: Header<CurveColumn>,
  { compounding }: CurveOptions,
): string[] {
  const titles = sheet.head.filter((record) => record.line < line).flatMap(({ cells }) => cells);
  const own = matches.filter(({ name, rank }) => name === 'spot_rate' && rank !== 0);
  const said = fold(
    [sheet.name, ...titles.map(textOf), ...own.map(({ position }) => headings[position])]
      .map((text) => text.slice(0, 200).replaceAll('_', ' '))
      .join(' '),
  );
  const other = /\b(continuous(ly)?|continus?|semi.?annual(ly)?)\b/.exec(said)?.[0];
  const isReal = /\b(real|reels?)\b(?! (estate|world|time))/.test(said);
  const isInflation = !isReal && /\b(inflation|breakeven|rpi|cpi)\b/.test(said);
  const isNominal = /\bnomina(l|ux)\b/.test(said);
  return present([
    other &&
      !compounding &&
      `The file says "${other}", but its rates were read as annually compounded. Say which they are with compounding (--compounding).`,
    isReal && !isNominal && NOT_NOMINAL.real,
    isInflation && !isNominal && NOT_NOMINAL.inflation,
    /(?<!ultimate )\b(forwards?|fwds?|par (yield|rate)s?)\b/.test(said) &&
      !/\b(spot|zero)\b/.test(said) &&
      'The file speaks of forward or par rates, but they were read as spot rates. Check that they are.',
  ]);
}

/** A list of spot rates by maturity. */
export function readSpotRates(document: Document, options: CurveOptions): CurveFile {
  const { date: wanted, compounding = 'ANNUAL' } = options;
  const header = findHeader(document, CURVE_LAYOUT);
  const points: { maturity: number; rate: number; line: number }[] = [];
  const dates = new Set<string>();
  const visit = (row: Row<CurveColumn>): void => {
    const day = row.date('date');
    if (day !== undefined) dates.add(formatDate(day));
    if (wanted && day !== undefined && formatDate(day) !== wanted) return;
    // A date written once may stand for the rows under it, which could then be another day's.
    if (wanted && day === undefined && dates.size > 1 && row.isValid) row.require('date');
    row.require('maturity', 'spot_rate');
    const maturity = maturityIn(row);
    // Under another heading than its own, 0.5 is more likely 0.5 % than 50 %.
    const isBare =
      row.labelOf('spot_rate') !== 'spot_rate' &&
      !row.hasUnit('spot_rate') &&
      !row.text('spot_rate')?.endsWith('%');
    const rate = row.number('spot_rate', isBare ? RATE : SPOT_RATE);
    if (maturity !== undefined && rate !== undefined)
      points.push({ maturity, rate, line: row.line });
  };
  const { place, problems, warnings } = readRows(document, CURVE_LAYOUT, visit, header);
  if (problems.length > 0) throw invalidRows(place, problems);
  if (wanted && dates.size > 0 && !dates.has(wanted)) throw noSuchDate(place, wanted, [...dates]);
  if (!wanted && dates.size > 1) {
    throw invalidFile(
      place,
      `its rates are of several dates: ${listDates([...dates])}. Choose one with date (--date).`,
    );
  }
  const byMaturity = new Map<number, { rate: number; line: number }>();
  const repeats = points.flatMap(({ maturity, rate, line }) => {
    const earlier = byMaturity.get(maturity);
    byMaturity.set(maturity, earlier ?? { rate, line });
    if (!earlier) return [];
    const message = `maturity ${maturity} is also on line ${earlier.line}. Keep one curve a file.`;
    return { line, column: 'maturity', message };
  });
  if (repeats.length > 0) throw invalidRows(place, repeats);

  const maturities = [...byMaturity.keys()].sort((a, b) => a - b);
  const length = Math.max(Math.floor(maturities.at(-1) ?? 0), 1);
  const spotRates = Array.from({ length }, (_, i) => {
    const found = byMaturity.get(i + 1);
    if (found) return annualRate(found.rate, compounding);
    throw invalidFile(
      place,
      `the maturity ${i + 1} is missing. Give a rate for every year from 1.`,
    );
  });
  at({ label: place }, () => checkCurve('curve', { spotRates }));
  const between = maturities
    .filter((years) => !Number.isInteger(years))
    .map((years) => String(Number(years.toFixed(3))));
  const id = stemOf(document.name);
  return {
    id,
    name: id,
    date: wanted ?? [...dates].at(0) ?? null,
    spotRates,
    conversion:
      compounding === 'ANNUAL'
        ? undefined
        : `The file's ${COMPOUNDED[compounding]} rates were converted to annual compounding.`,
    warnings: present([
      ...warnings,
      ...titleWarnings(header, options),
      between.length > 0 &&
        `The rates at ${listSome(between, 5)} years were not kept. A curve holds whole years, and is interpolated between them.`,
      spotRates.some((rate) => !RATE.accepts(rate)) &&
        'Some rates are above 20 %. Check that they are not percentages.',
    ]),
  };
}
