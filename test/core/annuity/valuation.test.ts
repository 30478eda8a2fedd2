import fc from 'fast-check';
import { builtInTable, longevityScr } from '../../../src';
import { valueGroups, valuePolicies } from '../../../src/core/annuity/breakdown';
import { portfolioOf } from '../../../src/core/annuity/policy';
import { profileOf } from '../../../src/core/annuity/profile';
import { samplePolicies } from '../../../src/core/annuity/sample';
import { statutoryReserve, valuePortfolio } from '../../../src/core/annuity/valuation';
import { swapLegs } from '../../../src/core/products/swap/legs';
import { coverOf } from '../../../src/core/products/swap/swap';
import { mortalityTable } from '../../../src/core/survival/table-rows';
import { errorOf, expectNear, expectRelative, total } from '../../support/expect';
import { anyPolicies, BASIS, hundredths } from '../../support/fixtures';
import { mixedBook } from '../../support/life-by-life';
import { slowValuation } from '../../support/slow';

test('the collapsed valuation equals a payment-by-payment one, year by year', () => {
  fc.assert(
    fc.property(anyPolicies, (policies) => {
      const slow = slowValuation(policies, BASIS);
      const { bestEstimate, duration, cashFlows } = valuePortfolio(portfolioOf(policies), BASIS);
      expectRelative(bestEstimate, slow.bestEstimate, 1e-11);
      expectRelative((duration ?? 0) * bestEstimate, slow.timeWeighted, 1e-10);
      cashFlows.forEach(({ year, amount }) => expectNear(amount, slow.amounts[year - 1], 1e-7));
      expect(Math.max(...slow.amounts.slice(cashFlows.length))).toBeLessThan(0.005);
    }),
    { numRuns: 200 },
  );
});

test('splitting a policy in two changes no expected value', () => {
  const hedge = { termYears: 12, corridor: { attachment: 0.05, detachment: 0.15 } };
  const figures = (policies) => {
    const portfolio = portfolioOf(policies);
    const { bestEstimate, gross, net } = longevityScr(portfolio, BASIS, { hedge });
    return [
      bestEstimate,
      gross,
      net,
      swapLegs(portfolio, BASIS, coverOf(hedge)).fixedLeg.presentValue,
    ];
  };
  fc.assert(
    fc.property(anyPolicies, hundredths(1, 99), ([first, ...others], cut) => {
      const part = (share) => ({
        ...first,
        annualAmount: first.annualAmount * share,
        deathBenefit: (first.deathBenefit ?? 0) * share,
      });
      const whole = figures([first, ...others]);
      figures([part(cut), ...others, part(1 - cut)]).forEach((x, i) =>
        expectNear(x, whole[i], 1e-6),
      );
    }),
  );
});

describe('on a mixed book', () => {
  const policies = mixedBook(300).map((policy, i) => ({
    ...policy,
    id: `é${i}`,
    segment: [undefined, 'B', 'A'][i % 3],
    technicalRate: [0.025, 0, undefined][i % 3],
    deathBenefit: i % 10 === 0 ? 20_000 : 0,
  }));
  const portfolio = portfolioOf(policies);
  const inSegment = (segment) => policies.filter((policy) => policy.segment === segment);

  test('each segment is worth its own policies', () => {
    const segments = valueGroups(portfolio, BASIS, 'SEGMENT');
    expect(segments.map(({ name }) => name)).toEqual([null, 'B', 'A']);
    for (const { name: segment, policyCount, bestEstimate } of segments) {
      expect(policyCount).toBe(100);
      expectRelative(
        bestEstimate,
        slowValuation(inSegment(segment ?? undefined), BASIS).bestEstimate,
        1e-11,
      );
    }
  });

  test('policies come a page at a time, and add up to the total', () => {
    const pages = [0, 200, 400].flatMap((offset) => valuePolicies(portfolio, BASIS, offset, 200));
    expect(pages.map(({ id }) => id)).toEqual(policies.map(({ id }) => id));
    expectRelative(
      pages[10].bestEstimate,
      slowValuation([policies[10]], BASIS).bestEstimate,
      1e-11,
    );
    expectRelative(
      total(pages.map((page) => page.bestEstimate)),
      valuePortfolio(portfolio, BASIS).bestEstimate,
      1e-12,
    );
  });

  test('the statutory reserve discounts each policy at its own rate, on the reserving table', () => {
    const mortality = { table: builtInTable('BE-XR') };
    const atOwnRate = (policy) =>
      slowValuation([policy], {
        ...BASIS,
        mortality,
        curve: { spotRates: [policy.technicalRate ?? 0.01] },
      }).bestEstimate;
    const reserve = statutoryReserve(portfolio, BASIS, { mortality, technicalRate: 0.01 });
    expectRelative(reserve, total(policies.map(atOwnRate)), 1e-11);
    expect(() => statutoryReserve(portfolio, BASIS, {})).toThrow(
      'Policy é2 (line 3) has no technical_rate',
    );
  });

  test('on an abated table, a revaluation of 0 is the same as none', () => {
    const value = (revaluation) => valuePortfolio(portfolio, { ...BASIS, revaluation });
    expect(value([0])).toEqual(value(undefined));
  });
});

test('a life of 17 on a table that starts at 18 is an error that names the policy', () => {
  const table = mortalityTable(
    'ADULTS',
    [18, 19, 20].map((age) => ({ age, qx: 0.1 })),
  );
  const adult = { birthDate: '2006-01-01', annualAmount: 100 };
  const value = (policy) =>
    errorOf(() =>
      valuePortfolio(portfolioOf([adult, { ...adult, id: 'P17', ...policy }]), {
        ...BASIS,
        mortality: { table },
      }),
    );
  expect(value({ birthDate: '2008-01-01' }).message).toMatch(
    /^Policy P17 \(line 2\): aged 17, but table ADULTS covers ages 18 to 21/,
  );
  expect(value({ secondBirthDate: '2008-01-01' }).message).toMatch(
    /^Policy P17 \(line 2\), second life: aged 17/,
  );
});

test('the library refuses a bad policy, and names it', () => {
  const policy = { birthDate: '1950-01-01', annualAmount: 100 };
  expect(() => portfolioOf([policy, { ...policy, annualAmount: NaN }])).toThrow(
    'policies[1]: annualAmount is NaN',
  );
  expect(() => portfolioOf([{ ...policy, sex: 'F' }])).toThrow('sex is F, but must be one of');
  expect(() => portfolioOf([{ ...policy, reversion: 0.6 }])).toThrow('no second life');
});

test('a profile counts each contract of a model point', () => {
  const portfolio = portfolioOf([
    { sex: 'FEMALE', birthDate: '1955-12-31', annualAmount: 100, count: 9 },
    { sex: 'MALE', birthDate: '1935-12-31', annualAmount: 700, secondBirthDate: '1940-01-01' },
    { sex: 'FEMALE', birthDate: '1951-12-31', annualAmount: 200, count: 2 },
  ]);
  expect(profileOf(portfolio, '2025-12-31')).toMatchObject({
    youngestAge: 70,
    oldestAge: 90,
    meanAge: (9 * 70 + 90 + 2 * 74) / 12,
    amountWeightedAge: (900 * 70 + 700 * 90 + 400 * 74) / 2000,
    twoLivesShare: 1 / 12,
    medianAmount: 100,
    largestAmount: 700,
    largestContracts: [
      { contracts: 1, share: 0.35 },
      { contracts: 10, share: 0.9 },
    ],
    sexes: [
      { sex: 'MALE', contractCount: 1, annualAmount: '700' },
      { sex: 'FEMALE', contractCount: 11, annualAmount: '1300' },
    ],
    ageBands: [
      { from: 70, to: 74, policyCount: 2 },
      { from: 90, to: 94, policyCount: 1 },
    ],
  });
});

test('the sample is an old, mostly female book with skewed amounts', () => {
  const portfolio = portfolioOf([...samplePolicies()]);
  const profile = profileOf(portfolio, '2025-12-31');
  expect(portfolio.size).toBe(13_823);
  expect(portfolio.segments).toHaveLength(3);
  expectNear(profile.sexes[1].contractCount / 13_823, 0.7, 0.01);
  expectNear(profile.meanAge, 84, 0.5);
  expectNear(profile.twoLivesShare, 0.2, 0.01);
  expect(profile.meanAmount).toBeGreaterThan(1.5 * profile.medianAmount);
});
