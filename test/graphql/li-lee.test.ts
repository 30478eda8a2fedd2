import { expectRelative } from '../support/expect';
import { liLeeParameters, liLeePopulations } from '../support/li-lee';
import { populationCsv } from '../support/population';
import { BASIS_INPUT, SMALL_BOOK, testServer } from '../support/server';

const OF_SEX = '{ A B K drift alpha beta kappa persistence constant }';
const PARAMETERS = `liLee { parameters { ages { from to } years { from to } countryYears { from to }
  excludedYears male ${OF_SEX} female ${OF_SEX} covariance } }`;
const IMPORT = `mutation ($id: ID!, $parameters: LiLeeParametersInput!) {
  importLiLee(id: $id, parameters: $parameters) { warnings male { id } } }`;

let server, fitted;
beforeAll(async () => {
  server = await testServer({ threads: 1 });
  await server.importPortfolio(SMALL_BOOK, 'book');
  const [group, country] = liLeePopulations().map((rows) => [
    { name: 'deaths.csv', text: populationCsv(rows) },
  ]);
  await server.data(
    `mutation ($group: [FileInput!]!, $country: [FileInput!]!) {
      group: importPopulation(id: "group", name: "Group", files: $group) { id }
      country: importPopulation(id: "country", name: "Country", files: $country) { id } }`,
    { group, country },
  );
  ({ fitLiLee: fitted } = await server.data(`mutation {
    fitLiLee(id: "LL", group: "group", country: "country", years: { from: 1990, to: 2019 }, firstAge: 65) {
      warnings male { id kind closure fit { bic } ${PARAMETERS} } female { id } groupMale { id } groupFemale { id } } }`));
});
afterAll(() => server.close());

const basisOf = (id) => ({ ...BASIS_INPUT, mortality: { male: `${id}-M`, female: `${id}-F` } });

const figuresOn = (id) =>
  server.data(
    `query ($basis: BasisInput!, $simulation: SimulationInput!, $index: CohortIndexInput!) { portfolio(id: "book") {
      swapQuote(basis: $basis, simulation: $simulation) { price fixedLeg { presentValue } }
      index: swapQuote(basis: $basis, simulation: $simulation, swap: { index: $index }) { price } } }`,
    {
      basis: basisOf(id),
      simulation: {
        maleModel: `${id}-M`,
        femaleModel: `${id}-F`,
        indexModel: `${id}-GROUP-F`,
        risks: ['TREND', 'PARAMETER', 'TREND_CHANGE', 'INDIVIDUAL'],
        scenarios: 256,
      },
      index: { mortality: { table: `${id}-GROUP-F` }, sex: 'FEMALE', age: 80, notional: 1e6 },
    },
  );

test('a fit stores four models, and its parameters give the same prices once imported', async () => {
  expect(fitted).toMatchObject({
    warnings: [],
    male: { id: 'LL-M', kind: 'LI_LEE', closure: 'KANNISTO', fit: null },
    female: { id: 'LL-F' },
    groupMale: { id: 'LL-GROUP-M' },
    groupFemale: { id: 'LL-GROUP-F' },
  });
  await server.data(IMPORT, { id: 'COPY', parameters: fitted.male.liLee.parameters });
  const figures = await figuresOn('LL');
  expect(Number(figures.portfolio.index.price)).toBeGreaterThan(0);
  expect(await figuresOn('COPY')).toEqual(figures);
});

test('the same parameters are accepted again, but not another covariance, which has the same tables', async () => {
  const { parameters } = fitted.male.liLee;
  await server.data(IMPORT, { id: 'LL', parameters });
  const covariance = parameters.covariance.map((row) => row.map((value) => 1.1 * value));
  const { code } = await server.error(IMPORT, {
    id: 'LL',
    parameters: { ...parameters, covariance },
  });
  expect(code).toBe('ALREADY_EXISTS');
});

test('if the last id is taken, none of the four is stored', async () => {
  await server.importTable('age,qx\n0,0.5\n1,1\n', 'TAKEN-GROUP-F');
  const { code } = await server.error(IMPORT, { id: 'TAKEN', parameters: liLeeParameters() });
  expect(code).toBe('ALREADY_EXISTS');
  const { mortalityModels } = await server.data('{ mortalityModels { id } }');
  expect(mortalityModels.filter(({ id }) => id.startsWith('TAKEN'))).toEqual([]);
});

test("following a model's trend from its own table changes nothing", async () => {
  const { portfolio } = await server.data(
    `query ($basis: BasisInput!) { portfolio(id: "book") {
      swapQuotesByModel(models: [{ model: "LL-F", followTrend: true }], basis: $basis, simulation: { scenarios: 1, risks: [] }) {
        quote { fixedLeg { presentValue } floatingLeg { presentValue } } } } }`,
    { basis: { ...BASIS_INPUT, mortality: { table: 'LL-F' } } },
  );
  const [{ quote }] = portfolio.swapQuotesByModel;
  expectRelative(quote.floatingLeg.presentValue, Number(quote.fixedLeg.presentValue), 1e-7);
});

test('the fit of one population refuses the kind, and names the mutation', async () => {
  const { message } = await server.error(`{ mortalityFit(kind: LI_LEE, population: "group",
    ages: { from: 65, to: 90 }, years: { from: 1990, to: 2019 }) { bic } }`);
  expect(message).toContain('Use fitLiLee');
});

test("a population's id takes the same figures again, and no others", async () => {
  const again = (rows) =>
    server.send(
      'mutation ($files: [FileInput!]!) { importPopulation(id: "group", name: "Again", files: $files) { name } }',
      { files: [{ name: 'deaths.csv', text: populationCsv(rows) }] },
    );
  const [group, country] = liLeePopulations();
  expect((await again(group)).data).toEqual({ importPopulation: { name: 'Group' } });
  expect((await again(country)).errors[0].extensions.code).toBe('ALREADY_EXISTS');
});
