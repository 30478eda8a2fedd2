import { NO_COHORT } from '../annuity/cohorts';
import { type Contract, contractHorizon } from '../annuity/contract';
import { contractOf, type Projection } from '../annuity/projection';
import {
  paymentSlot,
  paymentTime,
  type PaymentWindow,
  paymentWindow,
  paymentYear,
} from '../annuity/schedule';
import { type BenefitTerms, type ShareWeights, shareWeights } from '../annuity/terms';
import { sum } from '../numerics/arrays';
import { type SurvivalCurve, survivorsAt } from '../survival/life';

export interface DrawnLife {
  readonly cohort: number;
  readonly fraction: number;
}

/**
 * One commuted year of a member. Its expected present value is onFirst lX + onSecond lY +
 * onBoth lX lY, with each l read at a time since the life's last birthday, and taken relative to
 * its value at the commutation. That is exact on the central scenario.
 */
export interface CommutedYear {
  readonly year: number;
  readonly firstTime: number;
  readonly secondTime: number;
  readonly onFirst: number;
  readonly onSecond: number;
  readonly onBoth: number;
}

export interface DrawnBenefit {
  readonly terms: BenefitTerms;
  /** The amount of one payment. */
  readonly amount: number;
  /** The payments that are known by the commutation, or all of them if there is none. */
  readonly window: PaymentWindow;
}

/** A member whose lives die one by one, once for all benefits. */
export interface DrawnMember {
  readonly count: number;
  readonly first: DrawnLife;
  readonly second?: DrawnLife;
  /** The chance that the second life exists. */
  readonly married: number;
  readonly benefits: readonly DrawnBenefit[];
  readonly commuted: readonly CommutedYear[];
}

interface Payment {
  readonly value: number;
  /** When it becomes known. */
  readonly time: number;
  readonly shares: ShareWeights;
}

/** A life's survivors at each payment, relative to those at one typical time. */
function relativeSurvivors(life: SurvivalCurve, payments: readonly Payment[]): [number, number[]] {
  const alive = payments.map(({ time }) => survivorsAt(life.survivors, life.fraction + time));
  if (sum(alive) === 0) return [0, alive];
  const typical = life.fraction + sum(payments.map(({ time }, i) => time * alive[i])) / sum(alive);
  return [typical, alive.map((l) => l / survivorsAt(life.survivors, typical))];
}

function commuteYear(contract: Contract, year: number, payments: readonly Payment[]): CommutedYear {
  const [firstTime, x] = relativeSurvivors(contract.first, payments);
  const [secondTime, y] = relativeSurvivors(contract.second ?? contract.first, payments);
  const total = (share: keyof ShareWeights, weight: (i: number) => number): number =>
    sum(payments.map(({ value, shares }, i) => shares[share] * value * weight(i)));
  return {
    year,
    firstTime,
    secondTime,
    onFirst: total('first', (i) => x[i]),
    onSecond: total('second', (i) => y[i]),
    onBoth: total('joint', (i) => x[i] * y[i]),
  };
}

/** The member's contracts, with their annual amounts. Those on the same terms make one. */
function contractsOf(projection: Projection, policies: readonly number[]) {
  const { annualAmount } = projection.assignment.portfolio.columns;
  const byTerms = new Map<string, { contract: Contract; amount: number }>();
  for (const policy of policies) {
    if (annualAmount[policy] === 0) continue;
    const contract = contractOf(projection, policy);
    const key = Object.values(contract.terms).join();
    byTerms.set(key, { contract, amount: annualAmount[policy] + (byTerms.get(key)?.amount ?? 0) });
  }
  return [...byTerms.values()];
}

/** Some of the member's policies must pay. A marriage is known by the commutation. */
export function planDrawnMember(
  projection: Projection,
  policies: readonly number[],
  settledAt: number,
): DrawnMember {
  const { assignment, grid } = projection;
  const contracts = contractsOf(projection, policies);
  const unknown = new Map<number, Payment[]>();
  const benefits = contracts.map(({ contract, amount: annualAmount }): DrawnBenefit => {
    const { terms, second } = contract;
    const amount = annualAmount / terms.frequency;
    const shares = shareWeights({ ...terms, married: 1 }, second !== undefined);
    const { start, contingent, end } = paymentWindow(terms, contractHorizon(contract));
    // A guarantee that has begun by the commutation is known in full, even if it is paid later.
    const known =
      terms.defermentYears <= settledAt
        ? Math.min(Math.max(settledAt * terms.frequency, contingent), end)
        : start;
    for (let payment = known; payment < end; payment++) {
      const year = paymentYear(terms, payment);
      const payments = unknown.get(year) ?? [];
      payments.push({
        value: amount * grid.unitValue[terms.growthPath][paymentSlot(terms, payment)],
        time: payment < contingent ? terms.defermentYears : paymentTime(terms, payment),
        shares,
      });
      unknown.set(year, payments);
    }
    return {
      terms,
      amount,
      window: { start, contingent: Math.min(contingent, known), end: known },
    };
  });

  const [policy] = policies;
  const [{ contract }] = contracts;
  const [first, second] = [assignment.first, assignment.second].map(({ cohort, fraction }) => ({
    cohort: cohort[policy],
    fraction: fraction[policy],
  }));
  return {
    count: assignment.portfolio.columns.count[policy],
    first,
    second: second.cohort === NO_COHORT ? undefined : second,
    married: contract.terms.married,
    benefits,
    commuted: [...unknown].map(([year, payments]) => commuteYear(contract, year, payments)),
  };
}
