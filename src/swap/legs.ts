import type { Basis } from '../annuity/basis';
import {
  annuityFlows,
  bestEstimateOf,
  type CashFlow,
  type Flows,
  yearsWithFlows,
} from '../annuity/flows';
import type { Portfolio } from '../annuity/portfolio';
import { project } from '../annuity/projection';
import { check } from '../common/rules';
import { orZero, sum } from '../numerics/arrays';
import { ABATEMENT } from '../survival/mortality';
import { abatedFlows, type Cover, fixedFlows, payoff, strikeCover } from './cover';
import { checkSwap, type Swap } from './swap';

export interface Leg {
  readonly presentValue: number;
  readonly cashFlows: readonly CashFlow[];
}

/** The part of a quote that needs no simulation. */
export interface SwapLegs {
  /** Of the whole portfolio, death benefits included. */
  readonly bestEstimate: number;
  readonly fixedLeg: Leg;
  /** On the central scenario. */
  readonly floatingLeg: Leg;
  readonly cover: Cover;
}

export function swapLegs(portfolio: Portfolio, basis: Basis, swap: Swap): SwapLegs {
  checkSwap('swap', swap);
  const projection = project(portfolio, basis);
  const floating = annuityFlows(projection);
  const fixed = fixedFlows(projection, floating, swap);
  const cover = strikeCover(projection, fixed, swap);
  const covered = cover.strike.length;
  const shown = Math.min(Math.max(yearsWithFlows(fixed), yearsWithFlows(floating)), covered);
  const legOf = ({ amount, presentValue }: Flows): Leg => ({
    presentValue: cover.share * sum(presentValue.subarray(0, covered)),
    cashFlows: Array.from({ length: shown }, (_, year) => ({
      year: year + 1,
      amount: cover.share * orZero(amount, year),
      presentValue: cover.share * orZero(presentValue, year),
    })),
  });
  return {
    bestEstimate: bestEstimateOf(projection, floating),
    fixedLeg: legOf(fixed),
    floatingLeg: legOf(floating),
    cover,
  };
}

/** The payoff if every death rate turns out lower by `drift`. */
export function payoffAtDrift(
  portfolio: Portfolio,
  basis: Basis,
  cover: Cover,
  drift: number,
): number {
  check('drift', drift, ABATEMENT);
  return payoff(cover, abatedFlows(project(portfolio, basis), drift).presentValue);
}
