import { badInput } from '../../common/errors';
import { check, checkRange, type Range, WHOLE_AGE, wholeNumber } from '../../common/rules';
import { CONFIDENCE, type Interval, poissonInterval } from '../../numerics/confidence';
import { checkMortality, type Mortality, type Sex, SEXES } from '../../survival/mortality';
import { type ExpectedCell, expectedCells, groupCells, totalOf } from './exposure';
import type { ExposureRecords } from './exposure-records';
import { type Scope, selectRecords } from './scope';

export interface Ratio extends Interval {
  readonly actual: number;
  readonly expected: number;
  readonly ratio: number;
}

/** A ratio is undefined where nothing is expected, or the records have no amounts. */
export interface Comparison {
  readonly exposure: number;
  readonly byLives?: Ratio;
  readonly byAmounts?: Ratio;
}

export interface ActualToExpected {
  readonly total: Comparison;
  readonly byAgeBand: readonly (Comparison & { readonly ages: Range })[];
  /** Empty for records that give ages alone. */
  readonly byYear: readonly (Comparison & { readonly year: number })[];
  readonly bySex: readonly (Comparison & { readonly sex: Sex })[];
  /** The deviation of the log of the total ratio, by amounts if there are any. */
  readonly levelVolatility?: number;
}

export interface ComparisonRequest extends Scope {
  readonly mortality: Mortality;
  readonly ages?: Range;
  readonly bandYears: number;
  readonly confidence: number;
}

/** `unit` is the variance of `actual` over its mean: it varies as a Poisson count of such units. */
export function ratioOf(
  actual: number,
  expected: number,
  unit: number,
  confidence: number,
): Ratio | undefined {
  if (expected === 0) return undefined;
  const { lower, upper } = poissonInterval(actual / unit, confidence);
  const scale = unit / expected;
  return { actual, expected, ratio: actual / expected, lower: lower * scale, upper: upper * scale };
}

function totalsOf(cells: readonly ExpectedCell[]) {
  return {
    deaths: totalOf(cells, (cell) => cell.deaths),
    amountDeaths: totalOf(cells, (cell) => cell.amountDeaths),
    expected: totalOf(cells, (cell) => cell.exposure * cell.force),
    amounts: totalOf(cells, (cell) => cell.amountExposure * cell.force),
    squares: totalOf(cells, (cell) => cell.squareExposure * cell.force),
  };
}

function compare(cells: readonly ExpectedCell[], confidence: number): Comparison {
  const { deaths, amountDeaths, expected, amounts, squares } = totalsOf(cells);
  return {
    exposure: totalOf(cells, (cell) => cell.exposure),
    byLives: ratioOf(deaths, expected, 1, confidence),
    byAmounts: ratioOf(amountDeaths, amounts, squares / amounts, confidence),
  };
}

/** 1 / root of the deaths, widened by the spread of the amounts exposed. */
function levelVolatilityOf(cells: readonly ExpectedCell[]): number | undefined {
  const { deaths, expected, amounts, squares } = totalsOf(cells);
  if (deaths === 0) return undefined;
  const spread = amounts > 0 ? (squares * expected) / amounts ** 2 : 1;
  return Math.sqrt(spread / deaths);
}

export function actualToExpected(
  all: ExposureRecords,
  request: ComparisonRequest,
): ActualToExpected {
  const { mortality, ages, bandYears, confidence } = request;
  checkMortality('mortality', mortality);
  if (ages) checkRange('ages', ages, WHOLE_AGE);
  check('bandYears', bandYears, wholeNumber(1, 100));
  check('confidence', confidence, CONFIDENCE);
  const records = selectRecords(all, request);
  const cells = expectedCells(records, 'mortality', mortality, ages);
  if (cells.length === 0) {
    throw badInput('Nobody is at risk in the records chosen. Check sex, ages and years.');
  }
  return compareCells(cells, request);
}

export function compareCells(
  cells: readonly ExpectedCell[],
  { ages, bandYears, confidence }: Pick<ComparisonRequest, 'ages' | 'bandYears' | 'confidence'>,
): ActualToExpected {
  const bands = groupCells(cells, ({ age }) => age - (age % bandYears));
  const dated = cells.filter(({ year }) => year !== undefined);
  const years = groupCells(dated, ({ year }) => Number(year));
  const sexes = groupCells(cells, ({ sex }) => SEXES.indexOf(sex));
  return {
    total: compare(cells, confidence),
    byAgeBand: bands.map(([first, band]) => ({
      ages: {
        from: Math.max(first, ages?.from ?? 0),
        to: Math.min(first + bandYears - 1, ages?.to ?? Infinity),
      },
      ...compare(band, confidence),
    })),
    byYear: years.map(([year, group]) => ({ year, ...compare(group, confidence) })),
    bySex: sexes.map(([sex, group]) => ({ sex: SEXES[sex], ...compare(group, confidence) })),
    levelVolatility: levelVolatilityOf(cells),
  };
}
