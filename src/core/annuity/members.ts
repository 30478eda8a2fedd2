import type { Column, Portfolio } from './portfolio';

/** The row after the last of the member whose rows start at `start`. */
export function endOfMember(member: Column | undefined, start: number, size: number): number {
  let end = start + 1;
  if (member) while (end < size && member[end] === member[start]) end++;
  return end;
}

/** The same in a list of policies, where a member's also stand together. */
export function endOfMemberIn(
  { columns: { member } }: Portfolio,
  policies: Uint32Array,
  start: number,
): number {
  let end = start + 1;
  if (!member) return end;
  while (end < policies.length && member[policies[end]] === member[policies[start]]) end++;
  return end;
}

/** Each member's policies. */
export function* membersIn(portfolio: Portfolio, policies: Uint32Array): Generator<Uint32Array> {
  for (let start = 0, end; start < policies.length; start = end) {
    end = endOfMemberIn(portfolio, policies, start);
    yield policies.subarray(start, end);
  }
}

/** The members of a portfolio, in the order of its columns. Without life ids, each row is one. */
export interface MemberTotals {
  readonly firstRows: Uint32Array;
  /** By first row: the annual amount of all the member's benefits, on one contract. */
  readonly annualAmount: Column;
}

export function memberTotals({ size, columns: { member, annualAmount } }: Portfolio): MemberTotals {
  const firstRows = new Uint32Array(size);
  if (!member) {
    for (let row = 0; row < size; row++) firstRows[row] = row;
    return { firstRows, annualAmount };
  }
  const totals = new Float64Array(size);
  let count = 0;
  for (let row = 0; row < size; row++) {
    if (row === 0 || member[row] !== member[row - 1]) firstRows[count++] = row;
    totals[firstRows[count - 1]] += annualAmount[row];
  }
  return { firstRows: firstRows.subarray(0, count), annualAmount: totals };
}

/** The rows of the member whose first row is `first`. */
export function rowsOfMember({ size, columns: { member } }: Portfolio, first: number): number[] {
  const rows: number[] = [];
  for (let row = first, end = endOfMember(member, first, size); row < end; row++) rows.push(row);
  return rows;
}
