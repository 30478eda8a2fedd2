import { NO_COHORT } from '../annuity/census';
import { annuityFlows } from '../annuity/flows';
import { policyAmount, type Projection } from '../annuity/projection';
import { type MortalityModel, trendSensitivity } from '../mortality/model';
import { tabulate } from '../numerics/arrays';
import { survivorsFrom } from '../survival/life';
import { cellSurvival, type CohortCells, fitCells, startingSurvivors } from './kernel';
import { type PathLaw, shiftDeviation } from './paths';
import { expand, linearFlows } from './sensitivities';
import { BLOCK } from './simulation';

/** The couples' cross term in a reference scenario, divided by the square of its linear move. */
interface Knot {
  readonly move: number;
  readonly curvature: number;
}

/**
 * The policies whose lives are not drawn one by one. In a scenario, a year's expected present
 * value is central + move + curvature move^2, where move is the change in the linear flows. So the
 * cost of a scenario depends on the number of cohorts, and not on that of pairs.
 */
export interface Pool {
  readonly cohorts: readonly CohortCells[];
  /** By year: the exact present value on the central scenario. */
  readonly central: Float64Array;
  readonly centralLinear: Float64Array;
  /** By year, in order of move. There are none where no couple is paid. */
  readonly knots: readonly (readonly Knot[])[];
}

/** The reference scenarios, in deviations of mortality from heavier to lighter. */
const REFERENCES = [3, 2, 1, -1, -2, -3];

type Cells = Pick<CohortCells, 'force' | 'slope' | 'meanFraction'>;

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

/** A cohort's survivors when every year of age is shifted by so many of its own deviations. */
function referenceSurvivors(cells: Cells, law: PathLaw, deviations: number): Float64Array {
  const { force, slope, meanFraction } = cells;
  const shift = (j: number): number => deviations * shiftDeviation(law, slope[j], j);
  const start = startingSurvivors(force[0], shift(0), meanFraction);
  return survivorsFrom(force.map((mu, j) => 1 - cellSurvival(mu, shift(j)))).map((l) => l * start);
}

export function planPool(projection: Projection, model: MortalityModel, law: PathLaw): Pool {
  const { census, rates, survivors, grid } = projection;
  const fractions = meanFractions(projection);
  const cells = census.cohorts.map(({ age }, cohort): Cells => ({
    force: rates[cohort].map((q) => -Math.log1p(-q)),
    slope: tabulate(rates[cohort].length, (j) => trendSensitivity(model, age + j)),
    meanFraction: fractions[cohort],
  }));
  const perturbations = REFERENCES.map((deviations) =>
    cells.map((own, cohort) =>
      referenceSurvivors(own, law, deviations).map((l, k) => l - survivors[cohort][k]),
    ),
  );
  const { byCohort, crossTerms } = expand(projection, perturbations);
  const moves = perturbations.map((change) => linearFlows(byCohort, change, grid.years));
  const central = annuityFlows(projection).presentValue;
  return {
    cohorts: cells.map((own, cohort) => ({
      ...own,
      ...byCohort[cohort],
      ...fitCells(own.force, own.slope, law),
    })),
    central,
    centralLinear: linearFlows(byCohort, survivors, grid.years),
    knots: Array.from(central, (value, year) =>
      moves
        .map((move, p) => ({ move: move[year], curvature: crossTerms[p][year] / move[year] ** 2 }))
        // Where a move is lost in rounding, so is its curvature.
        .filter(
          ({ move, curvature }) => curvature !== 0 && Math.abs(move) > 1e-6 * Math.max(value, 1),
        ),
    ),
  };
}

/** Linear between the knots, and level beyond them. */
function curvatureAt(knots: readonly Knot[], move: number): number {
  if (knots.length === 0) return 0;
  let next = 0;
  while (next < knots.length && knots[next].move < move) next++;
  if (next === 0) return knots[0].curvature;
  const low = knots[next - 1];
  if (next === knots.length) return low.curvature;
  const high = knots[next];
  return (
    low.curvature + ((high.curvature - low.curvature) * (move - low.move)) / (high.move - low.move)
  );
}

/** Turns the kernel's linear flows into the pool's expected present values, in place. */
export function recentre({ central, centralLinear, knots }: Pool, paid: Float64Array): void {
  for (let year = 0; year < central.length; year++) {
    for (let i = year * BLOCK, end = i + BLOCK; i < end; i++) {
      const move = paid[i] - centralLinear[year];
      // The quadratic can dip under zero in the last years, where almost nobody is left.
      paid[i] = Math.max(central[year] + move + curvatureAt(knots[year], move) * move * move, 0);
    }
  }
}
