import { builtInModel } from '../../src';
import { expectRelative } from '../support/expect';
import { testServer } from '../support/server';

const WOMEN = `sex,birth_date,annual_amount,count
F,1950-12-31,1000,1000000`;
const BASIS = `basis: { valuationDate: "2025-12-31", curve: { flatRate: 0.02 },
  mortality: { male: "FR-LC-M", female: "FR-LC-F" } }`;
const BY_SEX = 'maleModel: "FR-LC-M", femaleModel: "FR-LC-F"';

let servers, ask;
beforeAll(async () => {
  servers = await Promise.all([1, 3].map((threads) => testServer({ threads })));
  const ids = await Promise.all(servers.map((server) => server.importPortfolio(WOMEN)));
  ask = async (fields, i = 0) =>
    (await servers[i].data(`{ portfolio(id: "${ids[i]}") { ${fields} } }`)).portfolio;
});
afterAll(() => Promise.all(servers.map((server) => server.close())));

test('every option gives the same cents on any number of threads', async () => {
  const simulation = `simulation: { ${BY_SEX}, risks: [TREND, TREND_CHANGE, PARAMETER, INDIVIDUAL],
    levelVolatility: 0.03, knownUntil: 2022, scenarios: 2048, targetError: 0.0005 }`;
  const swap = '{ termYears: 10, corridor: { attachment: 0.15, detachment: 0.25 } }';
  const fields = `swapQuote(${BASIS}, swap: ${swap}, ${simulation}) {
      price standardError scenarioCount payoffQuantile(level: 0.999) payoffByYear { expectedPayoff }
    }
    longevityScr(${BASIS}, hedge: ${swap}) {
      valueAtRisk(${simulation}) { gross net standardError }
      withTimeValue(${simulation}) { relief standardError }
    }`;
  const [one, three] = await Promise.all([0, 1].map((i) => ask(fields, i)));
  expect(three).toEqual(one);
  const { swapQuote, longevityScr } = one;
  expect(swapQuote.scenarioCount).toBeGreaterThan(2048);
  expect(swapQuote.standardError / swapQuote.price).toBeLessThan(0.0005);
  expect(longevityScr.valueAtRisk.standardError / longevityScr.valueAtRisk.gross).toBeLessThan(
    0.0005,
  );
});

test("a men's index removes less of a women's risk once each has its own model", async () => {
  const scaled = async (simulation) => {
    const hedge = (
      notional,
    ) => `compareHedges(${BASIS}, simulation: { ${simulation}, risks: [TREND] },
      counterparties: { creditQualityStep: 1 },
      hedges: { name: "Men", swap: { index: { mortality: { table: "FR-LC-M" }, sex: MALE, age: 75, notional: ${notional} } } }
    ) { varianceRemoved bestScale }`;
    const [{ bestScale }] = (await ask(hedge(1e9))).compareHedges;
    return (await ask(hedge(Math.round(1e9 * bestScale)))).compareHedges[0].varianceRemoved;
  };
  const steps = ['FR-LC-M', 'FR-LC-F'].map((id) => {
    const { kt } = builtInModel(id).leeCarter;
    const drift = (kt.at(-1) - kt[0]) / (kt.length - 1);
    return kt.slice(1).map((k, t) => k - kt[t] - drift);
  });
  const sum = (x, y) => x.reduce((total, step, t) => total + step * y[t], 0);
  const squared = sum(...steps) ** 2 / (sum(steps[0], steps[0]) * sum(steps[1], steps[1]));
  const shared = await scaled('model: "FR-LC"');
  expect(shared).toBeGreaterThan(0.97);
  expectRelative(await scaled(BY_SEX), shared * squared, 0.02);
  expectRelative(await scaled('model: "FR-LC-F", indexModel: "FR-LC-M"'), shared * squared, 0.02);
});

test('a bond has the gap from its table to the year in which its life has its age', async () => {
  const premium = async (simulation) =>
    (
      await servers[0]
        .data(`{ simulatedSurvivorBond(indexLambda: 0.2, simulation: { scenarios: 1000, ${simulation} }, input: {
        mortality: { table: "FR-LC-M" }, curve: { flatRate: 0 }, life: { age: 80, birthYear: 1945 }, coupon: 1000000, termYears: 1
      }) { riskPremium } }`)
    ).simulatedSurvivorBond.riskPremium;
  const [gap, none] = [
    await premium('risks: [TREND]'),
    await premium('risks: [TREND], knownUntil: 2025'),
  ];
  expectRelative(gap / none, Math.sqrt(7), 0.02);
});

test('each of several models replaces those of both sexes', async () => {
  const {
    swapQuotesByModel: [{ quote }],
    swapQuote,
  } = await ask(`
    swapQuotesByModel(${BASIS}, models: { model: "FR-2023" }, simulation: { ${BY_SEX}, scenarios: 200 }) { quote { price } }
    swapQuote(${BASIS}, simulation: { model: "FR-2023", scenarios: 200 }) { price }`);
  expect(quote).toEqual(swapQuote);
});
