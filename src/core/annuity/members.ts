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
