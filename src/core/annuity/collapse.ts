import { tabulate } from '../numerics/arrays';
import { select } from '../numerics/groups';
import { survivorsAt } from '../survival/life';
import { asDifference, recall, recallList } from './cohort-assignment';
import { NO_COHORT } from './cohorts';
import type { Contract } from './contract';
import { FIGURE, type PaymentGroups, paymentGroupsOf, TERM } from './payment-groups';
import { contractOf, policyAmount, type Projection } from './projection';
import { paymentWindow, SLOTS } from './schedule';

// With l linear between birthdays, a life's survival to any date of projection year t is a
// combination of its cohort's l(t), l(t+1) and l(t+2), with coefficients that do not depend on t.
// So what is paid in a slot on two lives together is x' W y, where x and y are those three values
// for the two cohorts, and W changes only when an annuity starts or ends. What is paid on one life,
// alone or of a couple, takes the same form with y = (1, 0, 0).

/** The number of values in x or y. */
export const NEAR = 3;
export const SLOT_SIZE = NEAR * NEAR;

/** Years over which a cohort, or a pair of cohorts, keeps one W. */
export interface WeightInterval {
  readonly firstCohort: number;
  /** `NO_COHORT` for what is paid on one life. */
  readonly secondCohort: number;
  readonly growthPath: number;
  readonly fromYear: number;
  readonly toYear: number;
  /** W for each slot of a year, by rows. */
  readonly weights: Float64Array;
  /** The slots from the first in which anything is paid up to the last, `slotStep` apart. */
  readonly fromSlot: number;
  readonly toSlot: number;
  readonly slotStep: number;
}

/** Unlike Math.max, this has no branch to mispredict. */
const positivePart = (x: number): number => 0.5 * (x + Math.abs(x));
const TIMES = tabulate(SLOTS, (slot) => slot / 12);

/** The slots of one year from `from` up to `to`, `step` apart. */
interface Slots {
  from: number;
  to: number;
  step: number;
}

/** Adds an amount paid in each slot on one life, which starts the year `x` after its birthday. */
function addOnOne(w: Float64Array, { from, to, step }: Slots, amount: number, x: number): void {
  for (let slot = from; slot < to; slot += step) {
    const sinceNext = x + TIMES[slot] - 1;
    const i = slot * SLOT_SIZE;
    w[i] += amount * positivePart(-sinceNext);
    w[i + 3] += amount * (1 - Math.abs(sinceNext));
    w[i + 6] += amount * positivePart(sinceNext);
  }
}

function addOnBoth(
  w: Float64Array,
  { from, to, step }: Slots,
  amount: number,
  x: number,
  y: number,
): void {
  for (let slot = from; slot < to; slot += step) {
    const sinceX = x + TIMES[slot] - 1;
    const sinceY = y + TIMES[slot] - 1;
    const x0 = amount * positivePart(-sinceX),
      x1 = amount * (1 - Math.abs(sinceX)),
      x2 = amount * positivePart(sinceX);
    const y0 = positivePart(-sinceY),
      y1 = 1 - Math.abs(sinceY),
      y2 = positivePart(sinceY);
    const i = slot * SLOT_SIZE;
    w[i] += x0 * y0;
    w[i + 1] += x0 * y1;
    w[i + 2] += x0 * y2;
    w[i + 3] += x1 * y0;
    w[i + 4] += x1 * y1;
    w[i + 5] += x1 * y2;
    w[i + 6] += x2 * y0;
    w[i + 7] += x2 * y1;
    w[i + 8] += x2 * y2;
  }
}

/** The changes of W from one year to the next, for a cohort or a pair. */
class WeightChanges {
  private readonly byYear: (Float64Array | undefined)[] = [];
  private fromSlot = SLOTS;
  private toSlot = 0;
  private slotStep = 12;

  constructor(
    private readonly firstCohort: number,
    private readonly secondCohort: number,
    private readonly growthPath: number,
    readonly years: number,
  ) {}

  /** A year's changes, to which amounts in these slots are about to be added. */
  of(year: number, { from, to, step }: Slots): Float64Array {
    // Each step of 1, 3, 6 or 12 months divides the next, so the least one reaches every slot.
    if (step < this.slotStep) this.slotStep = step;
    if (from < this.fromSlot) this.fromSlot = from;
    if (to > this.toSlot) this.toSlot = to;
    return (this.byYear[year] ??= new Float64Array(SLOTS * SLOT_SIZE));
  }

  *intervals(): Generator<WeightInterval> {
    const { firstCohort, secondCohort, growthPath, fromSlot, toSlot, slotStep, byYear } = this;
    for (let toYear = byYear.findIndex(Boolean), before; toYear >= 0 && toYear < this.years;) {
      const fromYear = toYear;
      const weights = byYear[fromYear] as Float64Array;
      if (before) for (let i = 0; i < weights.length; i++) weights[i] += before[i];
      do toYear++;
      while (toYear < this.years && !byYear[toYear]);
      yield {
        firstCohort,
        secondCohort,
        growthPath,
        fromYear,
        toYear,
        weights,
        fromSlot,
        toSlot,
        slotStep,
      };
      before = weights;
    }
  }
}

function addPaymentGroups(
  { terms, figures }: PaymentGroups,
  lX: Float64Array,
  lY: Float64Array,
  first: WeightChanges,
  second: WeightChanges,
  both: WeightChanges,
): void {
  const slots = { from: 0, to: 0, step: 0 };
  for (let t = 0, f = 0; t < terms.length; t += TERM.size, f += FIGURE.size) {
    const x = figures[f + FIGURE.x];
    const y = figures[f + FIGURE.y];
    const perX = 1 / survivorsAt(lX, x);
    const perY = 1 / survivorsAt(lY, y);
    const onFirst = figures[f + FIGURE.onFirst] * perX;
    const onSecond = figures[f + FIGURE.onSecond] * perY;
    const onBoth = figures[f + FIGURE.onBoth] * perX * perY;
    const step = (slots.step = terms[t + TERM.step]);
    const firstSlot = terms[t + TERM.firstSlot];
    // W rises at the first payment, and falls back after the last. A change within a year reaches
    // that year's later slots at once, and its earlier ones in the next year.
    for (let sign = 1; sign >= -1; sign -= 2) {
      const slot = terms[t + (sign > 0 ? TERM.from : TERM.to)];
      const changeYear = (slot / SLOTS) | 0;
      const month = slot - changeYear * SLOTS;
      const lastYear = month === firstSlot ? changeYear : changeYear + 1;
      for (let year = changeYear; year <= lastYear; year++) {
        slots.from = year === changeYear ? month : firstSlot;
        slots.to = year === changeYear ? firstSlot + SLOTS - step : month;
        if (onFirst !== 0 && year < first.years)
          addOnOne(first.of(year, slots), slots, sign * onFirst, x);
        if (onSecond !== 0 && year < second.years)
          addOnOne(second.of(year, slots), slots, sign * onSecond, y);
        if (onBoth !== 0 && year < both.years)
          addOnBoth(both.of(year, slots), slots, sign * onBoth, x, y);
      }
    }
  }
}

function* intervalsOf({ assignment, survivors, grid }: Projection): Generator<WeightInterval> {
  const lifespans = survivors.map(({ length }) => length - 1);
  const byCohort = lifespans.map((): WeightChanges[] => []);
  const alone = (cohort: number, path: number): WeightChanges =>
    (byCohort[cohort][path] ??= new WeightChanges(cohort, NO_COHORT, path, lifespans[cohort]));
  for (const paymentGroups of paymentGroupsOf(assignment, grid.years)) {
    const { firstCohort: x, secondCohort, growthPath: path } = paymentGroups;
    const y = secondCohort === NO_COHORT ? x : secondCohort;
    const both = new WeightChanges(x, secondCohort, path, Math.min(lifespans[x], lifespans[y]));
    addPaymentGroups(
      paymentGroups,
      survivors[x],
      survivors[y],
      alone(x, path),
      alone(y, path),
      both,
    );
    yield* both.intervals();
  }
  for (const changes of byCohort.flat()) yield* changes.intervals();
}

/** The payments that depend on who is alive, collapsed exactly onto cohorts and pairs of cohorts. */
export function* collapse(projection: Projection): Generator<WeightInterval> {
  const { assignment, survivors, grid } = projection;
  const [whole, few] = asDifference(assignment) ?? [assignment];
  // The weights take from the table only each cohort's lifespan and its first year.
  const figures = [survivors.flatMap((l) => [l.length, l[0], l[1]]), [grid.years]];
  yield* recallList(whole, 'collapse', figures, () =>
    intervalsOf({ ...projection, assignment: whole }),
  );
  for (const interval of few ? intervalsOf({ ...projection, assignment: few }) : []) {
    yield { ...interval, weights: interval.weights.map((weight) => -weight) };
  }
}

/** A policy's guaranteed payments: those numbered from `from` up to `to`, each of `amount`. */
export interface Guarantee {
  readonly policy: number;
  readonly contract: Contract;
  readonly amount: number;
  readonly from: number;
  readonly to: number;
}

/** The payments that `collapse` leaves out: all of them, or those that start after a deferment. */
export function* guarantees(
  projection: Projection,
  which: 'all' | 'deferred',
): Generator<Guarantee> {
  const { assignment, grid } = projection;
  const { guaranteeYears, defermentYears } = assignment.portfolio.columns;
  const isListed = (policy: number): boolean =>
    guaranteeYears[policy] > 0 && (which === 'all' || defermentYears[policy] > 0);
  for (const policy of recall(assignment, `${which} guarantees`, [], () =>
    select(assignment.policies, isListed).slice(),
  )) {
    const contract = contractOf(projection, policy);
    const amount = policyAmount(projection, policy) / contract.terms.frequency;
    const { start, contingent } = paymentWindow(contract.terms, grid.years);
    if (contingent > start) yield { policy, contract, amount, from: start, to: contingent };
  }
}
