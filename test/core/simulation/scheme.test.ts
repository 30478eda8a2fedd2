import { portfolioOf, quoteSwap } from '../../../src';
import { project } from '../../../src/core/annuity/projection';
import { individualMoments } from '../../../src/core/simulation/moments';
import { expectNear, expectRelative, total } from '../../support/expect';
import { MODEL } from '../../support/fixtures';
import { FULL_SCHEME_BASIS as BASIS, mixedScheme } from '../../support/schemes';
import { lAt, shareOf, slowLives, slowPayments, slowSurvivors } from '../../support/slow';
import { slowScheme } from '../../support/slow-scheme';

test.each([
  ['drawn one by one', mixedScheme(25)],
  ['pooled', mixedScheme(25, { count: 50 })],
])(
  'splitting pensions into tranches changes neither value nor deviation, for members %s',
  (_name, policies) => {
    const split = policies.flatMap((policy) =>
      [0.5, 0.3, 0.2].map((share) => ({ ...policy, annualAmount: share * policy.annualAmount })),
    );
    const [whole, parts] = [policies, split].map((own) =>
      quoteSwap(portfolioOf(own), BASIS, { simulation: { model: MODEL, scenarios: 500 } }),
    );
    expectRelative(parts.fixedLeg.presentValue, whole.fixedLeg.presentValue, 1e-12);
    expectRelative(parts.standardDeviation, whole.standardDeviation, 1e-8);
  },
);

test('a member dies once: three tranches have the risk of one pension, not of three lives', () => {
  const pension = { sex: 'MALE', birthDate: '1950-02-03', annualAmount: 3000, count: 2000 };
  const tranche = { ...pension, annualAmount: 1000 };
  const [one, member, strangers] = [
    [pension],
    Array(3).fill({ ...tranche, lifeId: 'M' }),
    Array(3).fill(tranche),
  ].map((policies) =>
    total(individualMoments(project(portfolioOf(policies), BASIS), Infinity).covariance.flat()),
  );
  expectRelative(member, one, 1e-12);
  expectRelative(strangers, one / 3, 1e-12);
});

/** The covariance of two years' payments, from the chances of the lives' states at each two payments. */
function slowCovariance(benefits, s, t) {
  const [pX, pY] = slowLives(benefits[0], BASIS).map(({ rates, fraction }, life) => {
    const l = slowSurvivors(rates);
    const exists = life === 0 ? 1 : (benefits[0].married ?? 1);
    return (u) => (exists * lAt(l, fraction + u)) / lAt(l, fraction);
  });
  /** [chance, alive at u, alive at v] */
  const states = (p, u, v) => {
    const [early, late] = p ? [p(Math.min(u, v)), p(Math.max(u, v))] : [0, 0];
    return [
      [late, 1, 1],
      [early - late, Number(u < v), Number(v < u)],
      [1 - early, 0, 0],
    ];
  };
  const [inS, inT] = [s, t].map((year) =>
    benefits.flatMap((own) =>
      own.payments.flatMap((due) => (due.year === year ? { ...due, own } : [])),
    ),
  );
  let covariance = 0;
  for (const a of inS) {
    for (const b of inT) {
      let product = 0;
      for (const [ofX, xa, xb] of states(pX, a.observed, b.observed)) {
        for (const [ofY, ya, yb] of states(pY, a.observed, b.observed)) {
          product += ofX * ofY * shareOf(a.own, xa, ya) * shareOf(b.own, xb, yb);
        }
      }
      const [meanA, meanB] = [a, b].map(({ own, observed }) =>
        shareOf(own, pX(observed), pY?.(observed)),
      );
      covariance += a.value * b.value * (product - meanA * meanB);
    }
  }
  return covariance;
}

test("a pool's covariances are those of its members' states, whatever their mix of benefits", () => {
  // Twins share a model point, and split their pensions differently.
  const members = mixedScheme(14, { seed: 5 });
  const twins = members.map((policy, i) => ({
    ...policy,
    lifeId: `twin of ${policy.lifeId}`,
    annualAmount: policy.annualAmount * (1 + (i % 3)),
    increase: i % 2 ? policy.increase : 'RPI',
  }));
  const policies = [...members, ...twins];
  const { covariance } = individualMoments(project(portfolioOf(policies), BASIS), Infinity);
  const slow = slowScheme(policies, BASIS).map((own) => ({
    ...own,
    payments: slowPayments(own, BASIS),
  }));
  const byMember = [...new Set(slow.map(({ lifeId }) => lifeId))].map((id) =>
    slow.filter(({ lifeId }) => lifeId === id),
  );
  for (const [s, t] of [
    [0, 0],
    [2, 5],
    [6, 6],
    [7, 9],
    [4, 25],
  ]) {
    const expected = total(byMember.map((benefits) => slowCovariance(benefits, s, t)));
    expectNear(covariance[s][t], expected, 1e-6 * Math.abs(expected));
  }
});
