import { join } from 'node:path';
import { decode, encode } from '../../src/compute/cluster/wire';
import { type Policy, portfolioOf } from '../../src/core/annuity/policy';
import {
  COLUMN_NAMES,
  controlTotals,
  LABELLED_COLUMNS,
  SCHEME_COLUMN_NAMES,
} from '../../src/core/annuity/portfolio';
import { samplePolicies } from '../../src/core/annuity/sample';
import { portfolioHash } from '../../src/formats/hashes';
import { backUp, restore } from '../../src/store/backup';
import {
  describePortfolio,
  insertPortfolio,
  selectPolicies,
  selectPortfolios,
} from '../../src/store/repositories/portfolios';
import { scratchFolder, testStore } from '../support/server';

const MEMBER: Policy = {
  lifeId: 'Zoë',
  status: 'DEFERRED',
  sex: 'FEMALE',
  birthDate: '1970-03-01',
  annualAmount: 100,
  mortalityClass: 'A',
};
const SCHEME = portfolioOf([
  { ...MEMBER, tranche: 'GMP', increase: '3%', defermentIncrease: 'CPI', retirementAge: 60 },
  { birthDate: '1950-01-01', annualAmount: 7 },
  { ...MEMBER, startDate: '2035-03-01', endDate: '2050-03-01', guaranteeEndDate: '2040-03-01' },
]);

const contentsOf = (portfolio) => ({
  ...portfolio,
  columns: Object.fromEntries(
    Object.entries<Float64Array>(portfolio.columns).map(([name, column]) => [name, [...column]]),
  ),
});

async function storeWithScheme() {
  const db = await testStore();
  const about = { id: 's', name: 's', isSample: false, ...controlTotals(SCHEME) };
  const record = describePortfolio(about, SCHEME);
  await db.transaction().execute((own) => insertPortfolio(own, record, SCHEME));
  return db;
}
const load = async (db) => (await selectPolicies(db, await selectPortfolios(db, {})))[0];

test('the scheme of these tests has every column', () => {
  const all = [...COLUMN_NAMES, ...SCHEME_COLUMN_NAMES];
  expect(Object.keys(SCHEME.columns).sort()).toEqual(all.sort());
});

test('every column and label comes back from the store, a backup and another process', async () => {
  const [db, other] = [await storeWithScheme(), await testStore()];
  const file = join(scratchFolder(), 'backup');
  await backUp(db, file);
  await restore(file, (fill) => fill(other), false);
  for (const copy of [await load(db), await load(other), decode(encode(SCHEME))]) {
    expect(contentsOf(copy)).toEqual(contentsOf(SCHEME));
  }
  expect(await selectPortfolios(other, {})).toMatchObject([
    { policyCount: 3, memberCount: 2, contractCount: 2 },
  ]);
  await Promise.all([db.destroy(), other.destroy()]);
});

test('a lost optional column is an error, and so is one from a later release', async () => {
  const db = await storeWithScheme();
  await db.deleteFrom('portfolio_columns').where('name', '=', 'increase').execute();
  expect((await load(db)) as Error).toMatchObject({
    message: expect.stringMatching(/no longer all/),
  });
  await db.updateTable('portfolios').set({ optional_columns: '{"lumpSum":3}' }).execute();
  expect(((await load(db)) as Error).message).toMatch(/later release.*lumpSum.*Upgrade/);
  await db.destroy();
});

test('the hash covers every label, and every column but the line numbers', () => {
  const hash = portfolioHash(SCHEME);
  const unseen = Object.entries(SCHEME.columns).filter(([name, column]) => {
    const changed = column.slice().fill(99, 0, 1);
    return portfolioHash({ ...SCHEME, columns: { ...SCHEME.columns, [name]: changed } }) === hash;
  });
  expect(unseen.map(([name]) => name)).toEqual(['line']);
  for (const name of LABELLED_COLUMNS) {
    const labels = { ...SCHEME.labels, [name]: ['', 'other'] };
    expect(portfolioHash({ ...SCHEME, labels })).not.toBe(hash);
  }
  const columns = Object.fromEntries(Object.entries(SCHEME.columns).reverse());
  expect(portfolioHash({ ...SCHEME, columns } as typeof SCHEME)).toBe(hash);
});

test('a portfolio with no optional column has the hash that it was released with', () => {
  expect(portfolioHash(portfolioOf([...samplePolicies(500)]))).toBe(
    '79dcdeb2b566cd45e9dff8fa81c0088566f6367b29e0e38f7708e0264daa6131',
  );
});
