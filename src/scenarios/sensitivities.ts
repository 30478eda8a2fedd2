import { NO_COHORT } from '../annuity/census';
import { BASIS_SIZE, collapse, type CollapsedYear, SLOT_SIZE } from '../annuity/collapse';
import type { Contract } from '../annuity/contract';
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
  /** The year's W, summed over its slots in present value. */
  private readonly values = new Float64Array(SLOT_SIZE);

  constructor(
    private readonly projection: Projection,
    private readonly perturbations: readonly Perturbation[],
  ) {
    const { rates, grid } = projection;
    this.near = rates.map(({ length }) => new Float64Array(length * NEAR));
    this.far = rates.map(() => new Map<number, FarWeight>());
    this.crossTerms = perturbations.map(() => new Float64Array(grid.years));
  }

  contingent({ firstCohort, secondCohort, year, x, y, weights, slots }: CollapsedYear): void {
    const { values } = this;
    values.fill(0);
    for (const slot of slots) {
      const unitValue = this.projection.grid.unitValue[year * SLOTS + slot];
      for (let i = 0; i < SLOT_SIZE; i++) values[i] += unitValue * weights[slot * SLOT_SIZE + i];
    }
    this.addNear(firstCohort, year, y, BASIS_SIZE, 1);
    if (secondCohort === NO_COHORT) return;
    this.addNear(secondCohort, year, x, 1, BASIS_SIZE);
    this.perturbations.forEach((change, p) => {
      let cross = 0;
      for (let i = 1; i < BASIS_SIZE; i++) {
        const dX = orZero(change[firstCohort], year + i - 1);
        for (let j = 1; j < BASIS_SIZE; j++) {
          cross += dX * values[i * BASIS_SIZE + j] * orZero(change[secondCohort], year + j - 1);
        }
      }
      this.crossTerms[p][year] += cross;
    });
  }

  /** Adds W times the other life's survivors. The strides choose W or its transpose. */
  private addNear(
    cohort: number,
    year: number,
    other: Float64Array,
    own: number,
    across: number,
  ): void {
    if (year * NEAR >= this.near[cohort].length) return;
    for (let i = 1; i < BASIS_SIZE; i++) {
      let weight = 0;
      for (let j = 0; j < BASIS_SIZE; j++) weight += this.values[i * own + j * across] * other[j];
      this.near[cohort][year * NEAR + i - 1] += weight;
    }
  }

  guaranteed(policy: number, contract: Contract, amount: number, from: number, to: number): void {
    const { census, grid } = this.projection;
    const { terms, first, second } = contract;
    const start = terms.defermentYears;
    if (start === 0) return;
    const shares = shareWeights(terms, second !== undefined);
    const [x, y] = [census.first.cohort[policy], census.second.cohort[policy]];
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
        value += amount * grid.unitValue[paymentSlot(terms, payment)];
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
  collapse(projection, builder);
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
    near.forEach((weight, index) => {
      const year = Math.floor(index / NEAR);
      flows[year] += weight * orZero(l, year + (index % NEAR));
    });
    for (const { year, birthday, weight } of far) flows[year] += weight * l[birthday];
  });
  return flows;
}
