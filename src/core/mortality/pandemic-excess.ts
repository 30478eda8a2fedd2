import { sum } from '../numerics/arrays';
import { studentTails } from '../numerics/student';
import { PANDEMIC_YEARS } from './pandemic';
import type { Observations } from './population';
import { fittedYears, type ModelScope } from './projection';
import { randomWalk } from './terms';

export type FitSpan = Pick<ModelScope, 'ages' | 'years' | 'excludedYears' | 'trendFromAge'>;

/** The chance that one ordinary year is taken for a year of excess. */
const SIGNIFICANCE = 0.01;
/** A smaller excess is within what a winter of influenza does. */
const MATERIAL = 0.02;
/** Fewer ordinary years give no trend to compare with. */
const FEWEST_YEARS = 8;

/** ln of each year's deaths over those that the mean rates by age of all `years` would give. */
function standardised(observed: Observations, scope: FitSpan, years: number[]): number[] {
  const younger = (scope.trendFromAge ?? scope.ages.from) - scope.ages.from;
  const [deaths, exposure] = [observed.deaths, observed.exposure].map((grid) =>
    grid.slice(younger).map((row) => years.map((year) => row[year - scope.years.from])),
  );
  const rates = deaths.map((row, x) => sum(row) / sum(exposure[x]));
  return years.map((_, t) =>
    Math.log(sum(deaths.map((row) => row[t])) / sum(exposure.map((row, x) => row[t] * rates[x]))),
  );
}

/**
 * The pandemic years fitted whose mortality is above a random walk through the other years, by more
 * than chance. Undefined if the other years are too few to tell.
 */
function excesses(scope: FitSpan, observed: Observations): string[] | undefined {
  const years = fittedYears(scope);
  const levels = standardised(observed, scope, years);
  const levelIn = (year: number): number => levels[years.indexOf(year)];
  const ordinary = years.filter((year) => !PANDEMIC_YEARS.includes(year));
  const before = ordinary.filter((year) => year < PANDEMIC_YEARS[0]).at(-1);
  const after = ordinary.find((year) => year > PANDEMIC_YEARS[0]);
  if (before === undefined || ordinary.length < FEWEST_YEARS) return undefined;
  const { drift, shocks, variance } = randomWalk(ordinary, ordinary.map(levelIn));
  const slope = after === undefined ? drift : (levelIn(after) - levelIn(before)) / (after - before);
  return years.flatMap((year) => {
    if (ordinary.includes(year)) return [];
    const ahead = year - before;
    const excess = levelIn(year) - levelIn(before) - slope * ahead;
    // The walk is tied down at a later year. With none, the error of its drift adds to it.
    const spread = after === undefined ? ahead / (before - ordinary[0]) : -ahead / (after - before);
    const t = excess / Math.sqrt(variance * ahead * (1 + spread));
    const isHigh = excess > MATERIAL && studentTails(shocks.length - 1, t) / 2 < SIGNIFICANCE;
    return isHigh ? `${(100 * Math.expm1(excess)).toFixed(1)} % in ${year}` : [];
  });
}

/** False if no pandemic year was fitted, or if the figures show no excess in any. */
export function pandemicWarning(scope: FitSpan, observed: Observations): string | false {
  const years = fittedYears(scope);
  const fitted = PANDEMIC_YEARS.filter((year) => years.includes(year));
  if (fitted.length === 0) return false;
  const found = excesses(scope, observed);
  if (found?.length === 0) return false;
  const cause = found
    ? `Mortality is above its trend by ${found.join(', ')}, during the pandemic.`
    : 'The fit holds years of the pandemic, and too few others to measure their excess.';
  const effect = fitted.includes(years[years.length - 1])
    ? 'The fit ends in it, so the projection carries the excess on for ever, which understates annuities.'
    : 'The fit takes the excess for a move of the trend, which distorts the volatility.';
  return `${cause} ${effect} Leave these years out, with excludedYears: [${fitted.join(', ')}].`;
}
