import dns from 'node:dns';
import fc from 'fast-check';
import { connectPostgres } from '../../src/store/database';
import { IMPORT_PORTFOLIO, SMALL_BOOK, testServer } from '../support/server';

afterEach(() => jest.restoreAllMocks());

test.each(['EAI_AGAIN', 'EAI_FAIL', 'ENOTFOUND'])(
  'a look-up that gives %s is UNAVAILABLE',
  async (code) => {
    const lookup = jest
      .spyOn(dns, 'lookup')
      .mockImplementation((_host, _options, done) =>
        done(Object.assign(new Error(code), { code })),
      );
    const db = connectPostgres('postgres://desk@localhost:1/desk');
    const writes = [1, 2, 3].map(() => db.transaction().execute(() => Promise.resolve()));
    const failure = { reason: { code: 'UNAVAILABLE', message: expect.stringContaining(code) } };
    expect(await Promise.allSettled(writes)).toMatchObject([failure, failure, failure]);
    // Writers that were waiting do not each wait for a failure of their own.
    expect(lookup).toHaveBeenCalledTimes(1);
    await expect(db.selectFrom('curves').selectAll().execute()).rejects.toMatchObject(
      failure.reason,
    );
    await db.destroy();
  },
);

describe('text that a database cannot hold', () => {
  const file = { name: 'book.csv', text: SMALL_BOOK };
  let server;
  beforeAll(async () => (server = await testServer({ threads: 1 })));
  afterAll(() => server.close());

  test('an id is refused, or can be fetched and deleted', async () => {
    const unit = fc.constantFrom('a', 'é', '\0', '\ud83d', '\ude00', '😀', '\ufffd');
    const property = fc.asyncProperty(
      fc.string({ unit, minLength: 1, maxLength: 3 }),
      async (id) => {
        const { errors } = await server.send(IMPORT_PORTFOLIO, { file, id });
        const isStorable = id.isWellFormed() && !id.includes('\0');
        expect(errors?.[0].extensions).toEqual(
          isStorable ? undefined : { code: 'BAD_USER_INPUT', inputPath: ['id'] },
        );
        if (isStorable)
          await server.data('mutation ($id: ID!) { deletePortfolio(id: $id) }', { id });
        expect(await server.data('{ portfolios { id } }')).toEqual({ portfolios: [] });
      },
    );
    await fc.assert(property, { seed: 8, numRuns: 25 });
  });

  test('an id with a null character does not spoil the look-up of another', async () => {
    await server.importPortfolio(SMALL_BOOK, 'book');
    const { data, errors } = await server.send(
      '{ good: portfolio(id: "book") { id } bad: portfolio(id: "book\\u0000") { id } }',
    );
    expect(data).toEqual({ good: { id: 'book' }, bad: null });
    expect(errors).toMatchObject([{ extensions: { code: 'NOT_FOUND' } }]);
  });

  test("a null character in a file's name is shown", async () => {
    const { message } = await server.error(
      'mutation ($file: FileInput!) { importCurves(id: "c", file: $file) { id } }',
      { file: { name: 'a\0.csv', text: 'maturity,spot_rate\n1,0.02' } },
    );
    expect(message).toMatch(/null character: ".*a\\u0000/);
  });
});
