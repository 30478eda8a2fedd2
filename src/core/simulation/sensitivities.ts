import { NO_COHORT } from '../annuity/cohorts';
import {
  collapse,
  type Guarantee,
  guarantees,
  NEAR,
  SLOT_SIZE,
  type WeightInterval,
} from '../annuity/collapse';
import type { Projection } from '../annuity/projection';
import { paymentSlot, paymentYear, SLOTS } from '../annuity/schedule';
import { shareWeights } from '../annuity/terms';
import { orZero, tabulate } from '../numerics/arrays';
import { survival, type SurvivalCurve, survivorsAt } from '../survival/life';

/** A weight on l at an earlier birthday, which a deferred guarantee brings. */
export interface FarWeight {
  readonly year: number;
  readonly birthday: number;
  weight: number;
}

/** The derivatives of each year's present value by one cohort's survivors. */
export interface Sensitivity {
  /** [year * NEAR + i]: by l(year + i). */
  readonly near: Float64Array;
  readonly far: readonly FarWeight[];
}

/** By cohort and birthday: a change in the survivors. */
export type Perturbation = readonly Float64Array[];

/**
 * A change in survivors moves the flows by the sensitivities times that change, plus a cross term
 * for couples: the product of the changes of their two lives.
 */
export interface Expansion {
  readonly byCohort: readonly Sensitivity[];
  /** For each perturbation given, by year. */
  readonly crossTerms: readonly Float64Array[];
}

class ExpansionBuilder {
  readonly near: Float64Array[];
  readonly far: Map<number, FarWeight>[];
  readonly crossTerms: Float64Array[];
  /** By cohort, [birthday * perturbations + p]: the changes, and a last row of zeros. */
  private readonly changes: Float64Array[];

  constructor(
    private readonly projection: Projection,
    private readonly perturbations: readonly Perturbation[],
  ) {
    const { rates, grid } = projection;
    this.near = rates.map(({ length }) => new Float64Array(length * NEAR));
    const count = perturbations.length;
    this.changes = rates.map(({ length }, cohort) =>
      tabulate((length + 2) * count, (i) =>
        orZero(perturbations[i % count][cohort], Math.floor(i / count)),
      ),
    );
    this.far = rates.map(() => new Map<number, FarWeight>());
    this.crossTerms = perturbations.map(() => new Float64Array(grid.years));
  }

  contingent(interval: WeightInterval): void {
    const { survivors, grid } = this.projection;
    const { crossTerms } = this;
    const unitValue = grid.unitValue[interval.growthPath];
    const { firstCohort, weights: w, fromSlot, toSlot, slotStep } = interval;
    const isPair = interval.secondCohort !== NO_COHORT;
    const secondCohort = isPair ? interval.secondCohort : firstCohort;
    const lX = survivors[firstCohort],
      nearX = this.near[firstCohort],
      dX = this.changes[firstCohort];
    const lY = survivors[secondCohort],
      nearY = this.near[secondCohort],
      dY = this.changes[secondCohort];
    const count = crossTerms.length;

    for (let year = interval.fromYear; year < interval.toYear; year++) {
      // The year's W, summed over its slots in present value. Spelled out, it stays in registers.
      let v00 = 0,
        v01 = 0,
        v02 = 0,
        v10 = 0,
        v11 = 0,
        v12 = 0,
        v20 = 0,
        v21 = 0,
        v22 = 0;
      for (let slot = fromSlot; slot < toSlot; slot += slotStep) {
        const value = unitValue[year * SLOTS + slot];
        const i = slot * SLOT_SIZE;
        v00 += value * w[i];
        v01 += value * w[i + 1];
        v02 += value * w[i + 2];
        v10 += value * w[i + 3];
        v11 += value * w[i + 4];
        v12 += value * w[i + 5];
        v20 += value * w[i + 6];
        v21 += value * w[i + 7];
        v22 += value * w[i + 8];
      }
      const at = year * NEAR;
      const y0 = isPair ? lY[year] : 1,
        y1 = isPair ? lY[year + 1] : 0,
        y2 = isPair ? orZero(lY, year + 2) : 0;
      nearX[at] += v00 * y0 + v01 * y1 + v02 * y2;
      nearX[at + 1] += v10 * y0 + v11 * y1 + v12 * y2;
      nearX[at + 2] += v20 * y0 + v21 * y1 + v22 * y2;
      if (!isPair) continue;
      const x0 = lX[year],
        x1 = lX[year + 1],
        x2 = orZero(lX, year + 2);
      nearY[at] += x0 * v00 + x1 * v10 + x2 * v20;
      nearY[at + 1] += x0 * v01 + x1 * v11 + x2 * v21;
      nearY[at + 2] += x0 * v02 + x1 * v12 + x2 * v22;
      for (let p = 0, i = year * count; p < count; p++, i++) {
        const d0 = dY[i],
          d1 = dY[i + count],
          d2 = dY[i + 2 * count];
        crossTerms[p][year] +=
          dX[i] * (v00 * d0 + v01 * d1 + v02 * d2) +
          dX[i + count] * (v10 * d0 + v11 * d1 + v12 * d2) +
          dX[i + 2 * count] * (v20 * d0 + v21 * d1 + v22 * d2);
      }
    }
  }

  /** A guarantee that has begun is certain. A deferred one needs a life at its start. */
  deferred({ policy, contract, amount, from, to }: Guarantee): void {
    const { assignment, grid } = this.projection;
    const { terms, first, second } = contract;
    const start = terms.defermentYears;
    const shares = shareWeights(terms, second !== undefined);
    const [x, y] = [assignment.first.cohort[policy], assignment.second.cohort[policy]];
    const byFirst = shares.first + (second ? shares.joint * survival(second, start) : 0);
    const bySecond = shares.second + shares.joint * survival(first, start);
    const changeOf = ({ survivors, fraction }: SurvivalCurve, change: Float64Array): number =>
      survivorsAt(change, fraction + start) / survivorsAt(survivors, fraction);
    const crosses = this.perturbations.map((change) =>
      second ? shares.joint * changeOf(first, change[x]) * changeOf(second, change[y]) : 0,
    );
    for (let payment = from; payment < to;) {
      const year = paymentYear(terms, payment);
      let value = 0;
      for (; payment < to && paymentYear(terms, payment) === year; payment++) {
        value += amount * grid.unitValue[terms.growthPath][paymentSlot(terms, payment)];
      }
      this.addFar(x, first, start, year, value * byFirst);
      if (second) this.addFar(y, second, start, year, value * bySecond);
      crosses.forEach((cross, p) => (this.crossTerms[p][year] += value * cross));
    }
  }

  /** `value` is paid in `year` in proportion to the life's survival to `time`. */
  private addFar(
    cohort: number,
    life: SurvivalCurve,
    time: number,
    year: number,
    value: number,
  ): void {
    const position = life.fraction + time;
    const before = Math.floor(position);
    const perSurvivor = value / survivorsAt(life.survivors, life.fraction);
    for (let birthday = before; birthday <= before + 1; birthday++) {
      if (birthday >= life.survivors.length) break;
      const key = birthday * this.projection.grid.years + year;
      const entry = this.far[cohort].get(key) ?? { year, birthday, weight: 0 };
      entry.weight += perSurvivor * (1 - Math.abs(position - birthday));
      this.far[cohort].set(key, entry);
    }
  }
}

export function expand(projection: Projection, perturbations: readonly Perturbation[]): Expansion {
  const builder = new ExpansionBuilder(projection, perturbations);
  for (const interval of collapse(projection)) builder.contingent(interval);
  for (const guarantee of guarantees(projection, 'deferred')) builder.deferred(guarantee);
  const { near, far, crossTerms } = builder;
  const byCohort = near.map((weights, cohort) => ({
    near: weights,
    far: [...far[cohort].values()],
  }));
  return { byCohort, crossTerms };
}

/** By year: the sum of the sensitivities times the survivors, or times their changes. */
export function linearFlows(
  byCohort: readonly Sensitivity[],
  survivors: readonly Float64Array[],
  years: number,
): Float64Array {
  const flows = new Float64Array(years);
  byCohort.forEach(({ near, far }, cohort) => {
    const l = survivors[cohort];
    for (let year = 0; year * NEAR < near.length; year++) {
      for (let i = 0; i < NEAR; i++) flows[year] += near[year * NEAR + i] * orZero(l, year + i);
    }
    for (const { year, birthday, weight } of far) flows[year] += weight * l[birthday];
  });
  return flows;
}
