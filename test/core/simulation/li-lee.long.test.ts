import { quoteSwap } from '../../../src';
import { portfolioOf } from '../../../src/core/annuity/policy';
import { mean, standardDeviation } from '../../../src/core/numerics/statistics';
import { priceSimulatedSurvivorBond } from '../../../src/library/bonds';
import { valueAtRisk } from '../../../src/library/capital';
import { compareHedges } from '../../../src/library/comparison';
import { importLiLee, projectedTable } from '../../../src/library/fitting';
import { expectNear, expectRelative, total } from '../../support/expect';
import { liLeeParameters } from '../../support/li-lee';
import { slowAnnuity, slowPaths } from '../../support/slow-li-lee';

const parameters = liLeeParameters();
const models = importLiLee(parameters);
const curve = { spotRates: [0.02] };
const basis = {
  valuationDate: '2026-01-01',
  mortality: { male: projectedTable(models.male), female: projectedTable(models.female) },
  curve,
};
const LIVES = [
  { sex: 'MALE', age: 70 },
  { sex: 'FEMALE', age: 78 },
];
const INDEX = { sex: 'MALE', age: 70, isGroup: true };
const AMOUNT = 1e6;
const portfolio = portfolioOf(
  LIVES.map(({ sex, age }) => ({
    sex,
    birthDate: `${2026 - age}-01-01`,
    annualAmount: AMOUNT,
    frequency: 1,
    timing: 'ARREARS',
  })),
);
const simulationOf = (risks) => ({
  model: models.male,
  femaleModel: models.female,
  indexModel: models.groupMale,
  risks,
  scenarios: 20_000,
});

/** The book's values and the index's. One standard error of a deviation is 0.5 %. */
function slowValues(options, count = 20_000) {
  const paths = slowPaths(parameters, { seed: 7, ...options });
  const [book, index] = [new Float64Array(count), new Float64Array(count)];
  for (let s = 0; s < count; s++) {
    const path = paths.next().value;
    book[s] = AMOUNT * total(LIVES.map((life) => slowAnnuity(parameters, path, life)));
    index[s] = AMOUNT * slowAnnuity(parameters, path, INDEX);
  }
  return { book, index };
}

describe.each([
  ['TREND', ['TREND']],
  ['TREND and PARAMETER', ['TREND', 'PARAMETER']],
])('with %s, six years after the last one known', (_name, risks) => {
  const driftErrors = risks.includes('PARAMETER');
  const simulation = simulationOf(risks);
  let slow;
  beforeAll(() => void (slow = slowValues({ driftErrors })));

  function expectSameLaw(swap, values) {
    const quote = quoteSwap(portfolio, basis, { swap, simulation });
    const deviation = standardDeviation(values);
    expectRelative(quote.standardDeviation, deviation, 0.02);
    expectNear(quote.fixedLeg.presentValue + quote.expectedPayoff, mean(values), 0.03 * deviation);
  }

  test('a swap has the mean and the deviation of a slow simulation', () => {
    expectSameLaw({}, slow.book);
  });

  test('so has one that is commuted after five years', () => {
    expectSameLaw({ termYears: 5 }, slowValues({ driftErrors, lastRandomYear: 2030 }).book);
  });

  test("the group's index leaves the same basis risk", () => {
    const mortality = { table: projectedTable(models.groupMale) };
    const index = { mortality, sex: 'MALE', age: 70, notional: 2 * AMOUNT };
    const [{ varianceRemoved }] = compareHedges(portfolio, basis, {
      hedges: [{ name: 'Index', swap: { index } }],
      counterparties: [{ creditQualityStep: 1 }],
      simulation,
    });
    const left = slow.book.map((value, s) => value - 2 * slow.index[s]);
    const expected = 1 - (standardDeviation(left) / standardDeviation(slow.book)) ** 2;
    expect(expected).toBeLessThan(0.85);
    expectNear(varianceRemoved, expected, 0.02);
  });
});

test('the value at risk is the quantile of the values expected at the end of the first year', () => {
  const { book } = slowValues({ lastRandomYear: 2026 });
  const simulation = simulationOf(['TREND']);
  const { fixedLeg } = quoteSwap(portfolio, basis, { simulation: { ...simulation, scenarios: 2 } });
  const { gross } = valueAtRisk(portfolio, basis, { simulation, level: 0.95 });
  expectRelative(gross, book.sort()[0.95 * book.length] - fixedLeg.presentValue, 0.03);
});

test("a bond's risk premium is lambda deviations of the index, as near as that is normal", () => {
  const { riskPremium } = priceSimulatedSurvivorBond(
    // Its first year has the risk of 2026, on the rate of 2025, which is 2 % higher.
    { life: { sex: 'FEMALE', age: 70, birthYear: 1955 }, coupon: 1, termYears: 1 },
    { mortality: basis.mortality, curve, indexLambda: 0.1 },
    { ...simulationOf(['TREND']), indexModel: models.female },
  );
  const paths = slowPaths(parameters, { seed: 3 });
  const values = Float64Array.from({ length: 20_000 }, () =>
    slowAnnuity(parameters, paths.next().value, { sex: 'FEMALE', age: 70 }, 1),
  );
  expectRelative(riskPremium, 0.1 * standardDeviation(values), 0.04);
});
