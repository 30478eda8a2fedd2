import { builtInCurve, builtInModel, builtInTable, quoteSwap } from '../../src';
import { computeOn } from '../../src/compute/computations';
import { portfolioOf } from '../../src/core/annuity/policy';
import { samplePolicies } from '../../src/core/annuity/sample';
import { openQuote } from '../../src/core/pricing/quote';
import { FULL_SWAP } from '../../src/core/products/swap/cover';
import { DEFAULT_SIMULATION } from '../../src/core/simulation/simulation';
import { expectNear, total } from '../support/expect';
import { BASIS } from '../support/fixtures';
import { BASIS_INPUT, testServer } from '../support/server';

let server;
beforeAll(async () => (server = await testServer({ sample: 'if-empty' })));
afterAll(() => server.close());
afterEach(() => jest.restoreAllMocks());

async function quote(fields, variables = {}, on = server) {
  const query = `
    query ($basis: BasisInput!, $swap: SwapInput! = {}, $simulation: SimulationInput! = { scenarios: 1000 }) {
      portfolio(id: "sample") { swapQuote(basis: $basis, swap: $swap, simulation: $simulation) { ${fields} } }
    }`;
  return (await on.data(query, { basis: BASIS_INPUT, ...variables })).portfolio.swapQuote;
}

const SIMULATED = `
  price standardError fee priceToBestEstimate expectedPayoff standardDeviation
  lowest: payoffQuantile(level: 0) highest: payoffQuantile(level: 1)
  payoffHistogram(bins: 7) { from to count }
  payoffByYear { year expectedPayoff low: payoffQuantile(level: 0.05) high: payoffQuantile(level: 0.95) }`;

test('one thread, two threads and the library give the same cents', async () => {
  const swap = { termYears: 15, corridor: { attachment: 0.02, detachment: 0.2 } };
  const simulation = { scenarios: 9001, seed: 42, levelVolatility: 0.05 };
  const basis = {
    valuationDate: BASIS_INPUT.valuationDate,
    mortality: { male: builtInTable('FR-LC-M'), female: builtInTable('FR-LC-F') },
    curve: builtInCurve('EUR-2025-12-31'),
  };
  const request = { swap, simulation: { ...simulation, model: builtInModel('FR-LC') } };
  // First, since the server shares this thread: an idle connection could time out meanwhile.
  const { price } = quoteSwap(portfolioOf([...samplePolicies()]), basis, request);

  const single = await testServer({ sample: 'if-empty', threads: 1 });
  const [one, two] = await Promise.all(
    [single, server].map((on) => quote(SIMULATED, { swap, simulation }, on)),
  );
  await single.close();
  expect(one).toEqual(two);
  expectNear(one.price, price, 0.005);
});

test('a query runs no simulation unless it must, and then one', async () => {
  const run = jest.spyOn(server.desk.workers, 'run');
  const calls = (name) => run.mock.calls.filter(([task]) => task === name).length;
  await quote('fixedLeg { presentValue } payoffAtDrift(drift: 0.1)');
  expect([calls('planSwapScenarios'), calls('simulatePayoffs')]).toEqual([0, 0]);
  await quote(`${SIMULATED} paymentsByYear { floatingQuantile(level: 0.5) }`);
  expect([calls('planSwapScenarios'), calls('simulatePayoffs')]).toEqual([1, 2]);
});

test('yearly figures are kept only when asked for, and can still be had afterwards', async () => {
  const run = jest.spyOn(server.desk.workers, 'run');
  const portfolio = portfolioOf([...samplePolicies(20)]);
  const simulation = { ...DEFAULT_SIMULATION, model: builtInModel('FR-LC'), scenarios: 100 };
  const terms = { portfolio, basis: BASIS, cover: FULL_SWAP, pricing: {}, simulation };
  const compute = (computation) => computeOn(server.desk.workers, computation);
  const [early, late] = await Promise.all([0, 1].map(() => compute(openQuote(terms))));
  await compute(late.price());
  expect((await run.mock.results.at(-1).value).byYear).toEqual([]);
  expect(await compute(late.yearlyPayoffs())).toEqual(await compute(early.yearlyPayoffs()));
});

test('the server answers while its threads simulate', async () => {
  const run = jest.spyOn(server.desk.workers, 'run');
  const order = [];
  const long = quote('price', { simulation: { scenarios: 60_000 } }).then(() =>
    order.push('quote'),
  );
  while (!run.mock.calls.some(([task]) => task === 'simulatePayoffs'))
    await server.data('{ __typename }');
  await server.data('{ tables { id } }').then(() => order.push('tables'));
  await long;
  expect(order).toEqual(['tables', 'quote']);
});

test('the histogram and the years describe the same scenarios as the price', async () => {
  const result = await quote(`${SIMULATED} fixedLeg { cashFlows { year } }`);
  const { payoffHistogram: bins, payoffByYear: years } = result;
  expect(total(bins.map(({ count }) => count))).toBe(1000);
  expect([bins.length, bins[0].from, bins[6].to]).toEqual([7, result.lowest, result.highest]);
  expect(years.map(({ year }) => ({ year }))).toEqual(result.fixedLeg.cashFlows);
  expectNear(
    total(years.map((year) => year.expectedPayoff)),
    Number(result.expectedPayoff),
    0.005 * (years.length + 1),
  );
  expect([Math.sign(years[9].low), Math.sign(years[9].high)]).toEqual([-1, 1]);
});

test('null means the same as an optional input left out', async () => {
  const swap = {
    termYears: null,
    corridor: { attachment: 0.05, detachment: null },
    fixedLegMortality: null,
  };
  const basis = {
    ...BASIS_INPUT,
    revaluation: null,
    curve: { ...BASIS_INPUT.curve, flatRate: null },
  };
  expect(await quote('price', { swap, basis })).toEqual(
    await quote('price', { swap: { corridor: { attachment: 0.05 } } }),
  );
});

test('expenses are added to the price, whether quoted or not', async () => {
  const price = (expenses) =>
    `swapQuote(basis: $basis, pricing: { expenses: ${expenses} }, simulation: { risks: [] }) { price }`;
  const query = `query ($basis: BasisInput!) { portfolio(id: "sample") { a: ${price('1234.56')} b: ${price('"1234.56"')} } }`;
  expect((await server.data(query, { basis: BASIS_INPUT })).portfolio).toEqual({
    a: { price: '1234.56' },
    b: { price: '1234.56' },
  });
});
