import fc from 'fast-check';
import {
  builtInTable,
  inflationSensitivities,
  portfolioOf,
  statutoryReserve,
  valueClasses,
  valueMembers,
  valuePolicies,
  valuePortfolio,
  valueStatuses,
  valueTranches,
} from '../../../src';
import { valueGroups } from '../../../src/core/annuity/breakdown';
import { expectedGrowth } from '../../../src/core/annuity/increase-rules';
import { mortalityTable } from '../../../src/core/survival/table-rows';
import { errorOf, expectNear, expectRelative, total } from '../../support/expect';
import { BASIS } from '../../support/fixtures';
import { slowRandom } from '../../support/life-by-life';
import { anyScheme, FULL_SCHEME_BASIS, mixedScheme, SCHEME_BASIS } from '../../support/schemes';
import { slowValuation } from '../../support/slow';
import { slowScheme } from '../../support/slow-scheme';

const valueOf = (policies, basis) => valuePortfolio(portfolioOf(policies), basis).bestEstimate;
const slowValue = (policies, basis) =>
  slowValuation(slowScheme(policies, basis), basis).bestEstimate;
const MAN = { sex: 'MALE', birthDate: '1964-03-15', annualAmount: 12_000, frequency: 12 };

test.each([
  ['increases, spouses and classes', SCHEME_BASIS],
  ['a month of increase, bands, and pensions on a death in deferment', FULL_SCHEME_BASIS],
])('a scheme with %s is worth what a slow valuation says, year by year', (_name, basis) => {
  fc.assert(
    fc.property(anyScheme, (policies) => {
      const slow = slowValuation(slowScheme(policies, basis), basis);
      const { bestEstimate, cashFlows } = valuePortfolio(portfolioOf(policies), basis);
      // The slow rates of increase are integrated numerically.
      expectRelative(bestEstimate, slow.bestEstimate, 1e-7);
      for (const { year, amount } of cashFlows) expectNear(amount, slow.amounts[year - 1], 0.02);
    }),
    { numRuns: 20 },
  );
});

describe('the parts of a valuation', () => {
  const policies = mixedScheme(30).reverse();
  const portfolio = portfolioOf(policies);
  const basis = FULL_SCHEME_BASIS;
  const { bestEstimate } = valuePortfolio(portfolio, basis);

  test.each([valueTranches, valueClasses, valueStatuses, valueMembers, valuePolicies])(
    'add up to it: %p',
    (parts) => {
      const found = parts(portfolio, basis);
      expectRelative(total(found.map((part) => part.bestEstimate)), bestEstimate, 1e-12);
      expect(total(found.map(({ annualAmount }) => annualAmount))).toBe(
        total(policies.map(({ annualAmount }) => annualAmount)),
      );
    },
  );

  test("a member is worth the member's own benefits, and members keep the file's order", () => {
    const members = valueMembers(portfolio, basis);
    expect(members.map(({ id }) => id)).toEqual([...new Set(policies.map(({ lifeId }) => lifeId))]);
    for (const { id, benefitCount, bestEstimate } of members.slice(0, 6)) {
      const own = policies.filter(({ lifeId }) => lifeId === id);
      expect(benefitCount).toBe(own.length);
      expectRelative(bestEstimate, slowValue(own, basis), 1e-7);
    }
  });

  test('a statutory reserve at the rate of a flat curve is the best estimate on it', () => {
    const flat = { ...basis, curve: { spotRates: [0.02] } };
    expectRelative(
      statutoryReserve(portfolio, basis, { technicalRate: 0.02 }),
      valueOf(policies, flat),
      1e-12,
    );
  });

  test('the sensitivity to inflation is the change in a slow valuation', () => {
    const [inflation] = basis.inflation;
    const curve = { spotRates: inflation.curve.spotRates.map((rate) => rate + 0.01) };
    const raised = { ...basis, inflation: [{ ...inflation, curve }] };
    const [{ index, bestEstimateChange }] = inflationSensitivities(portfolio, basis, 0.01);
    expect(index).toBe('RPI');
    expectRelative(bestEstimateChange, slowValue(policies, raised) - bestEstimate, 1e-5);
  });
});

test('more segments than an answer holds are refused, and come a page at a time', () => {
  const portfolio = portfolioOf(
    Array.from({ length: 10_002 }, (_, i) => ({ ...MAN, segment: `S${i}`, annualAmount: i })),
  );
  expect(errorOf(() => valueGroups(portfolio, BASIS, 'SEGMENT'))).toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: expect.stringMatching(/10002 segments.*first and offset/),
  });
  const page = valueGroups(portfolio, BASIS, 'SEGMENT', { offset: 10_000, count: 5 });
  expect(page.map(({ name }) => name)).toEqual(['S10000', 'S10001']);
  expectRelative(page[0].bestEstimate, valueOf([{ ...MAN, annualAmount: 10_000 }], BASIS), 1e-12);
});

describe('increases', () => {
  const at = (rate, volatility) => [{ index: 'I', curve: { spotRates: [rate] }, volatility }];

  test('an index at its cap of 2.5 %, with a floor of 0, is expected to give 1.9313 %', () => {
    const rule = { name: 'LPI', index: 'I', floor: 0, cap: 0.025 };
    expectNear(expectedGrowth(rule, at(0.025, 0.015), 1)[1], 1.019313, 5e-7);
  });

  test('a cap over the whole deferment is that of simulated inflation, and costs less than a yearly one', () => {
    const rule = { name: 'S', index: 'I', floor: 0, cap: 0.025, overWholeDeferment: true };
    const random = slowRandom(3);
    const paths = Array.from({ length: 40_000 }, () => {
      let index = 1;
      for (let year = 0; year < 12; year++) index *= 1.024 + 0.015 * random.normal();
      return Math.min(Math.max(index, 1), 1.025 ** 12);
    });
    const [whole, yearly] = [rule, { ...rule, overWholeDeferment: false }].map(
      (own) => expectedGrowth(own, at(0.024, 0.015), 12)[12],
    );
    // The simulation's standard error is 2e-4.
    expectNear(whole, total(paths) / paths.length, 7e-4);
    expect(whole).toBeGreaterThan(yearly + 0.03);

    const basis = { ...BASIS, inflation: at(0.024, 0.015), increases: [rule] };
    const deferred = { ...MAN, defermentYears: 12, increase: '0%', defermentIncrease: '0%' };
    expectRelative(
      valueOf([{ ...deferred, defermentIncrease: 'S' }], basis),
      whole * valueOf([deferred], basis),
      1e-12,
    );
  });

  test.each([
    ['2025-12-31', 'ARREARS', 9],
    ['2025-12-31', 'ADVANCE', 9],
    ['2026-01-15', 'ARREARS', 10],
    ['2026-01-15', 'ADVANCE', 9],
    ['2026-04-01', 'ARREARS', 1],
    ['2026-03-31', 'ADVANCE', 12],
  ])(
    'from %s, an April increase raises so many monthly payments in %s: %d',
    (valuationDate, timing, raised) => {
      const basis = { ...BASIS, valuationDate, increases: [], increaseMonth: 4 };
      const certain = { ...MAN, timing, increase: '10%', guaranteeYears: 1 };
      const { cashFlows } = valuePortfolio(portfolioOf([certain]), basis);
      expectNear(cashFlows[0].amount, 12_000 + 100 * raised, 1e-9);
    },
  );

  test('a basis with no rules and no classes values the file as if it had neither column', () => {
    const policies = mixedScheme(8);
    const bare = policies.map((policy) => ({
      ...policy,
      increase: undefined,
      defermentIncrease: undefined,
      mortalityClass: undefined,
    }));
    const basis = { ...BASIS, spouses: SCHEME_BASIS.spouses };
    const { bestEstimate, codedWarnings } = valuePortfolio(portfolioOf(policies), basis);
    expect(bestEstimate).toBe(valueOf(bare, basis));
    expect(codedWarnings.map(({ code }) => code)).toEqual(['UNUSED_COLUMN', 'UNUSED_COLUMN']);
    expect(codedWarnings[0].message).toContain('increase and deferment_increase');
  });
});

describe('dates', () => {
  const on = (valuationDate) => ({ ...BASIS, valuationDate });

  test.each([
    [{ startDate: '2030-12-31' }, { defermentYears: 5 }, { defermentYears: 2 }],
    [
      { startDate: '2027-04-01', timing: 'ADVANCE' },
      { defermentYears: 1.25, timing: 'ADVANCE' },
      { timing: 'ADVANCE' },
    ],
    [{ endDate: '2029-03-31' }, { termYears: 3.25 }, { termYears: 0.25 }],
    [{ guaranteeEndDate: '2027-02-28' }, { guaranteeYears: 14 / 12 }, {}],
    [
      { startDate: '2026-12-31', termYears: 10, guaranteeYears: 5 },
      { defermentYears: 1, termYears: 10, guaranteeYears: 5 },
      { termYears: 8, guaranteeYears: 3 },
    ],
    [
      { birthDate: '1961-12-31', retirementAge: 66, status: 'DEFERRED', guaranteeYears: 5 },
      { birthDate: '1961-12-31', defermentYears: 2, guaranteeYears: 5 },
      { birthDate: '1961-12-31', guaranteeYears: 4 },
    ],
    [{ retirementAge: 67, status: 'PENSIONER' }, {}, {}],
    [{ endDate: '2026-12-31' }, { termYears: 1 }, { annualAmount: 0 }],
  ])('%j stays where it is when the valuation date moves', (dated, in2025, in2028) => {
    for (const [date, counted] of [
      ['2025-12-31', in2025],
      ['2028-12-31', in2028],
    ]) {
      const [found, expected] = [dated, counted].map((own) =>
        valueOf([{ ...MAN, ...own }], on(date)),
      );
      expectNear(found, expected, 1e-7);
    }
  });

  test('a benefit that has ended no longer covers a death', () => {
    const ended = { ...MAN, endDate: '2024-12-31', deathBenefit: 50_000 };
    expect(valueOf([ended], BASIS)).toBe(0);
  });
});

describe('spouses', () => {
  const married = { ...MAN, reversion: 0.5, assumeSpouse: true };

  test('an assumed spouse who surely exists is a named one', () => {
    const named = { ...married, secondSex: 'FEMALE', secondBirthDate: '1967-03-15' };
    const basis = { ...BASIS, spouses: { proportionMarried: 1 } };
    expectRelative(valueOf([married], basis), valueOf([named], basis), 1e-13);
  });

  test.each(['1985-09-20', '1960-01-10', '1945-07-05', '1932-11-30'])(
    "measured at death, the spouse's pension of a member born %s is within 0.3 % of an integral over the date of death",
    (birthDate) => {
      const menMarried = [
        { age: 60, value: 0.85 },
        { age: 100, value: 0.35 },
      ];
      const spouses = { proportionMarried: 0.75, menMarried, measuredAt: 'DEATH' };
      const basis = { ...BASIS, spouses };
      for (const sex of ['MALE', 'FEMALE']) {
        const member = { ...married, sex, birthDate, frequency: 4, retirementAge: 65 };
        const own = valueOf([{ ...member, reversion: 0 }], basis);
        expectRelative(valueOf([member], basis) - own, slowValue([member], basis) - own, 0.003);
      }
    },
  );
});

test('abatements by age can differ by sex', () => {
  const [men, others] = [[{ age: 70, value: 0.3 }], [{ age: 70, value: -0.2 }]];
  const on = (own) => ({ ...BASIS, mortality: { ...BASIS.mortality, ...own } });
  const woman = { ...MAN, sex: 'FEMALE' };
  expectRelative(
    valueOf([MAN, woman], on({ abatementByAge: others, maleAbatementByAge: men })),
    valueOf([MAN], on({ abatementByAge: men })) + valueOf([woman], on({ abatementByAge: others })),
    1e-13,
  );
});

test('a band takes a member by all benefits, a status by itself, and the file overrules both', () => {
  const { mortality } = BASIS;
  const classes = [
    { name: 'small', mortality, status: 'PENSIONER', amountBelow: 10_000 },
    { name: 'large', mortality, status: 'PENSIONER', amountFrom: 10_000 },
    { name: 'widows', mortality, status: 'DEPENDANT' },
  ];
  const row = (lifeId, annualAmount, own = {}) => ({
    ...MAN,
    status: 'PENSIONER',
    lifeId,
    annualAmount,
    ...own,
  });
  const policies = [
    ...[3333.3, 3333.3, 3333.4].map((amount) => row('A', amount)),
    row('B', 9999.99, { count: 3 }),
    row('C', 50, { status: 'DEPENDANT' }),
    row('D', 50, { mortalityClass: 'large' }),
    row('E', 50, { status: 'DEFERRED', retirementAge: 65 }),
  ];
  const members = valueMembers(portfolioOf(policies), { ...BASIS, classes });
  expect(members.map((own) => own.mortalityClass)).toEqual([
    'large',
    'small',
    'widows',
    'large',
    null,
  ]);
});

describe('bad input', () => {
  const member = { ...MAN, lifeId: 'M7', increase: 'LPI5', mortalityClass: 'low' };
  const [low, high] = SCHEME_BASIS.classes;
  const rules = (...increases) => ({ increases });
  const rising = [
    { age: 30, value: 0.4 },
    { age: 60, value: 0.8 },
  ];

  test.each([
    [
      { increase: 'LPI 5' },
      {},
      /Member M7 \(line 1\) has the increase "LPI 5".*"RPI", "LPI5".*Add the rule/,
    ],
    [{ defermentIncrease: 'S52' }, {}, /Member M7 .* has the increase "S52"/],
    [{ mortalityClass: 'mid' }, {}, /Member M7 .* class "mid".*"low", "high"\. Add the class/],
    [
      { reversion: 0.5, assumeSpouse: true },
      { spouses: undefined },
      /Member M7 .*Give basis.spouses/,
    ],
    [
      {},
      rules({ name: 'LPI5', index: 'RPI', floor: 0.03, cap: 0.02 }),
      /\[0\].cap \(0.02\) is below the floor .*Swap/,
    ],
    [{}, rules({ name: 'LPI5', index: 'RPI', cap: 5 }), /\[0\].cap is 5, .*write 0.05 for 5 %/],
    [{}, rules({ name: 'LPI5', index: 'CPI' }), /"CPI", which basis.inflation lacks: it has "RPI"/],
    [{}, rules({ name: 'LPI5', index: 'RPI', fixed: 0.03 }), /exactly one of fixed, index/],
    [{}, rules({ name: 'LPI5', fixed: 0.03, cap: 0.02 }), /fixed increase, which has no spread/],
    [{}, rules({ name: 'LPI5', fixed: 0 }, { name: 'LPI5', fixed: 0 }), /repeats "LPI5"/],
    [
      {},
      rules({ name: 'LPI5', index: 'RPI', overWholeDeferment: true }),
      /Member M7 .*deferment_increase/,
    ],
    [{}, { inflation: [{ index: 'RPI', curve: { spotRates: [0.5] } }] }, /write 0.005 for 0.5 %/],
    [{}, { increaseMonth: 13 }, /increaseMonth is 13/],
    [{}, { spouses: { proportionMarried: 80 } }, /write 0.8 for 80 %/],
    [
      {},
      { spouses: { proportionMarried: 1, menMarried: rising, measuredAt: 'DEATH' } },
      /rises after age 30/,
    ],
    [
      {},
      {
        classes: [
          { ...low, amountBelow: 9000 },
          { ...high, amountFrom: 8000 },
        ],
      },
      /"high"\) takes some .* "low"/,
    ],
    [{}, { classes: [{ ...low, amountFrom: 9000, amountBelow: 10 }] }, /the band is empty/],
  ])('%j on %j', (own, changes, message) => {
    const error = errorOf(() => valueOf([{ ...member, ...own }], { ...SCHEME_BASIS, ...changes }));
    expect(error).toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringMatching(message),
    });
  });

  test('every life outside its table is listed once, assumed spouses included', () => {
    const table = mortalityTable(
      'ADULTS',
      builtInTable('BE-MR')
        .columns[0].qx.map((qx, age) => ({ age, qx }))
        .slice(60),
    );
    const policies = [
      { ...MAN, lifeId: 'young', birthDate: '1970-01-01' },
      { ...MAN, lifeId: 'young', birthDate: '1970-01-01' },
      { ...MAN, lifeId: 'sound', birthDate: '1950-01-01' },
      { ...MAN, lifeId: 'husband', reversion: 0.5, assumeSpouse: true },
      { ...MAN, id: 'P9', birthDate: '1980-01-01' },
    ];
    const basis = { ...BASIS, mortality: { table }, spouses: { proportionMarried: 0.8 } };
    const { code, message, problems } = errorOf(() => valueOf(policies, basis));
    expect(code).toBe('OUTSIDE_TABLE');
    expect(message).toMatch(/^Member young .*\nIn all, 3 lives are outside their tables/);
    expect(problems.map((own) => own.message.split(', but')[0])).toEqual([
      'Member young (line 1): aged 55',
      'Member husband (line 4), assumed spouse: aged 58',
      'Policy P9 (line 5): aged 45',
    ]);
  });
});
