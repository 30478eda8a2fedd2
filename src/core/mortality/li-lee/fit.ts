import { at, badField } from '../../common/errors';
import {
  check,
  checkEach,
  checkRange,
  type Range,
  valuesOf,
  wholeNumber,
  YEAR,
} from '../../common/rules';
import { dot, sum } from '../../numerics/arrays';
import { mean } from '../../numerics/statistics';
import { type Cells, cellsOf, checkEstimable, fitFailed } from '../cells';
import { dataWarnings } from '../fit-warnings';
import { KANNISTO_AGES } from '../kannisto';
import { fitByPoisson } from '../lee-carter';
import { LINKS } from '../links';
import { coverageOf, observe, type PopulationRow } from '../population';
import { fill } from '../terms';
import { type LiLeeModels, liLeeModels } from './models';
import { changeYears, checkChanges, checkedParameters } from './parameters';
import { fitTimeSeries } from './time-series';

export interface LiLeeRequest {
  /** The four models add their own endings to it. */
  readonly id: string;
  readonly years: Range;
  /** The ages fitted run from it to 90. Default: 0. */
  readonly firstAge?: number;
  readonly excludedYears?: readonly number[];
}

interface Scope {
  readonly ages: Range;
  readonly years: Range;
  readonly excludedYears: readonly number[];
}

/** Years excluded at either end only shorten the range. */
function scopeOf({ years, firstAge = 0, excludedYears = [] }: LiLeeRequest): Scope {
  checkRange('years', years, YEAR);
  check('firstAge', firstAge, wholeNumber(0, KANNISTO_AGES.from));
  check('The length of excludedYears', excludedYears.length, wholeNumber(0, 1000));
  checkEach('excludedYears', excludedYears, wholeNumber(years.from, years.to));
  checkChanges('years', years, excludedYears);
  const kept = valuesOf(years).filter((year) => !excludedYears.includes(year));
  const fitted = { from: kept[0], to: kept[kept.length - 1] };
  return {
    ages: { from: firstAge, to: KANNISTO_AGES.to },
    years: fitted,
    excludedYears: valuesOf(fitted).filter((year) => !kept.includes(year)),
  };
}

function checkCovers(name: string, rows: readonly PopulationRow[], scope: Scope): void {
  const { sexes, ...covered } = coverageOf(rows);
  if (!sexes.includes('MALE') || !sexes.includes('FEMALE')) {
    throw badField(name, 'needs figures for men and for women. Import both in one population.');
  }
  for (const span of ['ages', 'years'] as const) {
    const [needed, held] = [scope[span], covered[span]];
    if (needed.from >= held.from && needed.to <= held.to) continue;
    const remedy = span === 'years' ? 'Narrow years.' : 'Raise firstAge, or add the ages up to 90.';
    throw badField(
      name,
      `covers the ${span} ${held.from} to ${held.to}, and the fit needs ${needed.from} to ${needed.to}. ${remedy}`,
    );
  }
}

/** Poisson Lee-Carter, where the squares of b sum to 1, b to more than 0, and k to 0. */
function fitStep(data: Cells, years: Range, remedy: string) {
  checkEstimable(data, 'LOG', false);
  const estimates = fitByPoisson(data);
  if (!estimates) throw fitFailed(`The Poisson fit did not converge. ${remedy}`);
  const [{ bx, kt }] = estimates.periods;
  const [scale, centre] = [Math.sqrt(dot(bx, bx)) * (sum(bx) < 0 ? -1 : 1), mean(kt)];
  const a = estimates.ax.map((level, x) => level + bx[x] * centre);
  const b = bx.map((value) => value / scale);
  const k = kt.map((value) => (value - centre) * scale);
  const rate = (x: number, t: number): number => Math.exp(a[x] + b[x] * k[t]);
  const deviance = sum(
    data.cells.map(({ x, t, deaths, exposure }) =>
      LINKS.LOG.deviance(deaths, exposure, rate(x, t)),
    ),
  );
  return { a, b, k: fill(data.years, k, years), rate, deviance };
}

type Populations = Record<'group' | 'country', readonly PopulationRow[]>;

/** Two populations given the wrong way round would fit, and mean nothing. */
function checkSmaller({ group, country }: Populations, { ages, years }: Scope): void {
  const [whole, part] = [group, country].map((rows) =>
    sum(observe(rows, 'MALE', ages, years).exposure.flat()),
  );
  if (part < whole) return;
  throw badField(
    'country',
    'has as much exposure as group, or more. Give the sum of several countries as group, and one as country.',
  );
}

function fitSex(populations: Populations, sex: 'MALE' | 'FEMALE', scope: Scope) {
  function step(name: keyof Populations, remedy: string, base?: (x: number, t: number) => number) {
    return at({ label: `The ${name}'s ${sex === 'MALE' ? 'men' : 'women'}` }, () => {
      const observed = observe(populations[name], sex, scope.ages, scope.years);
      const data = cellsOf(observed, scope);
      const cells = data.cells.map((cell) => ({
        ...cell,
        exposure: cell.exposure * (base?.(cell.x, cell.t) ?? 1),
      }));
      return {
        ...fitStep({ ...data, cells }, scope.years, remedy),
        warnings: dataWarnings(scope, observed),
      };
    });
  }
  const group = step('group', 'Raise firstAge, or add years.');
  const country = step(
    'country',
    'The country has too few deaths at some ages, or does not depart from the group. Raise firstAge, or add years.',
    group.rate,
  );
  const [{ a: A, b: B, k: K }, { a: alpha, b: beta, k: kappa }] = [group, country];
  return { terms: { A, B, K, alpha, beta, kappa }, group, country };
}

/** Fits the group, then the country's departure from it, for each sex, and then their joint law. */
export function fitLiLee(
  group: readonly PopulationRow[],
  country: readonly PopulationRow[],
  request: LiLeeRequest,
): LiLeeModels {
  const scope = scopeOf(request);
  checkCovers('group', group, scope);
  checkCovers('country', country, scope);
  checkSmaller({ group, country }, scope);
  const men = fitSex({ group, country }, 'MALE', scope);
  const women = fitSex({ group, country }, 'FEMALE', scope);
  const changes = changeYears(scope.years, scope.excludedYears).map((y) => y - scope.years.from);
  const { male, female, covariance } = fitTimeSeries(men.terms, women.terms, changes);
  const parameters = checkedParameters({
    ...scope,
    male: { ...men.terms, ...male },
    female: { ...women.terms, ...female },
    covariance,
  });
  return liLeeModels(request.id, parameters, (sex, population) => {
    const { group, country } = sex === 'MALE' ? men : women;
    if (population === 'GROUP') return group;
    const inherited = group.warnings.map((warning) => `In the group: ${warning}`);
    return { deviance: country.deviance, warnings: [...country.warnings, ...inherited] };
  });
}
