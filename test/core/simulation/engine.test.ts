import fc from 'fast-check';
import { quoteSwap } from '../../../src';
import { portfolioOf } from '../../../src/core/annuity/policy';
import { project } from '../../../src/core/annuity/projection';
import { ScenarioEngine } from '../../../src/core/simulation/engine';
import { planScenarios } from '../../../src/core/simulation/plan';
import { STEP } from '../../../src/core/simulation/kernel';
import { largeMembers } from '../../../src/core/simulation/large-members';
import { individualMoments } from '../../../src/core/simulation/moments';
import { withNoise } from '../../../src/core/simulation/pool-noise';
import { expectNear, expectRelative, total } from '../../support/expect';
import { anyAnnuities, BASIS, hundredths, LINEAR_TABLE, MODEL } from '../../support/fixtures';
import { mixedBook, summarise } from '../../support/life-by-life';
import { slowValuation } from '../../support/slow';
import { column, oneBirthday, onSamePaths, SYSTEMATIC } from './same-paths';

const ON_GRID = { onGrid: true };
const reachesOf = ({ steps }) => [...steps.filter((_, i) => i % STEP.size === STEP.reach)];

test('with no risk, every scenario is the policy-by-policy result', () => {
  fc.assert(
    fc.property(anyAnnuities, (policies) => {
      const plan = planScenarios(
        project(portfolioOf(policies), BASIS),
        { ...SYSTEMATIC, risks: [] },
        { settledAt: 10 },
      );
      const paid = new ScenarioEngine(plan).run(3);
      expectRelative(total(column(paid, 77)), slowValuation(policies, BASIS).bestEstimate, 1e-9);
    }),
  );
});

test('on single lives the polynomial kernel gives each scenario within 1e-7', () => {
  const { fast, exact, plan } = onSamePaths(
    oneBirthday(mixedBook(80, { couples: 0 })),
    SYSTEMATIC,
    2,
    ON_GRID,
  );
  expect(Math.min(...plan.pool.cohorts.flatMap(reachesOf))).toBeGreaterThan(0);
  fast.forEach((value, s) => expectRelative(value, exact[s], 1e-7));
});

test('where no polynomial is close enough, the kernel falls back to exp', () => {
  const policies = [{ sex: 'MALE', birthDate: '1940-02-11', annualAmount: 1000, frequency: 12 }];
  const { fast, exact, plan } = onSamePaths(
    policies,
    { ...SYSTEMATIC, levelVolatility: 0.5 },
    2,
    ON_GRID,
  );
  expect(reachesOf(plan.pool.cohorts[0]).filter((reach) => reach < 0).length).toBeGreaterThan(10);
  fast.forEach((value, s) => expectRelative(value, exact[s], 1e-7));
});

test.each([0, 0.5])(
  'with no polynomial at all, scenarios are exact (level volatility %d)',
  (levelVolatility) => {
    const policies = [{ sex: 'MALE', birthDate: '1940-02-11', annualAmount: 1000, frequency: 12 }];
    const { fast, exact } = onSamePaths(policies, { ...SYSTEMATIC, levelVolatility }, 2, {
      onGrid: true,
      alter({ pool }) {
        const [{ steps }] = pool.cohorts;
        for (let at = STEP.reach; at < steps.length; at += STEP.size) steps[at] = -1;
      },
    });
    fast.forEach((value, s) => expectRelative(value, exact[s], 1e-12));
  },
);

test('any life, at any level volatility, is within 1e-6 in each scenario and year', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1912, max: 1975 }),
      hundredths(0, 50),
      (year, levelVolatility) => {
        const policies = [{ sex: 'FEMALE', birthDate: `${year}-02-11`, annualAmount: 1 }];
        const { largestGap } = onSamePaths(
          policies,
          { ...SYSTEMATIC, levelVolatility },
          1,
          ON_GRID,
        );
        expect(largestGap).toBeLessThan(1e-6);
      },
    ),
    { numRuns: 30 },
  );
});

test("the paths have the model's variances, and stop moving at a commutation", () => {
  const { randomness } = new ScenarioEngine(
    planScenarios(
      project(portfolioOf(mixedBook(1)), BASIS),
      { ...SYSTEMATIC, levelVolatility: 0.2, knownUntil: 2025 },
      { settledAt: 20 },
    ),
  );
  const { paths } = randomness;
  const draws = Array.from({ length: 400 }, (_, block) => {
    randomness.draw(1, block);
    return Array.from(paths.level, (level, s) => ({ level, trend: column(paths.trends[0], s) }));
  }).flat();
  const trend = summarise(draws.map((draw) => draw.trend[20])).deviation;
  expectNear(trend.value, Math.sqrt(20 + 400 / 49), 3.5 * trend.error);
  const factor = summarise(draws.map(({ level }) => Math.exp(level))).mean;
  expectNear(factor.value, 1, 3.5 * factor.error);
  expect(draws.every(({ trend }) => trend[0] === 0 && trend[29] === trend[20])).toBe(true);
});

test('the moments of individual risk equal a sum over every pair of death years', () => {
  const basis = {
    valuationDate: '2025-12-31',
    mortality: { table: LINEAR_TABLE },
    curve: { spotRates: [0] },
  };
  const couple = {
    birthDate: '2020-12-31',
    secondBirthDate: '2019-12-31',
    reversion: 0.6,
    reversionToFirst: 0.8,
  };
  const projection = project(portfolioOf([{ ...couple, annualAmount: 10, count: 3 }]), basis);
  // Aged 5 and 6, the lives see 0 to 4 and 0 to 3 more payments, all equally likely.
  const outcomes = [0, 1, 2, 3, 4].flatMap((x) => [0, 1, 2, 3].map((y) => [x, y]));
  const paid = ([x, y], t) => 10 * (t < x ? (t < y ? 1 : 0.8) : t < y ? 0.6 : 0);
  const mean = (f, among = outcomes) => total(among.map(f)) / among.length;
  for (const settledAt of [Infinity, 2]) {
    const alike = ([x, y]) =>
      outcomes.filter(
        ([u, w]) =>
          Math.min(u, settledAt) === Math.min(x, settledAt) &&
          Math.min(w, settledAt) === Math.min(y, settledAt),
      );
    const known = (outcome, t) => mean((other) => paid(other, t), alike(outcome));
    const { covariance: matrix, thirdMoment } = individualMoments(projection, settledAt);
    thirdMoment.forEach((moment, t) => {
      const centre = mean((o) => known(o, t));
      expectNear(moment, 3 * mean((o) => (known(o, t) - centre) ** 3), 1e-10);
    });
    matrix.forEach((row, t) =>
      row.forEach((covariance, s) => {
        const expected =
          mean((o) => known(o, s) * known(o, t)) -
          mean((o) => known(o, s)) * mean((o) => known(o, t));
        expectNear(covariance, 3 * expected, 1e-11);
      }),
    );
  }
});

test('any book gives the pool a usable covariance', () => {
  fc.assert(
    fc.property(anyAnnuities, fc.constantFrom(undefined, 1, 7), (policies, settledAt) => {
      const portfolio = portfolioOf(policies.map((policy) => ({ ...policy, count: 2000 })));
      const simulation = { ...SYSTEMATIC, risks: ['TREND', 'INDIVIDUAL'] };
      const paid = new ScenarioEngine(
        planScenarios(project(portfolio, BASIS), simulation, { settledAt }),
      ).run(0);
      expect(paid.every((value) => value >= 0 && value < Infinity)).toBe(true);
    }),
    { numRuns: 150 },
  );
});

test.each([
  ['a few deaths', { mean: 1000, variance: 2, varianceSlope: -1, step: -1 }, 999, [3, -3]],
  ['many deaths', { mean: 1000, variance: 400, varianceSlope: -2, step: -2 }, 1050, [300, -600]],
  [
    'hardly a survivor',
    { mean: 0.03, variance: 0.09, varianceSlope: 3, step: 3 },
    0.01,
    [0.03, 0.09],
  ],
])(
  "the pool's noise has the moments of a count of %s",
  (_name, law, expected, [variance, third]) => {
    const grid = Array.from({ length: 400_001 }, (_, i) => -8 + i * 4e-5);
    const gaps = grid.map((z) => withNoise(law, expected, z) - expected);
    const moment = (power) =>
      (4e-5 * total(grid.map((z, i) => gaps[i] ** power * Math.exp((-z * z) / 2)))) /
      Math.sqrt(2 * Math.PI);
    expectNear(moment(1), 0, 1e-4);
    expectRelative(moment(2), variance, 1e-3);
    expectRelative(moment(3), third, 1e-2);
  },
);

test('a large annuity, and a life that will be the last, are drawn one by one', () => {
  const old = { sex: 'MALE', birthDate: '1935-05-05', annualAmount: 1000 };
  const policies = [
    { ...old, count: 5000 },
    old,
    { ...old, annualAmount: 50_000 },
    { ...old, birthDate: '1975-05-05' },
  ];
  expect(
    largeMembers(project(portfolioOf(policies), BASIS))
      .flat()
      .sort(),
  ).toEqual([2, 3]);
});

test('more scenarios extend the same sequence, and another seed gives another', () => {
  const portfolio = portfolioOf(mixedBook(20));
  const payoffs = (simulation) =>
    quoteSwap(portfolio, BASIS, { simulation: { model: MODEL, ...simulation } }).payoffs;
  expect(payoffs({ scenarios: 500 }).slice(0, 200)).toEqual(payoffs({ scenarios: 200 }));
  expect(payoffs({ scenarios: 200, seed: 2 })).not.toEqual(payoffs({ scenarios: 200 }));
});
