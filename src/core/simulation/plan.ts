import type { PaymentGrid } from '../annuity/basis';
import { without } from '../annuity/cohort-assignment';
import { annuityFlows } from '../annuity/flows';
import { byHalfYear, type Projection } from '../annuity/projection';
import type { Blocks } from '../common/computation';
import { orZero, sum } from '../numerics/arrays';
import { blockCount } from '../numerics/blocks';
import { planDrawnMember } from './drawn-member';
import type { DrawPlan, Stream } from './draws';
import { paymentGradients, type RiskParts } from './gradients';
import { largeMembers } from './large-members';
import { isCentral, pathLaw } from './law';
import { individualMoments } from './moments';
import { horizonOf, pathStreams } from './paths';
import { planPool } from './pool';
import { planNoise } from './pool-noise';
import { type Layer, samplingFor, sloped, WEIGHTED_FROM } from './sampling';
import { checkSimulation, type Simulation } from './simulation';
import { scenarioWeights } from './strata';

/** All that a thread needs to compute any block. It is plain data, small for any portfolio. */
export interface ScenarioPlan extends RiskParts {
  readonly seed: number;
  readonly scenarios: number;
  readonly grid: PaymentGrid;
  readonly draws: DrawPlan;
}

/** What the scenarios are for. */
export interface Purpose {
  /** Payments after so many years count for their expectation on what is known by then. */
  readonly settledAt?: number;
  /** Whether the lives are those of an index cover. */
  readonly isIndex?: boolean;
  /**
   * The payoff that must be precise. With none the draws are plain, and any two plans of one
   * simulation have the same paths of mortality.
   */
  readonly layers?: readonly Layer[];
  /** Whether every scenario must count alike. */
  readonly isUnweighted?: boolean;
}

/** Over fewer years than this on average, the spread of birthdays in a cohort shows in a deviation. */
const SHORT_DURATION = 5;

function isShort(projection: Projection, layers: readonly Layer[]): boolean {
  if (layers.length === 0) return false;
  const { presentValue } = annuityFlows(projection);
  let [value, timeWeighted] = [0, 0];
  for (const { from, weights } of layers) {
    weights.forEach((weight, i) => {
      const paid = Math.abs(weight) * orZero(presentValue, from + i);
      value += paid;
      timeWeighted += paid * (from + i + 1);
    });
  }
  return timeWeighted < SHORT_DURATION * value;
}

export function planScenarios(
  given: Projection,
  simulation: Simulation,
  { settledAt = Infinity, isIndex, layers = [], isUnweighted }: Purpose = {},
): ScenarioPlan {
  checkSimulation(simulation);
  const { seed, scenarios, risks } = simulation;
  const isCalendar = simulation.law !== 'YEAR_OF_AGE';
  const projection = isCalendar && isShort(given, layers) ? byHalfYear(given) : given;
  const { assignment, grid } = projection;
  const individual = risks.includes('INDIVIDUAL');
  const large = individual ? largeMembers(projection) : [];
  const rest = { ...projection, assignment: without(assignment, new Set(large.flat())) };
  const { law, exposures } = pathLaw(projection, simulation, { heldFrom: settledAt, isIndex });
  const pool = planPool(rest, law, exposures);
  const noisy = individual && rest.assignment.policies.length > 0;
  const parts = {
    law,
    horizon: horizonOf(law, exposures, grid.years),
    pool,
    noise: noisy ? planNoise(pool.central, individualMoments(rest, settledAt)) : undefined,
    drawn: large.map((policies) => planDrawnMember(projection, policies, settledAt)),
  };
  const streams: Stream[] = [
    ...pathStreams(law, parts.horizon),
    { use: 'pool', factor: 0, rows: noisy ? grid.years : 0 },
    {
      use: 'lives',
      factor: 0,
      rows: sum(parts.drawn.map((own) => own.count * (own.second ? 2 : 1))),
    },
  ];
  const isAimed = isCalendar && layers.length > 0 && (individual || !isCentral(law));
  const byYear = isAimed ? paymentGradients(projection, parts, streams) : [];
  const sampling = samplingFor(
    isAimed ? layers.map((layer) => sloped(layer, byYear)) : [],
    !isUnweighted && scenarios >= WEIGHTED_FROM,
  );
  return {
    seed,
    scenarios,
    grid,
    ...parts,
    draws: { streams: isCalendar ? streams : [], ...sampling },
  };
}

/** How much each scenario of a plan counts. Undefined if they count alike. */
export function weightsOf({
  seed,
  scenarios,
  draws,
}: Pick<ScenarioPlan, 'seed' | 'scenarios' | 'draws'>): Float64Array | undefined {
  return draws.strata && scenarioWeights(seed, scenarios, draws.strata);
}

/** Drawing one contract's deaths takes about as long as this many years of a cohort. */
export const CELLS_A_DRAW = 60;

/** The number of blocks in a simulation, and of the years of life that it computes in all. */
export function blocksOf({ scenarios, pool, drawn }: ScenarioPlan): Blocks {
  const cells = sum(pool.cohorts.map(({ force }) => force.length));
  const lives = sum(drawn.map(({ count, benefits }) => count * benefits.length));
  return { count: blockCount(scenarios), cells: scenarios * (cells + CELLS_A_DRAW * lives) };
}
