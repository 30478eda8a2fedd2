import fc from 'fast-check';
import { costOf } from '../../src/compute/task-costs';
import { portfolioOf } from '../../src/core/annuity/policy';
import { samplePolicies } from '../../src/core/annuity/sample';
import { DEFAULT_SIMULATION } from '../../src/core/simulation/simulation';
import { builtInModel } from '../../src/formats/built-in';
import { jsonInSlices } from '../../src/graphql/answer-text';
import { TableType } from '../../src/graphql/mortality/tables';
import { ViagerType } from '../../src/graphql/viager/viager';
import { call, jobsOf, quotes } from '../support/processes';
import { BASIS_INPUT, testServer } from '../support/server';

let server;
beforeAll(async () => {
  server = await testServer({ sample: 'if-empty', limits: { maxWorkSeconds: 3, maxCells: 2e9 } });
  await server.data(
    `mutation { generatePopulation(id: "p", mortality: { table: "FR-2023" }, ${SPAN}) }`,
  );
});
afterAll(() => server.close());
afterEach(() => jest.restoreAllMocks());

const SPAN = 'ages: { from: 55, to: 99 }, years: { from: 1975, to: 2019 }';
const LIFE =
  'mortality: { table: "FR-LC" }, curve: { flatRate: 0.02 }, life: { age: 60, birthYear: 1965 }';
const copies = (count, field) =>
  Array.from({ length: count }, (_, i) => `a${i}: ${field}`).join(' ');

/** The names of the tasks that reach a thread from now on. */
function started() {
  const spies = ['pool', 'spare'].map((pool) => jest.spyOn(server.desk.workers[pool], 'run'));
  return () => spies.flatMap(({ mock }) => mock.calls.map(([{ name }]) => name));
}

describe.each([
  ['fitOn', `mortalityFit(population: "p", kind: RENSHAW_HABERMAN, ${SPAN}) { deviance }`],
  [
    'smithWilsonCurve',
    `smithWilsonCurve(input: { spotRates: [${Array(100).fill(0.02)}], ultimateForwardRate: 0.033 }) { alpha }`,
  ],
  [
    'priceLongevityBond',
    `longevityBond(input: { ${LIFE}, lives: 100000000, annualAmount: 1, face: 1, couponLives: 9, termYears: 50, lambda: 0 }) { premium }`,
  ],
])('%s', (name, field) => {
  test('runs on a thread', async () => {
    const tasks = started();
    await server.data(`{ ${field} }`);
    expect(tasks()).toContain(name);
  });

  test('is refused in hundreds, before they are computed', async () => {
    const tasks = started();
    const { errors } = await server.send(`{ ${copies(400, field)} }`);
    expect(errors[0]).toMatchObject({
      message: expect.stringMatching(/more than 3 seconds.*submitJob.*--max-work-seconds/),
      extensions: { code: 'LIMIT_EXCEEDED' },
    });
    // A thread may start on the first while the others are being counted.
    expect(tasks().length).toBeLessThan(20);
  });
});

test('a task that outruns its estimate stops those after it, but not in a job', async () => {
  const clock = performance.now.bind(performance);
  let skipped = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => clock() + skipped);
  const pool = server.desk.workers['pool'];
  const run = pool.run.bind(pool);
  jest
    .spyOn(pool, 'run')
    .mockImplementation((...args) => run(...args).finally(() => (skipped += 4000)));
  expect((await server.error(quotes(2, 1, 'price'))).message).toContain('--max-work-seconds');
  const jobs = jobsOf(server);
  expect((await jobs.end(await jobs.submit(quotes(2)))).status).toBe('SUCCEEDED');
});

test('an input out of range gets its own error, however much it would cost', async () => {
  const generate = `generateExperience(id: "e", mortality: { table: "FR-LC" }, lives: 2000000000, ${SPAN})`;
  expect((await server.error(`mutation { ${generate} { id } }`)).code).toBe('BAD_USER_INPUT');
});

test('a value at risk is counted by its revaluations', () => {
  const model = builtInModel('FR-LC');
  const portfolio = portfolioOf([...samplePolicies(20)]);
  const seconds = (models) =>
    costOf('planOneYear', [portfolio, BASIS_INPUT, {}, { ...DEFAULT_SIMULATION, model, ...models }])
      .seconds;
  const [maleModel, femaleModel] = ['PLAT', 'M7'].map((kind) => ({ ...model, id: kind, kind }));
  // Nine variables take 198 revaluations, and one takes 6. The rest is worth 3 more.
  expect(seconds({ maleModel, femaleModel }) / seconds({})).toBeCloseTo(201 / 9, 9);
});

describe('the simulations of a quote', () => {
  const shifts = `[${Array(20).fill('{ assumption: RATES, shift: 0.001 }')}]`;

  test.each([
    ['one large quote', quotes(1_000_000)],
    ['aliases', quotes(60_000, 10)],
    ['sensitivities', quotes(20_000, 1, `sensitivities(shifts: ${shifts}) { price }`)],
    ['a split of the price', quotes(100_000, 1, 'priceSplit { __typename }')],
  ])('are refused before any is planned: %s', async (_name, query) => {
    const tasks = started();
    expect((await server.send(query)).errors[0].message).toContain('--max-cells');
    expect(tasks()).not.toContain('planSwapScenarios');
  });

  test('are not counted unless they are asked for', async () => {
    await server.data(quotes(1_000_000, 3, 'fixedLeg { presentValue }'));
  });
});

describe('a field that computes on the event loop', () => {
  /** The most calls, of 2 ms each, between two turns of the loop. A slow machine only makes it fewer. */
  async function mostAtOnce(install, query) {
    let [calls, most, total, isOver] = [0, 0, 0, false];
    install(() => {
      for (const end = performance.now() + 2; performance.now() < end;);
      [most, total] = [Math.max(most, ++calls), total + 1];
      return 1;
    });
    const turn = () => void ((calls = 0), isOver || setImmediate(turn));
    turn();
    await server.data(query).finally(() => (isOver = true));
    expect(total).toBe(200);
    return most;
  }

  test('lets other requests in between its aliases', async () => {
    const install = (work) =>
      jest.spyOn(ViagerType.prototype, 'lifetimeQuantile').mockImplementation(work);
    const viager = `viager(input: { ${LIFE}, value: 1, monthlyRent: 0, bouquet: 0 })`;
    expect(
      await mostAtOnce(install, `{ ${viager} { ${copies(200, 'lifetimeQuantile(level: 0.5)')} } }`),
    ).toBeLessThan(45);
  });

  test('does so too when it first waits for a table', async () => {
    const install = (work) =>
      jest
        .spyOn(TableType.prototype, 'qx')
        .mockImplementation(({ catalogue }) => catalogue.table('FR-LC').then(work));
    expect(
      await mostAtOnce(install, `{ table(id: "FR-LC") { ${copies(200, 'qx(age: 70)')} } }`),
    ).toBeLessThan(45);
  });
});

test('an answer written in slices is the JSON of the whole', async () => {
  await fc.assert(
    fc.asyncProperty(fc.jsonValue(), fc.nat(300), async (value, count) => {
      const answer = { errors: undefined, data: { value, list: Array(count).fill({ value }) } };
      expect(await jsonInSlices(answer)).toBe(JSON.stringify(answer));
    }),
  );
});

test('a long list comes whole and in order', async () => {
  const query = `query ($basis: BasisInput!) { portfolio(id: "sample") {
    valuation(basis: $basis) { policies(first: 10000) { line id bestEstimate } } } }`;
  const { policies } = (await server.data(query, { basis: BASIS_INPUT })).portfolio.valuation;
  const first = policies[0].line;
  expect(policies.map(({ line }) => line)).toEqual(
    Array.from({ length: 10_000 }, (_, i) => first + i),
  );
});

test('a long body is parsed on a thread, and its faults are those of a short one', async () => {
  const tasks = started();
  const send = (body) =>
    call(server.origin, '/graphql', { body, headers: { 'content-type': 'application/json' } });
  const body = JSON.stringify({ query: '{ __typename }', variables: { unused: 'é'.repeat(3e6) } });
  expect((await send(`\uFEFF${body}`)).content).toBe('{"data":{"__typename":"Query"}}\n');
  expect(await send(body.slice(0, -1))).toMatchObject({
    status: 400,
    message: expect.stringMatching(/^The request's body is not valid JSON .{0,200}$/),
  });
  expect(tasks()).toEqual(['parseBody', 'parseBody']);
});
