import { annuityValue, deathBenefitValue } from '../annuity/contract';
import { annuityFlows, bestEstimateOf, type Flows } from '../annuity/flows';
import { type MortalityStress, underStress } from '../annuity/mortality-stress';
import { contractOf, type Projection, restrictTo } from '../annuity/projection';
import { fraction } from '../common/rules';
import { sum } from '../numerics/arrays';
import { select } from '../numerics/groups';
import { type Cover, FULL_SWAP } from '../products/swap/cover';
import { strike } from '../products/swap/strike';
import type { StruckCover } from '../products/swap/struck-cover';
import { underlyingOf } from '../products/swap/underlying';
import { byDeathBenefit } from './death-benefits';

export const SHOCK = fraction('0 or more, and below 1', (x) => x >= 0 && x < 1);

/** The policies of members whose best estimate rises. It always does with no death benefit. */
function exposedPolicies(before: Projection, after: Projection): Uint32Array {
  const { assignment, grid } = before;
  const { annualAmount, deathBenefit } = assignment.portfolio.columns;
  const { plain, alike, members } = byDeathBenefit(assignment);
  if (plain.length === assignment.policies.length) return assignment.policies;
  /** The rise of any policy on the lives and terms of `like`. */
  function riseLike(like: number): (policy: number) => number {
    const [unshocked, shocked] = [before, after].map((on) => contractOf(on, like));
    const onAnnuity = annuityValue(shocked, grid) - annuityValue(unshocked, grid);
    const onBenefit = deathBenefitValue(shocked, grid) - deathBenefitValue(unshocked, grid);
    return (policy) => annualAmount[policy] * onAnnuity + deathBenefit[policy] * onBenefit;
  }
  const isSpared = new Uint8Array(assignment.portfolio.size);
  for (const policies of alike) {
    const riseOf = riseLike(policies[0]);
    for (const policy of policies) isSpared[policy] = Number(riseOf(policy) <= 0);
  }
  for (const policies of members) {
    const rise = sum(Array.from(policies, (policy) => riseLike(policy)(policy)));
    for (const policy of policies) isSpared[policy] = Number(rise <= 0);
  }
  return select(assignment.policies, (policy) => !isSpared[policy]);
}

/** Some annuities, on the table of a hedge's strikes and under the stress that comes before a shock. */
export class Annuities {
  readonly before: Projection;
  readonly flows: Flows;

  constructor(
    readonly struck: Projection,
    private readonly stress: MortalityStress,
  ) {
    this.before = underStress(struck, stress);
    this.flows = annuityFlows(this.before);
  }

  after(shock: number): Projection {
    return underStress(this.struck, this.stress, shock);
  }

  /** Those on which `cover` pays. */
  underlying(cover: Cover = FULL_SWAP): Annuities {
    const underlying = underlyingOf(this.struck, cover.underlying);
    return underlying === this.struck ? this : new Annuities(underlying, this.stress);
  }

  strike(cover: Cover): StruckCover {
    const { struck, before, flows } = this;
    return strike(struck, before === struck ? flows : annuityFlows(struck), cover).struck;
  }

  /** The shock on some policies; by default, on those whose best estimate it raises. */
  shocked(shock: number, policies?: Uint32Array): ShockImpact {
    const whole = this.after(shock);
    const exposed = policies ?? exposedPolicies(this.before, whole);
    const [before, after] = [this.before, whole].map((on) => restrictTo(on, exposed));
    const isAll = exposed.length === this.before.assignment.policies.length;
    const flowsBefore = isAll ? this.flows : annuityFlows(before);
    const flowsAfter = annuityFlows(after);
    return {
      exposed,
      rise: bestEstimateOf(after, flowsAfter) - bestEstimateOf(before, flowsBefore),
      paid: this.flows.presentValue.map(
        (paid, year) => paid - flowsBefore.presentValue[year] + flowsAfter.presentValue[year],
      ),
    };
  }
}

export interface ShockImpact {
  readonly exposed: Uint32Array;
  /** Of the best estimate, death benefits included. */
  readonly rise: number;
  /** By year: the present value of all the annuities, shocked or not. */
  readonly paid: Float64Array;
}

/**
 * What a hedge's underlying pays in the liabilities' own scenario, where only the exposed policies
 * are shocked. An index is shocked whole.
 */
export function paidUnder(
  impact: ShockImpact,
  shock: number,
  liabilities: Annuities,
  underlying: Annuities,
  cover: Cover,
): Float64Array {
  if (underlying === liabilities) return impact.paid;
  return underlying.shocked(shock, cover.underlying.kind === 'INDEX' ? undefined : impact.exposed)
    .paid;
}
