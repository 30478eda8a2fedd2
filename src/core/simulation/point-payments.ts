import { contractHorizon } from '../annuity/contract';
import { contractOf, type Projection } from '../annuity/projection';
import { paymentSlot, type PaymentWindow, paymentWindow, SLOTS } from '../annuity/schedule';
import {
  type BenefitTerms,
  type Schedule,
  type ShareWeights,
  shareWeights,
} from '../annuity/terms';
import { survival, type SurvivalCurve, survivorsAt } from '../survival/life';
import type { ModelPoint } from './model-points';

/** The places of a payment's figures. */
export const PAYMENT = {
  year: 0,
  /** Each life's survival to when the payment becomes known. */
  x: 1,
  y: 2,
  /** The chance that each life is there then, or at the commutation if that comes first. */
  seenX: 3,
  seenY: 4,
  /** Its expected present value on each life, and on both. */
  onX: 5,
  onY: 6,
  onBoth: 7,
  size: 8,
} as const;

interface Kind {
  readonly terms: BenefitTerms;
  readonly shares: ShareWeights;
  readonly window: PaymentWindow;
  /** Where its guaranteed payments start among the figures. */
  guaranteedAt: number;
}

const UNUSED = -1;

/** A model point's payments, in the order in which they become known. Each `take` overwrites them. */
export class PointPayments {
  figures = new Float64Array(0);
  /** Where the last payment's figures end. */
  end = 0;
  private kinds: Kind[] = [];
  /** By slot: where the payments that need a life then are among the figures. */
  private readonly places: Int32Array;
  private readonly slots: Int32Array[] = [];

  constructor(
    private readonly projection: Projection,
    private readonly settledAt: number,
  ) {
    this.places = new Int32Array(projection.grid.years * SLOTS);
  }

  take({ policies, firstFraction, secondFraction }: ModelPoint): void {
    const contracts = policies.map((policy) => contractOf(this.projection, policy));
    const [{ first, second, terms }] = contracts;
    this.kinds = contracts.map((contract) => ({
      terms: contract.terms,
      shares: shareWeights(contract.terms, second !== undefined),
      window: paymentWindow(contract.terms, contractHorizon(contract)),
      guaranteedAt: 0,
    }));
    this.list(
      { survivors: first.survivors, fraction: firstFraction },
      second && { survivors: second.survivors, fraction: secondFraction },
      second ? terms.married : 1,
    );
  }

  /** Marks the slots in use, and returns the one after the last. */
  private markSlots(): number {
    const { places } = this;
    let [last, most] = [0, places.length];
    places.fill(UNUSED);
    for (const { terms, window } of this.kinds) {
      most += window.contingent - window.start;
      const slots = this.slotsOf(terms);
      for (let payment = window.contingent; payment < window.end; payment++)
        places[slots[payment]] = 0;
      if (window.end > 0) last = Math.max(last, slots[window.end - 1] + 1);
    }
    if (this.figures.length < most * PAYMENT.size) {
      this.figures = new Float64Array(2 * most * PAYMENT.size);
    }
    return last;
  }

  private list(first: SurvivalCurve, second: SurvivalCurve | undefined, married: number): void {
    const last = this.markSlots();
    const { figures, places } = this;
    const settled = Math.min(this.settledAt, this.projection.grid.years);
    const perX = 1 / survivorsAt(first.survivors, first.fraction);
    const perY = second ? 1 / survivorsAt(second.survivors, second.fraction) : 1;
    const settledX = survival(first, settled);
    const settledY = second ? survival(second, settled) : 1;
    let at = 0;
    function add(year: number, time: number): void {
      const pX = perX * survivorsAt(first.survivors, first.fraction + time);
      const pY = second ? perY * survivorsAt(second.survivors, second.fraction + time) : 1;
      figures[at + PAYMENT.year] = year;
      figures[at + PAYMENT.x] = pX;
      figures[at + PAYMENT.y] = pY;
      figures[at + PAYMENT.seenX] = time > settled ? settledX : pX;
      figures[at + PAYMENT.seenY] = married * (time > settled ? settledY : pY);
      at += PAYMENT.size;
    }
    // A guarantee is known in full when it starts. The latest stands first here.
    const waiting = this.kinds
      .filter(({ window }) => window.contingent > window.start)
      .sort((a, b) => b.terms.defermentYears - a.terms.defermentYears);
    function addGuarantees(time: number): void {
      for (let kind; (kind = waiting.at(-1)) && kind.terms.defermentYears <= time; waiting.pop()) {
        const { terms, window } = kind;
        kind.guaranteedAt = at;
        for (let payment = window.start; payment < window.contingent; payment++) {
          add((payment / terms.frequency) | 0, terms.defermentYears);
        }
      }
    }
    for (let slot = 0; slot < last; slot++) {
      if (places[slot] === UNUSED) continue;
      const year = (slot / SLOTS) | 0;
      const time = (slot - year) * (1 / 12);
      if (waiting.length > 0) addGuarantees(time);
      places[slot] = at;
      add(year, time);
    }
    addGuarantees(Infinity);
    this.end = at;
  }

  /** Values the payments for an annual amount of each kind of benefit. */
  value(mix: readonly number[]): void {
    const { figures, end } = this;
    for (let at = 0; at < end; at += PAYMENT.size) {
      figures[at + PAYMENT.onX] = figures[at + PAYMENT.onY] = figures[at + PAYMENT.onBoth] = 0;
    }
    this.kinds.forEach((kind, i) => mix[i] !== 0 && this.addKind(kind, mix[i]));
    for (let at = 0; at < end; at += PAYMENT.size) {
      figures[at + PAYMENT.onX] *= figures[at + PAYMENT.x];
      figures[at + PAYMENT.onY] *= figures[at + PAYMENT.y];
      figures[at + PAYMENT.onBoth] *= figures[at + PAYMENT.x] * figures[at + PAYMENT.y];
    }
  }

  private addKind({ terms, shares, window, guaranteedAt }: Kind, annualAmount: number): void {
    const { figures, places } = this;
    const unitValue = this.projection.grid.unitValue[terms.growthPath];
    const slots = this.slotsOf(terms);
    const amount = annualAmount / terms.frequency;
    const { first, second, joint } = shares;
    const { start, contingent, end } = window;
    for (let payment = start; payment < end; payment++) {
      const slot = slots[payment];
      const at =
        payment < contingent ? guaranteedAt + (payment - start) * PAYMENT.size : places[slot];
      const value = amount * unitValue[slot];
      figures[at + PAYMENT.onX] += first * value;
      figures[at + PAYMENT.onY] += second * value;
      figures[at + PAYMENT.onBoth] += joint * value;
    }
  }

  /** By payment. */
  private slotsOf(schedule: Schedule): Int32Array {
    const { frequency, timing } = schedule;
    return (this.slots[2 * frequency + Number(timing === 'ADVANCE')] ??= Int32Array.from(
      { length: this.projection.grid.years * frequency },
      (_, payment) => paymentSlot(schedule, payment),
    ));
  }
}
