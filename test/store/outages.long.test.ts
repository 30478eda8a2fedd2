import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { createDatabase, isInstalled, query, startPostgres } from '../../.ci/postgres';
import { connectPostgres, formatOf, migrate } from '../../src/store/database';
import { call, command, jobsOf, until } from '../support/processes';
import { relayTo } from '../support/relay';
import { IMPORT_PORTFOLIO, scratchFolder, SMALL_BOOK, testServer } from '../support/server';
import { describeIfPresent } from '../support/shared';

const file = { name: 'book.csv', text: SMALL_BOOK };
const INSERT = 'insert into "portfolio_columns"';
const readiness = async ({ origin }) => JSON.parse((await call(origin, '/ready')).content).status;
const idsIn = async (server) =>
  (await server.data('{ portfolios { id } }')).portfolios.map(({ id }) => id);

describeIfPresent(isInstalled, "PostgreSQL's initdb and postgres", 'on PostgreSQL', () => {
  let postgres;
  beforeAll(async () => (postgres = await startPostgres()));
  afterAll(() => postgres.remove());

  async function withServer(work) {
    const url = await createDatabase(postgres.url);
    const relay = await relayTo(url);
    const server = await testServer({ threads: 1, databaseUrl: relay.url });
    try {
      await work(server, relay, url);
    } finally {
      await server.close();
      relay.close();
    }
  }

  // These mostly wait, so they do so together.
  test.concurrent('a write whose connection goes silent fails, and the next is stored', () =>
    withServer(async (server, relay) => {
      const fault = relay.lose('silence', INSERT);
      const lost = server.error(IMPORT_PORTFOLIO, { file, id: 'lost' });
      await until(() => fault.times === 0);
      await server.importPortfolio(SMALL_BOOK, 'next');
      expect((await lost).code).toBe('UNAVAILABLE');
      expect([await idsIn(server), await readiness(server)]).toEqual([['next'], 'ready']);
    }),
  );

  test.concurrent('a read whose connection goes silent fails too', () =>
    withServer(async (server, relay) => {
      relay.lose('silence', 'from "curves"');
      expect((await server.error('{ curves { id } }')).code).toBe('UNAVAILABLE');
      await server.data('{ curves { id } }');
    }),
  );

  test.concurrent('a slow statement is not taken for a silent connection', () =>
    withServer(async (server) => {
      const { rows } = await sql`select 1 as one, pg_sleep(6)`.execute(server.desk.db);
      expect(rows).toMatchObject([{ one: 1 }]);
    }),
  );

  test.concurrent("a server is not ready while another's stalled writer blocks its own", () =>
    withServer(async (server, _relay, url) => {
      const other = connectPostgres(url);
      await other.transaction().execute(async () => {
        expect(await readiness(server)).toBe('ready');
        await until(async () => (await readiness(server)) === 'store takes no writes');
      });
      await other.destroy();
      expect(await readiness(server)).toBe('ready');
    }),
  );

  test.concurrent('an import job that loses its connection is tried again, but not for ever', () =>
    withServer(async (server, relay) => {
      const jobs = jobsOf(server);
      const run = async (id) => jobs.end(await jobs.submit(IMPORT_PORTFOLIO, { file, id }));
      const once = relay.lose('cut', INSERT);
      expect([(await run('book')).status, once.times]).toEqual(['SUCCEEDED', 0]);
      const always = relay.lose('cut', INSERT, 10);
      const [error] = (await run('never')).result.errors;
      expect([error.extensions.code, always.times]).toEqual(['INTERRUPTED', 7]);
      expect(await idsIn(server)).toEqual(['book']);
    }),
  );

  test.concurrent('a job that loses it after a change is not run twice', () =>
    withServer(async (server, relay) => {
      relay.lose('cut', 'delete from "portfolios"');
      const job = await jobsOf(server).submit(
        `mutation ($file: FileInput!) {
          importPortfolio(id: "book", name: "Book", file: $file) { warnings }
          deletePortfolio(id: "book")
        }`,
        { file },
      );
      const [error] = (await jobsOf(server).end(job)).result.errors;
      expect(error.message).toContain('after it had changed the store');
      expect(await idsIn(server)).toEqual(['book']);
    }),
  );

  test('a read-only database serves reads, refuses writes, and recovers', () =>
    withServer(async (server, _relay, url) => {
      const name = new URL(url).pathname.slice(1);
      const setReadOnly = (value) =>
        query(postgres.url, `alter database ${name} set default_transaction_read_only = ${value}`);
      await setReadOnly('on');
      await query(
        postgres.url,
        `select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = '${name}'`,
      );
      await until(async () => (await readiness(server)) === 'store takes no writes');
      expect(await server.error(IMPORT_PORTFOLIO, { file })).toEqual({
        code: 'UNAVAILABLE',
        message: expect.stringContaining('read-only'),
      });
      expect(await idsIn(server)).toEqual([]);
      await setReadOnly('off');
      await until(async () => (await readiness(server)) === 'ready');
      await until(async () => !(await server.send(IMPORT_PORTFOLIO, { file })).errors);
    }));

  test('an erasure rewrites the tables that held the rows', () =>
    withServer(async (server, _relay, url) => {
      await server.importPortfolio(SMALL_BOOK, 'book');
      const holdsRows = async () => {
        await query(url, 'checkpoint');
        const { rows } = await query(
          url,
          "select position('North' in pg_read_binary_file(pg_relation_filepath('portfolios'))) + " +
            "position('A1A3' in pg_read_binary_file(pg_relation_filepath('portfolio_columns'))) as at",
        );
        return rows[0].at > 0;
      };
      expect(await holdsRows()).toBe(true);
      const answer = await server.data(
        'mutation { erasePortfolio(id: "book") { remainingCopies } }',
      );
      expect(answer.erasePortfolio.remainingCopies).toEqual([
        expect.stringContaining('write-ahead log'),
      ]);
      expect(await holdsRows()).toBe(false);
    }));

  test('a command that is given two stores destroys neither', () =>
    withServer(async (server, _relay, url) => {
      await server.importPortfolio(SMALL_BOOK, 'book');
      const [backup, deletion, folder] = ['backup', 'delete.graphql', 'new'].map((name) =>
        join(scratchFolder(), name),
      );
      const run = (...args) => command(args, { DATABASE_URL: url });
      const { host, pathname, password } = new URL(url);
      const named = expect.stringContaining(`${pathname.slice(1)} on ${host}`);
      expect(run('backup', backup, '--data-dir', folder)).toMatchObject({
        status: 0,
        stderr: named,
      });
      await server.importPortfolio(SMALL_BOOK, 'later');
      writeFileSync(deletion, 'mutation { deletePortfolio(id: "book") }');
      for (const args of [
        ['restore', backup, '--replace'],
        ['query', deletion],
      ]) {
        const { status, stderr } = run(...args, '--data-dir', folder);
        expect([status, stderr]).toEqual([1, named]);
        expect(stderr).toContain(folder);
        expect(stderr).not.toContain(password);
      }
      expect(await idsIn(server)).toEqual(['book', 'later']);
      expect(run('restore', backup, '--replace')).toMatchObject({ status: 0, stderr: named });
      expect(await idsIn(server)).toEqual(['book']);
    }));

  test('a backup neither makes nor migrates a store, and an upgrade keeps a copy', async () => {
    const env = { DATABASE_URL: await createDatabase(postgres.url) };
    const [db, folder] = [connectPostgres(env.DATABASE_URL), scratchFolder()];
    const backUp = () => command(['backup', join(folder, 'backup')], env);
    expect(backUp().stderr).toContain('There is no store');
    await migrate(db, '006-operations');
    expect([backUp().status, await formatOf(db)]).toEqual([0, '006-operations']);
    await db.destroy();
    const { stderr } = command(['keys', 'list'], { ...env, LONGEVITY_DESK_DATA_DIR: folder });
    expect(stderr).toContain(join(folder, 'before-upgrade-from-6.backup'));
  });
});
