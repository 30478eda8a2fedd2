import { setTimeout } from 'node:timers/promises';
import { builtInModel, builtInTable } from '../../src/formats/built-in';
import { Catalogue } from '../../src/services/catalogue';
import { LOCAL_CALLER } from '../../src/services/keys';
import { saveQuote as saveWith } from '../../src/services/quotes/saved-quotes';
import { insertTable } from '../../src/store/repositories/tables';
import { RESULTS, rewriteQuote, SAVE_QUOTE, saveQuote } from '../support/saved-quotes';
import { BASIS_INPUT, SMALL_BOOK, testServer } from '../support/server';

const tableOf = (qx) =>
  `age,qx\n${Array.from({ length: 61 }, (_, i) => `${60 + i},${i === 60 ? 1 : qx}`).join('\n')}`;
const onTable = (table) => ({ ...BASIS_INPUT, mortality: { table } });
const REPLAY = `query ($id: ID!) { replayQuote(id: $id) {
  verdict summary sameEngine changedSources priceDifference standardErrors
  differences { figure saved replayed isSimulated }
} }`;

let server;
const replay = async (id) => (await server.data(REPLAY, { id })).replayQuote;
beforeAll(async () => {
  server = await testServer();
  await server.importPortfolio(SMALL_BOOK, 'book');
});
afterAll(() => server.close());

test('a saved quote has the cents of a live one, and reopens from its id after a restart', async () => {
  const { id, inputs, results } = await saveQuote(server, {
    swap: { termYears: 10, share: 0.5, corridor: { attachment: 0.05, detachment: 0.2 } },
    pricing: { expenses: '1234.56' },
    counterparties: [{ creditQualityStep: 2, collateral: '100' }],
    regime: 'UK_2023',
    shock: 0.25,
  });
  expect(inputs.simulation).toMatchObject({ seed: 1, model: 'FR-LC', scenarios: 256 });
  const { portfolio: live } = await server.data(
    `query ($portfolio: ID!, $basis: BasisInput!, $swap: SwapInput!, $pricing: PricingInput!,
      $simulation: SimulationInput!, $shock: Float!, $regime: Regime,
      $counterparties: [CounterpartyInput!]!) {
      portfolio(id: $portfolio) {
        swapQuote(basis: $basis, swap: $swap, pricing: $pricing, simulation: $simulation) {
          price fee standardError years: paymentsByYear { year fixed attachment detachment }
        }
        longevityScr(basis: $basis, hedge: $swap, shock: $shock) {
          gross net riskMargin(regime: $regime) { regime gross net }
          counterpartyDefault(counterparties: $counterparties) { capital }
        }
      }
    }`,
    inputs,
  );
  expect(results).toMatchObject({ ...live.swapQuote, capital: live.longevityScr });
  expect(results.capital.riskMargin.regime).toBe('UK_2023');
  expect(Number(results.capital.counterpartyDefault.capital)).toBeGreaterThan(0);

  const { dataDir } = server;
  await server.close();
  server = await testServer({ dataDir, threads: 1 });
  const { savedQuote } = await server.data(`{ savedQuote(id: "${id}") { inputs ${RESULTS} } }`);
  expect(savedQuote).toEqual({ inputs, results });
  expect(await replay(id)).toMatchObject({ verdict: 'IDENTICAL', differences: [] });
});

const INDEX = { age: 70, notional: '100000', mortality: { table: 'FR-LC' } };
test.each([
  { swap: { termYears: 8, corridor: { attachment: 0, settlement: 'AT_MATURITY' } } },
  { swap: { excessOfDuration: { afterAge: 90 } }, pricing: { principle: 'COST_OF_CAPITAL' } },
  { swap: { termYears: 5, index: { ...INDEX, kind: 'Q_FORWARD' } } },
  { swap: { fixedLegMortality: { table: 'BE-XR' } }, regulation: { treatyLossRate: 0.6 } },
  { pricing: { principle: 'WANG', payoffLambda: 0.4 } },
  { basis: { ...BASIS_INPUT, curve: { spotRates: [0.01, 0.02] }, revaluation: [0.02] } },
])('keeps and replays %j', async (variables) => {
  const { id, inputs } = await saveQuote(server, variables);
  expect(inputs).toMatchObject(variables);
  expect(await replay(id)).toMatchObject({ verdict: 'IDENTICAL', sameEngine: true });
  expect((await saveQuote(server, { ...inputs, id })).id).toBe(id);
});

test('an id is never given to another quote, even by two requests at once', async () => {
  const request = (share) => ({ id: 'q', portfolio: 'book', basis: BASIS_INPUT, swap: { share } });
  const answers = await Promise.all([0.3, 0.4].map((s) => server.send(SAVE_QUOTE, request(s))));
  expect(answers.map(({ errors }) => errors?.[0].extensions.code).sort()).toEqual([
    'ALREADY_EXISTS',
    undefined,
  ]);
});

test('a quote can be saved by a job', async () => {
  const variables = { id: 'by-job', portfolio: 'book', basis: BASIS_INPUT };
  const { submitJob } = await server.data(
    'mutation ($query: String!, $variables: JsonObject) { submitJob(query: $query, variables: $variables) { id } }',
    { query: SAVE_QUOTE, variables },
  );
  let job;
  do {
    await setTimeout(50);
    ({ job } = await server.data(`{ job(id: "${submitJob.id}") { finishedAt result } }`));
  } while (!job.finishedAt);
  expect(job.result).toEqual({ data: { saveQuote: await saveQuote(server, variables) } });
});

test('bad input names its place, and stores nothing', async () => {
  const before = await server.data('{ savedQuotes { id } }');
  const refusal = (variables) =>
    server.error(SAVE_QUOTE, { portfolio: 'book', basis: BASIS_INPUT, ...variables });
  expect((await refusal({ portfolio: 'bok' })).message).toMatch(/^portfolio: .*"book"/);
  expect((await refusal({ swap: { share: 50 } })).message).toMatch(/^swap.share is 50/);
  expect(await refusal({ counterparties: [{ creditQualityStep: 9 }] })).toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringMatching(/creditQualityStep is 9/),
  });
  expect(await server.data('{ savedQuotes { id } }')).toEqual(before);
});

test('a hash follows the content, not the name or the layout', async () => {
  await server.importPortfolio(`\n\n${SMALL_BOOK}`, 'same');
  await server.importPortfolio(SMALL_BOOK.replace('8400.10', '8400.11'), 'other');
  const hashes = [];
  for (const portfolio of ['book', 'same', 'other']) {
    hashes.push((await saveQuote(server, { portfolio })).sources[0].sha256);
  }
  expect(hashes[1]).toBe(hashes[0]);
  expect(hashes[2]).not.toBe(hashes[0]);
  // Saved quotes hold such hashes, so the recipe must not change.
  expect(hashes[0]).toBe('ca38fad1c729a9ca98bf3463a727e8d8197534cfeeb22e3ecafb3d32739fd84f');
});

describe('a replay', () => {
  /** A quote with the figures of another seed, as an engine with other draws would have saved. */
  async function savedWithOtherDraws(change = (quote) => quote) {
    const { id } = await saveQuote(server, { simulation: { scenarios: 2048, seed: 7 } });
    await rewriteQuote(server, id, (quote) => {
      quote.inputs.simulation.seed = 8;
      change(quote);
    });
    return replay(id);
  }
  const older = (quote) => (quote.engineVersion = '0.0.9+00000000');

  test('says that the engine differs, and sets the gap against the standard error', async () => {
    const found = await savedWithOtherDraws(older);
    expect(found.summary).toMatch(/saved by 0\.0\.9\+0+, and replayed by .* standard errors/);
    expect(found.sameEngine).toBe(false);
    expect(found.verdict).toBe(found.standardErrors > 3 ? 'DIFFERENT' : 'WITHIN_NOISE');
    expect(found.differences.filter(({ isSimulated }) => !isSimulated)).toEqual([]);
    const price = found.differences.find(({ figure }) => figure === 'price');
    expect(Number(found.priceDifference)).toBeCloseTo(price.replayed - price.saved, 2);
  });

  test('allows the same engine no noise', async () => {
    expect((await savedWithOtherDraws()).verdict).toBe('DIFFERENT');
  });

  test('names a built-in source that a release has changed', async () => {
    const found = await savedWithOtherDraws((quote) => {
      older(quote);
      quote.sources.find(({ id }) => id === 'FR-LC-F').sha256 = '0';
    });
    expect(found).toMatchObject({ verdict: 'DIFFERENT', changedSources: ['table FR-LC-F'] });
  });
});

describe('what a quote uses', () => {
  test('cannot be deleted until the quote is', async () => {
    const { db } = server.desk;
    await server.importPortfolio(SMALL_BOOK, 'held');
    await server.importTable(tableOf(0.1), 'own');
    await server.importTable(tableOf(0.2), 'fixed');
    for (const id of ['drives', 'projects']) {
      const record = { id, name: id, source: '', warnings: [], modelId: id };
      const entry = {
        record,
        table: { ...builtInTable('FR-LC'), id },
        model: builtInModel('FR-LC'),
      };
      await db.transaction().execute((transaction) => insertTable(transaction, entry));
    }
    await server.data(`mutation { importCurves(id: "rates", file: {
      name: "rates.csv", text: "maturity,rate\\n1,0.02\\n2,0.021\\n" }) { id } }`);
    const { id, sources } = await saveQuote(server, {
      portfolio: 'held',
      basis: {
        ...BASIS_INPUT,
        mortality: { male: 'own', female: 'projects' },
        curve: { id: 'rates' },
      },
      swap: { fixedLegMortality: { table: 'fixed' } },
      simulation: { model: 'drives', scenarios: 128 },
    });
    expect(sources.map((source) => `${source.id}: ${source.usedAs}`)).toEqual([
      'held: portfolio',
      'own: basis.mortality.male',
      'projects: basis.mortality.female',
      'fixed: swap.fixedLegMortality.table',
      'rates: basis.curve.id',
      'drives: simulation.model',
    ]);
    const deletions = [
      'deletePortfolio(id: "held")',
      'deleteTable(id: "own")',
      'deleteTable(id: "fixed")',
      'deleteMortalityModel(id: "drives")',
      'deleteMortalityModel(id: "projects")',
      'deleteCurve(id: "rates")',
    ].map((field) => `mutation { ${field} }`);
    for (const deletion of deletions) {
      expect(await server.error(deletion)).toMatchObject({
        code: 'IN_USE',
        message: expect.stringContaining(`saved quote "${id}"`),
      });
    }
    expect((await replay(id)).verdict).toBe('IDENTICAL');
    await server.data(`mutation { deleteSavedQuote(id: "${id}") }`);
    for (const deletion of deletions) await server.data(deletion);
  });

  test.each([
    ['deleted', async () => {}],
    ['replaced', () => server.importTable(tableOf(0.3), 'deleted-or-replaced')],
  ])('%s while it is priced leaves no quote behind', async (_, afterwards) => {
    const table = 'deleted-or-replaced';
    await server.importTable(tableOf(0.1), table);
    const catalogue = new Catalogue(server.desk, LOCAL_CALLER);
    const change = catalogue.change.bind(catalogue);
    catalogue.change = async (...args) => {
      await server.data(`mutation { deleteTable(id: "${table}") }`);
      await afterwards();
      return change(...args);
    };
    const draft = { portfolio: 'book', basis: onTable(table), simulation: { scenarios: 10 } };
    await expect(saveWith(catalogue, draft, 'Raced', 'raced')).rejects.toThrow(
      /deleted while the figures were being computed/,
    );
    expect((await server.error('{ savedQuote(id: "raced") { id } }')).code).toBe('NOT_FOUND');
  });
});
