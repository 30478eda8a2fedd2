import { at, badField, badInput, listSome } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import { checkCurve } from '../../core/market/curve';
import type { Document } from '../document';
import { invalidFile, optionNamed } from '../source';
import { placeOf } from '../tabular/header';
import { quoted } from '../tabular/words';
import { type BankDay, type BankSheet, readDays } from './bank-sheets';
import { annualRate, NOT_NOMINAL, wholeYears } from './conversion';
import type { CurveFile, CurveOptions } from './curve-options';
import { listDates, noSuchDate } from './dates';

interface Kind {
  readonly title: RegExp;
  readonly code: string;
  readonly name: string;
  readonly warning?: string;
}

const KINDS: readonly Kind[] = [
  {
    title: /inflation/,
    code: 'INFLATION',
    name: 'implied inflation',
    warning: NOT_NOMINAL.inflation,
  },
  { title: /\breal\b/, code: 'REAL', name: 'real gilt', warning: NOT_NOMINAL.real },
  { title: /\bois\b|overnight/, code: 'OIS', name: 'overnight index swap' },
  { title: /bank liability|\bblc\b/, code: 'BLC', name: 'commercial bank liability' },
  { title: /\bnominal\b/, code: 'NOMINAL', name: 'nominal gilt' },
];

/** A month of days. The Bank's archives hold thousands. */
const MAX_DAYS = 31;
/** Where the euro's market rates stop. A curve that ends sooner leaves most of a pension to extrapolation. */
const SHORT_YEARS = 20;
/** In percent. No curve of the Bank's has stayed this near to 0 at every maturity. */
const LEAST_PERCENT = 0.2;

const isShortEnd = ({ title }: BankSheet): boolean => title.includes('short end');
const sheetList = (sheets: readonly BankSheet[]): string =>
  listSome(
    sheets.map(({ sheet }) => quoted(sheet.name)),
    10,
  );

/** The short end is the same curve, by month and for five years. */
function spotSheets(document: Document, sheets: readonly BankSheet[]): BankSheet[] {
  const spot = sheets.filter(({ title }) => !/\b(forward|fwds?)\b/.test(title));
  if (spot.length === 0) {
    throw invalidFile(
      placeOf(document, sheets[0].sheet),
      "these are instantaneous forward rates. Import the Bank's sheet of the spot curve.",
    );
  }
  return spot.every(isShortEnd) ? spot : spot.filter((sheet) => !isShortEnd(sheet));
}

function curveOf(
  place: string,
  { maturities }: BankSheet,
  kind: Kind,
  { date, line, rates }: BankDay,
): CurveFile {
  const published = rates.flatMap((percent, i) =>
    percent === undefined ? [] : { years: wholeYears(maturities[i]) ?? maturities[i], percent },
  );
  const [first, last] = [published[0], published[published.length - 1]];
  const percents = Array.from({ length: Math.max(Math.floor(last.years), 1) }, (_, i) => {
    const found = i + 1 < first.years ? first : published.find(({ years }) => years === i + 1);
    if (found) return found.percent;
    throw invalidFile(
      place,
      `line ${line} has no rate at ${i + 1} years. Choose another day with date (--date).`,
    );
  });
  const spotRates = percents.map((percent) => annualRate(percent / 100, 'CONTINUOUS'));
  at({ label: `${place}, line ${line}` }, () => checkCurve('curve', { spotRates }));
  const { length } = spotRates;
  const start = Number(first.years.toFixed(2));
  return {
    id: `BOE-${kind.code}-${date}`,
    name: `Bank of England ${kind.name} spot curve, ${date}`,
    date,
    spotRates,
    conversion:
      `The Bank of England's ${kind.name} rates of ${date}, continuously compounded and in percent, were converted to annual compounding. ` +
      `Whole years from 1 to ${length} were kept. Between them the curve is interpolated, and after them its last one-year forward rate continues.`,
    warnings: present([
      kind.warning,
      first.years > 1 &&
        `The Bank gives no rate below ${start} years, so its rate at ${start} years was used for the years before.`,
      length < SHORT_YEARS &&
        `The curve ends at ${length} years, and its last forward rate continues from there. Take a longer one for payments for life.`,
      length >= SHORT_YEARS &&
        percents.every((percent) => Math.abs(percent) < LEAST_PERCENT) &&
        `Every rate is below ${LEAST_PERCENT} %. Check that they are still in percent, as the Bank publishes them.`,
    ]),
  };
}

function curvesIn(document: Document, found: BankSheet, wanted?: string): CurveFile[] {
  const place = placeOf(document, found.sheet);
  const kind = KINDS.find(({ title }) => title.test(found.title));
  if (!kind) {
    throw invalidFile(
      place,
      'no title says whether the curve is nominal, real, of inflation or of swaps. Keep the Bank of England\'s title, such as "UK nominal spot curve".',
    );
  }
  const { days, warnings } = readDays(document, found, wanted);
  const dates = days.map(({ date }) => date);
  if (days.length === 0) throw invalidFile(place, 'no day has rates yet. Take an earlier file.');
  const chosen = days.filter(({ date }) => date === (wanted ?? date));
  if (wanted && chosen.length === 0) throw noSuchDate(place, wanted, dates);
  if (!wanted && chosen.length > MAX_DAYS)
    throw badInput(`${place} has ${listDates(dates)}. Choose one with date (--date).`, 'date');
  const twice = chosen.find(({ date }, i) => chosen.findIndex((day) => day.date === date) < i);
  if (twice)
    throw invalidFile(place, `line ${twice.line} repeats ${twice.date}. Keep one row a day.`);
  return chosen
    .map((day) => curveOf(place, found, kind, day))
    .map((curve) => ({ ...curve, warnings: [...curve.warnings, ...warnings] }));
}

/** The spot curves of the Bank of England's workbooks: a curve for each day. */
export function readBankOfEngland(
  document: Document,
  sheets: readonly BankSheet[],
  { id, date, compounding = 'CONTINUOUS' }: CurveOptions,
): CurveFile[] {
  if (compounding !== 'CONTINUOUS')
    throw badField('compounding', "is continuous in the Bank of England's curves. Leave it out.");
  const spot = spotSheets(document, sheets);
  const chooseSheet = (): Error =>
    badInput(
      `${document.name} has spot curves in the sheets ${sheetList(spot)}. Choose one with ${optionNamed('sheet')}.`,
    );
  if (id !== undefined && spot.length > 1) throw chooseSheet();
  const curves = spot.flatMap((sheet) => curvesIn(document, sheet, date));
  if (new Set(curves.map((curve) => curve.id)).size < curves.length) throw chooseSheet();
  if (id === undefined) return curves;
  if (curves.length === 1) return [{ ...curves[0], id }];
  throw badInput(
    `${document.name} has a curve for each of ${listDates(curves.flatMap((curve) => curve.date ?? []))}, and an id names one. ` +
      'Choose with date (--date), or leave out the id to store them all.',
    'date',
  );
}
