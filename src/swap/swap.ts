import { badInput } from '../common/errors';
import { check, checkFields, checkOptional, fraction, MAX_AGE, wholeNumber } from '../common/rules';
import { ABATEMENT, checkMortality, type Mortality } from '../survival/mortality';

/** Both bounds are abatements of the basis table. */
export interface Corridor {
  readonly attachment: number;
  /** No detachment means no cap. */
  readonly detachment?: number;
}

/** The terms of a longevity swap. By default it covers the whole portfolio until it runs off. */
export interface Swap {
  readonly termYears?: number;
  /** Whether the years after the term are settled in cash at its end. Default: true. */
  readonly commutation?: boolean;
  readonly corridor?: Corridor;
  readonly share?: number;
  /** Default: the basis table. */
  readonly fixedLegMortality?: Mortality;
}

const CEDED_SHARE = fraction('above 0 and at most 1', (x) => x > 0 && x <= 1);

export function checkSwap(name: string, swap: Swap): void {
  const { termYears, share, corridor, fixedLegMortality } = swap;
  checkFields(name, swap, ['termYears', 'commutation', 'corridor', 'share', 'fixedLegMortality']);
  checkOptional(`${name}.termYears`, termYears, wholeNumber(1, MAX_AGE));
  checkOptional(`${name}.share`, share, CEDED_SHARE);
  if (fixedLegMortality) checkMortality(`${name}.fixedLegMortality`, fixedLegMortality);
  if (!corridor) return;
  const { attachment, detachment } = corridor;
  check(`${name}.corridor.attachment`, attachment, ABATEMENT);
  checkOptional(`${name}.corridor.detachment`, detachment, ABATEMENT);
  if (detachment !== undefined && detachment < attachment) {
    throw badInput(
      `${name}.corridor.detachment (${detachment}) is below the attachment (${attachment}). ` +
        'Swap them, or leave out the detachment for a cover with no cap.',
    );
  }
  if (fixedLegMortality) {
    throw badInput(
      `${name}.corridor cannot be combined with ${name}.fixedLegMortality: a corridor is an ` +
        'option struck on the basis table. Leave out one of the two.',
    );
  }
}

/** The last year covered, commuted ones included. */
export function lastYearCovered({ termYears = Infinity, commutation = true }: Swap): number {
  return commutation ? Infinity : termYears;
}

/** What a corridor pays in one year: the excess over the attachment, up to the detachment. */
export function corridorPayoff(paid: number, attachment: number, detachment: number): number {
  return Math.max(Math.min(paid, detachment) - attachment, 0);
}
