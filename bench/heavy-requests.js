// One of each kind of heavy request, for the load test, and the data that they need.
const { createReadStream, readFileSync } = require('node:fs');
const { BASIS, dataOf, quoteOf } = require('./commands');

const aliases = (count, field) =>
  Array.from({ length: count }, (_, i) => `a${i}: ${field(i)}`).join(' ');
const ofMillion = (fields) => `{ portfolio(id: "million") { ${fields} } }`;
const dated = (i) =>
  BASIS.replace('2025-12-31', `${2026 + (i % 10)}-01-${10 + Math.floor(i / 10)}`);

const FIT = 'population: "load", ages: { from: 55, to: 99 }, years: { from: 1975, to: 2019 }';
const WIDE_FIT = 'population: "wide", ages: { from: 0, to: 99 }, years: { from: 2020, to: 2099 }';
const SPOT_RATES = Array.from({ length: 100 }, (_, i) => 0.02 + i / 10_000);
const LIFE =
  'mortality: { table: "FR-LC" }, curve: { flatRate: 0.02 }, life: { age: 60, birthYear: 1965 }';
const TABLES = '{ male: "FR-2023-M", female: "FR-2023-F" }';

async function importOf(server, file, id) {
  const { uploadId } = await server.upload(createReadStream(file));
  const upload = `{ name: "million.csv", uploadId: "${uploadId}" }`;
  return `mutation { importPortfolio(${id ? `id: "${id}", ` : ''}name: "Million", file: ${upload}) { warnings } }`;
}

/** `file` holds 1,000,000 policies. */
async function prepare(server, file) {
  dataOf(await server.graphql(await importOf(server, file, 'million')));
  const models = ['PLAT', 'M7'].map(
    (kind) => `${kind}: fitMortalityModel(id: "${kind}", kind: ${kind}, ${FIT}) { id }`,
  );
  const populations = [FIT, WIDE_FIT].map(
    (fit, i) =>
      `p${i}: generatePopulation(${fit.replace('population', 'mortality: { table: "FR-2023" }, id')})`,
  );
  dataOf(await server.graphql(`mutation { ${[...populations, ...models].join(' ')} }`));
}

/** By name: a query, or a function that gives a request's JSON, with the code that it must fail with. */
const HEAVY_REQUESTS = {
  '1,000,000 scenarios': quoteOf(1_000_000),
  '100,000 scenarios': quoteOf(100_000),
  '100 fits': `{ ${aliases(100, () => `mortalityFit(kind: RENSHAW_HABERMAN, ${WIDE_FIT}) { deviance }`)} }`,
  'A bootstrap': `{ mortalityModel(id: "PLAT") { fit { bootstrap(replicates: 500) { failures } } } }`,
  '500 Smith-Wilson curves':
    `{ ${aliases(500, () => `smithWilsonCurve(input: { spotRates: $rates, ultimateForwardRate: 0.033 }) { alpha }`)} }`.replace(
      '{',
      `query ($rates: [Float!] = [${SPOT_RATES}]) {`,
    ),
  '500 longevity bonds': `{ ${aliases(500, () => `longevityBond(input: { ${LIFE}, lives: 100000000, annualAmount: 1, face: 1, couponLives: 1000, termYears: 50, lambda: 0.2 }) { premium }`)} }`,
  '500 viagers, by year': `{ ${aliases(500, () => `viager(input: { ${LIFE}, secondLife: { age: 55.5, birthYear: 1970 }, value: 250000, monthlyRent: 0, bouquet: 0 }) { expectedValue { years { reserve } } }`)} }`,
  'A viager fund': `{ generatedViagerFund(input: { contracts: 20000, purchaseDate: "2025-12-31", pricingMortality: ${TABLES} }) {
    valuation(basis: { purchaseDate: "2025-12-31", mortality: ${TABLES} }, simulation: { scenarios: 5000 }) { total { central { npv { mean } } } } } }`,
  '100 valuations of 1,000,000 policies': ofMillion(
    aliases(100, (i) => `valuation(${dated(i)}) { bestEstimate }`),
  ),
  'Their value at risk on two multi-factor models': ofMillion(
    `longevityScr(${BASIS}) { valueAtRisk(simulation: { maleModel: "PLAT", femaleModel: "M7", risks: [TREND, PARAMETER] }) { gross } }`,
  ),
  'Their export': ofMillion(`valuation(${BASIS}) { exportPolicies { text } }`),
  'An answer of 900,000 values': ofMillion(
    `valuation(${BASIS}) { ${aliases(18, (i) => `policies(first: 10000, offset: ${10_000 * i}) { id line segment annualAmount bestEstimate }`)} }`,
  ),
  'Upload and import of 1,000,000 policies': {
    request: async (server, file) => ({ query: await importOf(server, file) }),
  },
  'A misplaced option beside 38 MB': {
    code: 'BAD_USER_INPUT',
    isRepeatable: true,
    request: (_server, file) => ({
      query: 'query ($file: FileInput!) { fileKind(file: $file) }',
      variables: {
        file: {
          name: 'a.csv',
          text: readFileSync(file, 'utf8').slice(0, 38e6),
          dateOrder: 'DAY_FIRST',
        },
      },
    }),
  },
};

module.exports = { HEAVY_REQUESTS, prepare };
