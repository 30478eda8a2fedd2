import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createKey } from '../../src/services/keys';
import { call, holdThreads, jobsOf, quotes, SUBMIT, until } from '../support/processes';
import { clientOf, IMPORT_PORTFOLIO, SMALL_BOOK, testServer } from '../support/server';

const PATIENCE = 1000;
let server;
beforeAll(async () => {
  const limits = { maxUploadsMb: 1, maxJobResultsMb: 0.002 };
  server = await testServer({ threads: 1, sample: 'if-empty', limits, bodyMilliseconds: PATIENCE });
});
afterAll(() => server.close());

const listed = async () => (await server.data('{ uploads { id bytes } }')).uploads;
const onDisk = () => readdirSync(join(server.dataDir, 'uploads'));
const deletion = (id) => `mutation { deleteUpload(id: "${id}") }`;
const upload = (body, headers = {}) => call(server.origin, '/uploads', { body, headers });
const idOf = ({ content }) => JSON.parse(content).uploadId;
const clientWith = async (access) =>
  clientOf(server.origin, (await createKey(server.desk.db, access, access)).secret);
afterEach(async () => {
  for (const { id } of await listed()) await server.data(deletion(id));
});

/** Sends a byte every tenth of the server's patience, until it has sent `bytes` or has an answer. */
async function trickle(path, bytes, { ends }) {
  const headers = { 'content-type': 'application/json' };
  const sent = request(server.origin + path, { method: 'POST', headers }).on('error', () => {});
  let response;
  const answered = once(sent, 'response').then((event) => ([response] = event));
  for (let i = 0; i < bytes && !response; i++, await sleep(PATIENCE / 10)) sent.write(' ');
  if (ends && !response) sent.end();
  await answered;
  return [response.statusCode, await text(response)];
}

test('an upload may be slow but not still, and any other request may not be slow', async () => {
  const [slow, still, query] = await Promise.all([
    trickle('/uploads', 25, { ends: true }),
    trickle('/uploads', 2, { ends: false }),
    trickle('/graphql', 25, { ends: true }),
  ]);
  expect(slow[0]).toBe(200);
  expect(still).toEqual([408, expect.stringContaining('No byte of the upload arrived')]);
  expect(query).toEqual([408, expect.stringContaining('did not arrive within')]);
  await until(() => onDisk().length === 1);
  expect(await listed()).toEqual([{ id: JSON.parse(slow[1]).uploadId, bytes: 25 }]);
});

test('an upload is listed and deleted by a write key, unless a job needs it', async () => {
  const uploadId = idOf(await upload(SMALL_BOOK));
  const reader = await clientWith('READ');
  for (const query of ['{ uploads { id } }', deletion(uploadId)]) {
    expect((await reader.error(query)).code).toBe('FORBIDDEN');
  }
  const release = await holdThreads(server.desk);
  const job = await jobsOf(server).submit(IMPORT_PORTFOLIO, { file: { name: 'a.csv', uploadId } });
  expect((await server.error(deletion(uploadId))).code).toBe('IN_USE');
  await jobsOf(server).cancel(job);
  release();
  await server.data(deletion(uploadId));
  expect(onDisk()).toEqual([]);
  for (const id of [uploadId, '../longevity-desk.sqlite']) {
    expect((await server.error(deletion(id))).code).toBe('NOT_FOUND');
  }
});

test.each([{}, { 'transfer-encoding': 'chunked' }])(
  'uploads keep to their quota, with the headers %j',
  async (headers) => {
    const message = expect.stringContaining('--max-uploads-mb');
    expect(await upload(Buffer.alloc(1.1e6), headers)).toMatchObject({ status: 413, message });
    const first = idOf(await upload(Buffer.alloc(6e5), headers));
    expect(await upload(Buffer.alloc(6e5), headers)).toMatchObject({ status: 507, message });
    expect(onDisk()).toEqual([first]);
    await server.data(deletion(first));
    expect((await upload(Buffer.alloc(6e5), headers)).status).toBe(200);
  },
);

test("a key's job results keep to their quota, and leave other keys theirs", async () => {
  const [reader, other] = [await clientWith('READ'), await clientWith('READ')];
  const jobs = jobsOf(reader);
  // Four take every place, so that the fifth starts when the quota is spent.
  const release = await holdThreads(server.desk);
  const ids = [];
  for (let i = 0; i < 5; i++)
    ids.push(
      await jobs.submit(
        quotes(2, 1, 'payoffByYear { expectedPayoff a: expectedPayoff b: expectedPayoff }'),
      ),
    );
  release();
  const ended = await Promise.all(ids.map(jobs.end));
  const full = { code: 'STORAGE_FULL', message: expect.stringContaining('--max-job-results-mb') };
  expect(ended.map(({ status }) => status)).toEqual([...Array(4).fill('SUCCEEDED'), 'FAILED']);
  expect(ended[4].result.errors[0].message).toEqual(full.message);
  const query = '{ curves { id } }';
  expect(await reader.error(SUBMIT, { query })).toEqual(full);
  await jobsOf(other).submit(query);
  for (const id of ids) await reader.data(`mutation { deleteJob(id: "${id}") }`);
  expect((await jobs.end(await jobs.submit(query))).status).toBe('SUCCEEDED');
});
