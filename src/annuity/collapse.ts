import { orZero } from '../numerics/arrays';
import { survivorsAt, type SurvivalCurve } from '../survival/life';
import { cohortGroups, NO_COHORT } from './census';
import type { Contract } from './contract';
import { contractOf, policyAmount, type Projection } from './projection';
import { paymentSlot, paymentWindow, paymentYear, SLOTS } from './schedule';
import { shareWeights } from './terms';

// With l linear between birthdays, a life's survival to any date of projection year t is a
// combination of its cohort's l(t), l(t+1) and l(t+2), with coefficients that do not depend on t.
// So what a whole group of policies expects to pay in a slot is x' W y, where x and y are
// (1, l(t), l(t+1), l(t+2)) for the two cohorts, and W changes only when an annuity starts or ends.

export const BASIS_SIZE = 4;
export const SLOT_SIZE = BASIS_SIZE * BASIS_SIZE;
const YEAR_SIZE = SLOTS * SLOT_SIZE;

/** One year of a group of policies. It is overwritten once the visitor returns. */
export interface CollapsedYear {
  firstCohort: number;
  secondCohort: number;
  year: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** W for each slot of the year, by rows. */
  readonly weights: Float64Array;
  /** The slots in which the group pays. */
  slots: number[];
}

export interface CollapseVisitor {
  /** The payments that depend on who is alive when they fall due. */
  contingent(collapsed: CollapsedYear): void;
  /** A policy's guaranteed payments: those numbered from `from` up to `to`, each of `amount`. */
  guaranteed(policy: number, contract: Contract, amount: number, from: number, to: number): void;
}

function inverseSurvivors(curve: SurvivalCurve | undefined): number {
  return curve ? 1 / survivorsAt(curve.survivors, curve.fraction) : 0;
}

/** Adds to the W at `offset` an amount paid on the contract's lives `time` into a year. */
function addPayment(
  weights: Float64Array,
  offset: number,
  { first, second }: Contract,
  time: number,
  onFirst: number,
  onSecond: number,
  onBoth: number,
): void {
  const x = first.fraction + time;
  const row = offset + (x < 1 ? 1 : 2) * BASIS_SIZE;
  const lateX = x < 1 ? x : x - 1;
  weights[row] += onFirst * (1 - lateX);
  weights[row + BASIS_SIZE] += onFirst * lateX;
  if (!second) return;
  const y = second.fraction + time;
  const column = y < 1 ? 1 : 2;
  const lateY = y < 1 ? y : y - 1;
  weights[offset + column] += onSecond * (1 - lateY);
  weights[offset + column + 1] += onSecond * lateY;
  weights[row + column] += onBoth * (1 - lateX) * (1 - lateY);
  weights[row + column + 1] += onBoth * (1 - lateX) * lateY;
  weights[row + BASIS_SIZE + column] += onBoth * lateX * (1 - lateY);
  weights[row + BASIS_SIZE + column + 1] += onBoth * lateX * lateY;
}

/** The changes of W from one year to the next, for the group being collapsed. */
class WeightChanges {
  private readonly changes: Float64Array;
  private readonly changed: Uint8Array;
  /** A bit for each slot in use. */
  usedSlots = 0;

  constructor(years: number) {
    this.changes = new Float64Array(years * YEAR_SIZE);
    this.changed = new Uint8Array(years);
  }

  /** From payment number `from` until year `years`, each payment is greater by `amount`. */
  raise(contract: Contract, amount: number, from: number, years: number): void {
    const { terms } = contract;
    const shares = shareWeights(terms, contract.second !== undefined);
    const perX = inverseSurvivors(contract.first);
    const perY = inverseSurvivors(contract.second);
    const onFirst = amount * shares.first * perX;
    const onSecond = amount * shares.second * perY;
    const onBoth = amount * shares.joint * perX * perY;
    const { frequency } = terms;
    const step = (12 / frequency) | 0;
    const lastMonth = terms.timing === 'ARREARS' ? 12 : 11;
    let year = paymentYear(terms, from);
    let month = paymentSlot(terms, from) - year * SLOTS;
    for (let i = 0; i < frequency && year < years; i++) {
      const offset = year * YEAR_SIZE + month * SLOT_SIZE;
      addPayment(this.changes, offset, contract, month / 12, onFirst, onSecond, onBoth);
      this.changed[year] = 1;
      this.usedSlots |= 1 << month;
      month += step;
      if (month > lastMonth) {
        month -= 12;
        year++;
      }
    }
  }

  /** Adds a year's changes to `weights`, and clears them for the next group. */
  moveInto(weights: Float64Array, year: number): void {
    if (!this.changed[year]) return;
    const offset = year * YEAR_SIZE;
    for (let i = 0; i < YEAR_SIZE; i++) weights[i] += this.changes[offset + i];
    this.changes.fill(0, offset, offset + YEAR_SIZE);
    this.changed[year] = 0;
  }
}

const NOBODY = new Float64Array(0);
const ALL_SLOTS = Array.from({ length: SLOTS }, (_, slot) => slot);

/** Collapses the annuities, exactly, onto their cohorts and pairs of cohorts. */
export function collapse(projection: Projection, visitor: CollapseVisitor): void {
  const { census, survivors, grid } = projection;
  const changes = new WeightChanges(grid.years);
  const collapsed: CollapsedYear = {
    firstCohort: NO_COHORT,
    secondCohort: NO_COHORT,
    year: 0,
    x: Float64Array.of(1, 0, 0, 0),
    y: Float64Array.of(1, 0, 0, 0),
    weights: new Float64Array(YEAR_SIZE),
    slots: [],
  };

  for (const group of cohortGroups(census)) {
    collapsed.firstCohort = census.first.cohort[group[0]];
    collapsed.secondCohort = census.second.cohort[group[0]];
    const lX = survivors[collapsed.firstCohort];
    const lY = collapsed.secondCohort === NO_COHORT ? NOBODY : survivors[collapsed.secondCohort];
    const years = Math.max(lX.length, lY.length) - 1;

    changes.usedSlots = 0;
    for (let i = 0; i < group.length; i++) {
      const policy = group[i];
      const contract = contractOf(projection, policy);
      const amount = policyAmount(projection, policy) / contract.terms.frequency;
      const { start, contingent, end } = paymentWindow(contract.terms, grid.years);
      if (contingent > start) visitor.guaranteed(policy, contract, amount, start, contingent);
      if (end === contingent) continue;
      changes.raise(contract, amount, contingent, years);
      if (end < years * contract.terms.frequency) changes.raise(contract, -amount, end, years);
    }

    collapsed.weights.fill(0);
    collapsed.slots = ALL_SLOTS.filter((slot) => changes.usedSlots & (1 << slot));
    for (let year = 0; year < years; year++) {
      changes.moveInto(collapsed.weights, year);
      collapsed.year = year;
      for (let i = 1; i < BASIS_SIZE; i++) {
        collapsed.x[i] = orZero(lX, year + i - 1);
        collapsed.y[i] = orZero(lY, year + i - 1);
      }
      visitor.contingent(collapsed);
    }
  }
}
