import { NO_COHORT } from '../annuity/census';
import { annuityFlows } from '../annuity/flows';
import { policyAmount, type Projection } from '../annuity/projection';
import { type MortalityModel, trendSensitivity } from '../mortality/model';
import { tabulate } from '../numerics/arrays';
import { survivorsFrom } from '../survival/life';
import { cellSurvival, type CohortCells, fitCells, startingSurvivors } from './kernel';
import { type PathLaw, trendDeviation } from './paths';
import { linearFlows, sensitivities } from './sensitivities';
import { BLOCK } from './simulation';

/**
 * The policies whose lives are not drawn one by one. In a scenario, a year's expected present
 * value is central + move + curvature move^2, where move is the change in the linear flows.
 */
export interface Pool {
  readonly cohorts: readonly CohortCells[];
  /** By year: the exact present value on the central scenario. */
  readonly central: Float64Array;
  readonly centralLinear: Float64Array;
  readonly curvature: Float64Array;
}

/** The curvature is measured in a scenario this many deviations toward longer life. */
const REFERENCE_DEVIATIONS = 1.5;

function meanFractions(projection: Projection): Float64Array {
  const { cohorts, policies, first, second } = projection.census;
  const amounts = new Float64Array(cohorts.length);
  const weighted = new Float64Array(cohorts.length);
  for (const { cohort, fraction } of [first, second]) {
    for (const policy of policies) {
      if (cohort[policy] === NO_COHORT) continue;
      amounts[cohort[policy]] += policyAmount(projection, policy);
      weighted[cohort[policy]] += policyAmount(projection, policy) * fraction[policy];
    }
  }
  return weighted.map((total, cohort) => (total > 0 ? total / amounts[cohort] : 0));
}

/** Couples are bilinear in their cohorts' survivors. One exact valuation measures by how much. */
function couplesCurvature(projection: Projection, pool: Pool, law: PathLaw): Float64Array {
  const level = -REFERENCE_DEVIATIONS * law.levelVolatility;
  const survivors = pool.cohorts.map(({ force, slope }) =>
    survivorsFrom(
      force.map((mu, j) => {
        const trend = REFERENCE_DEVIATIONS * Math.abs(slope[j]) * trendDeviation(law, j);
        return 1 - cellSurvival(mu, level - trend);
      }),
    ),
  );
  const rescaled = pool.cohorts.map(({ force, meanFraction }, cohort) => {
    const start = startingSurvivors(force[0], level, meanFraction);
    return survivors[cohort].map((l) => l * start);
  });
  const exact = annuityFlows({ ...projection, survivors }).presentValue;
  const linear = linearFlows(pool.cohorts, rescaled, projection.grid.years);
  return pool.central.map((central, year) => {
    const move = linear[year] - pool.centralLinear[year];
    // Where the move is lost in rounding, so is its curvature.
    if (move <= 1e-6 * central || central < 1e-6) return 0;
    return (exact[year] - central - move) / move ** 2;
  });
}

export function planPool(projection: Projection, model: MortalityModel, law: PathLaw): Pool {
  const { census, rates, survivors, grid } = projection;
  const fractions = meanFractions(projection);
  const cohorts = sensitivities(projection).map((weights, cohort): CohortCells => {
    const force = rates[cohort].map((q) => -Math.log1p(-q));
    const { age } = census.cohorts[cohort];
    const slope = tabulate(force.length, (j) => trendSensitivity(model, age + j));
    const meanFraction = fractions[cohort];
    return { ...weights, force, slope, meanFraction, ...fitCells(force, slope, law) };
  });
  const pool = {
    cohorts,
    central: annuityFlows(projection).presentValue,
    centralLinear: linearFlows(cohorts, survivors, grid.years),
    curvature: new Float64Array(grid.years),
  };
  const hasCouples = census.policies.some((policy) => census.second.cohort[policy] !== NO_COHORT);
  return hasCouples ? { ...pool, curvature: couplesCurvature(projection, pool, law) } : pool;
}

/** Turns the kernel's linear flows into the pool's expected present values, in place. */
export function recentre({ central, centralLinear, curvature }: Pool, paid: Float64Array): void {
  for (let year = 0; year < central.length; year++) {
    for (let i = year * BLOCK, end = i + BLOCK; i < end; i++) {
      const move = paid[i] - centralLinear[year];
      // The quadratic can dip under zero in the last years, where almost nobody is left.
      paid[i] = Math.max(central[year] + move + curvature[year] * move * move, 0);
    }
  }
}
