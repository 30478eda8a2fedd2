import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Server } from 'node:net';
import { join } from 'node:path';
import express from 'express';
import { createClient } from 'graphql-sse';
import { servedSchema } from '../../src/graphql/served-schema';
import { pages } from '../../src/server/pages';
import { startServer } from '../../src/server/server';
import { createKey, revokeKey } from '../../src/services/keys';
import {
  call,
  command,
  holdThreads,
  jobsOf,
  post,
  quotes,
  serve,
  SUBMIT,
  until,
} from '../support/processes';
import {
  clientOf,
  IMPORT_PORTFOLIO,
  scratchFolder,
  SMALL_BOOK,
  testServer,
} from '../support/server';

const bearer = ({ secret }) => ({ authorization: `Bearer ${secret}` });
const file = { name: 'book.csv', text: SMALL_BOOK };

describe('on loopback', () => {
  let server;
  beforeAll(async () => (server = await testServer({ allowedHosts: ['desk.test'] })));
  afterAll(() => server.close());

  test.each([
    [{}, 200],
    [{ host: 'localhost:8080' }, 200],
    [{ host: '[::1]:8080', origin: 'http://[::1]:8080' }, 200],
    [{ host: 'desk.test' }, 200],
    [{ origin: 'https://desk.test' }, 200],
    [{ authorization: 'Bearer the-token-of-a-proxy' }, 200],
    [{ authorization: 'Bearer ldk_unknown' }, 401],
    [{ host: 'other.test' }, 403],
    [{ host: 'other.test', origin: 'http://other.test' }, 403],
    [{ host: 'localhost.other.test' }, 403],
    [{ host: '127.0.0.1.other.test' }, 403],
    [{ origin: 'http://other.test' }, 403],
    [{ host: 'localhost:4000', origin: 'http://localhost:3000' }, 403],
    [{ origin: 'null' }, 403],
  ])('a request with %j gets %d', async (headers, status) => {
    expect((await post(server.origin, '{ __typename }', headers)).status).toBe(status);
    expect((await call(server.origin, '/uploads', { body: 'a', headers })).status).toBe(status);
  });

  test.each(['0.0.0.0', '::', '192.0.2.1'])('a server bound to %s needs keys', async (address) => {
    // It really listens on loopback, and is only told otherwise.
    const real = Server.prototype.address;
    const told = jest.spyOn(Server.prototype, 'address').mockImplementation(function () {
      return { ...real.call(this), address };
    });
    const exposed = await startServer(server.desk, '127.0.0.1', 0).finally(() =>
      told.mockRestore(),
    );
    const { code } = await post(exposed.origin, '{ __typename }');
    await exposed.stop();
    expect(code).toBe('UNAUTHENTICATED');
  });
});

describe('with keys', () => {
  let server, writer, reader;
  const holder = async (name, access) => {
    const key = await createKey(server.desk.db, name, access);
    return { ...key, ...clientOf(server.origin, key.secret) };
  };
  beforeAll(async () => {
    server = await testServer({ requireKeys: true, sample: 'if-empty' });
    [writer, reader] = [await holder('Loader', 'WRITE'), await holder('Analyst', 'READ')];
  });
  afterAll(() => server.close());

  test.each([
    ['/graphql?query=%7B__typename%7D', {}],
    ['/graphql', { body: '{}' }],
    ['/graphql', { body: '{}', headers: { accept: 'text/event-stream' } }],
    ['/uploads', { body: 'a' }],
    ['/metrics', {}],
    ['/anything-else', {}],
  ])('%s %j needs one', async (path, options) => {
    for (const key of [{}, bearer({ secret: 'ldk_wrong' })]) {
      const headers = { ...options.headers, ...key };
      expect(await call(server.origin, path, { ...options, headers })).toMatchObject({
        status: 401,
        code: 'UNAUTHENTICATED',
        headers: { 'www-authenticate': 'Bearer' },
      });
    }
  });

  test('the probes and the empty pages need none', async () => {
    for (const path of ['/health', '/ready', '/graphql']) {
      const { status } = await call(server.origin, path, { headers: { accept: 'text/html' } });
      expect([path, status]).toEqual([path, 200]);
    }
  });

  test('a read key is refused every mutation but those of its own jobs', async () => {
    const context = { catalogue: { caller: { keyId: reader.id, access: 'READ' } } };
    const allowed = [];
    for (const { name, resolve } of Object.values(servedSchema.getMutationType().getFields())) {
      const outcome = await (async () => resolve({}, {}, context, { path: {} }))().catch(
        (error) => error,
      );
      if (outcome.code !== 'FORBIDDEN') allowed.push(name);
    }
    expect(allowed.sort()).toEqual(['cancelJob', 'deleteJob', 'submitJob']);
  });

  test('a read key cannot write by any way in', async () => {
    const query = 'mutation { deletePortfolio(id: "sample") }';
    expect((await reader.error(query)).code).toBe('FORBIDDEN');
    expect((await reader.error(SUBMIT, { query })).code).toBe('FORBIDDEN');
    const headers = bearer(reader);
    const stream = await post(server.origin, query, { ...headers, accept: 'text/event-stream' });
    expect(stream.content).toContain('FORBIDDEN');
    expect((await call(server.origin, '/uploads', { body: 'a', headers })).status).toBe(403);
    expect((await reader.data('{ portfolio(id: "sample") { id } }')).portfolio.id).toBe('sample');
  });

  test('a read key runs queries as jobs, and sees no job of another key', async () => {
    const [own, other] = [
      await jobsOf(reader).submit(quotes(100)),
      await jobsOf(writer).submit('{ __typename }'),
    ];
    expect((await jobsOf(reader).end(own)).status).toBe('SUCCEEDED');
    expect((await reader.data('{ jobs { id } }')).jobs).toEqual([{ id: own }]);
    expect((await writer.data('{ jobs { id } }')).jobs).toEqual([{ id: other }, { id: own }]);
    for (const field of [`cancelJob(id: "${other}") { id }`, `deleteJob(id: "${other}")`]) {
      expect((await reader.error(`mutation { ${field} }`)).code).toBe('NOT_FOUND');
    }
  });

  test('changes are recorded with their key and job, and refused ones are not', async () => {
    await writer.importPortfolio(SMALL_BOOK, 'book');
    expect((await writer.error(IMPORT_PORTFOLIO, { file, id: 'book' })).code).toBe(
      'ALREADY_EXISTS',
    );
    const jobId = await jobsOf(writer).submit('mutation { deletePortfolio(id: "book") }');
    await jobsOf(writer).end(jobId);
    const fields = '{ id keyId keyName jobId operation records }';
    const { changes } = await reader.data(`{ changes ${fields} }`);
    const by = { keyId: writer.id, keyName: 'Loader' };
    expect(changes).toMatchObject([
      { ...by, jobId, operation: 'deletePortfolio', records: ['deleted portfolios book'] },
      { ...by, jobId: null, operation: 'importPortfolio', records: ['added portfolios book'] },
      ...[reader, writer].map(({ id }) => ({
        keyId: null,
        operation: 'command',
        records: [`added api_keys ${id}`],
      })),
    ]);
    const page = await reader.data(`{ changes(after: "${changes[0].id}") ${fields} }`);
    expect(page.changes).toEqual(changes.slice(1));
  });

  test('revoking a key ends its requests, its subscriptions and its jobs', async () => {
    const leaver = await holder('Leaver', 'WRITE');
    const release = await holdThreads(server.desk);
    const id = await jobsOf(leaver).submit(IMPORT_PORTFOLIO, { file, id: 'by-leaver' });
    const client = createClient({ url: `${server.origin}/graphql`, headers: bearer(leaver) });
    const query = `subscription { jobProgress(id: "${id}") { status } }`;
    let last;
    for await (last of client.iterate({ query })) {
      if (last.data?.jobProgress.status === 'RUNNING') await revokeKey(server.desk.db, leaver.id);
    }
    const revoked = { message: expect.stringContaining('revoked') };
    expect(last.errors).toMatchObject([{ ...revoked, extensions: { code: 'UNAUTHENTICATED' } }]);
    expect(await leaver.error('{ __typename }')).toEqual({ ...revoked, code: 'UNAUTHENTICATED' });
    expect(await jobsOf(writer).end(id)).toMatchObject({
      status: 'FAILED',
      result: { errors: [revoked] },
    });
    release();
  });
});

test('the command makes and revokes keys beside a server, whose files and log hold no secret or annuitant', async () => {
  const dataDir = scratchFolder();
  const server = await serve(dataDir, { flags: ['--require-keys', '--log-level', 'info'] });
  await until(() => server.output.stdout.includes('keys create NAME'));
  const keys = (line) => command(['keys', ...line.split(' '), '--data-dir', dataDir]).stdout;
  const secret = keys('create Loader --access write').trim();
  const [{ id }] = JSON.parse(keys('list --json'));
  const client = clientOf(server.origin, secret);
  const text = 'id,birth_date,annual_amount\nDUPONT,1944-03-18,8400\n';
  await client.importPortfolio(text);
  await client.error(IMPORT_PORTFOLIO, { file: { name: 'DUPONT.csv', text: `${text}DUPONT,?,1` } });
  await client.error('query DUPONT { DUPONT }');
  await call(server.origin, '/DUPONT?DUPONT', { headers: bearer({ secret }) });
  expect((await client.data('{ changes { operation records } }')).changes[1]).toEqual({
    operation: 'command',
    records: [`added api_keys ${id}`],
  });
  expect(keys(`revoke ${id}`)).toContain('revoked');
  expect((await client.error('{ __typename }')).code).toBe('UNAUTHENTICATED');
  expect(await server.kill('SIGTERM')).toEqual([0, null]);

  const { stdout, stderr } = server.output;
  expect(
    stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(
    expect.objectContaining({ key: id, fields: ['importPortfolio'], errors: ['INVALID_ROWS'] }),
  );
  expect(stdout + stderr).not.toMatch(/DUPONT|1944-03-18|ldk_/);
  for (const name of readdirSync(dataDir)) {
    expect(readFileSync(join(dataDir, name)).includes(secret.slice(4))).toBe(false);
  }
});

test('the desk page is served once it is built, and nothing beside it', async () => {
  const folder = join(scratchFolder(), 'web');
  const server = express().use(pages(folder)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const get = (path) => call(`http://127.0.0.1:${server.address().port}`, path);
  try {
    expect(await get('/')).toMatchObject({ status: 302, headers: { location: '/graphql' } });
    mkdirSync(folder);
    for (const name of ['index.html', 'desk.js', '../beside'])
      writeFileSync(join(folder, name), name);
    const headers = { 'content-security-policy': expect.stringContaining("default-src 'self';") };
    expect(await get('/')).toMatchObject({ content: 'index.html', headers });
    expect(await get('/web/desk.js')).toMatchObject({ content: 'desk.js', headers });
    expect((await get('/web/..%2Fbeside')).status).toBe(404);
  } finally {
    server.close();
  }
});
