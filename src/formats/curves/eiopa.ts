import { formatDate, packDate, parseDate } from '../../core/common/dates';
import { at, badField, badInput, listSome } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import { checkCurve } from '../../core/market/curve';
import type { Document } from '../document';
import { invalidFile } from '../source';
import { parseWrittenDate } from '../tabular/date-forms';
import { placeOf } from '../tabular/header';
import { isFilled, Percentage, type Sheet, textOf } from '../tabular/sheet';
import type { CurveFile, CurveOptions } from './curve-options';
import { noSuchDate } from './dates';
import { CODE, columnKey, currencyOf } from './eiopa-codes';

const SHEET = /^RFR_spot_(no|with)_VA$/i;

export const eiopaSheets = ({ sheets }: Document): Sheet[] =>
  sheets.filter(({ name }) => SHEET.test(name));

interface Dating {
  readonly date: string;
  readonly warning?: string;
}

interface Published extends Dating {
  readonly country: string;
  readonly currency?: string;
  readonly code: string;
  readonly hasAdjustment: boolean;
  /** In the sheet with the adjustment, where the early workbooks say that none was calculated. */
  readonly isRepeat: boolean;
  readonly readRates: () => number[];
}

function realDate(year: number, month: number, day: number): string | undefined {
  const date = formatDate(packDate(year, month, day));
  return month <= 12 && day <= 31 && parseDate(date) !== undefined ? date : undefined;
}

/** For codes with no date. The menu's first cell has it: its title is not kept up to date. */
function workbookDate({ name, sheets }: Document, given: string | undefined): Dating {
  const menu = sheets.find((sheet) => /^main.?menu$/i.test(sheet.name));
  const cell = menu?.head.at(0)?.cells.find(isFilled);
  const written = menu && parseWrittenDate(textOf(cell), menu.is1904);
  const date = (written && realDate(written.year, written.month, written.day)) ?? given;
  if (date) return { date };
  const [year, month, day] = /RFR_(\d{4})(\d\d)(\d\d)/i.exec(name)?.slice(1).map(Number) ?? [];
  const named = year && realDate(year, month, day);
  if (named) return { date: named, warning: `The date ${named} was taken from the file's name.` };
  throw badInput(`The sheets read of ${name} do not date its curves. Give date (--date).`, 'date');
}

function publishedIn(document: Document, sheet: Sheet, given: string | undefined): Published[] {
  const place = placeOf(document, sheet);
  const unknown = (cause: string): Error =>
    invalidFile(
      place,
      `${cause}, so this layout is not one of EIOPA's that are known. If it was edited, import the original. ` +
        'Otherwise copy a curve into the columns maturity and spot_rate.',
    );
  const codes = sheet.head.find(({ cells }) => cells.some((cell) => CODE.test(textOf(cell))));
  if (!codes) throw unknown('no row names the curves');
  const below = sheet.head.filter(({ line }) => line > codes.line);
  const firstCode = codes.cells.findIndex((cell) => CODE.test(textOf(cell)));
  const labels = firstCode - 1;
  const maturities = below.filter(({ cells }) => /^\d+$/.test(textOf(cells[labels])));
  const adjustments = below.find(({ cells }) => textOf(cells[labels]) === 'VA');
  const hasAdjustment = /with/i.test(sheet.name);
  let undated: Dating | undefined;

  return codes.cells.flatMap((cell, position) => {
    const code = textOf(cell);
    const [, country, day, month, year] = CODE.exec(code) ?? [];
    if (!country && position > firstCode && /_LLP_/.test(code))
      throw unknown(`column ${position + 1} has a code of another form`);
    const adjustment = hasAdjustment ? textOf(adjustments?.cells[position]).toLowerCase() : '';
    // Where there is no adjustment, EIOPA repeats the plain curve.
    if (!country || adjustment === 'n/a') return [];
    const { date, warning } = year
      ? { date: realDate(Number(year), Number(month), Number(day)), warning: undefined }
      : (undated ??= workbookDate(document, given));
    if (date === undefined) throw unknown(`column ${position + 1} has no real date`);
    const readRates = (): number[] => {
      const spotRates = maturities.map(({ cells, line }, i) => {
        const rate = cells[position];
        if (textOf(cells[labels]) !== String(i + 1))
          throw unknown(`row ${line} is not the maturity ${i + 1}`);
        if (typeof rate === 'string' || rate === undefined)
          throw unknown(`row ${line} has no rate for ${country}`);
        return rate instanceof Percentage ? rate.fraction : rate;
      });
      at({ label: place }, () => checkCurve(country, { spotRates }));
      return spotRates;
    };
    const currency = currencyOf(country, Number(date.slice(0, 4)));
    const isRepeat = adjustment === 'n/c';
    return { country, currency, date, warning, code, hasAdjustment, isRepeat, readRates };
  });
}

/** The curves of EIOPA's monthly workbook of term structures. */
export function readEiopa(document: Document, options: CurveOptions): CurveFile[] {
  const { volatilityAdjustment, compounding = 'ANNUAL' } = options;
  if (compounding !== 'ANNUAL')
    throw badField('compounding', "is annual in EIOPA's curves. Leave it out.");
  const wanted = options.currency?.trim().toUpperCase();
  const published = eiopaSheets(document).flatMap((sheet) =>
    publishedIn(document, sheet, options.date),
  );
  const dates = published.map(({ date }) => date);
  if (options.date && dates.some((date) => date !== options.date))
    throw noSuchDate(document.name, options.date, dates);
  const offered = published.filter(
    ({ hasAdjustment }) => hasAdjustment === (volatilityAdjustment ?? hasAdjustment),
  );
  // A country finds its currency's column, but a currency that has ended finds none.
  const isWanted = ({ country, currency, isRepeat }: Published): boolean =>
    wanted === undefined
      ? currency !== undefined && !isRepeat
      : wanted === country ||
        columnKey(wanted) === (wanted.length === 2 ? columnKey(country) : currency);
  const chosen = offered.filter(isWanted);
  if (chosen.length === 0) {
    const adjusted =
      volatilityAdjustment === undefined
        ? ''
        : ` ${volatilityAdjustment ? 'with' : 'without'} volatility adjustment`;
    const others =
      listSome([...new Set(offered.flatMap((curve) => curve.currency ?? []))], 40) || 'none';
    throw badInput(
      `${document.name} has no curve${adjusted}${wanted ? ` for ${wanted.slice(0, 20)}` : ''}. It has: ${others}.`,
    );
  }
  return chosen.map(({ country, currency: own = country, date, hasAdjustment, ...curve }) => ({
    id: `EIOPA-${own}-${date}${hasAdjustment ? '-VA' : ''}`,
    name: `EIOPA risk-free curve, ${own}, ${date}, ${hasAdjustment ? 'with' : 'no'} volatility adjustment`,
    code: curve.code.slice(0, 100),
    date,
    spotRates: curve.readRates(),
    warnings: present([
      curve.warning,
      curve.isRepeat &&
        `EIOPA calculated no volatility adjustment for ${own}, so these are the rates without one.`,
    ]),
  }));
}
