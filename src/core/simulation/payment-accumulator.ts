import type { PaymentGrid } from '../annuity/basis';
import { paymentSlot, paymentYear } from '../annuity/schedule';
import type { BenefitTerms, Schedule } from '../annuity/terms';
import * as blocks from '../numerics/blocks';

// An import is looked up at each use. A constant of this module is compiled into the loops.
const { BLOCK } = blocks;

/**
 * Books runs of level payments on one schedule and growth path, for a block of scenarios. A run costs the same
 * however long it is: only its two ends are written, and `post` fills in the whole years between.
 */
export class PaymentAccumulator {
  readonly schedule: Schedule;
  /** By payment number: the present value of 1 at it and at the rest of its year's payments. */
  private readonly restOfYear: Float64Array;
  /** By payment number: where its year's row starts. */
  private readonly rowOf: Int32Array;
  /** By year and scenario: the change in the level payment at the end of that year. */
  private readonly changes: Float64Array;

  constructor(
    { frequency, timing, growthPath }: BenefitTerms,
    private readonly grid: PaymentGrid,
    private readonly paid: Float64Array,
  ) {
    // A string sent from another thread is compared letter by letter. A literal is not.
    const schedule: Schedule = { frequency, timing: timing === 'ARREARS' ? 'ARREARS' : 'ADVANCE' };
    this.schedule = schedule;
    const payments = grid.years * schedule.frequency;
    this.restOfYear = new Float64Array(payments);
    this.rowOf = new Int32Array(payments);
    for (let payment = payments - 1; payment >= 0; payment--) {
      const later = (payment + 1) % schedule.frequency === 0 ? 0 : this.restOfYear[payment + 1];
      this.restOfYear[payment] = grid.unitValue[growthPath][paymentSlot(schedule, payment)] + later;
      this.rowOf[payment] = paymentYear(schedule, payment) * BLOCK;
    }
    this.changes = new Float64Array(grid.years * BLOCK);
  }

  /** In one scenario, pays `amount` at the payments numbered from `from` up to `to`. */
  pay(scenario: number, amount: number, from: number, to: number): void {
    if (to <= from) return;
    this.raise(scenario, amount, from);
    if (to < this.rowOf.length) this.raise(scenario, -amount, to);
  }

  private raise(scenario: number, amount: number, from: number): void {
    const at = this.rowOf[from] + scenario;
    this.paid[at] += amount * this.restOfYear[from];
    this.changes[at] += amount;
  }

  /** Completes `paid`, and clears the accumulator for the next block. */
  post(): void {
    const { changes, paid } = this;
    const level = new Float64Array(BLOCK);
    for (let year = 1; year < this.grid.years; year++) {
      const wholeYear = this.restOfYear[year * this.schedule.frequency];
      const row = year * BLOCK;
      for (let s = 0; s < BLOCK; s++) {
        level[s] += changes[row - BLOCK + s];
        paid[row + s] += level[s] * wholeYear;
      }
    }
    changes.fill(0);
  }
}
