import { portfolioOf, quoteSwap } from '../../../src';
import { valueAtRisk } from '../../../src/library/capital';
import { expectNear, expectRelative, total } from '../../support/expect';
import { BASIS, MODEL } from '../../support/fixtures';
import { mixedBook } from '../../support/life-by-life';
import { survivals, valueOn } from '../solvency/slow-capital';

// Three draws: a level that both sexes share, a slope by age, and a gap between the sexes.
const FIRST_AGE = 65;
const AGES = Array.from({ length: 36 }, (_, i) => FIRST_AGE + i);
const loadingsAt = (age, sex) => [0.03, 0.004 * (age - 80), sex === 'MALE' ? 0.06 : -0.02];

function basisWith(fitOf) {
  const withError = (table, sex) => ({
    ...table,
    estimationError: {
      fit: fitOf(sex),
      firstAge: FIRST_AGE,
      loadings: [0, 1, 2].map((draw) => AGES.map((age) => loadingsAt(age, sex)[draw])),
    },
  });
  const { male, female } = BASIS.mortality;
  const tables = { male: withError(male, 'MALE'), female: withError(female, 'FEMALE') };
  return { ...BASIS, mortality: { ...BASIS.mortality, ...tables } };
}

const policies = mixedBook(20);
const portfolio = portfolioOf(policies);

/** The slow best estimate, given the three draws of each sex. */
const valueAt = (drawsOf) =>
  total(
    policies.map((policy) => {
      const lives = [policy.sex, policy.secondSex].map((sex, life) => {
        const loadings = (age) => loadingsAt(Math.min(Math.max(age, 65), 100), sex);
        const shiftAt = (age) => total(loadings(age).map((own, i) => own * drawsOf(sex)[i]));
        return survivals(policy, BASIS, 1, (q, age) => 1 - (1 - q) ** Math.exp(shiftAt(age)))[life];
      });
      return valueOn(policy, BASIS, lives).total;
    }),
  );

// With a trend that is all but certain, the tables' errors are the whole risk.
const { kt, drift, volatility } = MODEL.leeCarter;
const steady = kt.map((k, t) => 0.999 * (kt[0] + t * drift) + 0.001 * k);
const model = {
  ...MODEL,
  leeCarter: { ...MODEL.leeCarter, kt: steady, volatility: volatility / 1000 },
};
const simulation = { model, risks: ['PARAMETER'], scenarios: 5000 };
const ONE_FIT = basisWith(() => 'one');

test.each([
  ['one regression err together', ONE_FIT, 3],
  ['two regressions err apart', basisWith((sex) => sex), 6],
])('in a quote and a value at risk, the tables of %s', (_name, basis, count) => {
  const valueOf = (draws) => valueAt((sex) => draws.slice(sex === 'MALE' ? 0 : -3));
  const along = (draw, size) => Array.from({ length: count }, (_, i) => (i === draw ? size : 0));
  const slopes = along(0, 0).map((_, i) => (valueOf(along(i, 1)) - valueOf(along(i, -1))) / 2);
  const deviation = Math.hypot(...slopes);
  expectRelative(quoteSwap(portfolio, basis, { simulation }).standardDeviation, deviation, 0.01);

  const worst = slopes.map((slope) => (2.5758 * slope) / deviation);
  const loss = valueOf(worst) - valueOf(along(0, 0));
  expectRelative(valueAtRisk(portfolio, basis, { simulation }).gross, loss, 0.01);
});

test('the error stands for the level risk, is drawn only with PARAMETER, and moves no index', () => {
  const quoted = (basis, risks, swap = {}) =>
    quoteSwap(portfolio, basis, { swap, simulation: { model: MODEL, risks, scenarios: 200 } });
  const isWarned = ({ codedWarnings }) =>
    codedWarnings.some(({ code }) => code === 'NO_LEVEL_RISK');
  expect(isWarned(quoted(ONE_FIT, ['PARAMETER']))).toBe(false);
  const trendAlone = quoted(ONE_FIT, ['TREND']);
  expect(isWarned(trendAlone)).toBe(true);
  expect(trendAlone.price).toBe(quoted(BASIS, ['TREND']).price);

  const [plain, estimated] = [BASIS, ONE_FIT].map(({ mortality }) => {
    const index = { mortality, sex: 'MALE', age: 70, notional: 1000 };
    return quoted(BASIS, ['PARAMETER'], { index }).price;
  });
  expectNear(estimated, plain, 0);
});
