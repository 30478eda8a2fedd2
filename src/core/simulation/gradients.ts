import { NEAR } from '../annuity/collapse';
import type { Projection } from '../annuity/projection';
import { paymentTime, SLOTS } from '../annuity/schedule';
import { shareWeights } from '../annuity/terms';
import { orZero } from '../numerics/arrays';
import { survival } from '../survival/life';
import type { DrawnBenefit, DrawnLife, DrawnMember } from './drawn-member';
import { firstRow, rowCount, type Stream } from './draws';
import { errorLoadings } from './estimation';
import {
  cohortRiskOf,
  earlyPart,
  type FactorLaw,
  loadingAt,
  moves,
  type PathLaw,
  tableErrorOf,
} from './law';
import { type Horizon, stepDeviation } from './paths';
import type { Pool } from './pool';
import type { PoolNoise } from './pool-noise';
import { gapStep, keptOfGapStep, overGap } from './reversion';
import type { StreamUse } from './simulation';

// How each year's payments move with each draw, to first order. This only chooses what to stratify:
// a rough figure here costs precision, and cannot bias a price.

export interface RiskParts {
  readonly law: PathLaw;
  readonly horizon: Horizon;
  readonly pool: Pool;
  readonly noise?: PoolNoise;
  readonly drawn: readonly DrawnMember[];
}

/** About the normal density at the quantile p. */
function densityAt(p: number): number {
  const root = Math.sqrt(Math.max(4 * p * (1 - p), 0));
  return 0.4 * root * Math.sqrt(root);
}

/** The reverse of `CalendarPaths.walk`. `slopes` are by D in each year. */
export function slopesByDraw(
  factor: FactorLaw,
  gap: number,
  slopes: Float64Array,
): { steps: Float64Array; changes: Float64Array; before: number[] } {
  const { persistence = 1 } = factor;
  const [steps, changes] = [slopes.map(() => 0), slopes.map(() => 0)];
  let [byStep, byDrift] = [0, 0];
  for (let t = slopes.length - 1; t > 0; t--) {
    byStep = persistence * byStep + slopes[t];
    steps[t] = stepDeviation(factor, 1) * byStep;
    changes[t] = factor.driftVolatility * (byDrift + byStep / 2);
    byDrift += byStep;
  }
  byStep = persistence * byStep + slopes[0];
  steps[0] = factor.driftError * (byDrift + overGap(factor, gap) * byStep);
  changes[0] = factor.driftVolatility * Math.sqrt(gap) * (byDrift + (gap * byStep) / 2);
  const before = Array.from(
    { length: Math.ceil(gap) },
    (_, row) =>
      stepDeviation(factor, gap) *
      Math.sqrt(gapStep(gap, row)) *
      byStep *
      keptOfGapStep(factor, gap, row),
  );
  return { steps, changes, before };
}

class Gradients {
  /** By year, over the rows of the draws. */
  readonly byYear: Float64Array[];
  /** By cohort and year: the present value that is paid in proportion to its drawn lives' survival. */
  private readonly ofDrawn: Float64Array[];

  constructor(
    private readonly projection: Projection,
    private readonly parts: RiskParts,
    private readonly streams: readonly Stream[],
  ) {
    const { years } = parts.horizon;
    this.byYear = Array.from({ length: years }, () => new Float64Array(rowCount(streams)));
    this.ofDrawn = parts.pool.cohorts.map(() => new Float64Array(years));
  }

  addLives(): void {
    let row = firstRow(this.streams, 'lives');
    for (const member of this.parts.drawn) {
      for (const benefit of member.benefits) this.addBenefit(member, benefit, row);
      row += member.count * (member.second ? 2 : 1);
    }
  }

  /** The member's draws start at `row`. */
  private addBenefit(member: DrawnMember, { terms, amount }: DrawnBenefit, row: number): void {
    const { survivors, grid } = this.projection;
    const { heldFrom } = this.parts.law;
    const { count, first, second, married } = member;
    const curveOf = ({ cohort, fraction }: DrawnLife) => ({
      survivors: survivors[cohort],
      fraction,
    });
    const shares = shareWeights(terms, second !== undefined);
    const lives = second ? [first, second] : [first];
    const [x, y] = [curveOf(first), second && curveOf(second)];
    const start = Math.floor(terms.defermentYears + terms.guaranteeYears);
    const end = Math.min(terms.defermentYears + terms.termYears, grid.years);
    const middle = (paymentTime(terms, 0) + paymentTime(terms, terms.frequency - 1)) / 2;
    const unitValue = grid.unitValue[terms.growthPath];
    for (let year = start; year < end; year++) {
      const value = amount * terms.frequency * unitValue[(year + 1) * SLOTS - 1];
      const [pX, pY] = [survival(x, year + middle), y ? survival(y, year + middle) : 0];
      if (pX + pY < 1e-6) break;
      for (let i = 0; i < lives.length; i++) {
        const p = i === 0 ? pX : pY;
        const paid =
          value * (i === 0 ? shares.first + shares.joint * pY : shares.second + shares.joint * pX);
        const alive = year < heldFrom ? p : survival(i === 0 || !y ? x : y, heldFrom);
        const seen = i === 0 ? alive : married * alive;
        const slope = seen > 0 ? (paid * densityAt(seen) * p) / seen : 0;
        for (let k = 0; k < count; k++) this.byYear[year][row + k * lives.length + i] += slope;
        this.ofDrawn[lives[i].cohort][year] += count * paid * p;
      }
    }
  }

  addNoise({ laws, factor }: PoolNoise): void {
    const first = firstRow(this.streams, 'pool');
    laws.forEach(({ variance }, year) => {
      for (let s = 0; s <= year; s++) {
        this.byYear[year][first + s] = Math.sqrt(variance) * factor[year * laws.length + s];
      }
    });
  }

  addPaths(year: number): void {
    const { law, horizon, pool } = this.parts;
    const byTrend = law.populations.map(({ factors }) =>
      factors.map(() => new Float64Array(year + 3)),
    );
    const byBirth = law.populations.map(() => new Float64Array(horizon.births));
    const byError = new Float64Array(law.estimation.draws);
    let byLevel = 0;
    pool.cohorts.forEach((cells, cohort) => {
      const { near, far, force, population, age } = cells;
      const l = this.projection.survivors[cohort];
      const { loadings } = law.populations[population];
      const risk = cohortRiskOf(law, cells);
      const error = tableErrorOf(law, cells);
      // What is paid in proportion to the survivors at each of the year's three birthdays.
      const paid = [0, 1, 2].map((i) => orZero(near, year * NEAR + i) * orZero(l, year + i));
      paid[1] += this.ofDrawn[cohort][year];
      for (const own of far) if (own.year === year) paid[0] += own.weight * l[own.birthday];
      for (let j = Math.min(year + 1, force.length - 1), later = 0; j >= 0; j--) {
        if (j >= year - 1) later += paid[j + 1 - year];
        if (later === 0 || force[j] === Infinity) continue;
        const slope = -force[j] * later * (j === 0 ? 1 - cells.early : 1);
        const early = earlyPart(law, cells, j);
        byLevel += slope;
        if (error) {
          errorLoadings(error, age + j).forEach(
            (loading, i) => (byError[error.firstDraw + i] += slope * loading),
          );
        }
        for (let factor = 0; factor < loadings.length; factor++) {
          const ofFactor = slope * loadingAt(loadings[factor], age + j);
          byTrend[population][factor][Math.min(j, law.heldFrom)] += early * ofFactor;
          byTrend[population][factor][Math.min(j + 1, law.heldFrom)] += (1 - early) * ofFactor;
        }
        if (!risk) continue;
        const birth = cells.birthYear - law.lastFittedBirth - 1;
        byBirth[population][birth] += slope * loadingAt(risk.loadings, age + j);
      }
    });
    this.spread(year, 'level', [1], [byLevel * law.levelVolatility]);
    this.spread(year, 'estimation', [1], byError);
    law.populations.forEach((_, population) => {
      byTrend[population].forEach((slopes, factor) =>
        this.addTrend(year, population, factor, slopes),
      );
      this.addCohorts(year, population, byBirth[population]);
    });
  }

  /** Adds slopes by the rows of one correlated stream to those of the independent ones. */
  private spread(
    year: number,
    use: StreamUse,
    mixing: readonly number[],
    slopes: ArrayLike<number>,
  ): void {
    mixing.forEach((weight, factor) => {
      const first = firstRow(this.streams, use, factor);
      for (let row = 0; row < slopes.length; row++) {
        if (slopes[row] !== 0) this.byYear[year][first + row] += weight * slopes[row];
      }
    });
  }

  private addTrend(year: number, population: number, index: number, slopes: Float64Array): void {
    const { gap, populations } = this.parts.law;
    const { factors, mixing } = populations[population];
    const factor = factors[index];
    if (!moves(factor)) return;
    const { steps, changes, before } = slopesByDraw(factor, gap, slopes);
    this.spread(year, 'trend', mixing[index], steps);
    this.spread(year, 'change', mixing[index], changes);
    this.spread(year, 'gap', mixing[index], before);
  }

  private addCohorts(year: number, population: number, slopes: Float64Array): void {
    const { populations, lastFittedBirth } = this.parts.law;
    const { cohort } = populations[population];
    if (!cohort) return;
    for (let row = slopes.length - 2; row >= cohort.lastBirth - lastFittedBirth; row--) {
      slopes[row] += cohort.persistence * slopes[row + 1];
    }
    this.spread(
      year,
      'cohort',
      cohort.mixing,
      slopes.map((slope) => slope * cohort.volatility),
    );
  }
}

/** By year: the change in its present value for a unit of each row of the draws. */
export function paymentGradients(
  projection: Projection,
  parts: RiskParts,
  streams: readonly Stream[],
): Float64Array[] {
  const gradients = new Gradients(projection, parts, streams);
  gradients.addLives();
  if (parts.noise) gradients.addNoise(parts.noise);
  for (let year = 0; year < parts.horizon.years; year++) gradients.addPaths(year);
  return gradients.byYear;
}
