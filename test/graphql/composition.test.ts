import { BASIS_INPUT, SMALL_BOOK, testServer } from '../support/server';

let server;
beforeAll(async () => {
  server = await testServer({ threads: 1 });
});
afterAll(() => server.close());

const change = (fields) => server.data(`mutation { ${fields} }`);
const refusal = (fields) => server.error(`mutation { ${fields} }`);
const AGES = Array.from({ length: 101 }, (_, i) => 20 + i);
const IMPORT = `mutation ($text: String!, $id: ID) {
  importImprovementScales(file: { name: "scale.csv", text: $text }, id: $id, lastObservedYear: 2021) {
    id years { from to } rate(age: 70, year: 2020) warnings
  }
}`;
/** A grid that does not say what it holds. */
const grid = (rate) =>
  [
    'age,2020,2021,2022',
    ...AGES.map((age) => [age, ...Array(3).fill(age < 100 ? rate : 0)].join()),
  ].join('\n');

test('a composed table shows its recipe, reaches quotes with its traits, and keeps its sources', async () => {
  const { importImprovementScales: scales } = await server.data(IMPORT, {
    text: grid(0.015),
    id: 'S',
  });
  expect(scales).toEqual([{ id: 'S', years: { from: 2020, to: 2022 }, rate: 0.015, warnings: [] }]);
  const { improveTable } = await change(`
    periodTable(id: "base", table: "FR-LC-M", year: 2019) { id }
    improveTable(id: "own", table: "base", scale: "S", baseYear: 2019) {
      knownUntil source recipe { kind baseYear sources { usedAs kind id } }
    }`);
  expect(improveTable).toEqual({
    knownUntil: 2021,
    source: 'Table base, improved from 2019 by scale S as (1 - rate) a year.',
    recipe: {
      kind: 'IMPROVEMENT',
      baseYear: 2019,
      sources: [
        { usedAs: 'table', kind: 'TABLE', id: 'base' },
        { usedAs: 'scale', kind: 'SCALE', id: 'S' },
      ],
    },
  });

  const id = await server.importPortfolio(SMALL_BOOK);
  const { portfolio } = await server.data(
    'query ($id: ID!, $basis: BasisInput!) { portfolio(id: $id) { valuation(basis: $basis) { codedWarnings { code } } } }',
    { id, basis: { ...BASIS_INPUT, mortality: { table: 'own' } } },
  );
  expect(portfolio.valuation.codedWarnings.map(({ code }) => code).sort()).toEqual([
    'GENERAL_POPULATION',
    'UNUSED_COLUMN',
  ]);

  for (const deletion of ['deleteTable(id: "base")', 'deleteImprovementScale(id: "S")']) {
    expect(await refusal(deletion)).toMatchObject({
      code: 'IN_USE',
      message: expect.stringContaining('table "own"'),
    });
  }
  await change(
    'a: deleteTable(id: "own") b: deleteTable(id: "base") deleteImprovementScale(id: "S")',
  );
  expect(await server.data('{ improvementScales { id } }')).toEqual({ improvementScales: [] });
});

test('an id is never overwritten, and the same request twice changes nothing', async () => {
  const converge = (rate) =>
    `convergingScale(id: "C", model: "FR-LC-F", longTermRates: [{ age: 85, value: ${rate} }]) { sex convergence { agePeriod source { kind id } } }`;
  const first = await change(converge(0.01));
  expect(first.convergingScale).toEqual({
    sex: 'FEMALE',
    convergence: { agePeriod: 10, source: { kind: 'MODEL', id: 'FR-LC-F' } },
  });
  expect(await change(converge(0.01))).toEqual(first);
  expect((await refusal(converge(0.02))).code).toBe('ALREADY_EXISTS');
  const blend = (men, women) =>
    `blendTables(id: "B", parts: [{ table: "FR-LC-M", weight: ${men} }, { table: "FR-LC-F", weight: ${women} }]) { warnings recipe { sources { weight } } }`;
  for (let time = 0; time < 2; time++) {
    expect((await change(blend(0.6, 0.4))).blendTables).toEqual({
      warnings: [],
      recipe: { sources: [{ weight: 0.6 }, { weight: 0.4 }] },
    });
  }
  expect((await refusal(blend(0.5, 0.5))).code).toBe('ALREADY_EXISTS');
  const { improvementScalePage } = await server.data(
    '{ improvementScalePage { totalCount items { id } } }',
  );
  expect(improvementScalePage).toEqual({ totalCount: 1, items: [{ id: 'C' }] });
});

test('a table that was shifted, or improved from a file, can still be deleted', async () => {
  await change('periodTable(id: "old", table: "FR-LC-F", year: 2019) { id }');
  const { shiftTable, importTables } = await server.data(
    `mutation ($text: String!) {
      shiftTable(id: "shifted", table: "old", byAge: [{ from: 20, to: 150, shift: -2 }]) { knownUntil recipe { kind } }
      importTables(id: "improved", file: { name: "s.csv", text: $text }, figuresAre: IMPROVEMENTS, baseTable: "old", baseYear: 2019) {
        knownUntil recipe { kind baseYear }
      }
      deleteTable(id: "old")
    }`,
    { text: grid(0.015) },
  );
  expect(shiftTable).toEqual({ knownUntil: 2019, recipe: { kind: 'SHIFT' } });
  expect(importTables).toEqual([
    { knownUntil: 2019, recipe: { kind: 'IMPROVEMENT', baseYear: 2019 } },
  ]);
});

test('bad input names its place, and stores nothing', async () => {
  expect(
    (await refusal('multiplyTable(id: "X", table: "FR-LC", factor: 95) { id }')).message,
  ).toMatch(/^factor is 95.*write 0.95/);
  expect(
    (await refusal('spliceTables(id: "X", younger: "FR-LC", older: "none", fromAge: 60) { id }'))
      .message,
  ).toMatch(/^older: no table/);
  const deaths = [
    'age,qx',
    ...AGES.slice(30, 80).map((age) => `${age},${0.01 * 1.1 ** (age - 65)}`),
  ].join('\n');
  for (const [text, cause] of [
    [deaths, /holds death rates/],
    [grid(1.5), /percent|1\.5 %/],
    [grid(-0.015), /improvement as negative/],
    [grid(0.015).replace(/\n70,.*/, ''), /age 70|70 in 2020/],
    [grid(0.015).replace('\n20,0.015', '\n20,'), /age 20 in 2020 was due/],
  ]) {
    expect((await server.error(IMPORT, { text, id: 'X' })).message).toMatch(cause);
  }
  expect((await server.error('{ improvementScale(id: "X") { id } }')).code).toBe('NOT_FOUND');
  expect((await server.error('{ table(id: "X") { id } }')).code).toBe('NOT_FOUND');
});
