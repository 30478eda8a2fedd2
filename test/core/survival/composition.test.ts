import fc from 'fast-check';
import { valuesOf } from '../../../src/core/common/rules';
import { centralForces, projectedTable } from '../../../src/core/mortality/projection';
import { composeTable } from '../../../src/core/survival/composition';
import { deathRate } from '../../../src/core/survival/mortality';
import { improvementRate, type Scale } from '../../../src/core/survival/scale';
import {
  convergeFromProjection,
  convergeFromScale,
  DEFAULT_CONVERGENCE,
} from '../../../src/core/survival/scale-formulas';
import { agesOf } from '../../../src/core/survival/table';
import { mortalityTable, tableWarnings } from '../../../src/core/survival/table-rows';
import { MODEL } from '../../support/fixtures';

const law = (age) => 1 - Math.exp(-Math.min(0.01 * Math.exp(0.1 * (age - 65)), 0.7));

function source(
  id,
  { from = 20, to = 119, level = 1, traits = {}, ...more }: Record<string, unknown> = {},
) {
  const rows = valuesOf({ from: Number(from), to: Number(to) }).map((age) => ({
    age,
    qx: Number(level) * law(age),
  }));
  const table = { ...mortalityTable(id, rows), ...more };
  return { table, warnings: tableWarnings(table), ...Object(traits) };
}

const scaleOf = (more = {}): Scale => ({
  id: 'S',
  firstAge: 20,
  rates: Array(101).fill([0.001]),
  convention: 'REDUCTION',
  warnings: [],
  ...more,
});
const splice = (younger, older, fromAge = 62) =>
  composeTable('new', { kind: 'SPLICE', younger, older, fromAge });
const multiply = (table, factor) => composeTable('new', { kind: 'PERCENTAGE', table, factor });
const blend = (one, other, weight = 0.5, rest = 1 - weight) =>
  composeTable('new', {
    kind: 'BLEND',
    parts: [
      { table: one, weight },
      { table: other, weight: rest },
    ],
  });
const improve = (table, scale = scaleOf(), baseYear = 2012) =>
  composeTable('improved', { kind: 'IMPROVEMENT', table, scale, baseYear });
const period = (table, year) => composeTable('new', { kind: 'PERIOD', table, year });
const q = ({ table }, age, birthYear = 1980) =>
  deathRate({ table }, { sex: 'UNKNOWN', age, birthYear });
const warning = (pattern) => [expect.stringMatching(pattern)];

const [whole, employee, retiree] = [
  source('whole'),
  source('employee', { to: 80, level: 0.6 }),
  source('retiree', { from: 50 }),
];

test('each operation follows its formula, and commutes with a scale', () => {
  const share = fc.double({ min: 0.4, max: 0.9, noNaN: true });
  fc.assert(
    fc.property(
      fc.integer({ min: 50, max: 81 }),
      fc.integer({ min: 32, max: 119 }),
      share,
      (fromAge, age, x) => {
        const spliced = splice(employee, retiree, fromAge);
        expect(q(spliced, age)).toBe((age < fromAge ? 0.6 : 1) * law(age));
        const later = splice(improve(employee), improve(retiree), fromAge);
        expect(q(later, age)).toBeCloseTo(q(spliced, age) * 0.999 ** (1980 + age - 2012), 13);
        expect(later.table.columns).toEqual(improve(spliced).table.columns);
        const mixed = blend(improve(whole), multiply(improve(whole), x), x);
        expect(q(mixed, age)).toBeCloseTo(q(improve(whole), age) * (x + (1 - x) * x), 13);
        expect(q(mixed, 120)).toBe(1);
        expect(q(period(later, 2020), age)).toBeCloseTo(q(spliced, age) * 0.999 ** 8, 13);
      },
    ),
    { seed: 15, numRuns: 10 },
  );
});

test('a table that stops early warns until it is spliced, and its closing 1 is never read as a rate', () => {
  expect(multiply(employee, 0.9).warnings).toEqual(warning(/closes at age 81/));
  expect(q(multiply(employee, 0.9), 81)).toBe(1);
  expect(splice(employee, retiree).warnings).toEqual([]);
  expect(() => splice(employee, retiree, 82)).toThrow(/20 to 80.*Choose an age from 50 to 81/);
  expect(() => splice(employee, retiree, 49)).toThrow(/from 50 to 81/);
  expect(() => splice(source('young', { to: 40 }), retiree, 45)).toThrow(/leave a gap/);
  const mixed = blend(employee, retiree);
  expect([agesOf(mixed.table), q(mixed, 81)]).toEqual([{ from: 50, to: 120 }, law(81)]);
  expect(mixed.warnings).toEqual(warning(/employee has no rate from age 81/));
});

test.each([
  [() => splice(source('low', { level: 0.1 }), retiree), /jumps from .* at age 61/],
  [() => splice(whole, source('low', { level: 0.6 })), /falls from/],
  [() => splice(employee, improve(retiree)), /employee is a period table/],
  [() => blend(whole, improve(retiree)), /whole is a period table/],
  [
    () => splice({ ...employee, sex: 'MALE' }, { ...retiree, sex: 'FEMALE' }),
    /for men, but table retiree is for women/,
  ],
  [() => improve({ ...whole, sex: 'MALE' }, scaleOf({ sex: 'FEMALE' })), /Scale S is for women/],
  [() => multiply(whole, 0.2), /keeps only 20 %.*give 0.8/],
  [() => multiply(whole, 2.5), /reaches 1 at age 105/],
  [() => improve(whole, scaleOf({ firstAge: 65 })), /starts at age 65/],
  [() => improve(whole, scaleOf({ rates: Array(71).fill([0.001]) })), /ends at age 90/],
  [
    () =>
      improve(
        whole,
        scaleOf({
          firstYear: 2013,
          rates: Array.from({ length: 101 }, (_, i) => [0.01, i * 1e-5]),
        }),
      ),
    /ends in 2014/,
  ],
  [
    () => multiply(multiply({ ...whole, warnings: ['Odd.'] }, 0.9), 1.1),
    /^From table whole: Odd.$/,
  ],
  [() => improve(whole, scaleOf({ warnings: ['Odd.'] })), /^From scale S: Odd.$/],
])('doubtful recipe %# warns', (make, pattern) => {
  expect(make().warnings).toEqual(expect.arrayContaining(warning(pattern)));
});

test.each([
  [() => multiply(whole, 95), /write 0.95 for 95 %/],
  [() => blend(whole, retiree, 60, 40), /write 0.6 for 60 %/],
  [() => blend(whole, retiree, 0.6, 0.6), /add up to 1.2/],
  [() => blend(improve(whole, scaleOf(), 1800), improve(whole, scaleOf(), 2100)), /no generation/],
  [() => improve(improve(whole)), /already generational/],
  [
    () => improve(whole, scaleOf({ firstYear: 2020 })),
    /start in 2020, so it must be 2019 or later/,
  ],
  [() => q(improve(whole), 60, 1950), /covers ages 62 to 120/],
  [() => period(improve(whole), 2011), /start in 2012/],
  [() => period(whole, 2020), /period table already/],
])('bad recipe %# is refused', (make, pattern) => expect(make).toThrow(pattern));

test('a table keeps what is known of its sources', () => {
  const national = source('national', {
    knownUntil: 2019,
    traits: { isGeneralPopulation: true, sex: 'MALE', country: 'FR' },
  });
  const own = source('own', { knownUntil: 2022, traits: { sex: 'FEMALE' } });
  expect(improve(national)).toMatchObject({
    isGeneralPopulation: true,
    sex: 'MALE',
    country: 'FR',
    table: { knownUntil: 2019 },
  });
  expect(blend(national, own, 0.6)).toMatchObject({
    isGeneralPopulation: true,
    sex: 'UNKNOWN',
    warnings: [],
    table: { knownUntil: 2019 },
  });
  const isNational = [
    multiply(national, 0.8),
    splice(national, own, 60),
    splice(national, own, 80),
    splice(own, national),
  ];
  expect(isNational.map((one) => one.isGeneralPopulation)).toEqual([false, false, true, true]);
  const observed = scaleOf({ lastObservedYear: 2017 });
  const years = [
    improve(whole),
    improve(whole, observed),
    improve(whole, observed, 2020),
    period(improve(national), 2015),
  ];
  expect(years.map(({ table }) => table.knownUntil)).toEqual([undefined, 2017, 2020, 2015]);
});

test("a regression's error follows the rates that it bears on, or is said to be lost", () => {
  const fitted = (fit) =>
    source(fit, { estimationError: { fit, firstAge: 60, loadings: [[0.02, 0.04]] } });
  const at = ({ table: { estimationError: error } }: ReturnType<typeof blend>, age) =>
    error?.loadings[0][age - error.firstAge];
  expect(improve(multiply(fitted('A'), 0.9)).table.estimationError).toEqual(
    fitted('A').table['estimationError'],
  );
  expect([59, 60, 90].map((age) => at(splice(whole, fitted('A'), 60), age))).toEqual([
    0, 0.02, 0.04,
  ]);
  // The loading is the slope of the blend's ln q when the source's moves by its own.
  const moved = blend(source('A', { level: Math.exp(0.04e-6) }), employee, 0.3);
  const mixed = blend(fitted('A'), employee, 0.3);
  for (const age of [70, 90])
    expect(at(mixed, age)).toBeCloseTo(1e6 * Math.log(q(moved, age) / q(mixed, age)), 6);
  const two = splice(fitted('A'), fitted('B'));
  expect([two.table.estimationError?.fit, two.warnings]).toEqual([
    'B',
    warning(/error of table A is lost/),
  ]);
  const shifts = { by: 'AGE' as const, bands: [{ from: 30, to: 150, shift: -2 }] };
  const shifted = composeTable('new', { kind: 'SHIFT', table: fitted('A'), shifts });
  expect([shifted.table.estimationError, shifted.warnings]).toEqual([
    undefined,
    warning(/is lost/),
  ]);
});

describe('convergence', () => {
  const convergence = {
    ...DEFAULT_CONVERGENCE,
    longTermRates: [
      { age: 60, value: 0.015 },
      { age: 110, value: 0 },
    ],
  };

  test("keeps a model's fitted past, starts on its trend, and ends on the long-term rates", () => {
    const table = projectedTable(MODEL);
    const scale = convergeFromProjection(
      'own',
      { table, warnings: [] },
      { ...convergence, agePeriod: 100, cohortWeight: 0 },
    );
    const { to: last } = MODEL.years;
    const fitted = (year) => 1 - Math.exp(-centralForces(MODEL, year)[70 - MODEL.ages.from]);
    expect(scale.lastObservedYear).toBe(last);
    expect(improvementRate(scale, 70, last)).toBeCloseTo(1 - fitted(last) / fitted(last - 1), 12);
    expect(improvementRate(scale, 70, last + 1)).toBeCloseTo(
      1 - fitted(last + 1) / fitted(last),
      5,
    );
    expect(improvementRate(scale, 70, last + 100)).toBeCloseTo(0.012, 12);
  });

  test('turns another convention into yearly falls, and refuses what it cannot start from', () => {
    const scale = convergeFromScale(
      'own',
      scaleOf({ convention: 'EXPONENTIAL' }),
      convergence,
      2020,
    );
    expect(improvementRate(scale, 70, 2020)).toBeCloseTo(1 - Math.exp(-0.001), 15);
    expect(improve(whole, scale).warnings).toEqual([]);
    expect(convergeFromScale('later', scale, convergence, 2025).warnings).toEqual(
      warning(/after 2020 are assumed/),
    );
    expect(() => convergeFromScale('own', scaleOf(), convergence)).toThrow(
      /lastObservedYear is needed/,
    );
    const percent = { ...convergence, longTermRates: [{ age: 60, value: 1.5 }] };
    expect(() => convergeFromScale('own', scale, percent)).toThrow(/write 0.015/);
  });
});
