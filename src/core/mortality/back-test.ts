import { at, badField } from '../common/errors';
import { check, type Range, wholeNumber } from '../common/rules';
import { sum } from '../numerics/arrays';
import { criticalValue } from '../numerics/confidence';
import { trendFactors } from './factors';
import { LINKS } from './links';
import { fitObserved } from './model';
import type { Observations } from './population';
import { checkFittedAlone } from './problem';
import { centralPredictor, type FittedModel, fittedYears, termsOf } from './projection';

export interface ForecastError {
  readonly actualDeaths: number;
  readonly expectedDeaths: number;
  readonly ratio: number;
  /** The sum over cells of |actual - expected|, over the actual deaths. */
  readonly absoluteError: number;
  /** The share of cells inside the forecast's interval. */
  readonly coverage: number;
}

export interface BackTest {
  readonly fittedYears: Range;
  readonly total: ForecastError;
  readonly byYear: readonly (ForecastError & { readonly year: number })[];
}

interface Outcome {
  readonly actual: number;
  readonly expected: number;
  readonly isInside: boolean;
}

function errorOf(outcomes: readonly Outcome[]): ForecastError {
  const actualDeaths = sum(outcomes.map(({ actual }) => actual));
  const expectedDeaths = sum(outcomes.map(({ expected }) => expected));
  const missed = sum(outcomes.map(({ actual, expected }) => Math.abs(actual - expected)));
  return {
    actualDeaths,
    expectedDeaths,
    ratio: actualDeaths / expectedDeaths,
    absoluteError: missed / actualDeaths,
    coverage: outcomes.filter(({ isInside }) => isInside).length / outcomes.length,
  };
}

/** Fits the model again without the last of its fitted years, and forecasts those. */
export function backTest(
  observed: Observations,
  model: FittedModel,
  heldOutYears: number,
  confidence: number,
): BackTest {
  checkFittedAlone(model);
  check('heldOutYears', heldOutYears, wholeNumber(1, 100));
  const z = criticalValue(confidence);
  const all = fittedYears(model);
  if (heldOutYears >= all.length) {
    throw badField(
      'heldOutYears',
      `is ${heldOutYears}, but ${all.length} years were fitted. Hold out fewer.`,
    );
  }
  const years = { from: model.years.from, to: all[all.length - heldOutYears - 1] };
  const kept = years.to - years.from + 1;
  const { link } = termsOf(model);
  const early = at({ label: `The back-test's fit on ${years.from} to ${years.to}` }, () =>
    fitObserved(
      { ...observed, years: observed.years.slice(0, kept) },
      { ...model, link, years, excludedYears: model.excludedYears?.filter((y) => y < years.to) },
    ),
  );
  const { loadings, steps } = trendFactors(early);
  const { base, rate } = LINKS[link];

  function outcomesIn(year: number): Outcome[] {
    const [t, ahead] = [year - years.from, year - years.to];
    return centralPredictor(early, year).flatMap((eta, x) => {
      const [actual, exposure] = [observed.deaths[x][t], observed.exposure[x][t]];
      if (exposure === 0) return [];
      const expected = base(actual, exposure) * rate(eta);
      const yearly = sum(loadings.map((loading) => loading[observed.ages[x]] ** 2));
      // The random walk, the error of its drift, and chance.
      const reach = z * Math.sqrt(yearly * (ahead + ahead ** 2 / steps) + 1 / expected);
      const isInside = Math.abs(Math.log((actual + 0.5) / (expected + 0.5))) <= reach;
      return [{ actual, expected, isInside }];
    });
  }
  const heldOut = all.slice(-heldOutYears).map((year) => ({ year, outcomes: outcomesIn(year) }));
  return {
    fittedYears: years,
    total: errorOf(heldOut.flatMap(({ outcomes }) => outcomes)),
    byYear: heldOut.map(({ year, outcomes }) => ({ year, ...errorOf(outcomes) })),
  };
}
