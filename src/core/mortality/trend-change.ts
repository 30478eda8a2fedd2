import { orthonormal } from '../numerics/gram-schmidt';
import { periodShocks, volatilityShares } from './factors';
import { commonIndex } from './li-lee/shocks';
import { type FittedModel, fittedYears } from './projection';

// A local linear trend: an index is a level plus a passing shock, such as a hard winter. The level is
// a random walk, and so is its drift. A few decades say little about the drift's volatility, and its
// most likely value is often 0. So every value is weighed by its likelihood, from a flat prior.

/** In deviations of the index's yearly step. */
export interface TrendChange {
  /** The deviation of the drift's change in a year. */
  readonly volatility: number;
  /** The root mean square distance from the mean drift to that of the last year. */
  readonly distance: number;
}

/** The prior is flat on the passing shocks' share of a step's variance, and on the drift's volatility up to a step's. */
const SHARES = 12;
const VOLATILITIES = 60;
/** Stands for knowing nothing of the first level and drift. */
const DIFFUSE = 1e7;

/** Kalman's filter, with every variance relative to one scale, which is estimated. */
function filter(years: readonly number[], values: readonly number[], share: number, ratio: number) {
  const [passing, lasting, change] = [share / 2, 1 - share, ratio * ratio];
  let [level, drift, ofLevel, joint, ofDrift] = [values[0], 0, passing, 0, DIFFUSE];
  let [squares, logs] = [0, 0];
  for (let t = 1; t < years.length; t++) {
    const span = years[t] - years[t - 1];
    level += span * drift;
    ofLevel += span * (2 * joint + span * ofDrift + lasting + (change * span * span) / 3);
    joint += span * (ofDrift + (change * span) / 2);
    ofDrift += span * change;
    const [error, variance] = [values[t] - level, ofLevel + passing];
    if (t > 1) {
      squares += (error * error) / variance;
      logs += Math.log(variance);
    }
    level += (ofLevel / variance) * error;
    drift += (joint / variance) * error;
    ofDrift -= (joint * joint) / variance;
    joint *= passing / variance;
    ofLevel *= passing / variance;
  }
  const count = years.length - 2;
  const scale = squares / count;
  return {
    logLikelihood: -(logs + count * Math.log(scale)) / 2,
    change: change * scale,
    squaredDrift: drift * drift + ofDrift * scale,
  };
}

/** Of an index seen in `years`, in its own unit. */
export function localLinearTrend(years: readonly number[], values: readonly number[]): TrendChange {
  const last = years.length - 1;
  const meanDrift = (values[last] - values[0]) / (years[last] - years[0]);
  const gaps = values.map((value, t) => value - values[0] - meanDrift * (years[t] - years[0]));
  if (gaps.every((gap) => gap === 0)) return { volatility: 0, distance: 0 };
  const fits = Array.from({ length: SHARES * VOLATILITIES }, (_, i) =>
    filter(
      years,
      gaps,
      ((i % SHARES) + 0.5) / SHARES,
      (Math.floor(i / SHARES) + 0.5) / VOLATILITIES,
    ),
  );
  const best = Math.max(...fits.map(({ logLikelihood }) => logLikelihood));
  let [total, change, squaredDrift] = [0, 0, 0];
  for (const fit of fits) {
    const weight = Math.exp(fit.logLikelihood - best);
    total += weight;
    change += weight * fit.change;
    squaredDrift += weight * fit.squaredDrift;
  }
  return { volatility: Math.sqrt(change / total), distance: Math.sqrt(squaredDrift / total) };
}

/** For each of a model's `trendFactors`, from the years fitted alone. Li-Lee's kappa has no trend to change. */
export function trendChanges(model: FittedModel): TrendChange[] {
  if (model.liLee) {
    const { years, values } = commonIndex(model.liLee.parameters, model.sex);
    return [localLinearTrend(years, values)];
  }
  const years = fittedYears(model);
  const shares = volatilityShares(model);
  return orthonormal(periodShocks(model)).map((shocks, factor) => {
    const unit = shares[factor] > 0 ? Math.sqrt(shocks.length - 1) / shares[factor] : 0;
    const values = [0];
    shocks.forEach((shock, t) =>
      values.push(values[t] + unit * shock * Math.sqrt(years[t + 1] - years[t])),
    );
    return localLinearTrend(years, values);
  });
}
