import fc from 'fast-check';
import { type Policy, portfolioOf } from '../../../src/core/annuity/policy';
import {
  COLUMN_NAMES,
  hasAssumedSpouse,
  labelOf,
  lifeId,
  policyId,
} from '../../../src/core/annuity/portfolio';

const ROW: Policy = { sex: 'MALE', birthDate: '1960-05-01', annualAmount: 100 };
const increasesOf = (...increases: string[]): unknown[] => {
  const portfolio = portfolioOf(increases.map((increase) => ({ ...ROW, increase })));
  return increases.map((_, i) => labelOf(portfolio, 'increase', i));
};

test('a portfolio has only the optional columns that some row uses', () => {
  const plain = portfolioOf([{ ...ROW, status: 'UNKNOWN', tranche: ' ', lifeId: '' }]);
  expect(Object.keys(plain.columns)).toEqual(COLUMN_NAMES);
  expect(plain).not.toHaveProperty('labels');
  const { columns, labels } = portfolioOf([ROW, { ...ROW, retirementAge: 65, tranche: 'GMP' }]);
  expect(Object.keys(columns)).toEqual([...COLUMN_NAMES, 'tranche', 'retirementAge']);
  expect([...(columns.retirementAge ?? [])]).toEqual([NaN, 65]);
  expect(labels).toEqual({ tranche: ['', 'GMP'] });
});

test("a member's rows stand together in file order, and keep their own fields", () => {
  const owners = fc.array(fc.option(fc.nat(8), { freq: 3 }), { minLength: 1, maxLength: 40 });
  const property = fc.property(owners, (people) => {
    const policies = people.map((person, i) => ({
      ...ROW,
      id: `row ${i}`,
      lifeId: person === null ? undefined : `é${person}`,
      birthDate: `195${(person ?? i) % 3}-01-01`,
      tranche: i % 4 ? `T${i % 4}` : undefined,
    }));
    const portfolio = portfolioOf(policies);
    const { fileOrder, member } = portfolio.columns;
    const keys = policies.map((policy) => policy.lifeId ?? policy.id);
    const members = [...new Set(keys)];
    policies.forEach((policy, i) => {
      const row = fileOrder[i];
      expect([policyId(portfolio, row), lifeId(portfolio, row)]).toEqual([
        policy.id,
        policy.lifeId,
      ]);
      expect(labelOf(portfolio, 'tranche', row)).toBe(policy.tranche);
      expect(member?.[row] ?? i).toBe(members.indexOf(keys[i]));
      const previous = keys.slice(0, i).lastIndexOf(keys[i]);
      if (previous >= 0) expect(row).toBe(fileOrder[previous] + 1);
    });
  });
  fc.assert(property, { seed: 14, numRuns: 60 });
});

test.each<[Partial<Policy>, string]>([
  [{ sex: 'FEMALE' }, 'sex is FEMALE on line 3, but MALE on line 1'],
  [{ birthDate: '1960-05-02' }, 'birthDate is 1960-05-02 on line 3, but 1960-05-01 on line 1'],
  [
    { secondBirthDate: '1961-01-01' },
    'secondBirthDate is 1961-01-01 on line 3, but empty on line 1',
  ],
  [{ secondSex: 'MALE' }, 'secondSex is MALE on line 3, but UNKNOWN on line 1'],
  [{ count: 2 }, 'count is 2 on line 3, but 1 on line 1'],
  [{ mortalityClass: 'B' }, 'mortalityClass is B on line 3, but empty on line 1'],
  [{ status: 'PENSIONER' }, 'status is PENSIONER on line 3, but UNKNOWN on line 1'],
])('benefits of one member that differ in %j are refused', (change, message) => {
  const first = { ...ROW, lifeId: 'M1' };
  expect(() => portfolioOf([first, ROW, { ...first, ...change }])).toThrow(
    `${message}, and both are benefits of member M1. Make them agree`,
  );
});

const ASSUMED = { reversion: 0.5, assumeSpouse: true };

test.each<[Partial<Policy>, RegExp]>([
  [{ reversion: 0.5 }, /no second life.*assumeSpouses/],
  [{ ...ASSUMED, sex: undefined }, /sex is not known/],
  [{ ...ASSUMED, secondSex: 'FEMALE' }, /secondSex is given/],
  [{ ...ASSUMED, reversionToFirst: 0.5 }, /must be 1 with an assumed spouse/],
  [{ ...ASSUMED, status: 'DEPENDANT' }, /no spouse is assumed for a dependant/],
  [{ defermentYears: 2, retirementAge: 65 }, /retirementAge takes the place of defermentYears/],
  [{ defermentYears: 2, startDate: '2030-01-01' }, /startDate takes the place of defermentYears/],
  [{ termYears: 2, endDate: '2030-01-01' }, /endDate takes the place of termYears/],
  [{ guaranteeYears: 2, guaranteeEndDate: '2030-01-01' }, /takes the place of guaranteeYears/],
  [{ startDate: '2030-01-02', endDate: '2030-01-01' }, /before startDate 2030-01-02/],
  [{ retirementAge: 65, guaranteeEndDate: '2025-04-30' }, /reaches retirementAge 65/],
  [{ startDate: '1950-01-01' }, /before the birth/],
  [{ status: 'DEFERRED', lifeId: 'M1' }, /member M1.*nothing says when payment starts/],
  [{ increase: '300%' }, /increase is 3, but must be from -0.2 to 0.2/],
])('%j is refused', (change, message) => {
  expect(() => portfolioOf([{ ...ROW, ...change }])).toThrow(message);
});

test('a spouse is assumed only where none is named', () => {
  const named = { ...ROW, ...ASSUMED, secondBirthDate: '1962-01-01' };
  const portfolio = portfolioOf([{ ...ROW, ...ASSUMED }, named]);
  expect([0, 1].map((i) => hasAssumedSpouse(portfolio, i))).toEqual([true, false]);
});

test('a fixed increase is written one way, and a bare number stays a name', () => {
  expect(increasesOf('3 %', '0.03', '2,5%', '0.07', ' RPI ', '0', '0.0%').join()).toBe(
    '3%,3%,2.5%,7%,RPI,0%,0%',
  );
  expect(increasesOf('0', '3', '2.5')).toEqual(['0', '3', '2.5']);
});

test('a column holds at most 1,000 names', () => {
  const named = (length: number): Policy[] =>
    Array.from({ length }, (_, i) => ({ ...ROW, mortalityClass: `C${i}` }));
  expect(portfolioOf(named(1000)).labels?.mortalityClass).toHaveLength(1001);
  expect(() => portfolioOf(named(1001))).toThrow(/over 1000 different mortality classes/);
});
