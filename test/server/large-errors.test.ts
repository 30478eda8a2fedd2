import fc from 'fast-check';
import { parse } from 'graphql';
import { abridge } from '../../src/core/common/errors';
import { variablesToCoerce } from '../../src/graphql/large-values';
import { schema } from '../../src/graphql/schema';
import { call, jobsOf, metric, SUBMIT, until } from '../support/processes';
import { IMPORT_PORTFOLIO, SMALL_BOOK, testServer } from '../support/server';

let server;
beforeAll(async () => (server = await testServer({ threads: 1 })));
afterAll(() => server.close());

const text = 'A1,F,1944-03-18,8400\n'.repeat(10_000);
const literal = JSON.stringify(text);
const KIND = 'query ($file: FileInput!) { fileKind(file: $file) }';
const STREAM = 'text/event-stream';

function send(request, accept = '*/*') {
  const headers = { 'content-type': 'application/json', accept };
  return call(server.origin, '/graphql', { body: JSON.stringify(request), headers });
}

const withFile = (file) => ({ query: KIND, variables: { file: { name: 'a.csv', text, ...file } } });
const unknownFields = Object.fromEntries(Array.from({ length: 5000 }, (_, i) => [`k${i}`, i]));

test.each([
  ['an option beside its format', withFile({ dateOrder: 'DAY_FIRST' }), 'dateOrder'],
  ['thousands of unknown fields', withFile(unknownFields), 'k0'],
  ['a file as a key', withFile({ [text]: 1 }), 'is not defined'],
  ['a file as an enum', withFile({ format: { dateOrder: text } }), 'DateOrder'],
  ['a file as a literal object', { query: `{ fileKind(file: ${literal}) }` }, 'FileInput'],
  ['a file in place of a name', { query: `{ fileKind(${literal}) }` }, 'Expected Name'],
  ['a name without end', { query: `{ ${'a'.repeat(200_000)} }` }, 'over 500 characters'],
])('%s gets a short error in a request, a stream and a job', async (_name, request, cause) => {
  const job = { query: SUBMIT, variables: request };
  for (const { content } of [await send(request), await send(request, STREAM), await send(job)]) {
    expect(content).toContain(cause);
    expect(content.length).toBeLessThan(40_000);
    expect(content.split('"message"').length - 1).toBeLessThanOrEqual(21);
  }
});

test('an abridged refusal keeps its status, code and input', async () => {
  const { status, content } = await send(withFile({ dateOrder: 'DAY_FIRST' }));
  const { errors } = JSON.parse(content);
  expect([status, errors.length, errors[0].extensions]).toEqual([
    400,
    1,
    { code: 'BAD_USER_INPUT', inputPath: ['file', 'dateOrder'] },
  ]);
});

test('our own errors abridge what they quote, and keep the remedy', async () => {
  const variables = { file: { name: text } };
  const jobs = jobsOf(server);
  const { result } = await jobs.end(await jobs.submit(KIND, variables));
  for (const { message } of [await server.error(KIND, variables), result.errors[0]]) {
    expect(message).toMatch(/^file "A1,.*characters left out.*needs exactly one of/s);
    expect(message.length).toBeLessThan(1000);
  }
  const file = { name: 'a.csv', text: SMALL_BOOK.replace(',F,', `,${'x'.repeat(200_000)},`) };
  expect(JSON.stringify(await server.error(IMPORT_PORTFOLIO, { file })).length).toBeLessThan(1000);
});

test('an answer lists a hundred errors, and counts the others', async () => {
  const fields = Array.from({ length: 150 }, (_, i) => `a${i}: curve(id: "none") { id }`);
  const query = `{ ${fields.join(' ')} }`;
  const event = /data: (.*)/.exec((await send({ query }, STREAM)).content)[1];
  for (const { errors } of [await server.send(query), JSON.parse(event)]) {
    expect(errors).toHaveLength(101);
    expect(errors[100]).toEqual({
      message: expect.stringContaining('has 150 errors'),
      extensions: { code: 'LIMIT_EXCEEDED' },
    });
  }
});

test('a sound request is never abridged', () => {
  const execution = { schema, document: parse(KIND) };
  fc.assert(
    fc.property(fc.string({ minLength: 1 }), fc.nat(2000), (piece, copies) => {
      const variables = { file: { name: 'a.csv', text: piece.repeat(copies) }, unused: text };
      expect(variablesToCoerce(execution, variables)).toBe(variables);
      expect(abridge(variables.file.text, 500).length).toBeLessThanOrEqual(500);
    }),
  );
});

test.each([
  ['NOT_FOUND', { query: 'subscription { jobProgress(id: "none") { status } }' }],
  ['BAD_USER_INPUT', { query: '{ nothing }' }],
  ['BAD_REQUEST', { query: 'query A { __typename }', operationName: 'B' }],
  ['GRAPHQL_PARSE_FAILED', { query: '{' }],
])('a stream refused with %s counts as a failure', async (code, request) => {
  const count = async () => (await metric(server.origin, `errors_total{code="${code}"}`)) || 0;
  const before = await count();
  await send(request, STREAM);
  expect(await until(async () => (await count()) - before)).toBe(1);
});
