import { annuityFlows, bestEstimateOf } from '../annuity/flows';
import { withRates } from '../annuity/mortality-stress';
import type { Projection } from '../annuity/projection';
import { cohortDeviation } from '../mortality/cohort-risk';
import { dot, orZero, sum } from '../numerics/arrays';
import { orthonormal } from '../numerics/gram-schmidt';
import { errorLoadings } from '../simulation/estimation';
import {
  cohortRiskOf,
  earlyPart,
  loadingAt,
  moves,
  pathLaw,
  tableErrorOf,
  trendCovariance,
} from '../simulation/law';
import type { Simulation } from '../simulation/simulation';
import { yearEndMixing } from './year-end-mixing';

/** The standard normal variables of a year: one for each factor and cohort effect, and the level. */
export interface YearDraws {
  readonly factors: readonly number[];
  readonly cohorts: readonly number[];
  readonly level: number;
  /** Those of the tables' estimation. Any that are left out are 0. */
  readonly errors: ArrayLike<number>;
}

export interface Revision {
  readonly factors: number;
  readonly cohorts: number;
  readonly errors: number;
  /** The move of ln mu for a cohort of the projection, `j` years of age on. */
  shift(draws: YearDraws): (cohort: number, j: number) => number;
}

/**
 * By the year's end D(1) is known, with the gap before it. Each later D is then revised to its
 * expectation given D(1), which is what estimating the drift again with the new years gives.
 * Those years also show the effects of as many more cohorts.
 */
export function yearEndRevision(
  projection: Projection,
  simulation: Simulation,
  isIndex = false,
): Revision {
  const { law, exposures } = pathLaw(projection, simulation, { isIndex });
  const { populations, levelVolatility, gap } = law;
  const factors = populations.flatMap((population) => population.factors);
  const mixings = yearEndMixing(law);
  return {
    factors: factors.some(moves) ? factors.length : 0,
    cohorts: populations.filter(({ cohort }) => cohort).length,
    errors: law.estimation.draws,
    shift(draws) {
      const level = levelVolatility * (draws.level - levelVolatility / 2);
      return (cohort, j) => {
        const own = exposures[cohort];
        const { loadings, factors } = populations[own.population];
        const mixing = mixings[own.population];
        const [early, risk] = [earlyPart(law, own, j), cohortRiskOf(law, own)];
        const error = tableErrorOf(law, own);
        let shift = level;
        if (error) {
          errorLoadings(error, own.age + j).forEach((loading, i) => {
            shift += loading * orZero(draws.errors, error.firstDraw + i);
          });
        }
        factors.forEach((factor, i) => {
          if (!moves(factor)) return;
          const withFirst = (year: number): number => trendCovariance(law, factor, 1, year);
          const slope =
            (early * withFirst(j) + (1 - early) * withFirst(j + 1)) / Math.sqrt(withFirst(1));
          shift += loadingAt(loadings[i], own.age + j) * slope * dot(mixing[i], draws.factors);
        });
        if (!risk) return shift;
        const deviation = cohortDeviation(risk, own.birthYear, Math.round(gap) + 1);
        return (
          shift +
          loadingAt(risk.loadings, own.age + j) * deviation * dot(risk.mixing, draws.cohorts)
        );
      };
    },
  };
}

export function revised(projection: Projection, revision: Revision, draws: YearDraws): Projection {
  const shift = revision.shift(draws);
  return withRates(
    projection,
    (q, _age, j, cohort) => -Math.expm1(Math.log1p(-q) * Math.exp(shift(cohort, j))),
  );
}

/**
 * Revaluing along every pair of a regression's parameters would take too long. Two combinations of
 * their draws stand for all: the one that moves the best estimate, and one that moves its timing.
 */
export function errorDirections(projection: Projection, revision: Revision): Float64Array[] {
  const still = Array<number>(revision.factors + revision.cohorts).fill(0);
  const [ofValue, ofTiming] = [0, 1].map(() => new Float64Array(revision.errors));
  for (let draw = 0; draw < revision.errors; draw++) {
    for (const sign of [1, -1]) {
      const errors = ofValue.map((_, i) => (i === draw ? sign : 0));
      const moved = revised(projection, revision, {
        factors: still,
        cohorts: still,
        level: 0,
        errors,
      });
      const flows = annuityFlows(moved);
      ofValue[draw] += sign * bestEstimateOf(moved, flows);
      ofTiming[draw] += sign * sum(flows.timeWeighted);
    }
  }
  return orthonormal([ofValue, ofTiming]).filter((unit) => unit.some(Boolean));
}
