import { partition } from '../numerics/groups';
import { type Sex, SEXES } from '../survival/mortality';
import { assignCohorts } from './cohort-assignment';
import { type MemberTotals, memberTotals, rowsOfMember } from './members';
import { controlTotals, type ControlTotals, NO_LIFE, type Portfolio } from './portfolio';

const BAND_YEARS = 5;
const LARGEST_COUNTS = [1, 10, 100, 1000];

export interface Concentration {
  readonly contracts: number;
  readonly share: number;
}

/** Ages and sexes are those of first lives. Means count each contract of a model point, and a member as one. */
export interface Profile {
  readonly valuationDate: string;
  readonly youngestAge: number;
  readonly oldestAge: number;
  readonly meanAge: number;
  readonly amountWeightedAge: number | undefined;
  readonly twoLivesShare: number;
  readonly meanAmount: number;
  readonly medianAmount: number;
  readonly largestAmount: number;
  readonly largestContracts: readonly Concentration[];
  readonly sexes: readonly (ControlTotals & { readonly sex: Sex })[];
  readonly ageBands: readonly (ControlTotals & { readonly from: number; readonly to: number })[];
}

/** The distinct annual amounts, largest first, each with its number of contracts. */
type AmountLadder = readonly (readonly [amount: number, contracts: number])[];

function amountLadder(
  { columns }: Portfolio,
  { firstRows, annualAmount }: MemberTotals,
): AmountLadder {
  const contracts = new Map<number, number>();
  for (const i of firstRows) {
    const amount = annualAmount[i];
    contracts.set(amount, (contracts.get(amount) ?? 0) + columns.count[i]);
  }
  return [...contracts].sort(([a], [b]) => b - a);
}

/** The total of the `rank` largest contracts, and the amount of the last of them. */
function largest(ladder: AmountLadder, rank: number): { total: number; last: number } {
  let total = 0;
  let last = 0;
  for (let step = 0, left = rank; left > 0; step++) {
    const taken = Math.min(ladder[step][1], left);
    last = ladder[step][0];
    total += taken * last;
    left -= taken;
  }
  return { total, last };
}

export function profileOf(portfolio: Portfolio, valuationDate: string): Profile {
  const { cohorts, first, policies } = assignCohorts(portfolio, valuationDate);
  const { count, secondBirthDate, reversion, sex } = portfolio.columns;
  const members = memberTotals(portfolio);
  const { annualAmount, firstRows } = members;
  const hasTwoLives = (i: number): boolean =>
    secondBirthDate[i] !== NO_LIFE || rowsOfMember(portfolio, i).some((row) => reversion[row] > 0);
  const ageOf = (i: number): number => cohorts[first.cohort[i]].age + first.fraction[i];
  const overContracts = (value: (i: number) => number): number =>
    (portfolio.columns.member ? firstRows : policies).reduce(
      (total, i) => total + count[i] * value(i),
      0,
    );
  const totalsBy = (keyOf: (i: number) => number): [number, ControlTotals][] =>
    [...partition(policies, keyOf)]
      .sort(([a], [b]) => a - b)
      .map(([key, part]) => [key, controlTotals(portfolio, part)]);

  const contracts = overContracts(() => 1);
  const amount = overContracts((i) => annualAmount[i]);
  const ladder = amountLadder(portfolio, members);
  const middle = (contracts + 1) / 2;
  return {
    valuationDate,
    youngestAge: policies.reduce((age, i) => Math.min(age, ageOf(i)), Infinity),
    oldestAge: policies.reduce((age, i) => Math.max(age, ageOf(i)), 0),
    meanAge: overContracts(ageOf) / contracts,
    amountWeightedAge:
      amount > 0 ? overContracts((i) => annualAmount[i] * ageOf(i)) / amount : undefined,
    twoLivesShare: overContracts((i) => Number(hasTwoLives(i))) / contracts,
    meanAmount: amount / contracts,
    medianAmount:
      (largest(ladder, Math.floor(middle)).last + largest(ladder, Math.ceil(middle)).last) / 2,
    largestAmount: ladder[0][0],
    largestContracts: LARGEST_COUNTS.filter((rank) => rank <= contracts && amount > 0).map(
      (rank) => ({ contracts: rank, share: largest(ladder, rank).total / amount }),
    ),
    sexes: totalsBy((i) => sex[i]).map(([index, totals]) => ({ sex: SEXES[index], ...totals })),
    ageBands: totalsBy((i) => Math.floor(ageOf(i) / BAND_YEARS) * BAND_YEARS).map(
      ([from, totals]) => ({ from, to: from + BAND_YEARS - 1, ...totals }),
    ),
  };
}
