import { badField } from '../common/errors';
import { sum } from '../numerics/arrays';
import { partition, select } from '../numerics/groups';
import type { Basis } from './basis';
import { sourceRow } from './cohort-assignment';
import { annuityValue, deathBenefitValue } from './contract';
import { rowsOfMember } from './members';
import {
  controlTotals,
  type ControlTotals,
  labelOf,
  lifeId,
  type MemberStatus,
  policyId,
  type Portfolio,
  STATUSES,
} from './portfolio';
import { contractOf, policyAmount, project, type Projection, restrictTo } from './projection';
import { type Valuation, valuationOf } from './valuation';

// A portfolio's value by its parts. Each list adds up to the best estimate.

export type Grouping = 'SEGMENT' | 'TRANCHE' | 'CLASS' | 'STATUS';

export interface GroupValuation extends Valuation, ControlTotals {
  /** Null for the rows that have none. */
  readonly name: string | null;
}

export interface SegmentValuation extends Omit<GroupValuation, 'name'> {
  readonly segment: string | null;
}

export const asSegments = (groups: readonly GroupValuation[]): SegmentValuation[] =>
  groups.map(({ name, ...own }) => ({ segment: name, ...own }));

/** A benefit with no tranche goes by the name of its increase. */
function trancheOf(portfolio: Portfolio, row: number): string | null {
  return labelOf(portfolio, 'tranche', row) ?? labelOf(portfolio, 'increase', row) ?? null;
}

function classOf({ assignment, basis }: Projection, row: number): string | null {
  const { mortalityClass } = assignment.cohorts[assignment.first.cohort[row]];
  return mortalityClass === undefined ? null : (basis.classes?.[mortalityClass].name ?? null);
}

function statusOf({ columns }: Portfolio, row: number): MemberStatus | null {
  return columns.status?.[row] ? STATUSES[columns.status[row]] : null;
}

/** Each group has its own cash flows, so more than these would not fit in an answer. */
export const MOST_GROUPS = 10_000;

/** In order of first appearance in the file. Without `count` it gives all, or refuses. */
export function valueGroups(
  portfolio: Portfolio,
  basis: Basis,
  by: Grouping,
  { offset = 0, count }: { offset?: number; count?: number } = {},
): GroupValuation[] {
  const projection = project(portfolio, basis);
  const { assignment } = projection;
  const { segments, columns, size } = portfolio;
  const nameOf = {
    SEGMENT: (row: number) => segments[columns.segment[row]],
    TRANCHE: (row: number) => trancheOf(portfolio, row),
    CLASS: (row: number) => classOf(projection, row),
    STATUS: (row: number) => statusOf(portfolio, row),
  }[by];
  const names = new Set<string | null>();
  for (const row of columns.fileOrder) names.add(nameOf(row));
  if (count === undefined && names.size - offset > MOST_GROUPS) {
    throw badField(
      'first',
      `is needed, since the portfolio has ${names.size} ${by.toLowerCase()}s and one answer holds ` +
        `${MOST_GROUPS}. Read them a page at a time, with first and offset.`,
      'LIMIT_EXCEEDED',
    );
  }
  const page = new Set([...names].slice(offset, offset + (count ?? names.size)));
  const groupOf = (policy: number): string | null => nameOf(sourceRow(assignment, policy));
  const parts = partition(
    select(assignment.policies, (policy) => page.has(groupOf(policy))),
    groupOf,
  );
  return [...page].map((name) => {
    const policies = parts.get(name) ?? new Uint32Array(0);
    return {
      name,
      ...controlTotals(
        portfolio,
        select(policies, (policy) => policy < size),
      ),
      ...valuationOf(restrictTo(projection, policies)),
    };
  });
}

/** One policy's best estimate, payment by payment. */
export function policyValue(projection: Projection, policy: number): number {
  const { assignment, grid } = projection;
  const { deathBenefit, count } = assignment.portfolio.columns;
  const contract = contractOf(projection, policy);
  const benefit = deathBenefit[policy] * count[policy];
  return (
    policyAmount(projection, policy) * annuityValue(contract, grid) +
    (benefit === 0 ? 0 : benefit * deathBenefitValue(contract, grid))
  );
}

/** A stored row's best estimate, with the spouse's pension after a death in deferment. */
function rowValues(projection: Projection): (row: number) => number {
  const { source, widowedEarly } = projection.assignment;
  const further = new Map(Array.from(widowedEarly, (row, i) => [row, source.size + i]));
  return (row) => {
    const spouse = further.get(row);
    return policyValue(projection, row) + (spouse ? policyValue(projection, spouse) : 0);
  };
}

export interface PolicyValuation {
  readonly id: string;
  readonly line: number;
  readonly segment: string | null;
  readonly lifeId: string | null;
  readonly tranche: string | null;
  readonly annualAmount: string;
  readonly bestEstimate: number;
}

/** The policies in the file's order, after skipping `offset`, and at most `count`. */
export function* policyValuations(
  portfolio: Portfolio,
  basis: Basis,
  offset = 0,
  count = Infinity,
): Generator<PolicyValuation> {
  const valueOf = rowValues(project(portfolio, basis));
  const { size, segments, columns } = portfolio;
  for (const row of columns.fileOrder.subarray(offset, Math.min(offset + count, size))) {
    yield {
      id: policyId(portfolio, row),
      line: columns.line[row],
      segment: segments[columns.segment[row]],
      lifeId: lifeId(portfolio, row) ?? null,
      tranche: trancheOf(portfolio, row),
      annualAmount: controlTotals(portfolio, Uint32Array.of(row)).annualAmount,
      bestEstimate: valueOf(row),
    };
  }
}

export interface MemberValuation {
  /** The life id, or that of the member's one policy. */
  readonly id: string;
  /** That of the member's first benefit. */
  readonly line: number;
  readonly status: MemberStatus | null;
  readonly mortalityClass: string | null;
  readonly benefitCount: number;
  readonly annualAmount: string;
  readonly bestEstimate: number;
}

/** The members in order of first appearance in the file, after skipping `offset`, and at most `count`. */
export function* memberValuations(
  portfolio: Portfolio,
  basis: Basis,
  offset = 0,
  count = Infinity,
): Generator<MemberValuation> {
  const projection = project(portfolio, basis);
  const valueOf = rowValues(projection);
  const { member, fileOrder, line } = portfolio.columns;
  let place = 0;
  for (const first of fileOrder) {
    if (member && first > 0 && member[first - 1] === member[first]) continue;
    if (place >= offset + count) return;
    if (place++ < offset) continue;
    const rows = Uint32Array.from(rowsOfMember(portfolio, first));
    yield {
      id: lifeId(portfolio, first) ?? policyId(portfolio, first),
      line: line[first],
      status: statusOf(portfolio, first),
      mortalityClass: classOf(projection, first),
      benefitCount: rows.length,
      annualAmount: controlTotals(portfolio, rows).annualAmount,
      bestEstimate: sum(Array.from(rows, valueOf)),
    };
  }
}

export function valuePolicies(...page: Parameters<typeof policyValuations>): PolicyValuation[] {
  return [...policyValuations(...page)];
}

export function valueMembers(...page: Parameters<typeof memberValuations>): MemberValuation[] {
  return [...memberValuations(...page)];
}
