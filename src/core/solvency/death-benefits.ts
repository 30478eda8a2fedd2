import type { CohortAssignment } from '../annuity/cohort-assignment';
import { membersIn } from '../annuity/members';
import { select } from '../numerics/groups';
import { alikePolicies } from './life-status-annuities';

/** A shock spares a member whose death benefits fall by more than the annuities rise. */
export interface ByDeathBenefit {
  /** The policies of members who have none. */
  readonly plain: Uint32Array;
  /** Those of members who have one and one policy, in sets that differ only by their amounts. */
  readonly alike: Iterable<readonly number[]>;
  /** The other members' policies, by member. */
  readonly members: readonly Uint32Array[];
}

export function byDeathBenefit(assignment: CohortAssignment): ByDeathBenefit {
  const { portfolio, policies } = assignment;
  const { deathBenefit, member } = portfolio.columns;
  const insured = select(policies, (policy) => deathBenefit[policy] !== 0);
  if (insured.length === 0) return { plain: policies, alike: [], members: [] };
  const isInsured = (policy: number): boolean => deathBenefit[policy] !== 0;
  const members = member
    ? [...membersIn(portfolio, policies)].filter((own) => own.length > 1 && own.some(isInsured))
    : [];
  const isOfSeveral = new Uint8Array(portfolio.size);
  for (const own of members) for (const policy of own) isOfSeveral[policy] = 1;
  const alone = select(insured, (policy) => !isOfSeveral[policy]);
  return {
    plain: select(policies, (policy) => !isOfSeveral[policy] && !isInsured(policy)),
    alike: alikePolicies({ ...assignment, policies: alone }),
    members,
  };
}
