import { at } from '../../core/common/errors';
import { present } from '../../core/common/warning';
import { fromCalendarYears } from '../../core/survival/projected';
import { generationsOf } from '../../core/survival/table';
import { type NumberedRow, rowAfterClosing, tableOfRows } from '../../core/survival/table-rows';
import { invalidFile } from '../source';
import { scaled } from '../tabular/number-forms';
import type { FoundRates } from './found-table';

/** From this age every table's rate is above a tenth, so its size shows the unit. */
const OLD_AGE = 95;

/** Undefined if the table has no old age. */
function highestOldRate(rows: readonly NumberedRow[]): number | undefined {
  const old = rows.flatMap(({ age, qx }) => (age >= OLD_AGE && qx !== undefined ? qx : []));
  return old.length > 0 ? old.reduce((most, qx) => Math.max(most, qx)) : undefined;
}

/** The power of ten that rates are written per; 0 unless the figures leave no doubt. */
function powerShownBy(rows: readonly NumberedRow[]): number {
  const rates = rows.map(({ qx }) => qx ?? 0);
  const highest = highestOldRate(rows);
  if (highest === undefined || rates.filter((qx) => qx > 1).length < rates.length / 4) return 0;
  const power = Math.ceil(Math.log10(highest));
  return power >= 2 && power <= 5 ? power : 0;
}

export interface RatesLayout {
  /** Whether the reading has already divided the rates as the file said. */
  readonly hasUnit: boolean;
  /** By how much, where a heading said it. */
  readonly dividedBy?: number;
  readonly ratesPer?: number;
  /** Whether `generation` in the rows is in truth a calendar year. */
  readonly isByCalendarYear: boolean;
}

/** Builds a table from rows, whatever unit and kind of year they are in. */
export function foundInRows(
  place: string,
  rows: readonly NumberedRow[],
  layout: RatesLayout,
): FoundRates {
  const { hasUnit, dividedBy = 1, ratesPer, isByCalendarYear } = layout;
  const highest = highestOldRate(rows) ?? 1;
  if (hasUnit && highest <= 0.01) {
    throw invalidFile(
      place,
      `in the unit that it states, no rate from age ${OLD_AGE} is above ${highest}. If the rates are fractions, remove the unit.`,
    );
  }
  const power = hasUnit
    ? 0
    : ratesPer === undefined
      ? powerShownBy(rows)
      : Math.round(Math.log10(ratesPer));
  const divided = rows.map((row) =>
    row.qx === undefined ? row : { ...row, qx: scaled(row.qx, -power) },
  );
  const table = tableOfRows('', divided, place);
  const per = Math.round(hasUnit ? dividedBy : 10 ** power).toLocaleString('en');
  const isSurvivors = rows.every(({ qx }) => qx === undefined);
  const unit = isSurvivors ? 'survivors' : per === '1' ? 'death rates' : `death rates per ${per}`;
  const ignored = rowAfterClosing(divided);
  const warnings = present([
    power > 0 &&
      ratesPer === undefined &&
      `The rates were read as per ${per}, from their size at the oldest ages.`,
    ignored &&
      `A rate of 1 closes the table, so the rates after it were not read, such as that of age ${ignored.age} on line ${ignored.line}.`,
  ]);
  const years = generationsOf(table);
  if (!isByCalendarYear || !years) return { columns: table.columns, unit, warnings };
  if (table.columns.length === 1)
    return { columns: [{ ...table.columns[0], generation: null }], unit, warnings };
  const last = `The years are calendar years. The rates of ${years.to} hold for every later year, with no further improvement.`;
  return {
    columns: at({ label: place }, () => fromCalendarYears(table)).columns,
    unit,
    years: { ...years, are: 'CALENDAR_YEARS' },
    warnings: [...warnings, last],
  };
}
