import { annuityFlows, type Flows } from '../annuity/flows';
import { onMortality, type Projection } from '../annuity/projection';
import { at } from '../common/errors';
import { orZero, sum, tabulate } from '../numerics/arrays';
import { abate } from '../survival/mortality';
import { corridorPayoff, lastYearCovered, type Swap } from './swap';

/** A swap struck on a portfolio: what it pays in each year covered, given the annuities paid. */
export interface Cover {
  readonly share: number;
  /** By year, in present value: the fixed leg, or a corridor's attachment. */
  readonly strike: Float64Array;
  /** By year, for a corridor only: its detachment, or Infinity. */
  readonly cap?: Float64Array;
}

/** The expected annuities on the table abated by `abatement`. */
export function abatedFlows(projection: Projection, abatement: number): Flows {
  return annuityFlows(onMortality(projection, abate(projection.basis.mortality, abatement)));
}

/** `central` is the projection's own annuity flows, which every caller already has. */
export function fixedFlows(projection: Projection, central: Flows, swap: Swap): Flows {
  const { fixedLegMortality } = swap;
  if (!fixedLegMortality) return central;
  return at(
    () => 'fixedLegMortality',
    () => annuityFlows(onMortality(projection, fixedLegMortality)),
  );
}

export function strikeCover(projection: Projection, fixed: Flows, swap: Swap): Cover {
  const { share = 1, corridor } = swap;
  const years = Math.min(
    Math.max(projection.grid.years, fixed.amount.length),
    lastYearCovered(swap),
  );
  const covered = ({ presentValue }: Flows): Float64Array =>
    tabulate(years, (year) => orZero(presentValue, year));
  if (!corridor) return { share, strike: covered(fixed) };
  const { attachment, detachment } = corridor;
  return {
    share,
    strike: covered(abatedFlows(projection, attachment)),
    cap:
      detachment === undefined
        ? new Float64Array(years).fill(Infinity)
        : covered(abatedFlows(projection, detachment)),
  };
}

/** What the cedant receives for one year, both figures being present values. */
export function yearlyPayoff({ share, strike, cap }: Cover, year: number, paid: number): number {
  return share * (cap ? corridorPayoff(paid, strike[year], cap[year]) : paid - strike[year]);
}

export function payoff(cover: Cover, paid: Float64Array): number {
  return sum(cover.strike.map((_, year) => yearlyPayoff(cover, year, orZero(paid, year))));
}
