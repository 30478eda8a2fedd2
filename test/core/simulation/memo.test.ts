import { randomInt } from 'node:crypto';
import fc from 'fast-check';
import { longevityScr, quoteSwap } from '../../../src';
import { assignCohorts, recallList } from '../../../src/core/annuity/cohort-assignment';
import { Memo } from '../../../src/core/annuity/memo';
import { portfolioOf } from '../../../src/core/annuity/policy';
import { controlTotals, portfolioKey, sealColumns } from '../../../src/core/annuity/portfolio';
import { valuePortfolio } from '../../../src/core/annuity/valuation';
import { openDesk } from '../../../src/services/desk';
import {
  describePortfolio,
  insertPortfolio,
  selectPolicies,
} from '../../../src/store/repositories/portfolios';
import { expectRelative } from '../../support/expect';
import { anyAnnuities, BASIS, MODEL } from '../../support/fixtures';
import { mixedBook } from '../../support/life-by-life';
import { slowValuation } from '../../support/slow';

function sealed(policies) {
  const portfolio = portfolioOf(policies);
  sealColumns(portfolio.columns, () => randomInt(2 ** 32));
  return portfolio;
}

test('a sealed portfolio gives the very same figures, whatever was asked of it before', () => {
  const books = [7, 8].map((seed) => [
    ...mixedBook(8, { count: 200, seed }),
    ...mixedBook(3, { spread: 2, seed }).map((policy) => ({ ...policy, deathBenefit: 90_000 })),
  ]);
  const [kept, fresh] = [books.map(sealed), books.map((book) => portfolioOf(book))];
  const question = fc.record({
    book: fc.constantFrom(0, 1),
    valuationDate: fc.constantFrom('2025-06-30', '2025-07-31'),
    adjustment: fc.constantFrom(
      {},
      { abatement: 0.3 },
      { ageShift: -2 },
      {
        abatementByAge: [
          { age: 104, value: 0 },
          { age: 108, value: 0.5 },
        ],
      },
    ),
    curve: fc.constantFrom(BASIS.curve, { spotRates: [0.04] }),
    revaluation: fc.constantFrom([], [0.02]),
    swap: fc.constantFrom({}, { termYears: 5 }, { termYears: 9, corridor: { attachment: 0.1 } }),
    risks: fc.constantFrom(['TREND'], ['TREND', 'INDIVIDUAL']),
  });
  fc.assert(
    fc.property(question, ({ book, adjustment, swap, risks, ...rest }) => {
      const basis = { ...rest, mortality: { ...BASIS.mortality, ...adjustment } };
      const answers = (portfolio) => [
        valuePortfolio(portfolio, basis),
        longevityScr(portfolio, basis, { hedge: swap }),
        quoteSwap(portfolio, basis, { swap, simulation: { model: MODEL, risks, scenarios: 4 } }),
      ];
      expect(answers(kept[book])).toEqual(answers(fresh[book]));
    }),
    { numRuns: 80 },
  );
});

test('policies that share a birthday are worth what they are worth one by one', () => {
  fc.assert(
    fc.property(
      anyAnnuities,
      fc.constantFrom('1948-02-29', '1951-06-30'),
      (policies, birthDate) => {
        const twins = [...policies, ...policies].map((policy, i) => ({
          ...policy,
          sex: 'MALE',
          birthDate,
          annualAmount: 100 + i,
        }));
        expectRelative(
          valuePortfolio(portfolioOf(twins), BASIS).bestEstimate,
          slowValuation(twins, BASIS).bestEstimate,
          1e-11,
        );
      },
    ),
  );
});

test('cohorts are assigned once for a sealed portfolio and its clones, and each time for any other', () => {
  const policiesOf = (portfolio) => assignCohorts(portfolio, BASIS.valuationDate).policies;
  const [kept, open] = [sealed(mixedBook(5)), portfolioOf(mixedBook(5))];
  expect(policiesOf(structuredClone(kept))).toBe(policiesOf(kept));
  expect(policiesOf(open)).not.toBe(policiesOf(open));
});

test('a copy of a sealed portfolio with another column is not taken for it', () => {
  const portfolio = sealed(mixedBook(5));
  const { columns } = portfolio;
  const value = (changes) =>
    valuePortfolio({ ...portfolio, columns: { ...columns, ...changes } }, BASIS).bestEstimate;
  const before = value({});
  expect(value({ annualAmount: columns.annualAmount.map((amount) => 2 * amount) })).toBe(
    2 * before,
  );
  expect(value({ annualAmount: columns.deathBenefit })).toBe(0);
  expect(valuePortfolio({ ...portfolio, size: 4 }, BASIS).bestEstimate).toBeLessThan(before);
});

test('the store seals what it takes in and what it gives back', async () => {
  const desk = await openDesk({ threads: 1 });
  try {
    const portfolio = portfolioOf(mixedBook(5));
    const record = describePortfolio(
      { id: 'a', name: 'A', isSample: false, ...controlTotals(portfolio) },
      portfolio,
    );
    await desk.db.transaction().execute((own) => insertPortfolio(own, record, portfolio));
    const [loaded] = await selectPolicies(desk.db, [record]);
    expect([portfolio, loaded].map(portfolioKey)).toEqual([expect.any(String), expect.any(String)]);
  } finally {
    await desk.close();
  }
});

test('a list too long to keep is still given whole, each time', () => {
  const assignment = assignCohorts(sealed(mixedBook(1)), BASIS.valuationDate);
  const generate = jest.fn(() => new Uint8Array(50_000).keys());
  for (let use = 0; use < 2; use++)
    expect([...recallList(assignment, 'long', [], generate)]).toHaveLength(50_000);
  expect(generate).toHaveBeenCalledTimes(3);
});

test('a memo drops what was used longest ago, and never keeps what is too large', () => {
  const memo = new Memo(25_000);
  const computed = [];
  const ask = (key, bytes = 10_000) =>
    memo.recall(key, [], () => {
      computed.push(key);
      return { bytes: new Uint8Array(bytes) };
    });
  for (const key of 'abacab') ask(key);
  for (const key of 'xx') ask(key, 30_000);
  for (const key of 'ab') ask(key);
  expect(computed.join('')).toBe('abcbxx');
});
