import { listSome } from '../../common/errors';
import { sum } from '../../numerics/arrays';
import { chiSquareTail } from '../../numerics/gamma';
import { type Comparison, ratioOf } from '../experience/actual-to-expected';
import { REJECTED, strays } from '../experience/study-warnings';
import { percent } from '../experience/wording';
import type { RegressionComparisons } from './comparisons';
import type { Law } from './laws';
import type { Factor } from './rating-factors';

/** With fewer, an estimate is too far from normal for its interval. */
const FEW_DEATHS = 10;
const FEW_EXPECTED = 5;

/** Pearson's test on the groups that expect enough deaths. If it rejects, the one furthest out. */
function worstOf<Group extends Comparison>(groups: readonly Group[], fitted: number) {
  const tested = groups.flatMap((group) => {
    const { actual = 0, expected = 0 } = group.byLives ?? {};
    const square = (actual - expected) ** 2 / expected;
    return expected < FEW_EXPECTED ? [] : { group, square, ratio: actual / expected };
  });
  if (tested.length <= fitted) return undefined;
  const statistic = sum(tested.map(({ square }) => square));
  if (chiSquareTail(tested.length - fitted, statistic) >= REJECTED) return undefined;
  return tested.sort((a, b) => b.square - a.square)[0];
}

export function regressionWarnings(
  law: Law,
  factors: readonly Factor[],
  { total, byAgeBand, byFactor }: RegressionComparisons,
  /** The variance of the amounts that die, over their mean. */
  amountUnit: number,
): string[] {
  const thin = factors.flatMap(({ column, levels, isLinear }) =>
    levels.flatMap(({ name, deaths }) =>
      !isLinear && deaths < FEW_DEATHS ? `"${name}" of "${column}" (${deaths})` : [],
    ),
  );
  const deaths = total.byLives?.actual ?? 0;
  const band = worstOf(byAgeBand, law === 'GOMPERTZ' ? 2 : 3);
  const { actual = 0, expected = 0 } = total.byAmounts ?? {};
  const byAmounts = ratioOf(actual, expected, amountUnit, 1 - REJECTED);
  return [
    deaths < 3 * FEW_DEATHS &&
      `The records chosen hold only ${deaths} deaths, so the intervals and tests are rough. Add records.`,
    thin.length > 0 &&
      `Some levels have under ${FEW_DEATHS} deaths, so their intervals and tests are rough: ` +
        `${listSome(thin, 10)}. Join each to another level.`,
    band !== undefined &&
      `The chi-square test by age rejects ${law}: deaths at ages ${band.group.ages.from} to ` +
        `${band.group.ages.to} are ${percent(band.ratio)} of those expected. Try another law, or narrower ages.`,
    ...byFactor.map(({ column, isFitted, levels }) => {
      const worst = isFitted ? undefined : worstOf(levels, 1);
      return (
        worst !== undefined &&
        `"${column}" is not in the fit, but mortality differs by it: deaths at the level ` +
          `"${worst.group.level}" are ${percent(worst.ratio)} of those expected. Add it to factors.`
      );
    }),
    strays(byAmounts) &&
      `By amounts, deaths are ${percent(byAmounts.ratio)} of those expected, so the fit ` +
        `${byAmounts.ratio < 1 ? 'undervalues' : 'overvalues'} the annuities. Add bands of amount to factors, or finer ones.`,
  ].filter((warning) => warning !== false);
}
