import { listSome } from '../../common/errors';
import { criticalValue, poissonInterval } from '../../numerics/confidence';
import type { Sex } from '../../survival/mortality';
import type { FittedModel } from '../projection';
import type { ActualToExpected, Ratio } from './actual-to-expected';
import { amountsScore } from './amounts-score';
import { type ExpectedCell, groupCells, totalOf } from './exposure';
import type { Positioning } from './positioning';
import type { WeightBy } from './weighting';
import { percent } from './wording';

const CONFIDENCE = 0.95;
/** Limited fluctuation: with fewer deaths, the level is not within 5 % nine times in ten. */
const CREDIBLE_DEATHS = 1082;
/** The p-value under which the records contradict a curve. */
export const REJECTED = 0.005;
const MATERIAL = 0.01;
/** Records that stop short of this age leave much of an annuity's value to extrapolation. */
export const OLD_AGE = 85;
/** The factors past which a gap is more often a fault of the records than their mortality. */
const FAR_FROM_NATION = 3;
const FAR_FROM_OTHER_YEARS = 4 / 3;

/** Whether a ratio is away from 1 by more than chance, and by enough to matter. */
export function strays(ratio: Ratio | undefined): ratio is Ratio {
  if (!ratio || Math.abs(ratio.ratio - 1) < MATERIAL) return false;
  return ratio.lower > 1 || ratio.upper < 1;
}

/** Wrong exit codes and unrecorded deaths give a table that fits its records well. */
export function warningsAboutRecords(
  onNational: readonly ExpectedCell[],
  { byYear, total }: ActualToExpected,
  weightBy: WeightBy,
): string[] {
  const isFar = (lower: number, upper: number, factor: number): boolean =>
    lower > factor || upper < 1 / factor;
  const bands = groupCells(onNational, ({ age }) => age - (age % 10)).flatMap(([first, cells]) => {
    const deaths = totalOf(cells, (cell) => cell.deaths);
    const expected = totalOf(cells, (cell) => cell.exposure * cell.force);
    const { lower, upper } = poissonInterval(deaths, CONFIDENCE);
    if (!isFar(lower / expected, upper / expected, FAR_FROM_NATION)) return [];
    return `${percent(deaths / expected)} at ages ${first} to ${first + 9}`;
  });
  // A table by amounts is not meant to have the level of the lives.
  const level = weightBy === 'AMOUNTS' ? (total.byLives?.ratio ?? 1) : 1;
  const years = byYear.flatMap(({ year, byLives }) =>
    byLives && isFar(byLives.lower / level, byLives.upper / level, FAR_FROM_OTHER_YEARS)
      ? `${percent(byLives.ratio / level)} in ${year}`
      : [],
  );
  return [
    bands.length > 0 &&
      `Deaths are far from those that the nation's rates expect: ${listSome(bands, 10)}. ` +
        'Check the exit causes, and that every death was recorded.',
    years.length > 0 &&
      `Some years are far from the table's deaths: ${listSome(years, 10)}. ` +
        'Keep to the years in which every death was recorded, with years or the window.',
  ].filter((warning) => warning !== false);
}

export function warningsAboutFit(
  positioning: Positioning,
  { total, levelVolatility = Infinity }: ActualToExpected,
  { sex, national, weightBy }: { sex: Sex; national: FittedModel; weightBy: WeightBy },
): string[] {
  const isByAmounts = weightBy === 'AMOUNTS';
  const fitted = isByAmounts ? total.byAmounts : total.byLives;
  const { chiSquare, method, ages } = positioning;
  const count = total.byLives?.actual ?? 0;
  const deaths = isByAmounts ? Math.round(levelVolatility ** -2) : count;
  const basis = isByAmounts
    ? `${count} deaths, worth ${deaths} of equal amounts`
    : `${count} deaths`;
  const whom = { MALE: 'men', FEMALE: 'women', UNKNOWN: 'both sexes' };
  return [
    sex !== national.sex &&
      `The records chosen are of ${whom[sex]}, but the national trend is that of ${whom[national.sex]}.`,
    deaths < CREDIBLE_DEATHS &&
      `The table rests on ${basis}, under the ${CREDIBLE_DEATHS} usually asked for full ` +
        'credibility. Quote with its levelVolatility.',
    ages.to < OLD_AGE &&
      `The records are fitted up to age ${ages.to} only, so every older rate is extrapolated. ` +
        "levelVolatility does not measure that error. Compare with another method's table.",
    chiSquare !== undefined &&
      chiSquare.pValue < REJECTED &&
      `The chi-square test rejects ${method} on these records (${chiSquare.statistic.toFixed(1)} on ` +
        `${chiSquare.degreesOfFreedom} degrees of freedom). Try another method or narrower ages, ` +
        'or merge the contracts of one person.',
    strays(fitted) &&
      `Deaths in the records${isByAmounts ? ', by amounts,' : ''} are ${percent(fitted.ratio)} of those that the table expects. ` +
        'Try another method, or narrower ages.',
  ].filter((warning) => warning !== false);
}

/** For a table by lives, on which `cells` are. */
export function amountsWarning(
  cells: readonly ExpectedCell[],
  { total: { byLives, byAmounts } }: ActualToExpected,
): string | undefined {
  if (!byLives || !byAmounts) return undefined;
  const gap = byAmounts.ratio - byLives.ratio;
  const isChance = Math.sign(gap) * amountsScore(cells) < criticalValue(1 - REJECTED);
  if (isChance || Math.abs(gap) < MATERIAL) return undefined;
  return (
    `The table counts lives. By amounts, deaths are ${percent(byAmounts.ratio)} of those expected, so ` +
    `it ${gap < 0 ? 'undervalues' : 'overvalues'} the annuities. Build it with weightBy: AMOUNTS, or ` +
    `consider an abatement of ${(1 - byAmounts.ratio).toFixed(3)}.`
  );
}
