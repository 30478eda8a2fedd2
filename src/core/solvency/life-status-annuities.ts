import type { PaymentGrid } from '../annuity/basis';
import { benefitTerms, type CohortAssignment, cohortGroups } from '../annuity/cohort-assignment';
import { NO_COHORT } from '../annuity/cohorts';
import type { Projection } from '../annuity/projection';
import {
  paymentSlot,
  paymentTime,
  type PaymentWindow,
  paymentWindow,
  SLOTS,
} from '../annuity/schedule';
import { type BenefitTerms, type Schedule, shareWeights } from '../annuity/terms';
import { orZero } from '../numerics/arrays';
import { survivorsAt } from '../survival/life';

// A shock that starts in year t scales each life's survival by a factor that depends on its birthday,
// so policies do not collapse onto cohorts here. They are cut into life-status annuities, and
// equal ones merge.

export interface StatusLife {
  readonly cohort: number;
  readonly fraction: number;
}

/** Payments due while one life, or both of two, are alive. A couple's annuity is three of these. */
export interface LifeStatusAnnuity {
  readonly terms: BenefitTerms;
  readonly first: StatusLife;
  readonly second?: StatusLife;
  /** What it pays a year. On both lives that is usually negative. */
  weight: number;
}

export function lifeStatusAnnuitiesOf(
  assignment: CohortAssignment,
  policy: number,
  amount = 1,
): LifeStatusAnnuity[] {
  const { first, second } = assignment;
  const terms = benefitTerms(assignment, policy);
  const x = { cohort: first.cohort[policy], fraction: first.fraction[policy] };
  if (second.cohort[policy] === NO_COHORT)
    return [{ terms, first: x, second: undefined, weight: amount }];
  const y = { cohort: second.cohort[policy], fraction: second.fraction[policy] };
  const shares = shareWeights(terms, true);
  return [
    { terms, first: x, second: undefined, weight: amount * shares.first },
    { terms, first: y, second: undefined, weight: amount * shares.second },
    { terms, first: x, second: y, weight: amount * shares.joint },
  ].filter(({ weight }) => weight !== 0);
}

export function scheduleKey({ frequency, timing, growthPath }: BenefitTerms): number {
  return 32 * growthPath + 2 * frequency + Number(timing === 'ADVANCE');
}

/** One life's payments, or one life's policy. */
type OnOneLife = Pick<LifeStatusAnnuity, 'terms' | 'first'>;

function isAlike({ terms: a, first: x }: OnOneLife, { terms: b, first: y }: OnOneLife): boolean {
  return (
    x.cohort === y.cohort &&
    x.fraction === y.fraction &&
    scheduleKey(a) === scheduleKey(b) &&
    a.defermentYears === b.defermentYears &&
    a.termYears === b.termYears &&
    a.guaranteeYears === b.guaranteeYears
  );
}

/** Spreads lives and terms over the small integers, which a Map finds fastest. */
function hashOf({ terms, first }: OnOneLife): number {
  const mix = (hash: number, value: number): number => Math.imul(hash ^ (value * 4096), 0x01000193);
  const life = mix(mix(scheduleKey(terms), first.fraction), first.cohort);
  const hash = mix(mix(mix(life, terms.defermentYears), terms.termYears), terms.guaranteeYears);
  return (hash ^ (hash >>> 15)) & 0x1fffffff;
}

/** Keeps one item for each life and terms. */
export class ByLifeAndTerms<Item extends OnOneLife> {
  private readonly byKey = new Map<number, Item>();

  find(wanted: OnOneLife, create: () => Item): Item {
    for (let key = hashOf(wanted); ; key++) {
      const found = this.byKey.get(key);
      if (found && isAlike(found, wanted)) return found;
      if (found) continue;
      const item = create();
      this.byKey.set(key, item);
      return item;
    }
  }

  items(): Iterable<Item> {
    return this.byKey.values();
  }
}

/** The policies in sets that differ only by their amounts. Each couple is a set of its own. */
export function* alikePolicies(assignment: CohortAssignment): Generator<number[]> {
  for (const group of cohortGroups(assignment)) {
    if (assignment.second.cohort[group[0]] !== NO_COHORT) {
      for (const policy of group) yield [policy];
      continue;
    }
    const sets = new ByLifeAndTerms<OnOneLife & { policies: number[] }>();
    for (const policy of group) {
      const [annuity] = lifeStatusAnnuitiesOf(assignment, policy);
      sets
        .find(annuity, () => ({ terms: annuity.terms, first: annuity.first, policies: [] }))
        .policies.push(policy);
    }
    for (const { policies } of sets.items()) yield policies;
  }
}

/**
 * For a schedule, by year and payment in it: the sums, over the year's earlier payments, of the
 * present value v of 1 a year, of v times the time into the year, and of v times its square.
 */
function momentsOf(schedule: BenefitTerms, grid: PaymentGrid): Float64Array {
  const { years } = grid;
  const unitValue = grid.unitValue[schedule.growthPath];
  const { frequency } = schedule;
  const moments = new Float64Array(3 * years * SLOTS);
  for (let year = 0; year < years; year++) {
    for (let i = 0, at = 3 * year * SLOTS; i < frequency; i++, at += 3) {
      const value = unitValue[paymentSlot(schedule, year * frequency + i)] / frequency;
      const time = paymentTime(schedule, i);
      moments[at + 3] = moments[at] + value;
      moments[at + 4] = moments[at + 1] + value * time;
      moments[at + 5] = moments[at + 2] + value * time * time;
    }
  }
  return moments;
}

/** The payments of a year that fall before the life's birthday. */
export function beforeBirthday(schedule: Schedule, { fraction }: StatusLife): number {
  let count = 0;
  while (count < schedule.frequency && fraction + paymentTime(schedule, count) < 1) count++;
  return count;
}

const ALWAYS_ALIVE = new Float64Array(512).fill(1);
const NO_LIFE: StatusLife = { cohort: NO_COHORT, fraction: 0 };

/** The present values of one life-status annuity of 1 a year on a projection, overwritten by each `value`. */
export class LifeStatusValues {
  /** The years in which its lives can be alive. */
  years = 0;
  /** By whole year from 0: the chance that they are. */
  readonly alive: Float64Array;
  /** By year: the payments that need them alive when due. */
  readonly contingent: Float64Array;
  /** By year: the guaranteed ones, which need them alive at the end of the deferment. */
  readonly guaranteed: Float64Array;
  private readonly moments: Float64Array[] = [];

  constructor(private readonly projection: Projection) {
    const { years } = projection.grid;
    this.alive = new Float64Array(years);
    this.contingent = new Float64Array(years);
    this.guaranteed = new Float64Array(years);
  }

  value({ terms, first, second = NO_LIFE }: LifeStatusAnnuity): void {
    const { survivors, grid } = this.projection;
    const lX = survivors[first.cohort];
    const lY = second === NO_LIFE ? ALWAYS_ALIVE : survivors[second.cohort];
    const moments = (this.moments[scheduleKey(terms)] ??= momentsOf(terms, grid));
    const window = paymentWindow(terms, grid.years);
    const scale = 1 / (survivorsAt(lX, first.fraction) * survivorsAt(lY, second.fraction));
    const aliveAt = (time: number): number =>
      scale * survivorsAt(lX, first.fraction + time) * survivorsAt(lY, second.fraction + time);
    this.valueGuarantee(terms, window, moments, aliveAt(terms.defermentYears));

    const { frequency } = terms;
    const birthdayX = beforeBirthday(terms, first);
    const birthdayY = second === NO_LIFE ? frequency : beforeBirthday(terms, second);
    this.years = Math.min(lX.length, lY.length) - 1;
    for (let year = 0; year < this.years; year++) {
      const end = Math.min(window.end - year * frequency, frequency);
      let value = 0;
      // Between birthdays each life's l is a + b time, so their product needs three sums.
      for (let from = Math.max(window.contingent - year * frequency, 0); from < end;) {
        const pastX = from < birthdayX ? 0 : 1;
        const pastY = from < birthdayY ? 0 : 1;
        const to = Math.min(pastX ? end : birthdayX, pastY ? end : birthdayY, end);
        const bX = orZero(lX, year + pastX + 1) - lX[year + pastX];
        const bY = orZero(lY, year + pastY + 1) - lY[year + pastY];
        const aX = lX[year + pastX] + bX * (first.fraction - pastX);
        const aY = lY[year + pastY] + bY * (second.fraction - pastY);
        const low = 3 * (year * SLOTS + from);
        const high = 3 * (year * SLOTS + to);
        value +=
          aX * aY * (moments[high] - moments[low]) +
          (aX * bY + bX * aY) * (moments[high + 1] - moments[low + 1]) +
          bX * bY * (moments[high + 2] - moments[low + 2]);
        from = to;
      }
      this.contingent[year] = scale * value;
      this.alive[year] =
        scale *
        (lX[year] + first.fraction * (lX[year + 1] - lX[year])) *
        (lY[year] + second.fraction * (lY[year + 1] - lY[year]));
    }
  }

  private valueGuarantee(
    { frequency }: Schedule,
    { start, contingent }: PaymentWindow,
    moments: Float64Array,
    share: number,
  ): void {
    this.guaranteed.fill(0);
    if (contingent === start) return;
    for (let year = Math.floor(start / frequency); year * frequency < contingent; year++) {
      const from = Math.max(start - year * frequency, 0);
      const to = Math.min(contingent - year * frequency, frequency);
      this.guaranteed[year] =
        share * (moments[3 * (year * SLOTS + to)] - moments[3 * (year * SLOTS + from)]);
    }
  }
}
