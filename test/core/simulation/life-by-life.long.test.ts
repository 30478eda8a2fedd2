import { quoteSwap } from '../../../src';
import { portfolioOf } from '../../../src/core/annuity/policy';
import { project } from '../../../src/core/annuity/projection';
import { swapLegs } from '../../../src/core/products/swap/legs';
import { planSwapScenarios, simulatePayoffs } from '../../../src/core/products/swap/scenarios';
import { coverOf } from '../../../src/core/products/swap/swap';
import { largeMembers } from '../../../src/core/simulation/large-members';
import { expectNear, total } from '../../support/expect';
import { BASIS, MODEL } from '../../support/fixtures';
import { mixedBook, simulateLifeByLife, summarise } from '../../support/life-by-life';
import { expectSameLaw, slowPayoffs, STANDARD_ERRORS } from './same-law';

const ALL_RISKS = {
  model: MODEL,
  seed: 1,
  risks: ['TREND', 'PARAMETER', 'INDIVIDUAL'],
  levelVolatility: 0.04,
};
const CORRIDOR = { attachment: 0.03, detachment: 0.3 };

describe.each([
  ['a small book, drawn whole', mixedBook(40), 20_000],
  [
    'a skewed book, its small annuities pooled',
    [...mixedBook(80, { count: 16, spread: 0.3 }), ...mixedBook(20, { spread: 1.5, seed: 8 })],
    10_000,
  ],
])('%s', (_name, policies, scenarios) => {
  const portfolio = portfolioOf(policies);

  test.each([
    [
      'until run-off',
      undefined,
      [{}, { corridor: CORRIDOR }, { termYears: 8, commutation: false }],
    ],
    ['commuted after 12 years', 12, [{ termYears: 12 }, { termYears: 12, corridor: CORRIDOR }]],
  ])(
    'has the mean, deviation and 99.5 %% quantile of a life-by-life simulation, %s',
    (_term, settledAt, swaps) => {
      const slow = simulateLifeByLife(policies, BASIS, { ...ALL_RISKS, scenarios }, settledAt);
      for (const swap of swaps) {
        const { payoffs } = quoteSwap(portfolio, BASIS, {
          swap,
          simulation: { ...ALL_RISKS, scenarios: 40_000 },
        });
        expectSameLaw(payoffs, slowPayoffs(policies, slow, swap));
      }
    },
  );
});

describe('individual risk alone, on equal annuities that are nearly all pooled', () => {
  const policies = mixedBook(80, { count: 16, spread: 0 });
  const portfolio = portfolioOf(policies);
  const simulation = { ...ALL_RISKS, risks: ['INDIVIDUAL'], levelVolatility: 0, scenarios: 12_800 };
  let slow, fast, cover;
  beforeAll(() => {
    expect(largeMembers(project(portfolio, BASIS)).length).toBeLessThan(policies.length / 4);
    slow = simulateLifeByLife(policies, BASIS, simulation);
    cover = swapLegs(portfolio, BASIS, coverOf({})).struck;
    fast = simulatePayoffs(
      planSwapScenarios(portfolio, BASIS, { cover: coverOf({}) }, simulation),
      cover,
      0,
      100,
    );
  });
  const slowYear = (year) => slow.map((paid) => paid[year] - cover.fixed[year]);

  test('matches in total and in single years', () => {
    expectSameLaw(fast.total, slowPayoffs(policies, slow, {}));
    for (const year of [4, 12, 25]) expectSameLaw(fast.byYear[year], slowYear(year));
  });

  test('has the same correlations between years', () => {
    const correlation = (x, y) => {
      const [a, b] = [summarise(x), summarise(y)];
      const products = x.map((value, s) => (value - a.mean.value) * (y[s] - b.mean.value));
      return total(products) / x.length / (a.deviation.value * b.deviation.value);
    };
    for (const [s, t] of [
      [0, 1],
      [1, 6],
      [9, 10],
      [5, 20],
      [20, 28],
    ]) {
      const expected = correlation(slowYear(s), slowYear(t));
      const error = (1 - expected ** 2) * Math.sqrt(2 / simulation.scenarios);
      expectNear(correlation(fast.byYear[s], fast.byYear[t]), expected, STANDARD_ERRORS * error);
    }
  });

  test('never pays a negative annuity, even in the last years', () => {
    fast.byYear.forEach((payoffs, year) =>
      expect(Math.min(...payoffs) + cover.fixed[year]).toBeGreaterThan(-1e-6),
    );
  });
});

test.each([
  ['few deaths', { birthDate: '1980-03-01', count: 1001 }, { termYears: 5, commutation: false }],
  [
    'few survivors',
    { birthDate: '1925-03-01', count: 1001, termYears: 12 },
    { corridor: { attachment: 0.1, detachment: 0.2 } },
  ],
])('a pool with %s has the skew of a life-by-life simulation', (_name, terms, swap) => {
  const policies = [{ sex: 'MALE', annualAmount: 10_000, ...terms }];
  const simulation = { ...ALL_RISKS, scenarios: 40_000 };
  const slow = slowPayoffs(policies, simulateLifeByLife(policies, BASIS, simulation), swap);
  expectSameLaw(quoteSwap(portfolioOf(policies), BASIS, { swap, simulation }).payoffs, slow);
});
