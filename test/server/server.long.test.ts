import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { auditServer } from 'graphql-http';
import { sql } from 'kysely';
import { logFault, showFaultMessages } from '../../src/compute/log';
import {
  bookOf,
  call,
  holdThreads,
  jobsOf,
  metric,
  post,
  quotes,
  serve,
  until,
} from '../support/processes';
import {
  IMPORT_PORTFOLIO,
  scratchFolder,
  SMALL_BOOK,
  TEST_POSTGRES,
  testServer,
} from '../support/server';
import { describeIfPresent } from '../support/shared';

const FULL = { code: 'STORAGE_FULL', message: expect.stringMatching(/disk is full.*not stored/) };
const big = { name: 'big.csv', text: bookOf(60_000) };

describe('a server', () => {
  let server;
  beforeAll(async () => (server = await testServer({ sample: 'if-empty' })));
  afterAll(() => server.close());
  afterEach(() => jest.restoreAllMocks());

  test('passes every MUST of the GraphQL-over-HTTP audit', async () => {
    const results = await auditServer({ url: `${server.origin}/graphql` });
    const musts = results.filter(({ name }) => name.startsWith('MUST'));
    expect(musts.length).toBeGreaterThan(10);
    expect(musts.filter(({ status }) => status !== 'ok').map(({ name }) => name)).toEqual([]);
  });

  test('counts its requests, errors, tasks and jobs for Prometheus', async () => {
    const uploads = 'request_seconds_count{route="/uploads",status="200"}';
    for (const body of ['a', 'b']) await call(server.origin, '/uploads', { body });
    await server.error('{ portfolio(id: "none") { id } }');
    const release = await holdThreads(server.desk);
    const id = await jobsOf(server).submit(quotes(2));
    await until(() => server.desk.workers.scheduler.waiting);
    const names = [uploads, 'errors_total{code="NOT_FOUND"}', 'tasks_running', 'jobs_running'];
    expect(await Promise.all(names.map((name) => metric(server.origin, name)))).toEqual([
      2, 1, 2, 1,
    ]);
    release();
    await jobsOf(server).end(id);
    const { headers, content } = await call(server.origin, '/metrics');
    expect(headers['content-type']).toMatch(/^text\/plain.*version=0.0.4/);
    expect(content).toMatch(/^process_resident_memory_bytes \d+$/m);
    expect(content).toContain('longevity_desk_jobs_running 0');
  });

  test("keeps a fault's message out of the log, and out of an event stream", async () => {
    const lines = jest.spyOn(console, 'error').mockImplementation(() => {});
    showFaultMessages(false);
    logFault(new RangeError('DUPONT\n    at DUPONT'));
    jest.spyOn(server.desk.workers, 'run').mockRejectedValueOnce(new TypeError('DUPONT'));
    const { content } = await post(server.origin, quotes(2), { accept: 'text/event-stream' });
    showFaultMessages();
    expect(content).toContain('INTERNAL_SERVER_ERROR');
    const faults = lines.mock.calls.map(([line]) => JSON.parse(line));
    expect(faults.map(({ type }) => type)).toEqual(['RangeError', 'TypeError']);
    expect(faults[0].frames[0]).toContain('server.long.test.ts');
    expect(content + JSON.stringify(faults)).not.toContain('DUPONT');
  });

  test('shows the progress of an import while its file is read', async () => {
    const { workers } = server.desk;
    const run = workers['pool'].run.bind(workers['pool']);
    // The reply is held back, so that the job is seen with its file read and not yet stored.
    let reply;
    jest.spyOn(workers['pool'], 'run').mockImplementationOnce(async (...args) => {
      const result = await run(...args);
      return new Promise((resolve) => (reply = () => resolve(result)));
    });
    const id = await jobsOf(server).submit(IMPORT_PORTFOLIO, { file: big });
    await jobsOf(server).when(id, ({ progress }) => reply && progress > 0.5 && progress < 1);
    reply();
    expect((await jobsOf(server).end(id)).progress).toBe(1);
  });
});

test('stopping lets a request finish, ends subscriptions, and takes no new connection', async () => {
  const server = await testServer({ sample: 'if-empty' });
  const release = await holdThreads(server.desk, { withSpare: true });
  const id = await jobsOf(server).submit(quotes(2));
  const query = `subscription { jobProgress(id: "${id}") { status } }`;
  const stream = post(server.origin, query, { accept: 'text/event-stream' });
  const quote = server.data(quotes(20_000));
  await until(async () => (await metric(server.origin, 'tasks_waiting')) > 1);
  await until(() => metric(server.origin, 'subscriptions'));
  const closed = server.close();
  expect((await stream).content).toContain('The server is stopping');
  expect((await call(server.origin, '/ready').catch(() => ({}))).status).not.toBe(200);
  release();
  expect(Number((await quote).portfolio.q0.price)).toBeGreaterThan(0);
  await closed;
});

if (!TEST_POSTGRES) {
  test('a store that cannot grow refuses an import whole, and takes it once there is room', async () => {
    const server = await testServer({ threads: 1 });
    await server.importPortfolio(SMALL_BOOK, 'before');
    await sql`pragma max_page_count = 500`.execute(server.desk.db);
    const refusal = await server.error(IMPORT_PORTFOLIO, { file: big, id: 'big' });
    const stored = await server.data('{ portfolios { id } changes { records } }');
    await sql`pragma max_page_count = 1000000`.execute(server.desk.db);
    await server.importPortfolio(big.text, 'big').finally(server.close);
    expect(refusal).toEqual(FULL);
    expect(stored).toEqual({
      portfolios: [{ id: 'before' }],
      changes: [{ records: ['added portfolios before'] }],
    });
  });
}

describeIfPresent(process.platform !== 'win32', 'a POSIX shell', 'when files cannot grow', () => {
  test('an upload and an import get a clear error, and the server goes on', async () => {
    const dataDir = scratchFolder();
    // In blocks of 512 bytes, for this one process.
    const launcher = ['sh', '-c', 'ulimit -f 12000 && exec "$@"', 'sh', process.execPath];
    const server = await serve(dataDir, { launcher });
    const upload = await call(server.origin, '/uploads', { body: Buffer.alloc(8e6) });
    expect(upload).toMatchObject({ status: 507, ...FULL });
    expect(readdirSync(join(dataDir, 'uploads'))).toEqual([]);
    const file = { name: 'bigger.csv', text: bookOf(120_000) };
    expect(await server.error(IMPORT_PORTFOLIO, { file })).toEqual(FULL);
    expect(statSync(join(dataDir, 'longevity-desk.sqlite-wal')).size).toBe(0);
    await server.importPortfolio(SMALL_BOOK, 'small');
    const { portfolios } = await server.data('{ portfolios { id } }');
    expect(portfolios).toEqual([{ id: 'sample' }, { id: 'sample-scheme' }, { id: 'small' }]);
    expect(await server.kill('SIGTERM')).toEqual([0, null]);
  });
});
