import { badField, badInput } from '../common/errors';
import { check, checkEach, checkOptional, valuesOf, wholeNumber } from '../common/rules';
import { type Cells, cellsOf } from './cells';
import { checkClosable } from './closure';
import { parameterCount } from './likelihood';
import type { Link } from './links';
import type { Observations } from './population';
import { type FittedModel, fittedYears, type ModelScope, termsOf } from './projection';
import { isLeeCarter, type ModelKind, type Specification, SPECIFICATIONS } from './specifications';

export interface FitRequest extends ModelScope {
  readonly kind: ModelKind;
  /** Default: the one on which the model was published. */
  readonly link?: Link;
}

/** A request with its defaults settled, and the cells that it fits. */
export interface FitProblem {
  readonly kind: ModelKind;
  readonly scope: ModelScope;
  readonly specification: Specification;
  readonly data: Cells;
  /** Younger ages and the jump-off read cells that `data` leaves out. */
  readonly observed: Observations;
}

const USUAL_CLIP = 3;
/** The work of a fit grows with the cube of this count. */
const MAX_PARAMETERS = 1500;
/** As many as closing a table needs. */
const FEWEST_AGES = 6;

function checkRequest(request: FitRequest, { shapes }: Specification): void {
  const { kind, link, ages, years, closure, excludedYears = [], clippedCohorts = 0 } = request;
  check('The length of excludedYears', excludedYears.length, wholeNumber(0, 1000));
  checkEach('excludedYears', excludedYears, wholeNumber(years.from, years.to));
  check('clippedCohorts', clippedCohorts, wholeNumber(0, 30));
  const fewest = 2 + (shapes === 'estimated' ? 1 : shapes.length);
  if (fittedYears(request).length < fewest) {
    const which = excludedYears.length > 0 ? ' that are not excluded' : '';
    throw badField(
      'years',
      `must span at least ${fewest} years${which}, or the trend has no volatility.`,
    );
  }
  checkClosable(closure, ages);
  const trendAges = wholeNumber(ages.from, ages.to + 1 - FEWEST_AGES);
  checkOptional('trendFromAge', request.trendFromAge, trendAges);
  if (isLeeCarter(kind) && link === 'LOGIT') {
    throw badField('link', 'is LOGIT, but Lee-Carter is a model of ln mu. Leave out link.');
  }
  if (kind === 'LEE_CARTER_SVD' && clippedCohorts > 0) {
    throw badInput(
      'The SVD fit needs every cell. Leave out clippedCohorts, or use LEE_CARTER_POISSON.',
      'clippedCohorts',
    );
  }
}

export function problemOf(observed: Observations, request: FitRequest): FitProblem {
  const { id, kind, ages, years, closure, jumpOff, trendFromAge = ages.from } = request;
  if (kind === 'LI_LEE') {
    throw badField('kind', 'is LI_LEE, which takes two populations. Use fitLiLee.');
  }
  const published = SPECIFICATIONS[kind];
  const specification = { ...published, link: request.link ?? published.link };
  checkRequest(request, specification);
  const hasCohorts = specification.cohortDegree !== undefined;
  const excludedYears = valuesOf(years).filter((year) => request.excludedYears?.includes(year));
  const { clippedCohorts = hasCohorts ? USUAL_CLIP : 0 } = request;
  const scope = {
    id,
    sex: observed.sex,
    ages: { from: ages.from, to: ages.to },
    years: { from: years.from, to: years.to },
    closure,
    ...(excludedYears.length > 0 && { excludedYears }),
    ...((hasCohorts || clippedCohorts > 0) && { clippedCohorts }),
    // A default is left out: saved quotes hold the hash of a model's JSON.
    ...(trendFromAge > ages.from && { trendFromAge }),
    ...(jumpOff === 'OBSERVED' && { jumpOff }),
  };
  const data = cellsOf(observed, scope);
  const parameters = parameterCount(data, specification);
  if (parameters > MAX_PARAMETERS) {
    throw badInput(
      `This fit has ${parameters} parameters, and the most is ${MAX_PARAMETERS}. Narrow the years.`,
      'years',
    );
  }
  return { kind, scope, specification, data, observed };
}

/** Statistics, back-tests and bootstraps rest on the fit of one population. */
export function checkFittedAlone({ id, liLee }: FittedModel): void {
  if (!liLee) return;
  throw badField(
    'model',
    `is ${id}, a Li-Lee model, which has no statistics, back-test or bootstrap. Check a LEE_CARTER_POISSON fit of the same population instead.`,
  );
}

/** The problem of which `model` is the solution. */
export function problemBehind(observed: Observations, model: FittedModel): FitProblem {
  checkFittedAlone(model);
  return problemOf(observed, { ...model, link: termsOf(model).link });
}
