import { NO_COHORT } from '../annuity/cohorts';
import { paymentWindow } from '../annuity/schedule';
import { beforeBirthday, type LifeStatusAnnuity, scheduleKey } from './life-status-annuities';

/**
 * Annuities with the same cohorts and payments, whose birthday falls between the same two of those.
 * Their expected payments are then one polynomial in the fraction of a year of age, over the
 * survivors today: linear on one life, and quadratic on two who share a birthday.
 */
export interface BirthdayGroup {
  readonly like: LifeStatusAnnuity;
  /** What they pay a year, by fraction. */
  readonly weights: Map<number, number>;
}

/** More than a projection has payments. */
const PAYMENTS = 2 ** 12;

export class BirthdayGroups {
  private readonly schedules = new Map<number, number>();
  private readonly byFirstCohort: Map<number, BirthdayGroup>[];

  constructor(
    private readonly cohorts: number,
    private readonly years: number,
  ) {
    this.byFirstCohort = Array.from({ length: cohorts }, () => new Map<number, BirthdayGroup>());
  }

  /** False for an annuity that no group can take. */
  add(annuity: LifeStatusAnnuity): boolean {
    const { terms, first, second, weight } = annuity;
    if (terms.guaranteeYears > 0 || (second && second.fraction !== first.fraction)) return false;
    const { start, end } = paymentWindow(terms, this.years);
    const payments = (scheduleKey(terms) * PAYMENTS + start) * PAYMENTS + end;
    let schedule = this.schedules.get(payments);
    if (schedule === undefined) this.schedules.set(payments, (schedule = this.schedules.size));
    const key =
      (13 * schedule + beforeBirthday(terms, first)) * (this.cohorts + 1) +
      (second?.cohort ?? NO_COHORT);
    const groups = this.byFirstCohort[first.cohort];
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { like: annuity, weights: new Map() }));
    group.weights.set(first.fraction, weight + (group.weights.get(first.fraction) ?? 0));
    return true;
  }

  *all(): Generator<BirthdayGroup> {
    for (const groups of this.byFirstCohort) yield* groups.values();
  }
}

export function atFraction(
  like: LifeStatusAnnuity,
  fraction: number,
  weight: number,
): LifeStatusAnnuity {
  const { terms, first, second } = like;
  return {
    terms,
    first: { cohort: first.cohort, fraction },
    second: second && { cohort: second.cohort, fraction },
    weight,
  };
}

/** The product of the survivors of an annuity's lives, who share a birthday. */
export class StatusSurvivors {
  /** Those in which they can be alive. */
  readonly years: number;
  private readonly lX: Float64Array;
  private readonly lY?: Float64Array;

  constructor({ first, second }: LifeStatusAnnuity, survivors: readonly Float64Array[]) {
    this.lX = survivors[first.cohort];
    this.lY = second && survivors[second.cohort];
    this.years = Math.min(this.lX.length, this.lY?.length ?? Infinity) - 1;
  }

  at(year: number, fraction: number): number {
    const { lX, lY } = this;
    const x = lX[year] + fraction * (lX[year + 1] - lX[year]);
    return lY ? x * (lY[year] + fraction * (lY[year + 1] - lY[year])) : x;
  }
}
