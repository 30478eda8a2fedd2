import { existsSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createClient } from 'graphql-sse';
import { currentBudget } from '../../src/compute/request-budget';
import { busy } from '../../src/compute/semaphore';
import { sweep } from '../../src/services/housekeeping';
import { call, ENDLESS, holdThreads, jobsOf, quotes, SUBMIT, until } from '../support/processes';
import { IMPORT_PORTFOLIO, scratchFolder, SMALL_BOOK, testServer } from '../support/server';

const OPTIONS = { sample: 'if-empty', limits: { maxJobs: 2 } };
const file = { name: 'book.csv', text: SMALL_BOOK };
const isIdle = ({ desk: { workers } }) =>
  workers.scheduler.running + workers.scheduler.waiting === 0;
const portfolioIds = async (server) =>
  (await server.data('{ portfolios { id } }')).portfolios.map(({ id }) => id);

let server, jobs;
beforeAll(async () => (jobs = jobsOf((server = await testServer(OPTIONS)))));
afterAll(() => server.close());

test('a job stores the answer that the request would get', async () => {
  const query = quotes(3000, 2);
  const id = await jobs.submit(query);
  const result = await server.send(query);
  expect(await jobs.end(id)).toEqual({ status: 'SUCCEEDED', progress: 1, result });
  expect((await server.data('{ jobs(first: 1) { id } }')).jobs).toEqual([{ id }]);
  await server.data(`mutation { deleteJob(id: "${id}") }`);
  expect((await server.error(`{ job(id: "${id}") { id } }`)).code).toBe('NOT_FOUND');
});

test('a null variable stays null, and does not take its default', async () => {
  const query = 'query ($first: Int = 1) { tables(first: $first) { id } }';
  const { result } = await jobs.end(await jobs.submit(query, { first: null }));
  expect(result.data.tables.length).toBeGreaterThan(1);
  expect(result).toEqual(await server.send(query, { first: null }));
});

test('a failed job keeps its errors, and forgets the file that it was given', async () => {
  const variables = { file: { ...file, text: `${SMALL_BOOK}bad` } };
  const id = await jobs.submit(IMPORT_PORTFOLIO, variables);
  const result = await server.send(IMPORT_PORTFOLIO, variables);
  expect(await jobs.end(id)).toMatchObject({ status: 'FAILED', result });
  const kept = await server.desk.db.selectFrom('job_contents').selectAll().execute();
  expect(JSON.stringify(kept)).not.toContain('1944-03-18');
});

test.each([
  [{ query: '{' }, 'query: Syntax Error'],
  [{ query: '{ portfolio(id: "a") { nam } }' }, 'Did you mean "name"'],
  [{ query: 'query A { __typename } query B { __typename }' }, 'operationName must name'],
  [{ query: 'subscription { jobProgress(id: "a") { id } }' }, 'this is a subscription'],
  [{ query: 'query ($id: ID!) { portfolio(id: $id) { id } }' }, 'variables: Variable "$id"'],
  [{ query: '{ __typename }', variables: '{}' }, 'must be a JSON object'],
])('%j is refused when it is submitted', async (variables, message) => {
  expect(await server.error(SUBMIT, variables)).toEqual({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining(message),
  });
});

test('a job cannot submit another', async () => {
  const { result } = await jobs.end(await jobs.submit(SUBMIT, { query: '{ __typename }' }));
  expect(result.errors[0].message).toContain('cannot submit another');
});

test('a subscription shows the progress rise, and cancelling frees the threads', async () => {
  const id = await jobs.submit(ENDLESS);
  const query = `subscription { jobProgress(id: "${id}") { status progress } }`;
  const seen = [];
  for await (const { data } of createClient({ url: `${server.origin}/graphql` }).iterate({
    query,
  })) {
    seen.push(data.jobProgress);
    if (seen.length === 4) expect(await jobs.cancel(id)).toBe('CANCELLED');
  }
  const progress = seen.map((job) => job.progress);
  expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  expect(progress[3]).toBeGreaterThan(progress[0]);
  expect(seen.at(-1).status).toBe('CANCELLED');
  const run = jest.spyOn(server.desk.workers, 'run');
  await until(() => isIdle(server));
  expect(run).not.toHaveBeenCalled();
  run.mockRestore();
  expect((await jobs.get(id)).result).toBeNull();
});

test('a client that hangs up stops its computation', async () => {
  const run = jest.spyOn(server.desk.workers, 'run');
  const runs = () => run.mock.calls.filter(([, ...args]) => typeof args.at(-1) === 'number').length;
  const client = new AbortController();
  const answer = fetch(`${server.origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: ENDLESS }),
    signal: client.signal,
  });
  await until(runs);
  client.abort();
  await expect(answer).rejects.toThrow('aborted');
  await until(() => isIdle(server));
  // To its end, each of the ten quotes would take over a hundred runs.
  expect(runs()).toBeLessThan(200);
  run.mockRestore();
});

test('a cancelled task that does not end by itself is stopped with its thread', async () => {
  const { workers } = server.desk;
  // This stands for a long fit: it never ends.
  const filename = join(scratchFolder(), 'endless.js');
  writeFileSync(filename, 'exports.runTask = () => new Promise(() => {})');
  const run = workers['pool'].run.bind(workers['pool']);
  const spy = jest
    .spyOn(workers['pool'], 'run')
    .mockImplementationOnce((task, options) => run(task, { ...options, filename }));
  const id = await jobs.submit(quotes(2));
  await until(() => spy.mock.calls.length);
  spy.mockRestore();
  await jobs.cancel(id);
  await until(() => isIdle(server));
  expect((await jobs.end(await jobs.submit(quotes(2)))).status).toBe('SUCCEEDED');
});

test('a job that finds the server busy tries again', async () => {
  const spy = jest.spyOn(server.desk.workers, 'run').mockImplementationOnce(async () => {
    currentBudget().stop(busy('its memory is taken'));
    throw currentBudget().signal.reason;
  });
  const { status } = await jobs.end(await jobs.submit(quotes(2)));
  spy.mockRestore();
  expect(status).toBe('SUCCEEDED');
});

test('a small query gets a thread while long work has all the others', async () => {
  const release = await holdThreads(server.desk);
  const { portfolio } = await server.data(quotes(2, 1, 'fixedLeg { presentValue }'));
  release();
  expect(Number(portfolio.q0.fixedLeg.presentValue)).toBeGreaterThan(0);
});

test('a full queue of jobs answers busy, and a cancelled import stores nothing', async () => {
  const release = await holdThreads(server.desk);
  const ids = [];
  for (let i = 0; i < 6; i++) {
    ids.push(await jobs.submit(IMPORT_PORTFOLIO, { file, id: `queued-${i}` }));
    if (i < 4) await jobs.when(ids[i], ({ status }) => status === 'RUNNING');
  }
  expect(await server.error(SUBMIT, { query: '{ __typename }' })).toEqual({
    code: 'BUSY',
    message: expect.stringContaining('busy: 2 jobs are waiting'),
  });
  expect((await server.error(`mutation { deleteJob(id: "${ids[0]}") }`)).code).toBe('IN_USE');
  for (const id of ids.slice(0, 5).reverse()) expect(await jobs.cancel(id)).toBe('CANCELLED');
  release();
  expect((await jobs.end(ids[5])).status).toBe('SUCCEEDED');
  expect(await jobs.cancel(ids[5])).toBe('SUCCEEDED');
  expect(await portfolioIds(server)).toEqual(['queued-5', 'sample', 'sample-scheme']);
});

test('a job cancelled on another server cannot write, even before it learns of it', async () => {
  const { workers, db } = server.desk;
  const run = workers.run.bind(workers);
  const spy = jest.spyOn(workers, 'run').mockImplementationOnce(async (...args) => {
    const result = await run(...args);
    const running = db.updateTable('jobs').where('status', '=', 'RUNNING');
    await running.set({ status: 'CANCELLED', lease: null }).execute();
    return result;
  });
  server.statements.length = 0;
  await jobs.end(await jobs.submit(IMPORT_PORTFOLIO, { file, id: 'late' }));
  spy.mockRestore();
  await until(() => server.statements.some((sql) => sql.includes('into "portfolio_columns"')));
  // It waits its turn behind the import's transaction.
  await db.transaction().execute(async () => {});
  expect(await portfolioIds(server)).not.toContain('late');
});

test('jobs go after a week', async () => {
  const [old, recent] = [await jobs.submit('{ __typename }'), await jobs.submit('{ __typename }')];
  await Promise.all([jobs.end(old), jobs.end(recent)]);
  const finished_at = new Date(Date.now() - 8 * 86_400_000).toISOString();
  await server.desk.db.updateTable('jobs').set({ finished_at }).where('id', '=', old).execute();
  await sweep(server.desk);
  const ids = (await server.data('{ jobs { id } }')).jobs.map(({ id }) => id);
  expect([ids.includes(old), ids.includes(recent)]).toEqual([false, true]);
});

describe('after a restart', () => {
  test('a quote and an import end as they would have, with the upload kept for it', async () => {
    const dataDir = scratchFolder();
    const first = await testServer({ ...OPTIONS, dataDir });
    const { uploadId } = JSON.parse(
      (await call(first.origin, '/uploads', { body: SMALL_BOOK })).content,
    );
    const path = join(dataDir, 'uploads', uploadId);
    utimesSync(path, new Date(0), new Date(0));
    await holdThreads(first.desk);
    const ids = [
      await jobsOf(first).submit(quotes(2000)),
      await jobsOf(first).submit(IMPORT_PORTFOLIO, { file: { name: 'a.csv', uploadId }, id: 'a' }),
    ];
    await jobsOf(first).when(ids[1], ({ status }) => status === 'RUNNING');
    await sweep(first.desk);
    await first.close();

    const second = await testServer({ ...OPTIONS, dataDir });
    const [quote, imported] = await Promise.all(ids.map(jobsOf(second).end));
    await second.close();
    expect(quote.result).toEqual(await server.send(quotes(2000)));
    expect(imported.result.data.importPortfolio.portfolio).toMatchObject({
      id: 'a',
      policyCount: 3,
    });
    expect(existsSync(path)).toBe(false);
  });

  test.each([
    [{ has_written: 1 }, 'FAILED', 'not run again'],
    [{ crashes: 2 }, 'FAILED', 'died 3 times'],
    [{ crashes: 1 }, 'SUCCEEDED', undefined],
  ])('the job of a silent server, with %j, ends as %s', async (state, status, message) => {
    const id = await jobs.submit('{ __typename }');
    await jobs.end(id);
    const { db } = server.desk;
    const operation = JSON.stringify({ query: '{ __typename }' });
    await db.updateTable('job_contents').set({ operation }).where('job_id', '=', id).execute();
    const lost = { status: 'RUNNING', lease: 'a 1 elsewhere', renewed_at: '2020-01-01T00:00:00Z' };
    await db
      .updateTable('jobs')
      .set({ ...lost, ...state })
      .where('id', '=', id)
      .execute();
    const job = await jobs.end(id);
    expect([job.status, job.result.errors?.[0].message]).toEqual([
      status,
      message && expect.stringContaining(message),
    ]);
  });
});
