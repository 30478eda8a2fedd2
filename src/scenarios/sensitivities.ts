import { NO_COHORT } from '../annuity/census';
import { BASIS_SIZE, collapse, SLOT_SIZE } from '../annuity/collapse';
import type { Projection } from '../annuity/projection';
import { paymentSlot, paymentYear, SLOTS } from '../annuity/schedule';
import { shareWeights } from '../annuity/terms';
import { orZero } from '../numerics/arrays';
import { survival, survivorsAt, type SurvivalCurve } from '../survival/life';

/** Year t's payments depend on l(t), l(t+1) and l(t+2). */
export const NEAR = BASIS_SIZE - 1;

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

/** By cohort. They are exact for single lives, whose flows are linear in the survivors. */
export function sensitivities(projection: Projection): Sensitivity[] {
  const { census, rates, grid } = projection;
  const near = rates.map(({ length }) => new Float64Array(length * NEAR));
  const far = rates.map(() => new Map<number, FarWeight>());
  const values = new Float64Array(SLOT_SIZE);

  function addNear(cohort: number, year: number, i: number, weight: number): void {
    if (year < rates[cohort].length) near[cohort][year * NEAR + i] += weight;
  }

  /** `value` is paid in `year` in proportion to the life's survival to `time`. */
  function addFar(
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
      if (birthday >= rates[cohort].length) break;
      const key = birthday * grid.years + year;
      const entry = far[cohort].get(key) ?? { year, birthday, weight: 0 };
      entry.weight += perSurvivor * (1 - Math.abs(position - birthday));
      far[cohort].set(key, entry);
    }
  }

  collapse(projection, {
    contingent({ firstCohort, secondCohort, year, x, y, weights, slots }) {
      values.fill(0);
      for (const slot of slots) {
        const unitValue = grid.unitValue[year * SLOTS + slot];
        for (let i = 0; i < SLOT_SIZE; i++) values[i] += unitValue * weights[slot * SLOT_SIZE + i];
      }
      for (let i = 1; i < BASIS_SIZE; i++) {
        let byFirst = 0;
        let bySecond = 0;
        for (let j = 0; j < BASIS_SIZE; j++) {
          byFirst += values[i * BASIS_SIZE + j] * y[j];
          bySecond += values[j * BASIS_SIZE + i] * x[j];
        }
        addNear(firstCohort, year, i - 1, byFirst);
        if (secondCohort !== NO_COHORT) addNear(secondCohort, year, i - 1, bySecond);
      }
    },
    guaranteed(policy, { terms, first, second }, amount, from, to) {
      const start = terms.defermentYears;
      if (start === 0) return;
      const shares = shareWeights(terms, second !== undefined);
      const byFirst = shares.first + (second ? shares.joint * survival(second, start) : 0);
      const bySecond = shares.second + shares.joint * survival(first, start);
      for (let payment = from; payment < to;) {
        const year = paymentYear(terms, payment);
        let value = 0;
        for (; payment < to && paymentYear(terms, payment) === year; payment++) {
          value += amount * grid.unitValue[paymentSlot(terms, payment)];
        }
        addFar(census.first.cohort[policy], first, start, year, value * byFirst);
        if (second) addFar(census.second.cohort[policy], second, start, year, value * bySecond);
      }
    },
  });
  return near.map((weights, cohort) => ({ near: weights, far: [...far[cohort].values()] }));
}

/** By year: the sum of the sensitivities times the survivors. */
export function linearFlows(
  weights: readonly Sensitivity[],
  survivors: readonly Float64Array[],
  years: number,
): Float64Array {
  const flows = new Float64Array(years);
  weights.forEach(({ near, far }, cohort) => {
    const l = survivors[cohort];
    near.forEach((weight, index) => {
      const year = Math.floor(index / NEAR);
      flows[year] += weight * orZero(l, year + (index % NEAR));
    });
    for (const { year, birthday, weight } of far) flows[year] += weight * l[birthday];
  });
  return flows;
}
