import {
  BASIS_INPUT,
  IMPORT_PORTFOLIO,
  IMPORT_TABLE,
  SMALL_BOOK,
  testServer,
} from '../support/server';

let server;
beforeAll(async () => {
  server = await testServer();
  await server.importPortfolio(SMALL_BOOK, 'book');
  await server.importTable('generation,age,qx\n1944,81,0.1\n1945,80,0.1', 'NARROW');
});
afterAll(() => server.close());

const QUOTE = `
  query ($id: ID! = "book", $basis: BasisInput!, $swap: SwapInput! = {}, $simulation: SimulationInput! = { scenarios: 10 }, $level: Float! = 0.5) {
    portfolio(id: $id) {
      swapQuote(basis: $basis, swap: $swap, simulation: $simulation) { price fee payoffQuantile(level: $level) }
    }
  }`;
const basis = (changes) => ({ basis: { ...BASIS_INPUT, ...changes } });
const mortality = (input) => basis({ mortality: input });
const BAD = 'BAD_USER_INPUT';

test.each([
  [
    mortality({ table: 'FR-LC', female: 'fr_lc_f' }),
    'NOT_FOUND',
    /^basis.mortality.female: no table .* Did you mean "FR-LC-F"\?/,
  ],
  [
    mortality({ table: 'TGF05' }),
    'NOT_FOUND',
    /not built in. Import your own copy with .*importTables/,
  ],
  [
    mortality({ table: 'NARROW' }),
    'OUTSIDE_TABLE',
    /^Policy A2 \(line 3\): born in 1951, but table NARROW covers generations 1944 to 1945\./,
  ],
  [mortality({ female: 'FR-LC-F' }), 'OUTSIDE_TABLE', /^Policy A2 \(line 3\): the sex is male/],
  [mortality({}), BAD, /^basis.mortality names no table/],
  [
    mortality({ table: 'FR-LC', abatement: 20 }),
    BAD,
    /^basis.mortality.abatement is 20, .* write 0.2 for 20 %/,
  ],
  [mortality({ table: 'FR-LC', abatement: -20 }), BAD, /write -0.2 for -20 %/],
  [
    basis({ valuationDate: '1950-01-01' }),
    BAD,
    /^Policy A2 \(line 3\): born on 1951-11-02, after the valuation date 1950-01-01/,
  ],
  [basis({ valuationDate: '31/12/2025' }), BAD, /basis.valuationDate.*YYYY-MM-DD/],
  [basis({ curve: { flatRate: 3 } }), BAD, /^basis.curve.flatRate is 3, .* write 0.03/],
  [
    basis({ curve: { flatRate: 0.03, id: 'EUR-2025-12-31' } }),
    BAD,
    /^basis.curve needs exactly one of/,
  ],
  [basis({ curve: { id: 'EUR' } }), 'NOT_FOUND', /^basis.curve.id: .*"EUR-2025-12-31"/],
  [basis({ curve: { flatRate: 0.5 } }), BAD, /write 0.005 for 0.5 %/],
  [basis({ revaluation: [0, 1.5] }), BAD, /^basis.revaluation\[1\] is 1.5/],
  [
    { swap: { corridor: { attachment: 0.2, detachment: 0.1 } } },
    BAD,
    /^swap.corridor.detachment \(0.1\) is below the attachment \(0.2\)/,
  ],
  [
    { swap: { corridor: { attachment: 0.1 }, fixedLegMortality: { table: 'BE-XR' } } },
    BAD,
    /cannot be combined/,
  ],
  [
    { swap: { fixedLegMortality: { table: 'NARROW' } } },
    'OUTSIDE_TABLE',
    /^fixedLegMortality: Policy A2/,
  ],
  [{ swap: { share: 50 } }, BAD, /^swap.share is 50/],
  [{ swap: { termYears: 0 } }, BAD, /^swap.termYears is 0/],
  [
    { simulation: { scenarios: 1 } },
    BAD,
    /^simulation.scenarios is 1, but must be a whole number from 2/,
  ],
  [{ simulation: { model: 'BE-XR' } }, 'NOT_FOUND', /^simulation.model: no mortality model/],
  [{ level: 99.5 }, BAD, /^level is 99.5, .* write 0.995/],
  [{ id: 'bok' }, 'NOT_FOUND', /no portfolio has the id "bok". Did you mean "book"\?/],
])('a quote with %j is refused', async (variables, code, message) => {
  const error = await server.error(QUOTE, { basis: BASIS_INPUT, ...variables });
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test.each([
  ['{ table(id: "FR-LC") { qx(age: 65) } }', BAD, 'birthYear is needed'],
  ['{ table(id: "BE-XR") { lifeExpectancy(age: 140) } }', 'OUTSIDE_TABLE', 'aged 140'],
  ['{ tables(first: -1) { id } }', BAD, 'first is -1'],
  [
    '{ annuityFactor(input: { mortality: { table: "BE-XR" }, curve: { flatRate: 0 }, life: { age: 60 }, frequency: 3 }) }',
    BAD,
    'frequency is 3',
  ],
  [
    '{ mortalityDrift(mortality: { table: "NARROW" }, ages: { from: 80, to: 80 }, years: { from: 2025, to: 2025 }) { structural { value } } }',
    'OUTSIDE_TABLE',
    'mortality at age 80 in 2026',
  ],
  [
    'query ($age: Float = 65) { table(id: "BE-XR") { lifeExpectancy(age: $age) } }',
    BAD,
    'Argument "age"',
  ],
  [
    '{ portfolio(id: "book") { profile(valuationDate: "2025-02-30") { meanAge } } }',
    'GRAPHQL_VALIDATION_FAILED',
    'must be a real date',
  ],
])('%s is refused', async (query, code, message) => {
  expect(await server.error(query, { age: null })).toEqual({
    code,
    message: expect.stringContaining(message),
  });
});

describe('a file with bad rows', () => {
  const file = { name: 'bad.csv', text: `${SMALL_BOOK}${'B,,F,1950-02-30,1,,,\n'.repeat(150)}` };

  test('aborts the import, lists them all and stores nothing', async () => {
    const { code, message, problems } = await server.error(IMPORT_PORTFOLIO, { file, id: 'bad' });
    expect(code).toBe('INVALID_ROWS');
    expect(message).toMatch(
      /^bad.csv has 150 bad rows.*line 5: birth_date is "1950-02-30".*and 50 more$/s,
    );
    expect(problems.map(({ line }) => line)).toEqual(Array.from({ length: 150 }, (_, i) => i + 5));
    expect((await server.data('{ portfolios { id } }')).portfolios).toEqual([{ id: 'book' }]);
  });

  test('is imported without them on request', async () => {
    const { portfolio, skipped } = (await server.data(IMPORT_PORTFOLIO, { file, rows: 'SKIP' }))
      .importPortfolio;
    expect(portfolio).toMatchObject({ policyCount: 3, annualAmount: '57271.75' });
    expect(skipped).toHaveLength(150);
    expect(skipped[0]).toMatchObject({ line: 5, column: 'birth_date' });
  });
});

test.each([
  [{}, BAD, 'needs exactly one of text, base64, uploadId'],
  [{ base64: 'age,qx' }, BAD, 'not valid base64'],
  [{ uploadId: 'never-sent' }, 'NOT_FOUND', 'POST /uploads'],
  [
    { text: '<html><body>Please log in</body></html>' },
    'INVALID_FILE',
    'this is an HTML page, not a table',
  ],
])('the file %j is refused', async (content, code, message) => {
  const error = await server.error(IMPORT_TABLE, { file: { name: 'x.csv', ...content } });
  expect(error).toEqual({ code, message: expect.stringContaining(message) });
});

test('a fault of our own is logged, and its details stay on the server', async () => {
  const log = jest.spyOn(console, 'error').mockImplementation(() => {});
  jest.spyOn(server.desk.workers, 'run').mockRejectedValueOnce(new TypeError('secret detail'));
  const error = await server.error(QUOTE, { basis: BASIS_INPUT });
  expect(error.code).toBe('INTERNAL_SERVER_ERROR');
  expect(error.message).not.toContain('secret');
  expect(JSON.parse(log.mock.calls[0][0])).toMatchObject({ msg: 'fault', type: 'TypeError' });
  jest.restoreAllMocks();
});

test.each([
  ['application/json', '{"query": ', 400, 'not valid JSON'],
  ['application/json', JSON.stringify({ query: ' '.repeat(50_000_000) }), 413, 'POST /uploads'],
  ['application/graphql', '{ __typename }', 400, 'POST body missing'],
])('an unusable request body gets a JSON error (%#)', async (type, body, status, message) => {
  const response = await fetch(`${server.origin}/graphql`, {
    method: 'POST',
    headers: { 'content-type': type },
    body,
  });
  expect(response.status).toBe(status);
  expect((await response.json()).errors[0].message).toContain(message);
});
