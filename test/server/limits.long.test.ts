import { once } from 'node:events';
import { request } from 'node:http';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { getIntrospectionQuery, GraphQLError } from 'graphql';
import { parseWithin } from '../../src/graphql/operation-limits';
import { createKey } from '../../src/services/keys';
import { DEFAULT_LIMITS } from '../../src/services/limits';
import {
  call,
  ENDLESS,
  holdThreads,
  jobsOf,
  post,
  quotes,
  serve,
  SUBMIT,
  until,
} from '../support/processes';
import { scratchFolder, SMALL_BOOK, testServer } from '../support/server';

const times = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join(' ');
const JSON_TYPE = { 'content-type': 'application/json' };

describe('with the default limits and a heap of 256 MB', () => {
  let server;
  beforeAll(async () => {
    const launcher = [process.execPath, '--max-old-space-size=256'];
    server = await serve(scratchFolder(), { launcher });
  });
  afterEach(async () => expect((await call(server.origin, '/ready')).status).toBe(200));
  afterAll(async () => expect(await server.kill('SIGTERM')).toEqual([0, null]));

  const doubling = times(40, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`);
  const policies = (i) => `a${i}: policies(first: 10000) { ${times(20, (j) => `b${j}: id`)} }`;
  const basis =
    '{ valuationDate: "2025-12-31", mortality: { table: "FR-LC" }, curve: { flatRate: 0 } }';

  describe.each([
    ['depth', `{ ${'a { '.repeat(21)} a ${'}'.repeat(21)} }`, '--max-depth'],
    ['aliases', `{ ${times(501, (i) => `a${i}: __typename`)} }`, '--max-aliases'],
    [
      'aliases multiplied by a fragment',
      `{ ${times(30, (i) => `a${i}: tables { ...F }`)} } fragment F on MortalityTable { ${times(30, (i) => `a${i}: id`)} }`,
      '--max-aliases',
    ],
    [
      'copies of the schema',
      `{ ${times(21, (i) => `a${i}: __schema { description }`)} }`,
      '--max-aliases',
    ],
    [
      'fragments that double',
      `{ ...F0 } ${doubling} fragment F40 on Query { __typename }`,
      '--max-fields',
    ],
    ['repeats of a field', `{ ${'__typename '.repeat(4000)} }`, 'repeats the field'],
    ['brackets', `{ a(b: ${'['.repeat(100_000)}) }`, 'nested more than 100'],
    ['tokens', `{ a(b: [${'1 '.repeat(2_000_000)}]) }`, '--max-fields'],
    ['comments', `{ __typename ${'#\n'.repeat(2_000_000)} }`, '--max-fields'],
  ])('too many %s', (_name, query, remedy) => {
    const refusal = { code: 'LIMIT_EXCEEDED', message: expect.stringContaining(remedy) };

    test('are refused in a request, an event stream and a job', async () => {
      expect(await post(server.origin, query)).toMatchObject({ status: 400, ...refusal });
      expect(await post(server.origin, query, { accept: 'text/event-stream' })).toMatchObject(
        refusal,
      );
      expect(await server.error(SUBMIT, { query })).toEqual(refusal);
    });
  });

  test.each([
    ['large', () => `"${' '.repeat(50e6)}"`, {}, 'larger than 50 MB'],
    [
      'large once unzipped',
      () => gzipSync(' '.repeat(60e6)),
      { 'content-encoding': 'gzip' },
      '50 MB',
    ],
    ['full of objects', () => `[${'{},'.repeat(16e6)}{}]`, {}, '--max-values'],
    ['deep', () => '['.repeat(1e6), {}, 'nested more than 100'],
  ])('a body that is too %s is refused', async (_name, body, extra, remedy) => {
    const headers = { ...JSON_TYPE, ...extra };
    expect(await call(server.origin, '/graphql', { body: body(), headers })).toMatchObject({
      status: 413,
      message: expect.stringContaining(remedy),
    });
  });

  test.each([
    ['simulation', quotes(1_000_000, 200), '--max-cells'],
    [
      'answer',
      `{ portfolio(id: "sample") { valuation(basis: ${basis}) { ${times(20, policies)} } } }`,
      '--max-values',
    ],
  ])('the %s, summed over aliases, is too large and is refused', async (_name, query, remedy) => {
    expect(await post(server.origin, query)).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(remedy),
    });
  });

  test('an operation in a URL has the same limits, wherever it stands in it', async () => {
    const query = encodeURIComponent(`{ ${'a { '.repeat(21)} a ${'}'.repeat(21)} }`);
    const path = `/graphql?${'a&'.repeat(1001)}query=${query}`;
    expect((await call(server.origin, path, { headers: JSON_TYPE })).code).toBe('LIMIT_EXCEEDED');
  });

  test('ordinary use passes: introspection, a page of queries at once, a 40 MB body', async () => {
    await server.data(getIntrospectionQuery({ inputValueDeprecation: true }));
    await Promise.all(Array.from({ length: 12 }, () => server.data(quotes(2))));
    await server.data('{ __typename }', { unused: '[{",'.repeat(8e6) });
  });
});

test('brackets and quotes inside strings do not count', () => {
  const piece = fc.constantFrom('"', '\\', '"""', '#', '\n', '['.repeat(101), 'a');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const text = pieces.join('');
      const block = `"""${text.replaceAll('"""', '\\"""')} """`;
      for (const literal of [JSON.stringify(text), block]) {
        const parse = (rest) => parseWithin(`{ a(b: ${literal}, c: ${rest}) }`, DEFAULT_LIMITS);
        expect(parse('[]')).not.toBeInstanceOf(GraphQLError);
        expect(() => parse('['.repeat(101))).toThrow('nested');
      }
    }),
  );
});

describe('with low limits', () => {
  let server;
  beforeAll(async () => {
    const limits = { maxCells: 1e9, maxQueue: 1, maxResultsMb: 20, maxSubscriptions: 1 };
    server = await testServer({ sample: 'if-empty', limits: { ...limits, maxBodyMb: 1 } });
    await server.importPortfolio(SMALL_BOOK, 'small');
  });
  afterAll(() => server.close());

  test('a costly quote is refused before any block runs, and may run as a job', async () => {
    const run = jest.spyOn(server.desk.workers, 'run');
    expect((await server.error(quotes(1_000_000))).message).toMatch(/1,000,000,000.*submitJob/);
    expect(run.mock.calls.filter((args) => typeof args.at(-1) === 'number')).toEqual([]);
    const id = await jobsOf(server).submit(quotes(1_000_000));
    await until(() => run.mock.calls.some((args) => typeof args.at(-1) === 'number'));
    await jobsOf(server).cancel(id);
    run.mockRestore();
  });

  test('cheap scenarios are limited by the memory of their results, which is given back', async () => {
    const fields = 'payoffByYear { year }';
    expect(await post(server.origin, quotes(20_000, 20, fields, 'small'))).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('--max-results-mb'),
    });
    await server.data(quotes(20_000, 1, fields, 'small'));
  });

  test('a full queue answers busy to work, and still answers reads', async () => {
    const release = await holdThreads(server.desk, { withSpare: true });
    const first = server.data(quotes(20_000));
    await until(() => server.desk.workers.scheduler.waiting > 0);
    expect(await server.error(quotes(2))).toEqual({
      code: 'BUSY',
      message: expect.stringMatching(/busy.*--max-queue/),
    });
    await server.data('{ tables { id } }');
    release();
    await first;
    await server.data(quotes(2));
  });

  test('only a few large bodies are read at once, and small ones still are', async () => {
    const headers = { ...JSON_TYPE, 'content-length': 1e6, expect: '100-continue' };
    const stalled = Array.from({ length: 4 }, () =>
      request(`${server.origin}/graphql`, { method: 'POST', headers }).on('error', () => {}),
    );
    await Promise.all(stalled.map((sent) => once(sent, 'continue')));
    const large = () => post(server.origin, `{ __typename ${' '.repeat(200_000)} }`);
    expect(await large()).toMatchObject({ status: 503, code: 'BUSY' });
    await server.data('{ __typename }');
    for (const sent of stalled) sent.destroy();
    await until(async () => (await large()).status === 200);
  });

  test('subscriptions are limited in number', async () => {
    const release = await holdThreads(server.desk);
    const id = await jobsOf(server).submit(ENDLESS);
    const query = `subscription { jobProgress(id: "${id}") { status } }`;
    const watch = () => post(server.origin, query, { accept: 'text/event-stream' });
    const watchers = [watch(), watch()];
    expect(await Promise.race(watchers)).toMatchObject({ status: 503, code: 'BUSY' });
    await jobsOf(server).cancel(id);
    release();
    await Promise.all(watchers);
    expect((await watch()).content).toContain('CANCELLED');
    expect((await post(server.origin, query)).message).toContain('text/event-stream');
  });
});

test('each key has its own rate, and so have requests with none', async () => {
  const server = await testServer({ threads: 1, requireKeys: true, limits: { maxRate: 2 } });
  const ask = (secret) =>
    post(server.origin, '{ __typename }', { authorization: `Bearer ${secret}` });
  const statuses = async (secret) => [await ask(secret), await ask(secret), await ask(secret)];
  const key = async () => (await createKey(server.desk.db, 'Key', 'READ')).secret;
  const answers = [
    await statuses(await key()),
    await statuses('wrong'),
    await statuses(await key()),
  ];
  const health = await call(server.origin, '/health');
  await server.close();
  expect(answers.flat().map(({ status }) => status)).toEqual([
    200, 200, 429, 401, 401, 429, 200, 200, 429,
  ]);
  expect(answers[0][2]).toMatchObject({
    code: 'RATE_LIMITED',
    headers: { 'retry-after': expect.stringMatching(/^\d+$/) },
  });
  expect(health.status).toBe(200);
});
