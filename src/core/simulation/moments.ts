import { recall } from '../annuity/cohort-assignment';
import type { Projection } from '../annuity/projection';
import { type ModelPoint, modelPoints } from './model-points';
import * as payments from './point-payments';

// An import is looked up at each use. A constant of this module is compiled into the loops.
const { PAYMENT, PointPayments } = payments;

interface Sums {
  /** The lower triangle, by rows. */
  readonly covariance: Float64Array;
  readonly thirdMoment: Float64Array;
  /** When all odds of survival rise, a contract's mean moves by its variance, and that by its third moment. */
  readonly meanMove: Float64Array;
  readonly varianceMove: Float64Array;
  /** By year, for the payments in hand: see `YEAR`. */
  readonly byYear: Float64Array;
  readonly years: number;
}

/** The places of a year's figures. Each of the first two has one for X, one for Y and one for both. */
const YEAR = { known: 0, mean: 3, variance: 6, seenX: 7, seenY: 8, size: 9 } as const;

/** Var(I / p) for an indicator I of probability p. Nothing is paid where p is negligible. */
const relativeVariance = (p: number): number => (p > 1e-100 ? 1 / p - 1 : 0);

/** Of a year's payments, taken as if all fell due when the lives have survival pX and pY. */
function thirdMomentOf(
  meanX: number,
  meanY: number,
  meanBoth: number,
  pX: number,
  pY: number,
): number {
  const mean = meanX + meanY + meanBoth;
  const perX = 1 + relativeVariance(pX);
  const perY = 1 + relativeVariance(pY);
  const onlyX = meanX * perX - mean;
  const onlyY = meanY * perY - mean;
  const both = onlyX + onlyY + mean + meanBoth * perX * perY;
  return (
    pX * pY * both * both * both +
    pX * (1 - pY) * onlyX * onlyX * onlyX +
    (1 - pX) * pY * onlyY * onlyY * onlyY -
    (1 - pX) * (1 - pY) * mean * mean * mean
  );
}

/**
 * A payment is a combination of three indicators: X alive, Y alive, both alive. Each, divided by
 * its probability, is a martingale, so two payments covary as at the earlier of the times when
 * they become known. `YEAR.known` holds that covariance for each year so far, and for each indicator.
 * An assumed spouse who does not exist counts as one who died at once.
 */
function addCovariances(
  { covariance, byYear, years }: Sums,
  { figures, end }: payments.PointPayments,
  weight: number,
): void {
  byYear.fill(0);
  let [firstYear, lastYear] = [years, 0];
  for (let at = 0; at < end;) {
    const year = figures[at + PAYMENT.year] | 0;
    const from = at;
    let meanX = 0,
      meanY = 0,
      meanBoth = 0,
      knownX = 0,
      knownY = 0,
      knownBoth = 0,
      variance = 0;
    for (; at < end && figures[at + PAYMENT.year] === year; at += PAYMENT.size) {
      const onX = figures[at + PAYMENT.onX];
      const onY = figures[at + PAYMENT.onY];
      const onBoth = figures[at + PAYMENT.onBoth];
      const vX = relativeVariance(figures[at + PAYMENT.seenX]);
      const vY = relativeVariance(figures[at + PAYMENT.seenY]);
      const withX = vX * (onX + onBoth);
      const withY = vY * (onY + onBoth);
      const withBoth = withX + withY + vX * vY * onBoth;
      variance +=
        onX * (2 * knownX + withX) +
        onY * (2 * knownY + withY) +
        onBoth * (2 * knownBoth + withBoth);
      meanX += onX;
      meanY += onY;
      meanBoth += onBoth;
      knownX += withX;
      knownY += withY;
      knownBoth += withBoth;
    }
    const row = year * years;
    const [x, y, both] = [weight * meanX, weight * meanY, weight * meanBoth];
    for (let s = firstYear, i = s * YEAR.size; s < year; s++, i += YEAR.size) {
      covariance[row + s] += byYear[i] * x + byYear[i + 1] * y + byYear[i + 2] * both;
    }
    // Only a guarantee makes this year's payments, or a later one's, known before these.
    for (let s = year, i = s * YEAR.size; s <= lastYear; s++, i += YEAR.size) {
      const shared = byYear[i] * meanX + byYear[i + 1] * meanY + byYear[i + 2] * meanBoth;
      if (s === year) variance += 2 * shared;
      else covariance[s * years + year] += weight * shared;
    }
    covariance[row + year] += weight * variance;
    if (year < firstYear) firstYear = year;
    if (year > lastYear) lastYear = year;

    const own = year * YEAR.size;
    const middle = from + (((at - from) / PAYMENT.size) >> 1) * PAYMENT.size;
    byYear[own + YEAR.known] += knownX;
    byYear[own + YEAR.known + 1] += knownY;
    byYear[own + YEAR.known + 2] += knownBoth;
    byYear[own + YEAR.mean] += meanX;
    byYear[own + YEAR.mean + 1] += meanY;
    byYear[own + YEAR.mean + 2] += meanBoth;
    byYear[own + YEAR.variance] += variance;
    byYear[own + YEAR.seenX] = figures[middle + PAYMENT.seenX];
    byYear[own + YEAR.seenY] = figures[middle + PAYMENT.seenY];
  }
}

/** From the years' figures that `addCovariances` left. Every member is taken to have that mix. */
function addSkew(sums: Sums, { amounts, weight, cubes }: ModelPoint): void {
  const { byYear, years, thirdMoment, varianceMove, meanMove } = sums;
  for (let year = 0, at = 0; year < years; year++, at += YEAR.size) {
    if (byYear[at + YEAR.variance] === 0) continue;
    const third = thirdMomentOf(
      byYear[at + YEAR.mean],
      byYear[at + YEAR.mean + 1],
      byYear[at + YEAR.mean + 2],
      byYear[at + YEAR.seenX],
      byYear[at + YEAR.seenY],
    );
    thirdMoment[year] += cubes * third;
    varianceMove[year] += weight * third;
    meanMove[year] += amounts * byYear[at + YEAR.variance];
  }
}

export interface Moments {
  /** Between years. */
  readonly covariance: readonly (readonly number[])[];
  /** By year: the third central moment. */
  readonly thirdMoment: Float64Array;
  /** By year: the change in the variance for a unit change in the mean, as mortality moves. */
  readonly varianceSlope: Float64Array;
}

function sumMoments(projection: Projection, settledAt: number): Moments {
  const { years } = projection.grid;
  const sums: Sums = {
    covariance: new Float64Array(years * years),
    thirdMoment: new Float64Array(years),
    meanMove: new Float64Array(years),
    varianceMove: new Float64Array(years),
    byYear: new Float64Array(YEAR.size * years),
    years,
  };
  const paid = new PointPayments(projection, settledAt);
  for (const point of modelPoints(projection.assignment)) {
    paid.take(point);
    point.mixes.forEach((mix, i) => {
      paid.value(mix);
      addCovariances(sums, paid, point.weight);
      if (i === 0) addSkew(sums, point);
    });
  }
  return {
    covariance: Array.from({ length: years }, (_, t) =>
      Array.from(
        { length: years },
        (_, s) => sums.covariance[Math.max(s, t) * years + Math.min(s, t)],
      ),
    ),
    thirdMoment: sums.thirdMoment,
    varianceSlope: sums.meanMove.map((move, t) => (move > 0 ? sums.varianceMove[t] / move : 0)),
  };
}

/**
 * The moments of the present values paid, as lives die independently on the central scenario.
 * Payments after `settledAt` count for their expectation at that time.
 */
export function individualMoments(projection: Projection, settledAt: number): Moments {
  const { assignment, grid, survivors } = projection;
  return recall(assignment, 'moments', [[settledAt], ...grid.unitValue, ...survivors], () =>
    sumMoments(projection, settledAt),
  );
}
