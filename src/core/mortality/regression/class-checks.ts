import type { Range } from '../../common/rules';
import type { Sex } from '../../survival/mortality';
import type { MortalityTable } from '../../survival/table';
import { CLOSING_AGE } from '../closure';
import { type ActualToExpected, compareCells } from '../experience/actual-to-expected';
import { expectedCells } from '../experience/exposure';
import { type ExposureRecords, recordAt, RecordsBuilder } from '../experience/exposure-records';
import { lateDeathsWarning, pandemicWarning } from '../experience/period-warnings';
import { USUAL_BAND_YEARS, USUAL_CONFIDENCE } from '../experience/study';
import { OLD_AGE, REJECTED, strays, warningsAboutRecords } from '../experience/study-warnings';
import { percent } from '../experience/wording';
import { type NationalForces, WHOM } from './national-trend';
import type { Regression } from './regression';

export interface CheckedTables {
  readonly all: ExposureRecords;
  readonly records: ExposureRecords;
  readonly regression: Regression;
  /** Where the law is used. */
  readonly ages: Range;
  readonly nations: ReadonlyMap<Sex, NationalForces>;
  readonly tableOf: (record: number) => { readonly table: MortalityTable; readonly sex: Sex };
}

/** Sets each record against its own finished table, and looks for the faults that any experience table may have. */
export function checkTables(checked: CheckedTables): {
  actualToExpected: ActualToExpected;
  warnings: string[];
} {
  const { all, records, regression, nations, tableOf } = checked;
  const models = [...nations.values()].map(({ model }) => model);
  const ages = { from: Math.max(...models.map((model) => model.ages.from)), to: CLOSING_AGE - 1 };
  const parts = new Map<ReturnType<typeof tableOf>, RecordsBuilder>();
  const plain = { ...records, kept: [] };
  for (let i = 0; i < records.size; i++) {
    const part = parts.get(tableOf(i)) ?? new RecordsBuilder();
    parts.set(tableOf(i), part);
    part.add(recordAt(plain, i));
  }
  const cells = [...parts].flatMap(([{ table, sex }, part]) => {
    const own = { ...part.build(records.hasAmounts), reporting: records.reporting };
    return expectedCells(own, 'mortality', { table }, ages).map((cell) => ({ cell, sex }));
  });
  const onNational = cells.map(({ cell, sex }) => ({
    ...cell,
    force: Number(nations.get(sex)?.at(cell.age, Number(cell.birthYear) + cell.age)),
  }));
  const actualToExpected = compareCells(
    cells.map(({ cell }) => cell),
    { ages, bandYears: USUAL_BAND_YEARS, confidence: USUAL_CONFIDENCE },
  );
  const { byLives } = actualToExpected.total;
  const calendar = regression.parameters.find(({ kind }) => kind === 'CALENDAR');
  const isOwnTrend = regression.tests.some(
    ({ column, pValue }) => column === undefined && pValue < REJECTED,
  );
  const warnings = [
    ...warningsAboutRecords(onNational, actualToExpected, 'LIVES'),
    // It compares years with one another, so any of the tables will do.
    lateDeathsWarning(all, records, tableOf(0).table, ages),
    pandemicWarning(actualToExpected, models[0]),
    ...[...nations].map(
      ([sex, { model }]) =>
        sex !== model.sex &&
        `The tables of ${WHOM[sex]} follow the national trend of ${WHOM[model.sex]}.`,
    ),
    calendar &&
      isOwnTrend &&
      `Mortality in the records moved by ${percent(calendar.estimate)} a year against the nation's. The tables ` +
        `take their level at the start of ${regression.centralYear}, and the nation's trend alone from then. Consider taking only the latest years.`,
    checked.ages.to < OLD_AGE &&
      `The fit is used up to age ${checked.ages.to} only, and every older rate follows the nation's. ` +
        'The mis-estimation risk does not measure that error.',
    strays(byLives) &&
      `Deaths in the records are ${percent(byLives.ratio)} of those that the tables expect. Try another law, or narrower ages.`,
  ].filter((warning) => typeof warning === 'string');
  return { actualToExpected, warnings };
}
