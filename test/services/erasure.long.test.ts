import { statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sweep } from '../../src/services/housekeeping';
import { createKey } from '../../src/services/keys';
import { databasePath } from '../../src/store/database';
import { plain } from '../../src/store/drivers/backend';
import { SqliteConnection } from '../../src/store/drivers/sqlite-connection';
import { bookOf, call, command, jobsOf, serve, until } from '../support/processes';
import { RESULTS, saveQuote } from '../support/saved-quotes';
import {
  BASIS_INPUT,
  clientOf,
  IMPORT_PORTFOLIO,
  scratchFolder,
  testServer,
} from '../support/server';
import { describeIfPresent } from '../support/shared';
import { filesHolding } from '../support/stores';

/** Its ids and its segment bear `name`, to be looked for in files. */
const bookNamed = (name) =>
  bookOf(2000).replace('id,', 'segment,id,').replace(/^P/gm, `${name} family,${name}-`);

const erase = async (client, id = 'book') =>
  (
    await client.data(`mutation { erasePortfolio(id: "${id}") {
      remainingCopies portfolio { erasedAt sha256 warnings }
    } }`)
  ).erasePortfolio;

describe('a portfolio erased under a deal', () => {
  const dataDir = scratchFolder();
  const BOOKS = `{
    portfolio(id: "book") { name sha256 policyCount contractCount annualAmount }
    savedQuote(id: "quote") { sources { sha256 } ${RESULTS} }
    deal(id: "deal") { status entries { number kind year amount annuitiesPaid createdAt } }
  }`;
  const VALUE = `query ($basis: BasisInput!) {
    portfolio(id: "book") { valuation(basis: $basis) { bestEstimate } }
  }`;
  let server, other, before, erasure;
  beforeAll(async () => {
    server = await testServer({ dataDir, threads: 1 });
    other = await testServer({ dataDir, threads: 1 });
    await server.importPortfolio(bookNamed('Dupont'), 'book');
    await saveQuote(server, { id: 'quote' });
    await server.data(`mutation {
      strikeDeal(id: "deal", quote: "quote", counterparty: "Cedant", fee: 0.03) { id }
      recordPayments(deal: "deal", year: 1, annuitiesPaid: "3900000.10") { isRepeat }
    }`);
    before = await server.data(BOOKS);
    await other.data(VALUE, { basis: BASIS_INPUT });
    erasure = await erase(server);
  });
  afterAll(() => Promise.all([server.close(), other.close()]));

  test('keeps its hash, totals, quotes and entries, and loses its rows', async () => {
    expect(await server.data(BOOKS)).toEqual(before);
    expect(erasure.portfolio.sha256).toBe(before.savedQuote.sources[0].sha256);
    expect(await server.desk.db.selectFrom('portfolio_columns').selectAll().execute()).toEqual([]);
    const report = ['report', 'quote', '--output', join(scratchFolder(), 'quote.html')];
    expect(command([...report, '--data-dir', dataDir], server.env).status).toBe(0);
  });

  test('cannot be replayed or valued, even by a server that had it in memory', async () => {
    const refusal = {
      code: 'ERASED',
      message: expect.stringContaining(
        `"book" were erased on ${erasure.portfolio.erasedAt.slice(0, 10)}`,
      ),
    };
    expect(await server.error('{ replayQuote(id: "quote") { verdict } }')).toEqual(refusal);
    expect(await other.error(VALUE, { basis: BASIS_INPUT })).toEqual(refusal);
    expect([server, other].map(({ desk }) => desk.recentPolicies.size)).toEqual([0, 1]);
    await sweep(other.desk);
    expect(other.desk.recentPolicies.size).toBe(0);
  });

  test('is erased once, and only by a write key', async () => {
    expect((await erase(server)).portfolio).toEqual(erasure.portfolio);
    const { changes } = await server.data('{ changes { operation records } }');
    expect(changes.filter(({ operation }) => operation === 'erasePortfolio')).toEqual([
      { operation: 'erasePortfolio', records: ['erased portfolios book'] },
    ]);
    const reader = clientOf(server.origin, (await createKey(server.desk.db, 'R', 'READ')).secret);
    const refusal = await reader.error('mutation { erasePortfolio(id: "book") { __typename } }');
    expect(refusal.code).toBe('FORBIDDEN');
  });

  test('has the hash of its file, imported again', async () => {
    await server.importPortfolio(bookNamed('Dupont'), 'again');
    expect((await server.data('{ portfolio(id: "again") { sha256 erasedAt } }')).portfolio).toEqual(
      {
        sha256: erasure.portfolio.sha256,
        erasedAt: null,
      },
    );
  });

  test('leaves its deal running, and a purge leaves the amounts in the log', async () => {
    await server.data(`mutation {
      recordPayments(deal: "deal", year: 2, annuitiesPaid: "3800000") { isRepeat }
    }`);
    const { deal } = await server.data(BOOKS);
    await server.data('mutation { deleteDeal(id: "deal", withEntries: true) }');
    const [{ records }] = (await server.data('{ changes(first: 1) { records } }')).changes;
    const [first, second] = deal.entries;
    const net = (Number(first.amount) + Number(second.amount)).toFixed(2);
    expect(records).toEqual([
      'deleted deals deal',
      `deleted deal_entries of deal: struck with Cedant on quote quote, net to the cedant ${net}`,
      `deleted entry 1 of deal: SETTLEMENT of year 1, amount ${first.amount}, annuities paid 3900000.10, recorded ${first.createdAt}`,
      `deleted entry 2 of deal: SETTLEMENT of year 2, amount ${second.amount}, annuities paid 3800000.00, recorded ${second.createdAt}`,
    ]);
    await server.data('mutation { deleteSavedQuote(id: "quote") deletePortfolio(id: "book") }');
  });
});

describe("in the files of a running server's store", () => {
  const dataDir = scratchFolder();
  const connect = () => new SqliteConnection(databasePath(dataDir));
  let server;
  beforeAll(async () => (server = await serve(dataDir)));
  afterAll(() => server.kill('SIGTERM'));

  test('a deleted portfolio, and the job that imported it, are overwritten', async () => {
    const file = { name: 'book.csv', text: bookNamed('Martin') };
    const job = await jobsOf(server).submit(IMPORT_PORTFOLIO, { file, id: 'deleted' });
    await jobsOf(server).end(job);
    expect(filesHolding(dataDir, 'Martin')).not.toEqual([]);
    await server.data(`mutation { deletePortfolio(id: "deleted") deleteJob(id: "${job}") }`);
    await until(() => filesHolding(dataDir, 'Martin').length === 0);
  });

  test('an erasure leaves nothing, not even what an earlier release deleted', async () => {
    await server.importPortfolio(bookNamed('Durand'), 'book');
    const text = 'Durand '.repeat(100_000);
    connect()
      .exec(`update portfolios set labels = '{"class":["Durand"]}' where id = 'book'`)
      .exec(`create table old as select '${text}'; drop table old`)
      .close();
    expect((await erase(server)).remainingCopies).toEqual([]);
    expect(filesHolding(dataDir, 'Durand')).toEqual([]);
  });

  test('an erasure names each place where rows may remain', async () => {
    await server.importPortfolio(`${bookNamed('Petit')}\nS,X,F,1950-01-02,0`, 'doubted');
    await saveQuote(server, { id: 'kept', portfolio: 'doubted' });
    const { uploadId } = JSON.parse((await call(server.origin, '/uploads', { body: 'a' })).content);
    const job = await jobsOf(server).submit('{ portfolios { id } }');
    await jobsOf(server).end(job);
    const copy = join(dataDir, 'before-upgrade-from-7.backup');
    writeFileSync(copy, '');
    const backup = connect().exec('begin');
    backup.run(plain('select 1 from portfolios'));
    const { remainingCopies, portfolio } = await erase(server, 'doubted');
    backup.exec('rollback').close();
    expect(portfolio.warnings).toEqual([]);
    expect(remainingCopies).toEqual(
      ['such as a backup', uploadId, job, 'before-upgrade-from-7', 'saved quote "kept"'].map(
        (text) => expect.stringContaining(text),
      ),
    );
  });
});

test('the copy kept by an upgrade goes after 30 days', async () => {
  const server = await testServer({ threads: 1 });
  for (const [name, days] of [
    ['before-upgrade-from-6.backup', 31],
    ['before-upgrade-from-7.backup', 29],
    ['own.backup', 31],
  ]) {
    const [path, time] = [join(server.dataDir, name), new Date(Date.now() - days * 86_400_000)];
    writeFileSync(path, 'an old copy');
    utimesSync(path, time, time);
  }
  await sweep(server.desk).finally(server.close);
  expect(filesHolding(server.dataDir, 'an old copy')).toEqual([
    'before-upgrade-from-7.backup',
    'own.backup',
  ]);
});

describeIfPresent(
  process.platform !== 'win32',
  'a POSIX shell',
  'with no room to overwrite',
  () => {
    test('rows are still erased, and the answer says that their bytes remain', async () => {
      const [dataDir, file] = [scratchFolder(), join(scratchFolder(), 'book.csv')];
      writeFileSync(file, bookOf(40_000));
      expect(command(['import', file, '--id', 'book', '--data-dir', dataDir]).status).toBe(0);
      expect(statSync(databasePath(dataDir)).size).toBeGreaterThan(4e6);
      const launcher = ['sh', '-c', 'ulimit -f 2000 && exec "$@"', 'sh', process.execPath];
      const server = await serve(dataDir, { launcher });
      const { portfolio, remainingCopies } = await erase(server);
      await server.kill('SIGTERM');
      expect(portfolio.erasedAt).not.toBeNull();
      expect(remainingCopies).toEqual([expect.stringContaining('the disk has no room')]);
    });
  },
);
