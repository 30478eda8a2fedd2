import type { Column, Portfolio } from './portfolio';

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
  const rows = [first];
  for (let row = first + 1; member && row < size && member[row] === member[first]; row++) {
    rows.push(row);
  }
  return rows;
}
