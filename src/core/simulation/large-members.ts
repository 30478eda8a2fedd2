import { cohortGroups } from '../annuity/cohort-assignment';
import { NO_COHORT } from '../annuity/cohorts';
import { endOfMemberIn } from '../annuity/members';
import { type Projection, recallOnTable } from '../annuity/projection';
import { orZero, tabulate } from '../numerics/arrays';
import { select } from '../numerics/groups';

/** The most members drawn one by one. A portfolio with no more than this is drawn whole. */
const MAX_DRAWN = 1000;
/** A member is large if it holds more than this share of some year's squared payments. */
const LARGE_SHARE = 1 / 200;

/** By year: the rough chance that a group's policy still has a life to pay. */
function presenceOf({ assignment, survivors, grid }: Projection, group: Uint32Array): Float64Array {
  const lX = survivors[assignment.first.cohort[group[0]]];
  const second = assignment.second.cohort[group[0]];
  const lY = second === NO_COHORT ? lX : survivors[second];
  return tabulate(grid.years, (year) => Math.max(orZero(lX, year), orZero(lY, year)));
}

/** The policies' shares of each year's squared payments, for those that have a large one. */
function candidates(
  projection: Projection,
  contracts: number,
): { policy: number; share: number }[] {
  const { assignment, grid } = projection;
  const { annualAmount, count, defermentYears, termYears } = assignment.portfolio.columns;
  const start = (i: number): number => Math.min(Math.floor(defermentYears[i]), grid.years);
  const end = (i: number): number =>
    Math.min(Math.ceil(defermentYears[i] + termYears[i]), grid.years);
  const groups = [...cohortGroups(assignment)].map((group) => ({
    group,
    presence: presenceOf(projection, group),
  }));

  const squares = new Float64Array(grid.years);
  let meanSquare = 0;
  for (const { group, presence } of groups) {
    const changes = new Float64Array(grid.years + 1);
    for (const policy of group) {
      const square = count[policy] * annualAmount[policy] * annualAmount[policy];
      changes[start(policy)] += square;
      changes[end(policy)] -= square;
      meanSquare += square / contracts;
    }
    for (let year = 0, inPayment = 0; year < grid.years; year++) {
      inPayment += changes[year];
      squares[year] += inPayment * presence[year];
    }
  }

  return groups.flatMap(({ group, presence }) => {
    // One average member is added, so that nobody stands out in a year all but sure to pay nothing.
    const weights = presence.map((chance, year) => chance / (squares[year] + meanSquare));
    const peak = Math.max(...weights);
    const squareOf = (policy: number): number => annualAmount[policy] * annualAmount[policy];
    return Array.from(
      select(group, (policy) => peak * squareOf(policy) > LARGE_SHARE),
      (policy) => ({
        policy,
        share: squareOf(policy) * Math.max(0, ...weights.subarray(start(policy), end(policy))),
      }),
    ).filter(({ share }) => share > LARGE_SHARE);
  });
}

/** The projection with one policy for each member: its first, made to pay as long and as much as all. */
function onePolicyEach(projection: Projection): Projection {
  const { assignment } = projection;
  const { portfolio, policies: all } = assignment;
  const given = portfolio.columns;
  if (!given.member) return projection;
  const [annualAmount, defermentYears, termYears] = [0, 1, 2].map(
    () => new Float64Array(portfolio.size),
  );
  const leads = new Uint32Array(all.length);
  let size = 0;
  for (let start = 0, end; start < all.length; start = end) {
    end = endOfMemberIn(portfolio, all, start);
    const lead = (leads[size++] = all[start]);
    let [from, to] = [Infinity, 0];
    for (let i = start; i < end; i++) {
      const policy = all[i];
      if (given.annualAmount[policy] === 0) continue;
      // A pension after a death in deferment is paid in place of the member's, not beside it.
      if (policy < assignment.source.size) annualAmount[lead] += given.annualAmount[policy];
      from = Math.min(from, given.defermentYears[policy]);
      to = Math.max(to, given.defermentYears[policy] + given.termYears[policy]);
    }
    if (to === 0) continue;
    // An excess of duration may leave that pension alone.
    annualAmount[lead] ||= given.annualAmount[all[end - 1]];
    defermentYears[lead] = from;
    termYears[lead] = to - from;
  }
  const columns = { ...given, annualAmount, defermentYears, termYears };
  const policies = leads.subarray(0, size);
  return {
    ...projection,
    assignment: { ...assignment, portfolio: { ...portfolio, columns }, policies },
  };
}

function chooseLarge(projection: Projection): number[] {
  const { policies, portfolio } = projection.assignment;
  const { annualAmount, count } = portfolio.columns;
  const paying = select(policies, (policy) => annualAmount[policy] > 0);
  const contracts = paying.reduce((total, policy) => total + count[policy], 0);
  if (contracts <= MAX_DRAWN) return [...paying];

  const large: number[] = [];
  let room = MAX_DRAWN;
  for (const { policy } of candidates(projection, contracts).sort((a, b) => b.share - a.share)) {
    if (count[policy] > room) continue;
    large.push(policy);
    room -= count[policy];
  }
  return large;
}

function policiesOfLarge(projection: Projection): number[][] {
  const { portfolio, policies } = projection.assignment;
  const leads = chooseLarge(onePolicyEach(projection));
  if (!portfolio.columns.member || leads.length === 0) return leads.map((lead) => [lead]);
  const byLead = new Map(leads.map((lead) => [lead, [lead]]));
  for (let start = 0, end; start < policies.length; start = end) {
    end = endOfMemberIn(portfolio, policies, start);
    if (byLead.has(policies[start]))
      byLead.set(policies[start], [...policies.subarray(start, end)]);
  }
  return [...byLead.values()];
}

/**
 * The policies of each member for whom a normal law would not do: those who stand out in some
 * year, whether by their amount or by being among the last alive.
 */
export function largeMembers(projection: Projection): readonly (readonly number[])[] {
  return recallOnTable(projection, 'large members', policiesOfLarge);
}
