import { liabilitiesOf, valueLiabilities } from '../../../../src/core/annuity/economic-value';
import { portfolioOf } from '../../../../src/core/annuity/policy';
import { valuePortfolio } from '../../../../src/core/annuity/valuation';
import { dynamicsOf, zeroCouponPrices } from '../../../../src/core/market/economy/dynamics';
import { expectedIndexedValue } from '../../../../src/core/market/economy/indexed-value';
import {
  checkEconomy,
  correlationMatrix,
  FRENCH_ECONOMY,
} from '../../../../src/core/market/economy/model';
import { EconomyPath, PRICE_INDICES } from '../../../../src/core/market/economy/paths';
import { RandomStream } from '../../../../src/core/numerics/random';
import { mean, standardDeviation } from '../../../../src/core/numerics/statistics';
import { errorOf, expectAllNear, expectNear, expectRelative, total } from '../../../support/expect';
import { BASIS } from '../../../support/fixtures';
import { changed, expectMean, STEADY_ECONOMY } from './support';

const ECONOMY = changed(FRENCH_ECONOMY, {
  consumerPrices: { initial: 0.05 },
  constructionCosts: { initial: -0.01 },
  longRate: { initial: 0.01 },
  shortRate: { initial: -0.005 },
});
const YEARS = 25;
const COUNT = 20_000;

let paths;
beforeAll(() => {
  const path = new EconomyPath(dynamicsOf(ECONOMY), YEARS);
  paths = Array.from({ length: COUNT }, (_, scenario) => {
    path.draw(1, scenario);
    const at = (series) => ({ 1: series[1], 10: series[10], 25: series[25] });
    return {
      factors: path.factors.map(at),
      discount: at(path.discount),
      housePrice: at(path.housePrice),
      indexation: PRICE_INDICES.map((index) => at(path.indexation[index])),
    };
  });
});

const decayed = (speed, years) => (speed === 0 ? years : (1 - Math.exp(-speed * years)) / speed);
const [kl, kr, sl, sr] = [0.184, 0.0665, 0.00749, 0.0104];
const pull = kr / (kr - kl);

/** Each factor's noise, as terms [Brownian motion, weight, speed] of the integral of weight exp(-speed s) dW. */
const NOISE = [
  [[0, 0.0133, 0.567]],
  [[1, 0.0372, 1.05]],
  [[2, 0.0512, 0]],
  [[3, sl, kl]],
  [
    [4, sr, kr],
    [3, sl * pull, kl],
    [3, -sl * pull, kr],
  ],
];

/** House prices' state is the last year's return alone. */
function covariance(i, j, years) {
  const rho = correlationMatrix(ECONOMY.correlations);
  const span = i === 2 || j === 2 ? 1 : years;
  return total(
    NOISE[i].flatMap(([a, wa, ka]) =>
      NOISE[j].map(([b, wb, kb]) => rho[a][b] * wa * wb * decayed(ka + kb, span)),
    ),
  );
}

const meansAt = (t) => [
  0.0187 + (0.05 - 0.0187) * Math.exp(-0.567 * t),
  0.0228 - 0.0328 * Math.exp(-1.05 * t),
  0.0209 - 0.0512 ** 2 / 2,
  0.031 - 0.021 * Math.exp(-kl * t),
  0.031 - 0.036 * Math.exp(-kr * t) - 0.021 * pull * (Math.exp(-kl * t) - Math.exp(-kr * t)),
];

test("a year's shocks have the covariance of the continuous model", () => {
  dynamicsOf(ECONOMY).covariance.forEach((row, i) =>
    row.forEach((value, j) => expectRelative(value, covariance(i, j, 1), 1e-11)),
  );
});

test.each([1, 10, 25])(
  'year %d has the means, variances and correlations of the closed forms',
  (year) => {
    const values = NOISE.map((_, i) => paths.map(({ factors }) => factors[i][year]));
    const deviations = values.map((own) => standardDeviation(own));
    const centres = values.map((own) => mean(own));
    values.forEach((x, i) => {
      expectMean(x, meansAt(year)[i]);
      expectRelative(deviations[i] ** 2, covariance(i, i, year), 4 * Math.sqrt(2 / COUNT));
      values.slice(0, i).forEach((y, j) => {
        const found =
          mean(x.map((value, s) => (value - centres[i]) * (y[s] - centres[j]))) /
          deviations[i] /
          deviations[j];
        const expected =
          covariance(i, j, year) / Math.sqrt(covariance(i, i, year) * covariance(j, j, year));
        expectNear(found, expected, (4 * (1 - expected ** 2)) / Math.sqrt(COUNT));
      });
    });
  },
);

test('house prices grow by inflation and their own return', () => {
  const inflation = total(Array.from({ length: 10 }, (_, t) => meansAt(t + 1)[0]));
  expectMean(
    paths.map(({ housePrice }) => Math.log(housePrice[10])),
    inflation + 10 * meansAt(1)[2],
  );
});

describe('the zero-coupon price', () => {
  test('equals the formula in exponentials', () => {
    const terms = [
      [4, sr, kr],
      [3, sl * pull, kl],
      [3, -sl * pull, kr],
    ];
    const expected = Array.from({ length: 60 }, (_, i) => {
      const t = i + 1;
      const variance = total(
        terms.flatMap(([a, wa, ka]) =>
          terms.map(
            ([b, wb, kb]) =>
              ((a === b ? 1 : 0.49) *
                wa *
                wb *
                (t - decayed(ka, t) - decayed(kb, t) + decayed(ka + kb, t))) /
              (ka * kb),
          ),
        ),
      );
      const drift =
        0.031 * t - 0.036 * decayed(kr, t) - 0.021 * pull * (decayed(kl, t) - decayed(kr, t));
      return Math.exp(variance / 2 - drift);
    });
    expectAllNear(zeroCouponPrices(ECONOMY, 60), expected, 1e-12);
  });

  test('is the mean of exp(-integral of r), simulated in small steps', () => {
    const random = new RandomStream(2);
    const [steps, dt] = [400, 0.05];
    const normals = new Float64Array(2 * steps);
    const discounts = Array.from({ length: 3000 }, () => {
      random.fillNormal(normals);
      const pair = [1, -1].map((sign) => {
        let [l, r, integral] = [0.01, -0.005, 0];
        for (let step = 0; step < steps; step++) {
          const [a, b] = [normals[2 * step], normals[2 * step + 1]].map(
            (z) => sign * z * Math.sqrt(dt),
          );
          const next = r + kr * (l - r) * dt + sr * (0.49 * a + Math.sqrt(1 - 0.49 ** 2) * b);
          l += kl * (0.031 - l) * dt + sl * a;
          integral += ((r + next) / 2) * dt;
          r = next;
        }
        return Math.exp(-integral);
      });
      return mean(pair);
    });
    expectMean(discounts, zeroCouponPrices(ECONOMY, 20)[19]);
  });

  test('needs no special case for equal speeds', () => {
    const at = (speed) => zeroCouponPrices(changed(ECONOMY, { shortRate: { speed } }), 30)[29];
    expectRelative(at(kl), (at(kl - 1e-6) + at(kl + 1e-6)) / 2, 1e-9);
  });

  test("is a scenario's first discount factor, and near the mean of the later ones", () => {
    const prices = zeroCouponPrices(ECONOMY, YEARS);
    expectRelative(paths[0].discount[1], prices[0], 1e-14);
    expectRelative(mean(paths.map(({ discount }) => discount[10])), prices[9], 0.01);
  });
});

test.each([0, 1])('the closed form of an indexed payment matches simulation, on index %d', (i) => {
  const expected = expectedIndexedValue(dynamicsOf(ECONOMY), PRICE_INDICES[i], YEARS);
  for (const year of [1, 10, 25]) {
    expectMean(
      paths.map((path) => path.discount[year] * path.indexation[i][year]),
      expected[year],
    );
  }
});

test.each([
  { mean: 0, speed: 0.05, volatility: 0.015 },
  { mean: 0, speed: 0.5, volatility: 0.06 },
])('the closed form holds where prices fall for years on end: %j', (consumerPrices) => {
  const dynamics = dynamicsOf(changed(STEADY_ECONOMY, { consumerPrices }));
  // The exact mean, by carrying the law of inflation from year to year on a grid.
  const { speed, volatility } = consumerPrices;
  const deviation = volatility * Math.sqrt(-Math.expm1(-2 * speed) / (2 * speed));
  const step = deviation / 10;
  const rates = Array.from({ length: 501 }, (_, i) => (i - 250) * step);
  const moves = rates.map((to) =>
    rates.map((from) => Math.exp(-(((to - Math.exp(-speed) * from) / deviation) ** 2) / 2)),
  );
  let weights = rates.map((rate) => Number(rate === 0));
  for (let year = 1; year <= 15; year++) {
    const before = weights;
    weights = moves.map(
      (row, i) =>
        (Math.exp(Math.max(rates[i], 0) - 0.031) * row.reduce((t, p, j) => t + p * before[j], 0)) /
        (10 * Math.sqrt(2 * Math.PI)),
    );
  }
  expectRelative(expectedIndexedValue(dynamics, 'CONSUMER_PRICES', 15)[15], total(weights), 2e-3);
});

test.each(['consumerPrices', 'constructionCosts'])('runaway %s are refused', (factor) => {
  const economy = changed(ECONOMY, { [factor]: { speed: 0.001, volatility: 0.3 } });
  expect(errorOf(() => dynamicsOf(economy)).message).toContain(`Lower ${factor}.volatility`);
});

test('an annuity never falls, and a scenario does not depend on the horizon', () => {
  const [short, long] = [7, 60].map((years) => new EconomyPath(dynamicsOf(ECONOMY), years));
  for (const path of [short, long]) path.draw(4, 9);
  expect(long.housePrice.slice(0, 8)).toEqual(short.housePrice);
  const grown = long.indexation.CONSTRUCTION_COSTS;
  const inflation = long.factors[1].subarray(1);
  expect(Math.min(...inflation)).toBeLessThan(0);
  inflation.forEach((rate, t) =>
    expectNear(Math.log(grown[t + 1] / grown[t]), Math.max(rate, 0), 1e-14),
  );
});

describe('a portfolio over scenarios', () => {
  const portfolio = portfolioOf([
    {
      sex: 'MALE',
      birthDate: '1955-03-02',
      annualAmount: 9000,
      frequency: 12,
      deathBenefit: 20_000,
    },
    {
      sex: 'FEMALE',
      birthDate: '1940-11-20',
      annualAmount: 4000,
      timing: 'ADVANCE',
      guaranteeYears: 5,
    },
    {
      sex: 'FEMALE',
      birthDate: '1970-01-15',
      annualAmount: 7000,
      frequency: 4,
      defermentYears: 8.5,
    },
  ]);
  const liabilities = liabilitiesOf(portfolio, { ...BASIS, revaluation: [] });

  test.each([undefined, ...PRICE_INDICES])(
    "is the core's value on each scenario's own curve, indexed on %s",
    (index) => {
      const dynamics = dynamicsOf(ECONOMY);
      const path = new EconomyPath(dynamics, liabilities.annuities.length);
      valueLiabilities(liabilities, dynamics, index, { scenarios: 5, seed: 3 }, 0, 1).forEach(
        (value, scenario) => {
          path.draw(3, scenario);
          const spotRates = Array.from(
            path.discount.subarray(1),
            (price, t) => price ** (-1 / (t + 1)) - 1,
          );
          const grown = path.indexation[index] ?? [1];
          const revaluation = Array.from(grown.slice(1), (level, t) => level / grown[t] - 1);
          const { bestEstimate } = valuePortfolio(portfolio, {
            ...BASIS,
            curve: { spotRates },
            revaluation,
          });
          expectRelative(value, bestEstimate, 1e-6);
        },
      );
    },
  );

  test('has no spread when the economy has none', () => {
    const values = valueLiabilities(
      liabilities,
      dynamicsOf(STEADY_ECONOMY),
      undefined,
      { scenarios: 3, seed: 1 },
      0,
      1,
    );
    expect(standardDeviation(values)).toBe(0);
  });
});

test.each([
  [
    { correlations: [0.9, 0.9, 0, 0, -0.9, 0, 0, 0, 0, 0] },
    /not positive definite.*consumerPrices, constructionCosts, housePrices cannot/,
  ],
  [{ correlations: [0, 0, 0, 0, 0, 0, 0, 0, 0, 1] }, /not positive definite/],
  [{ correlations: [0.5] }, /has 1 values, but needs 10/],
  [{ longRate: { speed: 0 } }, /economy.longRate.speed is 0/],
  [{ longRate: { volatility: 0.749 } }, /write 0.00749/],
  [{ consumerPrices: { mean: 1.87 } }, /write 0.0187/],
])('refuses %j', (change, message) => {
  expect(errorOf(() => checkEconomy('economy', changed(FRENCH_ECONOMY, change))).message).toMatch(
    message,
  );
});

test('refuses rates so wild that bond prices would overflow', () => {
  const wild = changed(FRENCH_ECONOMY, { shortRate: { volatility: 0.05, speed: 0.001 } });
  expect(errorOf(() => zeroCouponPrices(wild, 150)).message).toMatch(/no usable price/);
});
