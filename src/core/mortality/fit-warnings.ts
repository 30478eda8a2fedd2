import { listSome } from '../common/errors';
import { valuesOf } from '../common/rules';
import { LAST_AGE_BEFORE_CLOSURE, ORIGINAL_FORM_WARNING } from './closure';
import { type FitSpan, pandemicWarning } from './pandemic-excess';
import { type Observations, zeroCells } from './population';
import { centralForces, type FittedModel, termsOf } from './projection';
import type { SamplingNoise } from './sampling-noise';
import { SPECIFICATIONS } from './specifications';

/** Below this age a fit says too little about annuitants to be closed upon. */
const USUAL_LAST_AGE = 80;
/** Models with no level by age are made for the ages from about here on. */
const PARAMETRIC_FIRST_AGE = 50;
/** How far ahead a projection is checked for rising mortality. */
const HORIZON = 30;
const RISE = 0.05;

/** A cohort term that makes up for a poor shape by age carries that error to other ages. */
function risingAges(model: FittedModel): number[] {
  const { ages, years } = model;
  const [now, ...later] = valuesOf({ from: years.to, to: years.to + HORIZON }).map((year) =>
    centralForces(model, year),
  );
  return valuesOf(ages).filter(
    (age, x) => age <= LAST_AGE_BEFORE_CLOSURE && later.some((mu) => mu[x] > (1 + RISE) * now[x]),
  );
}

export function risingWarning(model: FittedModel): string | false {
  const rising = risingAges(model);
  return (
    rising.length > 0 &&
    `Projected mortality rises by over ${100 * RISE} % within ${HORIZON} years at age ` +
      `${listSome(rising.map(String), 20)}. Fit a narrower range of ages, or compare with ` +
      'another model, before using its table or its trend.'
  );
}

function emptyCellsWarning({ excludedYears }: FitSpan, observed: Observations): string | false {
  const empty = zeroCells(observed, observed.exposure, excludedYears);
  return (
    empty.length > 0 &&
    `Cells with no exposure or a missing figure were given no weight: ${listSome(empty, 10)}.`
  );
}

/** What the figures call for, whatever the model. */
export function dataWarnings(span: FitSpan, observed: Observations): string[] {
  return [emptyCellsWarning(span, observed), pandemicWarning(span, observed)].filter(
    (warning) => warning !== false,
  );
}

export function warningsAbout(model: FittedModel, observed: Observations): string[] {
  const { kind, ages, closure, trendFromAge = ages.from } = model;
  return [
    emptyCellsWarning(model, observed),
    closure === 'COALE_KISKER_ORIGINAL' && ORIGINAL_FORM_WARNING,
    ages.to < USUAL_LAST_AGE &&
      `Every rate above age ${ages.to} comes from the closure, not from data. Fit older ages.`,
    !SPECIFICATIONS[kind].hasAgeLevel &&
      trendFromAge < PARAMETRIC_FIRST_AGE &&
      `${kind} cannot follow the shape of mortality below about age ${PARAMETRIC_FIRST_AGE}. Fit older ages only.`,
    !model.leeCarter && risingWarning(model),
    pandemicWarning(model, observed),
  ].filter((warning) => warning !== false);
}

function correctionWarning(
  fitted: FittedModel,
  corrected: FittedModel,
  { deathsPerYear, share, levelError }: SamplingNoise,
): string {
  const listed = (model: FittedModel): string =>
    termsOf(model)
      .periods.map(({ volatility }) => volatility.toPrecision(3))
      .join(', ');
  const part = share < 1 ? `${Math.round(100 * share)} %` : 'all';
  return (
    `With ${Math.round(deathsPerYear)} deaths a year, chance explains about ${part} of the variance ` +
    `of the trend's yearly changes. The volatility was corrected for it, from ${listed(fitted)} to ` +
    `${listed(corrected)}, and remains uncertain: see its bootstrap interval. The table's level is ` +
    `uncertain too, so quote with a levelVolatility of ${levelError.toPrecision(2)}, or fit a ` +
    'larger population.'
  );
}

export function noiseWarnings(
  fitted: FittedModel,
  corrected: FittedModel,
  noise: SamplingNoise,
): string[] {
  return [
    noise.isOverfitted &&
      `With ${Math.round(noise.deathsPerYear)} deaths a year over these years, the trend by age ` +
        'cannot be told from chance, so the table and the volatility may be far out. Do not price ' +
        'on this fit. Add years, or position these lives on a national model with buildExperienceTable.',
    noise.volatilities !== undefined && correctionWarning(fitted, corrected, noise),
  ].filter((warning) => warning !== false);
}
