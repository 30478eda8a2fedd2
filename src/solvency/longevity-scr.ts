import type { Basis } from '../annuity/basis';
import { annuityFlows, bestEstimateOf } from '../annuity/flows';
import type { Portfolio } from '../annuity/portfolio';
import { onMortality, project, type Projection, restrictTo } from '../annuity/projection';
import { policyValue } from '../annuity/valuation';
import { check, checkFields, fraction } from '../common/rules';
import { select } from '../numerics/groups';
import { abate, ABATEMENT } from '../survival/mortality';
import { fixedFlows, payoff, strikeCover } from '../swap/cover';
import { checkSwap, type Swap } from '../swap/swap';
import { LONGEVITY_SHOCK } from './regulation';

export interface ScrRequest {
  /** The fall in every death rate. Default: the standard formula's 20 %. */
  readonly shock?: number;
  /** Lowers the table before the shock. The hedge's legs and strikes stay where they were. */
  readonly drift?: number;
  readonly hedge?: Swap;
}

export interface LongevityScr {
  readonly bestEstimate: number;
  readonly shockedBestEstimate: number;
  readonly gross: number;
  /** What the hedge gains under the shock. With death benefits it can exceed `gross`. */
  readonly hedgeGain: number;
  /** The gain, up to `gross`: a capital requirement is never negative. */
  readonly relief: number;
  readonly net: number;
}

const SHOCK = fraction('0 or more, and below 1', (x) => x >= 0 && x < 1);

/** The policies whose best estimate rises. An annuity with no death benefit always does. */
function exposedPolicies(before: Projection, after: Projection): Uint32Array {
  const { policies, portfolio } = before.census;
  return select(
    policies,
    (policy) =>
      portfolio.columns.deathBenefit[policy] === 0 ||
      policyValue(after, policy) > policyValue(before, policy),
  );
}

/** The standard formula's longevity capital, before and after a hedge. */
export function longevityScr(
  portfolio: Portfolio,
  basis: Basis,
  request: ScrRequest = {},
): LongevityScr {
  const { shock = LONGEVITY_SHOCK, drift = 0, hedge } = request;
  checkFields('The request', request, ['shock', 'drift', 'hedge']);
  check('shock', shock, SHOCK);
  check('drift', drift, ABATEMENT);
  if (hedge) checkSwap('hedge', hedge);
  const struck = project(portfolio, basis);
  const before = onMortality(struck, abate(basis.mortality, drift));
  const after = onMortality(struck, abate(before.basis.mortality, shock));
  const annuities = annuityFlows(before);

  const exposed = exposedPolicies(before, after);
  const exposedBefore = restrictTo(before, exposed);
  const exposedAfter = restrictTo(after, exposed);
  const flowsBefore = exposed.length === portfolio.size ? annuities : annuityFlows(exposedBefore);
  const flowsAfter = annuityFlows(exposedAfter);
  const gross =
    bestEstimateOf(exposedAfter, flowsAfter) - bestEstimateOf(exposedBefore, flowsBefore);

  let hedgeGain = 0;
  if (hedge) {
    const central = drift === 0 ? annuities : annuityFlows(struck);
    const cover = strikeCover(struck, fixedFlows(struck, central, hedge), hedge);
    // The hedge lives through the same scenario as the liabilities: only exposed lives are shocked.
    const shocked = annuities.presentValue.map(
      (paid, year) => paid - flowsBefore.presentValue[year] + flowsAfter.presentValue[year],
    );
    hedgeGain = payoff(cover, shocked) - payoff(cover, annuities.presentValue);
  }

  const bestEstimate = bestEstimateOf(before, annuities);
  const relief = Math.min(hedgeGain, gross);
  return {
    bestEstimate,
    shockedBestEstimate: bestEstimate + gross,
    gross,
    hedgeGain,
    relief,
    net: gross - relief,
  };
}
