import fc from 'fast-check';
import { misestimation, survivalRegression } from '../../../../src/library/experience';
import { errorOf, expectAllNear, expectNear, expectRelative, total } from '../../../support/expect';
import { FACTORS, FORCES, livesOf, recordsFrom, REGIONS, TRUTHS } from './support';

const estimatesOf = ({ parameters }) => parameters.map(({ estimate }) => estimate);
const lives = livesOf('GOMPERTZ', 3000, 1);
const records = recordsFrom(lives);

/** By Simpson's rule, life by life. */
function slowLikelihood(law, some, values, centralYear) {
  const { log } = Math;
  const parts = some.map((life) => {
    const at = (age) => FORCES[law](values, life, age, life.born + age - centralYear);
    const step = (life.exitAge - life.entryAge) / 12;
    let integral = at(life.entryAge) + at(life.exitAge);
    for (let k = 1; k < 12; k++) integral += (k % 2 ? 4 : 2) * at(life.entryAge + k * step);
    return life.died * log(at(life.exitAge)) - (integral * step) / 3;
  });
  return total(parts);
}

test.each(Object.keys(TRUTHS))(
  '%s has the likelihood, maximum and curvature of a slow program',
  (law) => {
    const some = livesOf(law, 600, 2);
    const fit = survivalRegression(recordsFrom(some), {
      law,
      factors: FACTORS,
      calendarTrend: true,
    });
    const best = estimatesOf(fit);
    const at = (values) => slowLikelihood(law, some, values, fit.centralYear);
    const top = at(best);
    expectNear(fit.logLikelihood, top, 2e-3);
    expectNear(fit.aic, 2 * best.length - 2 * top, 4e-3);
    // Along a column of the covariance, scaled to one standard error, the curvature is 1.
    fit.covariance.forEach((column, j) => {
      const [up, down] = [0.02, -0.02].map((h) =>
        at(best.map((x, k) => x + (h * column[k]) / Math.sqrt(column[j]))),
      );
      expectNear((up - down) / 0.04, 0, 2e-3);
      expectNear((2 * top - up - down) / 0.02 ** 2, 1, 5e-3);
    });
  },
);

test.each(Object.keys(TRUTHS))("%s: each factor's test is that of the fit without it", (law) => {
  const own = recordsFrom(livesOf(law, 1500, 3));
  const request = { law, factors: FACTORS, calendarTrend: true };
  const fit = survivalRegression(own, request);
  expect(fit.tests.map((one) => one.degreesOfFreedom)).toEqual([1, 2, 1, 1]);
  for (const { column, statistic, aicWithout } of fit.tests) {
    const factors = FACTORS.filter((factor) => factor.column !== column);
    const without = survivalRegression(own, { law, factors, calendarTrend: column !== undefined });
    expectNear(statistic, 2 * (fit.logLikelihood - without.logLikelihood), 1e-4);
    expectNear(aicWithout, without.aic, 1e-4);
  }
  expectRelative(fit.tests[1].pValue, Math.exp(-fit.tests[1].statistic / 2), 1e-9);
});

test('cutting records anywhere, and reversing them, changes no estimate', () => {
  const some = lives.slice(0, 400);
  const request = { law: 'HERMITE', factors: FACTORS, calendarTrend: true };
  const whole = estimatesOf(survivalRegression(recordsFrom(some), request));
  fc.assert(
    fc.property(fc.double({ min: 0.01, max: 0.99, noNaN: true }), (share) => {
      const parts = some.flatMap((life) => {
        const age = life.entryAge + share * (life.exitAge - life.entryAge);
        return [
          { ...life, exitAge: age, died: 0 },
          { ...life, entryAge: age },
        ];
      });
      expectAllNear(
        estimatesOf(survivalRegression(recordsFrom(parts.reverse()), request)),
        whole,
        1e-5,
      );
    }),
    { seed: 1, numRuns: 5 },
  );
});

test('actual over expected is 1 at fitted levels, and shows a factor left out', () => {
  const [sex, region, amount] = FACTORS;
  expect(survivalRegression(records, { factors: FACTORS }).warnings).toEqual([]);
  const fit = survivalRegression(records, { factors: [sex, amount], otherFactors: [region] });
  const [bySex, , byRegion] = fit.actualToExpected.byFactor;
  expectAllNear(
    bySex.levels.map(({ byLives }) => byLives.ratio),
    [1, 1],
    1e-6,
  );
  const [a, b, woman, large] = estimatesOf(fit);
  const expected = lives
    .filter(({ kept }) => kept[0] === 1)
    .map((life) => {
      const at = (age) => FORCES.GOMPERTZ([a, b, 0, woman, 0, 0, large], life, age, 0);
      return (at(life.exitAge) - at(life.entryAge)) / b;
    });
  expectRelative(byRegion.levels[1].byLives.expected, total(expected), 1e-9);
  expect(total(fit.actualToExpected.byAgeBand.map(({ byLives }) => byLives.actual))).toBe(
    fit.deaths,
  );
  expect(fit.warnings).toEqual([expect.stringMatching(/"region" is not in the fit.*Add it/)]);
});

test('warns of a law that misses by age, and of amounts left out', () => {
  const bent = recordsFrom(livesOf('MAKEHAM', 8000, 4));
  expect(survivalRegression(bent, { factors: FACTORS }).warnings).toEqual([
    expect.stringContaining('by age rejects GOMPERTZ'),
  ]);
  const uneven = lives.map((life) => ({ ...life, amount: life.sex === 2 ? 9000 : 100 }));
  expect(survivalRegression(recordsFrom(uneven)).warnings).toEqual([
    expect.stringMatching(/By amounts.*undervalues/),
  ]);
});

test('a kept column of numbers is read as linear or in bands', () => {
  const numbered = recordsFrom(
    lives.map((life) => ({ ...life, kept: [life.sex - 1] })),
    [{ name: 'score', levels: ['10', '12,5'] }],
  );
  const effect = (factor) =>
    survivalRegression(numbered, { factors: [factor] }).parameters[2].estimate;
  expectNear(2.5 * effect({ column: 'score', linear: true }), effect(FACTORS[0]), 1e-6);
  expectNear(
    effect({ column: 'score', bands: [12.5], reference: 'under 12.5' }),
    effect(FACTORS[0]),
    1e-6,
  );
});

test('grossing up every month by half doubles the force, and a scope keeps the columns', () => {
  const scope = { factors: FACTORS, years: { from: 2011, to: 2019 }, ages: { from: 55, to: 95 } };
  const [plain, grossed] = [undefined, { grossUp: [{ months: 120, reportedShare: 0.5 }] }].map(
    (lateDeaths) => estimatesOf(survivalRegression(records, { ...scope, lateDeaths })),
  );
  expectAllNear(grossed, plain.with(0, plain[0] + Math.LN2), 1e-6);
});

describe('a fit that fails says why', () => {
  const changed = (change, columns?) =>
    recordsFrom(
      lives.map((life) => ({ ...life, ...change(life) })),
      columns,
    );
  const copied = [
    { name: 'region', levels: REGIONS },
    { name: 'office', levels: ['Lille', 'Paris'] },
  ];
  const withOffice = { factors: [...FACTORS, { column: 'office', reference: 'Paris' }] };
  test.each([
    [
      () => changed(({ kept, died }) => ({ died: kept[0] === 2 ? 0 : died })),
      { factors: FACTORS },
      /separates.*"region".*"south"/,
    ],
    [
      () => changed(({ kept }) => ({ kept: [kept[0], Number(kept[0] !== 1)] }), copied),
      withOffice,
      /collinear.*"Lille" of the factor "office" is fixed by the level "north" of the factor "region"\./,
    ],
    [
      // Every level has deaths, but in Lille only northerners die, and all northerners are in Lille.
      () =>
        changed(
          ({ kept, died, amount }) => ({
            kept: [kept[0], Number(kept[0] !== 1 && (died === 1 || amount > 2000))],
          }),
          copied,
        ),
      withOffice,
      /separates.*"north" of the factor "region"; the level "Lille" of the factor "office"/,
    ],
    [() => records, { sex: 'MALE', factors: FACTORS }, /"sex" has only the level "MALE"/],
    [
      () => changed(({ died, exitAge }) => ({ died: exitAge > 70 ? died : 0 })),
      { law: 'MAKEHAM' },
      /constant no value above 0/,
    ],
    [
      () => records,
      { factors: [{ column: 'postcode' }] },
      /factors\[0\].column.*"region".*keepColumns/,
    ],
    [() => records, { factors: [{ column: 'region', linear: true }] }, /takes "region" as numbers/],
    [
      () => records,
      { factors: [{ column: 'amount', bands: [3000, 90_000] }] },
      /no record in the band "90000 and over"/,
    ],
    [() => records, { factors: [{ column: 'amount', bands: [3000, 2000] }] }, /rising order/],
    [() => records, { factors: [{ column: 'sex', reference: 'F' }] }, /"FEMALE", "MALE"/],
    [() => records, { ages: { from: 0, to: 20 } }, /no death/],
  ])('%#', (recordsOf, request, message) => {
    expect(errorOf(() => survivalRegression(recordsOf(), request)).message).toMatch(message);
  });
});

test("the mis-estimation of an annuity has the delta method's deviation", () => {
  const fit = survivalRegression(records, { factors: FACTORS });
  const life = { sex: 2, kept: [1], amount: 0 };
  function annuity([a, b, ...effects]) {
    const at = (age) => FORCES.GOMPERTZ([a, b, 0, ...effects], life, age, 0);
    return total(
      Array.from({ length: 50 }, (_, k) => Math.exp((at(70) - at(71 + k)) / b) / 1.03 ** (k + 1)),
    );
  }
  const best = estimatesOf(fit);
  const slopes = best.map((x, j) => (annuity(best.with(j, x + 1e-6)) - annuity(best)) / 1e-6);
  const variance = total(
    fit.covariance.flatMap((row, j) => row.map((own, k) => own * slopes[j] * slopes[k])),
  );
  const levels = [
    { column: 'sex', level: 'FEMALE' },
    { column: 'region', level: 'north' },
  ];
  const found = misestimation(fit, { age: 70, interestRate: 0.03, levels, draws: 5000 });
  expectRelative(found.annuityFactor, annuity(best), 1e-8);
  expectRelative(found.standardDeviation, Math.sqrt(variance), 0.03);
  expectRelative(found.margin, (2.576 * Math.sqrt(variance)) / annuity(best), 0.1);
  const wrong = { age: 70, interestRate: 0, levels: [{ column: 'region', level: 'west' }] };
  expect(errorOf(() => misestimation(fit, wrong)).message).toContain('"east", "north", "south"');
});
