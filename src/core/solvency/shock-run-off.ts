import type { CohortAssignment } from '../annuity/cohort-assignment';
import { coveredDeaths } from '../annuity/contract';
import { contractOf, policyAmount, type Projection, restrictTo } from '../annuity/projection';
import { sum, tabulate } from '../numerics/arrays';
import { lagrangeWeights } from '../numerics/lagrange';
import { survival } from '../survival/life';
import { atFraction, type BirthdayGroup, BirthdayGroups, StatusSurvivors } from './birthday-groups';
import { byDeathBenefit } from './death-benefits';
import {
  ByLifeAndTerms,
  lifeStatusAnnuitiesOf,
  type LifeStatusAnnuity,
  LifeStatusValues,
} from './life-status-annuities';

/** The same policies before and after a shock. */
export interface Shocked {
  readonly before: Projection;
  readonly after: Projection;
}

/** What a shock that starts after t years changes, for each t. All are present values. */
export interface LateShocks {
  /** The rise in the best estimate, over the policies for which it rises. */
  readonly gross: Float64Array;
  /** The rise in those policies' covered annuities, by year. */
  readonly rises: readonly Float64Array[];
}

/** Sums the rises of annuities whose lives follow S up to t, and S(t) S'(u) / S'(t) after it. */
class Rises {
  readonly byStart: Float64Array[];
  private readonly before: LifeStatusValues;
  private readonly after: LifeStatusValues;
  /** By t: S(t) / S'(t) for the annuity in hand. */
  private readonly ratios: Float64Array;
  private readonly nodeWeights: Float64Array;
  private weight = 0;
  private guaranteeUnknownUntil = 0;

  constructor(private readonly shocked: Shocked) {
    const { before, after } = shocked;
    const { years } = before.grid;
    this.byStart = Array.from({ length: years }, () => new Float64Array(years));
    this.before = new LifeStatusValues(before);
    this.after = new LifeStatusValues(after);
    this.ratios = new Float64Array(years);
    this.nodeWeights = new Float64Array(3 * years);
  }

  take(annuity: LifeStatusAnnuity): this {
    const { before, after, ratios } = this;
    before.value(annuity);
    after.value(annuity);
    for (let t = 0; t < before.years; t++) {
      ratios[t] = after.alive[t] > 0 ? before.alive[t] / after.alive[t] : 0;
    }
    this.weight = annuity.weight;
    const { guaranteeYears, defermentYears } = annuity.terms;
    this.guaranteeUnknownUntil = guaranteeYears > 0 ? Math.min(defermentYears, before.years) : 0;
    return this;
  }

  /** Adds to `gains`, by t, the annuity's whole rise. */
  addGains(gains: Float64Array): void {
    const { before, after, ratios, weight } = this;
    for (let t = before.years - 1, later = 0, laterShocked = 0; t >= 0; t--) {
      later += before.contingent[t];
      laterShocked += after.contingent[t];
      gains[t] += weight * (ratios[t] * laterShocked - later);
    }
    for (let t = 0; t < this.guaranteeUnknownUntil; t++) {
      gains[t] += weight * (ratios[t] * sum(after.guaranteed) - sum(before.guaranteed));
    }
  }

  /** Adds the annuity's rises, times the amount that is shocked at each t if that varies. */
  add(amounts?: Float64Array): void {
    const { before, after, ratios, byStart, weight } = this;
    const { years, contingent: unshocked } = before;
    const shocked = after.contingent;
    for (let t = 0; t < years; t++) {
      const amount = amounts ? weight * amounts[t] : weight;
      if (amount === 0) continue;
      const scaled = amount * ratios[t];
      const row = byStart[t];
      for (let year = t; year < years; year++) {
        row[year] += scaled * shocked[year] - amount * unshocked[year];
      }
      if (t >= this.guaranteeUnknownUntil) continue;
      for (let year = t; year < row.length; year++) {
        row[year] += scaled * after.guaranteed[year] - amount * before.guaranteed[year];
      }
    }
  }

  /** Values the group at a few fractions alone. Each other is an exact combination of those. */
  private addGroup({ like, weights }: BirthdayGroup): void {
    const fractions = [...weights.keys()];
    const [low, high] = [Math.min(...fractions), Math.max(...fractions)];
    const nodes = like.second ? [low, (low + high) / 2, high] : [low, high];
    if (fractions.length <= nodes.length) {
      for (const [fraction, weight] of weights) this.take(atFraction(like, fraction, weight)).add();
      return;
    }
    const [alive, aliveShocked] = [this.shocked.before, this.shocked.after].map(
      ({ survivors }) => new StatusSurvivors(like, survivors),
    );
    const { years } = alive;
    // For each node, with survivors today taken as 1: its weight, and by t its weight once shocked.
    const unshocked = nodes.map(() => 0);
    const scaled = this.nodeWeights.fill(0);
    const { ratios } = this;
    for (const [fraction, weight] of weights) {
      for (let t = 0; t < years; t++) {
        const left = aliveShocked.at(t, fraction);
        ratios[t] = left > 0 ? alive.at(t, fraction) / left : 0;
      }
      const perSurvivor = weight / alive.at(0, fraction);
      lagrangeWeights(nodes, fraction).forEach((part, node) => {
        unshocked[node] += part * perSurvivor;
        for (let t = 0, i = node * years; t < years; t++, i++)
          scaled[i] += part * perSurvivor * ratios[t];
      });
    }
    const { before, after, byStart } = this;
    const [paid, paidShocked] = [before.contingent, after.contingent];
    for (const [node, fraction] of nodes.entries()) {
      const annuity = atFraction(like, fraction, 1);
      before.value(annuity);
      after.value(annuity);
      const amount = unshocked[node] * alive.at(0, fraction);
      const today = aliveShocked.at(0, fraction);
      for (let t = 0; t < years; t++) {
        const row = byStart[t];
        const shocked = scaled[node * years + t] * today;
        for (let year = t; year < years; year++) {
          row[year] += shocked * paidShocked[year] - amount * paid[year];
        }
      }
    }
  }

  /** Adds policies that are shocked whenever the shock starts. */
  addPolicies(projection: Projection): void {
    const { assignment, grid } = projection;
    const groups = new BirthdayGroups(assignment.cohorts.length, grid.years);
    const byCohort = assignment.cohorts.map(() => new ByLifeAndTerms<LifeStatusAnnuity>());
    for (const policy of assignment.policies) {
      const amount = policyAmount(projection, policy);
      for (const annuity of lifeStatusAnnuitiesOf(assignment, policy, amount)) {
        if (groups.add(annuity)) continue;
        if (annuity.second) this.take(annuity).add();
        else {
          const kept = byCohort[annuity.first.cohort].find(annuity, () => annuity);
          if (kept !== annuity) kept.weight += annuity.weight;
        }
      }
    }
    for (const group of groups.all()) this.addGroup(group);
    for (const singles of byCohort) for (const annuity of singles.items()) this.take(annuity).add();
  }
}

/** By t: the change in the present value of a death benefit of 1. */
function benefitGains({ before, after }: Shocked, policy: number): Float64Array {
  const [unshocked, shocked] = [before, after].map((projection) => contractOf(projection, policy));
  const [deaths, shockedDeaths] = [unshocked, shocked].map(coveredDeaths);
  const { years, midYearDiscount } = before.grid;
  const gains = new Float64Array(years);
  for (let t = deaths.length - 1, later = 0, laterShocked = 0; t >= 0; t--) {
    later += deaths[t] * midYearDiscount[t];
    laterShocked += shockedDeaths[t] * midYearDiscount[t];
    const alive = survival(unshocked.first, t);
    gains[t] = alive > 0 ? (alive / survival(shocked.first, t)) * laterShocked - later : 0;
  }
  return gains;
}

function addAlike(
  rises: Rises,
  assignment: CohortAssignment,
  policy: number,
  amounts: Float64Array,
): void {
  for (const annuity of lifeStatusAnnuitiesOf(assignment, policy)) rises.take(annuity).add(amounts);
}

/**
 * Which policies are shocked is decided anew for each start. `covered` holds the annuities of the
 * same policies on which a hedge pays; it can be `liabilities` itself.
 */
export function lateShocks(liabilities: Shocked, covered: Shocked): LateShocks {
  const { assignment, grid } = liabilities.before;
  const { deathBenefit, count } = assignment.portfolio.columns;
  const own = new Rises(liabilities);
  const ceded = covered === liabilities ? own : new Rises(covered);

  const { plain, alike, members } = byDeathBenefit(assignment);
  own.addPolicies(restrictTo(liabilities.before, plain));
  if (ceded !== own) ceded.addPolicies(restrictTo(covered.before, plain));

  const [benefitRises, amounts] = [0, 1].map(() => new Float64Array(grid.years));
  /** By t: the rises of an annuity of 1 and of a death benefit of 1, on a policy's lives and terms. */
  function unitRises(policy: number): { onAnnuity: Float64Array; onBenefit: Float64Array } {
    const onAnnuity = new Float64Array(grid.years);
    for (const annuity of lifeStatusAnnuitiesOf(assignment, policy)) {
      own.take(annuity).addGains(onAnnuity);
    }
    return { onAnnuity, onBenefit: benefitGains(liabilities, policy) };
  }
  const amountOf = (policy: number): number => policyAmount(liabilities.before, policy);
  const benefitOf = (policy: number): number => deathBenefit[policy] * count[policy];
  function shock(policy: number, t: number, onBenefit: Float64Array): void {
    amounts[t] += amountOf(policy);
    benefitRises[t] += benefitOf(policy) * onBenefit[t];
  }
  function addShocked(policy: number): void {
    addAlike(own, assignment, policy, amounts);
    if (ceded !== own) addAlike(ceded, covered.before.assignment, policy, amounts);
    amounts.fill(0);
  }

  for (const policies of alike) {
    const { onAnnuity, onBenefit } = unitRises(policies[0]);
    for (const policy of policies) {
      const [amount, benefit] = [amountOf(policy), benefitOf(policy)];
      for (let t = 0; t < grid.years; t++) {
        if (amount * onAnnuity[t] + benefit * onBenefit[t] > 0) shock(policy, t, onBenefit);
      }
    }
    addShocked(policies[0]);
  }
  for (const policies of members) {
    const parts = Array.from(policies, (policy) => ({ policy, ...unitRises(policy) }));
    const rises = tabulate(grid.years, (t) =>
      sum(
        parts.map(
          ({ policy, onAnnuity, onBenefit }) =>
            amountOf(policy) * onAnnuity[t] + benefitOf(policy) * onBenefit[t],
        ),
      ),
    );
    for (const { policy, onBenefit } of parts) {
      rises.forEach((rise, t) => rise > 0 && shock(policy, t, onBenefit));
      addShocked(policy);
    }
  }

  return {
    // Where the shock changes nothing, rounding could leave a trace below zero.
    gross: tabulate(grid.years, (t) => Math.max(sum(own.byStart[t]) + benefitRises[t], 0)),
    rises: ceded.byStart,
  };
}
