import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInTable, portfolioOf, priceQuote } from '../../src';
import { databasePath } from '../../src/store/database';
import { SqliteConnection } from '../../src/store/drivers/sqlite-connection';
import { command } from '../support/processes';
import { saveQuote } from '../support/saved-quotes';
import {
  BASIS_INPUT,
  IMPORT_TABLE,
  scratchFolder,
  SMALL_BOOK,
  testServer,
} from '../support/server';
import { fixture } from './fixtures';

// The release left these ids free, so its users may have taken them.

const TABLE = { name: 'table.csv', text: 'age,qx\n60,0.5\n61,1' };
let server;
beforeAll(async () => {
  const dataDir = scratchFolder();
  const sqlite = new SqliteConnection(databasePath(dataDir));
  sqlite.exec(fixture('d4299d7', 'store.sql.gz').replace(/(['"])own\1/g, '$1FR-2023$1'));
  sqlite.close();
  server = await testServer({ dataDir });
  await server.importPortfolio(SMALL_BOOK, 'small');
});
afterAll(() => server.close());

test("a table that the release stored under a new built-in id stays that id's meaning", async () => {
  const { table, tables, tablePage, replayQuote } = await server.data(`{
    table(id: "FR-2023") { isBuiltIn qx(age: 80, birthYear: 1945) }
    tables { id isBuiltIn }
    tablePage(first: 100) { totalCount items { id isBuiltIn } }
    replayQuote(id: "plain") { changedSources differences { saved replayed } }
  }`);
  expect(table).toEqual({ isBuiltIn: false, qx: 0.04 });
  for (const list of [tables, tablePage.items]) {
    expect(list.filter(({ id }) => id === 'FR-2023')).toEqual([
      { id: 'FR-2023', isBuiltIn: false },
    ]);
    expect(list).toHaveLength(tablePage.totalCount);
  }
  const moved = replayQuote.differences.filter((x) => !(Math.abs(x.saved - x.replayed) < 1e-9));
  expect([replayQuote.changedSources, moved]).toEqual([[], []]);
  expect((await server.error('mutation { deleteTable(id: "FR-2023") }')).code).toBe('IN_USE');
});

test('the command reads that table where it has the store, and the built-in one elsewhere', () => {
  const file = join(scratchFolder(), 'book.csv');
  writeFileSync(file, 'birth_date,annual_amount\n1960-01-01,1000');
  const quote = ['quote', file, '--table', 'FR-2023', '--scenarios', '100', '--data-dir'];
  expect(command([...quote, server.dataDir], server.env).stderr).toMatch(/Error: .*80 to 108/);
  expect(command([...quote, join(scratchFolder(), 'none')]).status).toBe(0);
});

test('a program can still fit a model under such an id, and quote on it', async () => {
  const simulation = { model: 'UK-2018', scenarios: 100 };
  const MODEL = '{ mortalityModel(id: "UK-2018") { isBuiltIn years { to } } }';
  await server.data(`mutation { fitMortalityModel(
    id: "UK-2018", population: "nation", ages: { from: 85, to: 95 }, years: { from: 2012, to: 2019 }
  ) { id } }`);
  expect((await server.data(MODEL)).mortalityModel).toEqual({
    isBuiltIn: false,
    years: { to: 2019 },
  });
  await saveQuote(server, { id: 'mine', portfolio: 'small', simulation });
  const remove = 'mutation { deleteMortalityModel(id: "UK-2018") }';
  expect((await server.error(remove)).code).toBe('IN_USE');

  await server.data('mutation { deleteSavedQuote(id: "mine") }');
  await server.data(remove);
  expect((await server.data(MODEL)).mortalityModel).toEqual({
    isBuiltIn: true,
    years: { to: 2018 },
  });
  expect((await server.error(remove)).message).toMatch(/is built in/);
});

test('a built-in table or model that a saved quote rests on keeps its id', async () => {
  const basis = { ...BASIS_INPUT, mortality: { table: 'NL-2018-F' } };
  const simulation = { model: 'NL-2018', scenarios: 100 };
  await saveQuote(server, { id: 'dutch', portfolio: 'small', basis, simulation });
  for (const id of ['NL-2018-F', 'NL-2018']) {
    expect(await server.error(IMPORT_TABLE, { file: TABLE, id })).toMatchObject({
      code: 'ALREADY_EXISTS',
      message: expect.stringMatching(/saved quote "dutch". Choose another id/),
    });
    expect((await server.data(`{ table(id: "${id}") { isBuiltIn } }`)).table.isBuiltIn).toBe(true);
  }
  await server.importTable(TABLE.text, 'NL-2018-M');
});

test("the library takes a program's own table under such an id", async () => {
  const portfolios = { book: portfolioOf([{ birthDate: '1950-01-01', annualAmount: 1000 }]) };
  const valueOn = async (table, tables = {}) => {
    const basis = { ...BASIS_INPUT, mortality: { table } };
    const draft = { portfolio: 'book', basis, simulation: { scenarios: 100 } };
    return (await priceQuote(draft, { portfolios, tables })).results.bestEstimate;
  };
  const own = await valueOn('BE-2018', { 'BE-2018': builtInTable('BE-XR') });
  expect(own).toEqual(await valueOn('BE-XR'));
  expect(own).not.toEqual(await valueOn('BE-2018'));
});
