import fc from 'fast-check';
import { builtInModel } from '../../../src';
import { factorMixing } from '../../../src/core/mortality/correlation';
import { closedForces } from '../../../src/core/mortality/projection';
import { trendChanges } from '../../../src/core/mortality/trend-change';
import { dot, orZero } from '../../../src/core/numerics/arrays';
import { buildExperienceTable, generateExperience } from '../../../src/library/experience';
import * as fitting from '../../../src/library/fitting';
import { errorOf, expectAllNear, expectNear, expectRelative } from '../../support/expect';
import { LI_LEE_FIT, liLeeParameters, liLeePopulations } from '../../support/li-lee';
import { rateIn } from '../../support/life-tables';
import { slowForce, slowPaths } from '../../support/slow-li-lee';

const { fitLiLee, importLiLee } = fitting;
const parameters = liLeeParameters();
const [group, country] = liLeePopulations(parameters);
const models = importLiLee(parameters);
const withMen = (changes) => ({ ...parameters, male: { ...parameters.male, ...changes } });

test('the central rates are those of the definition, closed by Kannisto', () => {
  const path = slowPaths(parameters, { seed: 1, lastRandomYear: 0 }).next().value;
  const names = fc.constantFrom('male', 'female', 'groupMale', 'groupFemale');
  const [years, ages] = [fc.integer({ min: 2019, max: 2085 }), fc.integer({ min: 65, max: 119 })];
  fc.assert(
    fc.property(names, years, ages, (name, year, age) => {
      const life = { sex: models[name].sex, isGroup: name.startsWith('group') };
      const expected = slowForce(parameters, path(year), life, age);
      expectRelative(closedForces(models[name], year)[age - 65], expected, 1e-12);
    }),
    { seed: 1 },
  );
});

test('a long history gives its law back', () => {
  const years = { from: 1600, to: 2019 };
  const drawn = liLeeParameters(2, years);
  for (const sex of [drawn.male, drawn.female]) sex.B = sex.B.map((b) => b / 10);
  const { male, female, covariance } = fitLiLee(...liLeePopulations(drawn), {
    years,
    firstAge: 80,
  }).parameters;
  expectAllNear([male.persistence, female.persistence], [0.8, 0.92], 0.05);
  const correlations = (c) =>
    c.flatMap((row, i) => row.map((v, j) => v / Math.sqrt(row[i] * c[j][j])));
  expectAllNear(correlations(covariance), correlations(drawn.covariance), 0.12);
});

test('an excess in years that are excluded changes nothing', () => {
  const excludedYears = [2005, 2006, 2019];
  const raised = (rows) =>
    rows.map((row) =>
      excludedYears.includes(row.year) ? { ...row, deaths: 2 * row.deaths } : row,
    );
  const request = { ...LI_LEE_FIT, excludedYears };
  const fit = fitLiLee(raised(group), raised(country), request);
  expect(fit).toEqual(fitLiLee(group, country, request));
  expect(fit.female).toMatchObject({ years: { to: 2018 }, excludedYears: [2005, 2006] });
  const logForces = ({ female }) => closedForces(female, 2010).map(Math.log);
  expectAllNear(logForces(fit), logForces(models), 1e-9);
});

describe('the correlation of the draws', () => {
  function correlations(...given) {
    const rows = factorMixing(
      given.map((model) => ({ model, input: 'model' })),
      1,
    );
    return rows.map((a) =>
      rows.map((b) =>
        dot(
          a,
          a.map((_, i) => orZero(b, i)),
        ),
      ),
    );
  }
  const { covariance } = parameters;
  const stated = (series) =>
    series.flatMap((i) =>
      series.map((j) => covariance[i][j] / Math.sqrt(covariance[i][i] * covariance[j][j])),
    );

  test("is the covariance's, in any order, and the group has the country's K", () => {
    const { male, female, groupMale } = models;
    expectAllNear(correlations(male, female, groupMale).flat(), stated([0, 1, 2, 3, 0]), 1e-12);
    expectAllNear(correlations(groupMale, female, male).flat(), stated([0, 2, 3, 0, 1]), 1e-12);
  });

  test('stays so beside a model of another kind', () => {
    const own = correlations(builtInModel('FR-LC'), models.male, models.female).slice(1);
    expectAllNear(
      own.flatMap((row) => row.slice(1)),
      stated([0, 1, 2, 3]),
      1e-12,
    );
  });

  test("is 1 between a fit's K and Lee-Carter's on the same group", () => {
    const request = { sex: 'FEMALE', ages: parameters.ages, years: parameters.years };
    const { female } = fitLiLee(group, country, LI_LEE_FIT);
    expectNear(correlations(female, fitting.fitModel(group, request))[0][2], 1, 1e-9);
  });
});

test("a country whose years start later has the group's K, and its changes of trend", () => {
  const later = (own) => ({ ...own, kappa: own.kappa.slice(10) });
  const short = importLiLee({
    ...parameters,
    countryYears: { from: 2000, to: 2019 },
    male: later(parameters.male),
    female: later(parameters.female),
  });
  for (const year of [2000, 2050]) {
    expect(closedForces(short.male, year)).toEqual(closedForces(models.male, year));
  }
  expect(trendChanges(short.male)).toEqual(trendChanges(models.groupMale));
});

test('parameters that reach 120 are not closed', () => {
  const extend = (values, step) => [
    ...values,
    ...Array.from({ length: 30 }, (_, x) => values[25] + step * (x + 1)),
  ];
  const extended = ({ A, B, alpha, beta, ...rest }) => ({
    ...rest,
    A: extend(A, 0.04),
    B: extend(B, 0),
    alpha: extend(alpha, 0),
    beta: extend(beta, 0),
  });
  const { male } = importLiLee({
    ...parameters,
    ages: { from: 65, to: 120 },
    male: extended(parameters.male),
    female: extended(parameters.female),
  });
  const forces = closedForces(male, 2040);
  expectRelative(forces[119 - 65] / forces[90 - 65], Math.exp(0.04 * 29), 1e-12);
});

test("records drawn from a model's table give it back as an experience table, to the oldest ages", () => {
  const table = fitting.projectedTable(models.male);
  const years = { from: 2012, to: 2017 };
  const records = generateExperience({
    mortality: { table },
    lives: 20_000,
    ages: { from: 70, to: 84 },
    years,
  });
  const built = buildExperienceTable(records, { id: 'own', nationalModel: models.male, years });
  for (const age of [80, 100, 115]) {
    expectRelative(rateIn(built, age, 1950), rateIn({ table }, age, 1950), 0.06);
  }
});

test('sound parameters get no warning', () => {
  expect([...models.male.warnings, ...models.groupFemale.warnings]).toEqual([]);
});

const { covariance } = parameters;
const withCovariance = (at) => ({
  ...parameters,
  covariance: covariance.map((row, i) => row.map((_, j) => at(i, j))),
});
const K_FIRST = [0, 2, 1, 3];

test.each([
  [withMen({ persistence: 1 }), /not stationary/],
  [withMen({ drift: 0.22 }), /than is expected from male.drift/],
  [withCovariance((i, j) => covariance[K_FIRST[i]][K_FIRST[j]]), /a correlation of/],
  [withCovariance((i, j) => covariance[i][j] / 100), /a deviation of/],
])('doubtful parameters warn: %#', (given, warning) => {
  expect(importLiLee(given).male.warnings.join()).toMatch(warning);
});

test.each([
  [withMen({ B: [1, 2] }), 'parameters.male.B has 2 figures, but ages runs from 65 to 90'],
  [withMen({ A: parameters.male.A.map(Math.exp) }), 'natural logarithms'],
  [withMen({ persistence: 80 }), 'write 0.8 for 80 %'],
  [withMen({ drift: Infinity }), 'parameters.male.drift is Infinity'],
  [withCovariance((i, j) => (j < i ? 0 : covariance[i][j])), 'not its Cholesky factor'],
  [withCovariance((i, j) => (i === j ? 1 : 2)), 'not positive definite'],
  [withCovariance(() => 0), 'not positive definite'],
  [{ ...parameters, covariance: [[1]] }, '4 rows of 4'],
  [{ ...parameters, ages: { from: 65, to: 100 } }, 'parameters.ages.to is 100'],
  [{ ...parameters, countryYears: { from: 1990, to: 2018 } }, 'up to the same year'],
])('wrong parameters are refused: %#', (given, message) => {
  expect(errorOf(() => importLiLee(given)).message).toContain(message);
});

const men = country.filter(({ sex }) => sex === 'MALE');
const twice = (rows) =>
  rows.filter(({ sex }) => sex === 'MALE').flatMap((row) => [row, { ...row, sex: 'FEMALE' }]);

test.each([
  [() => fitLiLee(group, men, LI_LEE_FIT), 'country needs figures for men and for women'],
  [() => fitLiLee(country, group, LI_LEE_FIT), 'country has as much exposure as group'],
  [() => fitLiLee(group, group, LI_LEE_FIT), 'country has as much exposure as group'],
  [() => fitLiLee(twice(group), twice(country), LI_LEE_FIT), 'cannot be fitted'],
  [() => fitLiLee(group, country, { years: LI_LEE_FIT.years }), 'group covers the ages 65 to 90'],
  [() => fitLiLee(group, country, { years: { from: 2010, to: 2019 } }), 'Li-Lee needs 10'],
  [() => fitting.fitStatistics(country, models.male), 'a Li-Lee model, which has no'],
  [() => fitting.backTest(country, models.male), 'a Li-Lee model, which has no'],
  [() => fitting.bootstrap(country, models.groupMale), 'a Li-Lee model, which has no'],
])('what cannot be fitted is refused: %#', (work, message) => {
  expect(errorOf(work).message).toContain(message);
});
