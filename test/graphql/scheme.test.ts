import { expectNear, expectRelative, total } from '../support/expect';
import { saveQuote } from '../support/saved-quotes';
import { BASIS_INPUT, testServer } from '../support/server';

const FILE = `life_id,status,sex,birth_date,tranche,annual_amount,frequency,increase,retirement_age,mortality_class,reversion
M1,pensioner,M,1950-04-02,Pre-97,4000,12,0%,65,A,0.5
M2,deferred,F,1970-09-30,Post-97,2500,12,LPI5,65,,0.5
M1,pensioner,M,1950-04-02,Post-97,6000,12,LPI5,65,A,0.5
M3,dependant,F,1941-12-25,Post-97,1800,12,LPI5,,,0
`;
const mortality = { ...BASIS_INPUT.mortality, abatement: 0.1 };
const BASIS = {
  ...BASIS_INPUT,
  mortality,
  inflation: [{ index: 'RPI', curve: { flatRate: 0.03 }, volatility: 0.015 }],
  increases: [{ name: 'LPI5', index: 'RPI', floor: 0, cap: 0.05 }],
  increaseMonth: 4,
  spouses: { proportionMarried: 0.8 },
  classes: [
    { name: 'A', mortality: { male: 'BE-MR', female: 'FR-2023-F', abatement: 0.3 } },
    { name: 'small', mortality, amountBelow: '2000.00' },
  ],
};
const SOUND = { ...BASIS, classes: [{ name: 'A', mortality }] };

let server;
const ask = async (fields, basis = BASIS, id = 'scheme') =>
  (
    await server.data(`query ($basis: BasisInput!) { portfolio(id: "${id}") { ${fields} } }`, {
      basis,
    })
  ).portfolio;
const codesOf = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);

beforeAll(async () => {
  server = await testServer();
  await server.data(
    `mutation ($file: FileInput!) {
      importPortfolio(id: "scheme", name: "Scheme", file: $file, assumeSpouses: true) { warnings }
    }`,
    { file: { name: 'scheme.csv', text: FILE } },
  );
  await server.importPortfolio(
    'sex,birth_date,annual_amount,deferment_years\nM,1962-01-01,1000,3\n',
    'countdown',
  );
});
afterAll(() => server.close());

test('a valuation splits by tranche, class, status and member, and exports its members', async () => {
  const { valuation } = await ask(`valuation(basis: $basis) {
    bestEstimate
    tranches { name annualAmount bestEstimate } classes { name bestEstimate }
    statuses { name bestEstimate } members { id mortalityClass benefitCount bestEstimate }
    second: members(first: 1, offset: 1) { id } policies { lifeId tranche bestEstimate }
    exportMembers(format: CSV) { text }
  }`);
  expect(valuation.tranches).toMatchObject([
    { name: 'Pre-97', annualAmount: '4000.00' },
    { name: 'Post-97', annualAmount: '10300.00' },
  ]);
  expect(valuation.members).toMatchObject([
    { id: 'M1', mortalityClass: 'A', benefitCount: 2 },
    { id: 'M2', mortalityClass: null },
    { id: 'M3', mortalityClass: 'small' },
  ]);
  expect(valuation.second).toEqual([{ id: 'M2' }]);
  for (const parts of ['tranches', 'classes', 'statuses', 'members', 'policies']) {
    expectNear(
      valuation.bestEstimate,
      total(valuation[parts].map((own) => own.bestEstimate)),
      0.025,
    );
  }
  expect(valuation.exportMembers.text).toContain(
    `M1,2,pensioner,A,2,10000.00,${valuation.members[0].bestEstimate}`,
  );
});

test('higher inflation raises the value and the price', async () => {
  const raised = { ...BASIS, inflation: [{ ...BASIS.inflation[0], curve: { flatRate: 0.04 } }] };
  const fields = `valuation(basis: $basis) { bestEstimate inflationSensitivities(shift: 0.01) { bestEstimateChange } }
    swapQuote(basis: $basis, simulation: { scenarios: 256 }) {
      price sensitivities(shifts: [{ assumption: INFLATION, shift: 0.01 }]) { price }
    }`;
  const [before, after] = [await ask(fields), await ask(fields, raised)];
  const rise = after.valuation.bestEstimate - before.valuation.bestEstimate;
  expect(rise).toBeGreaterThan(10_000);
  expectNear(before.valuation.inflationSensitivities[0].bestEstimateChange, rise, 0.02);
  expectNear(before.swapQuote.sensitivities[0].price, Number(after.swapQuote.price), 0.01);
});

test("a model's own trend moves every class, against a fixed leg that stays on the basis", async () => {
  const { valuation, swapQuotesByModel } = await ask(`valuation(basis: $basis) { bestEstimate }
    swapQuotesByModel(basis: $basis, models: [{ model: "FR-LC", followTrend: true }], simulation: { scenarios: 2 }) {
      quote { fixedLeg { presentValue } floatingLeg { presentValue } }
    }`);
  const [{ fixedLeg, floatingLeg }] = swapQuotesByModel.map(({ quote }) => quote);
  expect(fixedLeg.presentValue).toBe(valuation.bestEstimate);
  // Class A's men are on a period table, so they alone gain a trend.
  expect(floatingLeg.presentValue / fixedLeg.presentValue).toBeGreaterThan(1.02);
});

test('a saved quote names the tables of its classes, replays to the cent, and reports its basis', async () => {
  const saved = await saveQuote(server, { id: 'q', portfolio: 'scheme', basis: BASIS });
  expect(saved.sources.find(({ id }) => id === 'BE-MR').usedAs).toEqual([
    'basis.classes[0].mortality.male',
  ]);
  const { valuation } = await ask('valuation(basis: $basis) { bestEstimate }');
  expect(saved.results.bestEstimate).toBe(valuation.bestEstimate);
  const { replayQuote, savedQuote } = await server.data(`{
    replayQuote(id: "q") { verdict }
    savedQuote(id: "q") { report(format: HTML) { text } }
  }`);
  expect(replayQuote.verdict).toBe('IDENTICAL');
  const report = savedQuote.report.text.replaceAll('\u00a0', ' ');
  for (const words of [
    'LPI5: RPI, at least 0 %, at most 5 %',
    '1 April',
    '80 % married on the valuation date',
    'small (below 2,000.00 a year)',
  ]) {
    expect(report).toContain(words);
  }
});

test('with no rates of interest or prices, the economic value is the undiscounted best estimate, and says what it left out', async () => {
  const { valuationDate, spouses, classes } = BASIS;
  const members = { valuationDate, mortality, spouses, classes };
  const economy = { longRate: { mean: 0, volatility: 0 }, shortRate: { volatility: 0 } };
  const { portfolio } = await server.data(
    `query ($basis: EconomicBasisInput!) {
      portfolio(id: "scheme") { economicValue(basis: $basis) { mean codedWarnings { code } } }
    }`,
    { basis: { ...members, economy } },
  );
  const level = { ...members, curve: { flatRate: 0 } };
  const { valuation } = await ask('valuation(basis: $basis) { bestEstimate }', level);
  expectRelative(portfolio.economicValue.mean, Number(valuation.bestEstimate), 1e-7);
  expect(codesOf(portfolio.economicValue)).toEqual(['UNUSED_COLUMN']);
});

describe('warnings', () => {
  const year = new Date().getUTCFullYear();
  const plain = {
    ...BASIS_INPUT,
    mortality,
    curve: { flatRate: 0.03 },
    valuationDate: `${year}-01-01`,
  };
  const national = { name: 'A', mortality: BASIS_INPUT.mortality };

  test.each([
    ['a sound basis', 'scheme', SOUND, []],
    ['no rules', 'scheme', { ...SOUND, increases: null }, ['UNUSED_COLUMN']],
    ['no classes', 'scheme', { ...SOUND, classes: [] }, ['UNUSED_COLUMN']],
    [
      'a class on a national table',
      'scheme',
      { ...SOUND, classes: [national] },
      ['GENERAL_POPULATION'],
    ],
    [
      'a class that nobody is in',
      'scheme',
      { ...SOUND, classes: [...SOUND.classes, { ...national, name: 'B' }] },
      [],
    ],
    [
      'certain inflation',
      'scheme',
      { ...SOUND, inflation: [{ index: 'RPI', curve: { flatRate: 0.03 } }] },
      ['NO_INFLATION_RISK'],
    ],
    ['a countdown near its import', 'countdown', plain, []],
    [
      'a countdown years later',
      'countdown',
      { ...plain, valuationDate: `${year + 3}-01-01` },
      ['COUNTDOWN'],
    ],
    ['dates years later', 'scheme', { ...SOUND, ...plain, valuationDate: `${year + 3}-01-01` }, []],
    [
      "a scheme's basis on a plain file",
      'countdown',
      { ...SOUND, ...plain },
      Array(3).fill('UNUSED_ASSUMPTION'),
    ],
  ])('%s', async (_name, id, basis, codes) => {
    const { valuation } = await ask(
      'valuation(basis: $basis) { codedWarnings { code } }',
      basis,
      id,
    );
    expect(codesOf(valuation)).toEqual(codes);
  });

  test.each([
    ['', true],
    ['fixedLegClasses: []', false],
  ])(
    'a fixed leg on one table, with "%s", leaves out the classes unawares: %s',
    async (more, isWarned) => {
      const swap = `{ fixedLegMortality: { table: "FR-LC" } ${more} }`;
      const { swapQuote } = await ask(
        `swapQuote(basis: $basis, swap: ${swap}) { codedWarnings { code } }`,
        SOUND,
      );
      expect(codesOf(swapQuote).includes('UNUSED_ASSUMPTION')).toBe(isWarned);
    },
  );
});

test("a life outside its class's table points at that table", async () => {
  const classes = [{ name: 'A', mortality: { female: 'FR-LC-F' } }];
  const { errors } = await server.send(
    'query ($basis: BasisInput!) { portfolio(id: "scheme") { valuation(basis: $basis) { bestEstimate } } }',
    { basis: { ...BASIS, classes } },
  );
  expect(errors[0].message).toMatch(/^Member M1 \(line 2\): the sex is male/);
  expect(errors[0].extensions.inputPath).toEqual(['basis', 'classes', 0, 'mortality', 'male']);
});
