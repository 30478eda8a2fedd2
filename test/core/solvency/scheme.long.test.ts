import fc from 'fast-check';
import { longevityScr, portfolioOf } from '../../../src';
import { swapLegs } from '../../../src/core/products/swap/legs';
import { coverOf } from '../../../src/core/products/swap/swap';
import { shockRunOff } from '../../../src/core/solvency/risk-margin';
import { errorOf, expectNear, expectRelative, total } from '../../support/expect';
import { anyScheme, FULL_SCHEME_BASIS as BASIS, mixedScheme } from '../../support/schemes';
import { slowAge, slowValuation } from '../../support/slow';
import { slowScheme } from '../../support/slow-scheme';
import { slowLateShock } from './slow-capital';

test("a scheme's SCR, today and later, is that of a slow valuation that shocks or spares each member whole", () => {
  fc.assert(
    fc.property(anyScheme, fc.nat(25), (policies, t) => {
      const [portfolio, slow] = [portfolioOf(policies), slowScheme(policies, BASIS)];
      const { gross } = shockRunOff(portfolio, BASIS, coverOf({}), 0.2, {});
      expectNear(gross[t] ?? 0, slowLateShock(slow, BASIS, t).gross, 0.005);
      expectNear(longevityScr(portfolio, BASIS).gross, slowLateShock(slow, BASIS, 0).gross, 0.005);
    }),
    { numRuns: 15 },
  );
});

describe('covers of a scheme', () => {
  const policies = mixedScheme(12);
  const portfolio = portfolioOf(policies);
  const slow = slowScheme(policies, BASIS);
  const legsOf = (swap) => swapLegs(portfolio, BASIS, coverOf(swap));
  const valueOn = (basis) => slowValuation(slowScheme(policies, basis), basis).bestEstimate;

  test("a corridor's bounds abate every class and the spouses", () => {
    const { attachmentLeg } = legsOf({ corridor: { attachment: 0.1 } });
    expectRelative(attachmentLeg.presentValue, slowValuation(slow, BASIS, 0.9).bestEstimate, 1e-7);
  });

  test('an excess after an age keeps the increases of the years before', () => {
    const isCovered = (policy, { time, observed }) => {
      const wait = 68 - slowAge(policy.birthDate, BASIS.valuationDate);
      const cut = Math.max(wait, policy.defermentYears + policy.guaranteeYears);
      return observed === time && (policy.timing === 'ARREARS' ? time > cut : time >= cut);
    };
    const { before, after } = slowLateShock(slow, BASIS, 0, { isCovered });
    const hedge = { excessOfDuration: { afterAge: 68 } };
    expectRelative(legsOf(hedge).floatingLeg.presentValue, total(before), 1e-7);
    const { hedgeGain } = longevityScr(portfolio, BASIS, { hedge });
    expectRelative(hedgeGain, total(after) - total(before), 1e-6);
  });

  test('a fixed leg reads one table for all, or its own for classes and spouses', () => {
    const mortality = { ...BASIS.mortality, abatement: 0.15 };
    const [low] = BASIS.classes;
    const classes = BASIS.classes.map((own) => ({ ...own, mortality, spouseMortality: undefined }));
    const onOne = { ...BASIS, mortality, classes, spouseMortality: undefined };
    const fixedOf = (own) => legsOf({ fixedLegMortality: mortality, ...own }).fixedLeg.presentValue;
    expectRelative(fixedOf({}), valueOn(onOne), 1e-7);
    const { spouseMortality } = BASIS;
    expectRelative(
      fixedOf({ fixedLegClasses: [low], fixedLegSpouseMortality: spouseMortality }),
      valueOn({ ...onOne, spouseMortality, classes: classes.with(0, low) }),
      1e-7,
    );
    const unknown = { fixedLegClasses: [{ ...low, name: 'mid' }] };
    expect(errorOf(() => fixedOf(unknown)).message).toMatch(/"mid", which basis.classes lacks/);
  });
});

test('members with many birthdays in one month, valued together, have the run-off of a slow valuation', () => {
  const policies = [3, 5, 11, 12, 20, 29].flatMap((day) =>
    ['1945', '1963'].map((year) => ({
      sex: 'MALE',
      birthDate: `${year}-03-${String(day).padStart(2, '0')}`,
      annualAmount: 1000 * day,
      frequency: 4,
      retirementAge: 65,
      increase: 'LPI5',
      reversion: 0.5,
      assumeSpouse: true,
    })),
  );
  const { gross } = shockRunOff(portfolioOf(policies), BASIS, coverOf({}), 0.2, {});
  const slow = slowScheme(policies, BASIS);
  for (const t of [0, 7, 30]) expectRelative(gross[t], slowLateShock(slow, BASIS, t).gross, 1e-7);
});
