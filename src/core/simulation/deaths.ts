import * as payments from '../annuity/schedule';
import * as blocks from '../numerics/blocks';
import type { Cohorts } from './cohorts';
import type { DrawnBenefit, DrawnLife, DrawnMember } from './drawn-member';
import type { PaymentAccumulator } from './payment-accumulator';
import type { Randomness } from './randomness';

// An import is looked up at each use. A constant of this module is compiled into the loops.
const { BLOCK } = blocks;
const { paymentsWithin } = payments;

// Scratch rows. As constants of the module, they too are compiled into the loops.
const targets = new Float64Array(BLOCK);
const places = new Int32Array(BLOCK);
const isAbsent = new Uint8Array(BLOCK);
const firstLifetime = new Float64Array(BLOCK);
const secondLifetime = new Float64Array(BLOCK);
/** The scenarios with a life left at the commutation, and 1 / l then for each life left. */
const alive = new Int32Array(BLOCK);
const perFirst = new Float64Array(BLOCK);
const perSecond = new Float64Array(BLOCK);

/** One scenario's l, a part of a year after the birthday at `at` in the kernel's rows. */
function between(rows: Float64Array, at: number, part: number): number {
  return rows[at] + part * (rows[at + BLOCK] - rows[at]);
}

/** One scenario's l, a given time after the last birthday. */
function survivorsIn(rows: Float64Array, scenario: number, time: number): number {
  const birthday = time | 0;
  return between(rows, birthday * BLOCK + scenario, time - birthday);
}

/**
 * Draws a life's remaining years in every scenario, by inverting that scenario's survival. The same
 * draw says whether the life exists, which it does with the chance `exists`: if not, it gets -1.
 */
function drawLifetimes(
  rows: Float64Array,
  { fraction }: DrawnLife,
  randomness: Randomness,
  lifetimes: Float64Array,
  exists = 1,
): void {
  randomness.nextLife(targets);
  if (exists < 1) {
    for (let s = 0; s < BLOCK; s++) {
      isAbsent[s] = Number(targets[s] >= exists);
      if (!isAbsent[s]) targets[s] /= exists;
    }
  }
  for (let s = 0; s < BLOCK; s++) {
    targets[s] *= survivorsIn(rows, s, fraction);
    places[s] = s;
  }
  // Finds the last birthday with l >= target. The search has no branch, since a random one is
  // mispredicted, and halves every scenario's span in turn, so that no load waits for another.
  for (let span = rows.length / BLOCK - 1; span > 1; span -= span >> 1) {
    const jump = (span >> 1) * BLOCK;
    for (let s = 0; s < BLOCK; s++)
      places[s] += jump & -Number(rows[places[s] + jump] >= targets[s]);
  }
  for (let s = 0; s < BLOCK; s++) {
    const at = places[s];
    lifetimes[s] =
      (at - s) / BLOCK + (rows[at] - targets[s]) / (rows[at] - rows[at + BLOCK]) - fraction;
  }
  if (exists < 1) for (let s = 0; s < BLOCK; s++) if (isAbsent[s]) lifetimes[s] = -1;
}

/** Draws the deaths of large members in a block, and books what is paid. */
export class Deaths {
  constructor(
    private readonly cohorts: Cohorts,
    private readonly settledAt: number,
    private readonly paid: Float64Array,
  ) {}

  /** There is an accumulator for each benefit. */
  draw(
    member: DrawnMember,
    randomness: Randomness,
    accumulators: readonly PaymentAccumulator[],
  ): void {
    const { first, second, benefits } = member;
    const lX = this.cohorts.survivorsOf(first.cohort);
    const lY = second ? this.cohorts.survivorsOf(second.cohort) : lX;
    for (let contract = 0; contract < member.count; contract++) {
      drawLifetimes(lX, first, randomness, firstLifetime);
      if (second) drawLifetimes(lY, second, randomness, secondLifetime, member.married);
      else secondLifetime.fill(0);
      for (let i = 0; i < benefits.length; i++) this.payKnown(benefits[i], accumulators[i]);
      if (member.commuted.length > 0) this.payCommuted(member, lX, lY);
    }
  }

  private payKnown({ terms, amount, window }: DrawnBenefit, accumulator: PaymentAccumulator): void {
    const { start, contingent, end } = window;
    const { schedule } = accumulator;
    const toFirst = terms.reversionToFirst;
    const toBoth = amount * terms.whileBoth;
    for (let s = 0; s < BLOCK; s++) {
      const x = firstLifetime[s];
      const y = secondLifetime[s];
      const toSurvivor = x > y ? toFirst : terms.reversion;
      const firstDeath = Math.min(x, y);
      const lastDeath = Math.max(x, y);
      if (contingent > start && lastDeath >= terms.defermentYears) {
        const bothAlive = firstDeath >= terms.defermentYears;
        accumulator.pay(s, bothAlive ? toBoth : amount * toSurvivor, start, contingent);
      }
      const alone = Math.min(Math.max(paymentsWithin(schedule, firstDeath), contingent), end);
      accumulator.pay(s, toBoth, contingent, alone);
      accumulator.pay(
        s,
        amount * toSurvivor,
        alone,
        Math.min(paymentsWithin(schedule, lastDeath), end),
      );
    }
  }

  private payCommuted(
    { first, second = first, commuted }: DrawnMember,
    lX: Float64Array,
    lY: Float64Array,
  ): void {
    const { settledAt, paid } = this;
    let count = 0;
    for (let s = 0; s < BLOCK; s++) {
      const hasX = firstLifetime[s] > settledAt;
      const hasY = secondLifetime[s] > settledAt;
      if (!hasX && !hasY) continue;
      perFirst[s] = hasX ? 1 / survivorsIn(lX, s, first.fraction + settledAt) : 0;
      perSecond[s] = hasY ? 1 / survivorsIn(lY, s, second.fraction + settledAt) : 0;
      alive[count++] = s;
    }
    if (count === 0) return;
    for (const { year, firstTime, secondTime, onFirst, onSecond, onBoth } of commuted) {
      const row = year * BLOCK;
      const rowX = (firstTime | 0) * BLOCK,
        lateX = firstTime - (firstTime | 0);
      const rowY = (secondTime | 0) * BLOCK,
        lateY = secondTime - (secondTime | 0);
      for (let i = 0; i < count; i++) {
        const s = alive[i];
        const pX = perFirst[s] * between(lX, rowX + s, lateX);
        const pY = second === first ? 0 : perSecond[s] * between(lY, rowY + s, lateY);
        paid[row + s] += onFirst * pX + onSecond * pY + onBoth * pX * pY;
      }
    }
  }
}
