import { NO_COHORT } from '../annuity/census';
import type { Projection } from '../annuity/projection';
import { orZero } from '../numerics/arrays';

/** The most contracts drawn one by one. A portfolio with no more than this is drawn whole. */
export const MAX_DRAWN = 1000;
/** A contract is large if it holds more than this share of some year's squared payments. */
const LARGE_SHARE = 1 / 200;

/** Calls `visit` with the policy's rough chance of being in payment, for each of its years. */
function forYearsInPayment(
  { census, survivors }: Projection,
  policy: number,
  visit: (year: number, presence: number) => void,
): void {
  const { defermentYears, termYears, reversion } = census.portfolio.columns;
  const lX = survivors[census.first.cohort[policy]];
  const second = census.second.cohort[policy];
  const lY = second === NO_COHORT ? lX : survivors[second];
  const onSecond = reversion[policy] ** 2;
  const end = Math.min(
    Math.max(lX.length, lY.length) - 1,
    defermentYears[policy] + termYears[policy],
  );
  for (let year = Math.floor(defermentYears[policy]); year < end; year++) {
    visit(year, Math.max(orZero(lX, year), onSecond * orZero(lY, year)));
  }
}

/**
 * The policies for which a normal law would not do: those that stand out in some year, whether by
 * their amount or by being among the last alive.
 */
export function largePolicies(projection: Projection): Set<number> {
  const { policies, portfolio } = projection.census;
  const { annualAmount, count } = portfolio.columns;
  const paying = policies.filter((policy) => annualAmount[policy] > 0);
  const contracts = paying.reduce((total, policy) => total + count[policy], 0);
  if (contracts <= MAX_DRAWN) return new Set(paying);

  // Each year starts with one average contract, so that nobody stands out in a year that is all
  // but sure to pay nothing.
  const squares = paying.reduce((total, i) => total + count[i] * annualAmount[i] ** 2, 0);
  const byYear = new Float64Array(projection.grid.years).fill(squares / contracts);
  for (const policy of paying) {
    const square = count[policy] * annualAmount[policy] ** 2;
    forYearsInPayment(projection, policy, (year, presence) => (byYear[year] += square * presence));
  }

  const candidates: { policy: number; share: number }[] = [];
  for (const policy of paying) {
    let peak = 0;
    forYearsInPayment(projection, policy, (year, presence) => {
      peak = Math.max(peak, presence / byYear[year]);
    });
    const share = peak * annualAmount[policy] ** 2;
    if (share > LARGE_SHARE) candidates.push({ policy, share });
  }

  const large = new Set<number>();
  let room = MAX_DRAWN;
  for (const { policy } of candidates.sort((a, b) => b.share - a.share)) {
    if (count[policy] > room) continue;
    large.add(policy);
    room -= count[policy];
  }
  return large;
}
