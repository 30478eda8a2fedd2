import { type Computation, inBlocks, task } from '../common/computation';
import { drawnBlocks, type Draws, scenariosIn } from '../market/economy/draws';
import type { Dynamics } from '../market/economy/dynamics';
import { CELLS_A_YEAR, EconomyPath, type PriceIndex } from '../market/economy/paths';
import { concatenate, tabulate } from '../numerics/arrays';
import type { MemberBasis } from './basis';
import { annuityFlows, deathBenefitFlows } from './flows';
import type { Portfolio } from './portfolio';
import { project } from './projection';
import { SLOTS, slotTime } from './schedule';

/** A portfolio's expected payments by year, before revaluation, and when in the year they fall. */
export interface Liabilities {
  readonly annuities: Float64Array;
  /** The mean part of the year that has passed when they are paid, and its variance. */
  readonly meanTime: Float64Array;
  readonly timeVariance: Float64Array;
  /** Paid in mid-year, and never revalued. */
  readonly deathBenefits: Float64Array;
}

export function liabilitiesOf(portfolio: Portfolio, basis: MemberBasis): Liabilities {
  const projection = project(portfolio, { ...basis, curve: { spotRates: [0] } });
  // With each payment valued at its time within the year, the flows give that time's two moments.
  const unitValue = projection.grid.unitValue.map((path) =>
    path.map((_, slot) => slotTime(slot % SLOTS)),
  );
  const { amount, presentValue, timeWeighted } = annuityFlows({
    ...projection,
    grid: { ...projection.grid, unitValue },
  });
  const perUnit = (total: number, year: number): number =>
    amount[year] > 0 ? total / amount[year] : 0;
  const meanTime = presentValue.map(perUnit);
  return {
    annuities: amount,
    meanTime,
    timeVariance: meanTime.map(
      (time, year) => perUnit(timeWeighted[year], year) - time * (year + time),
    ),
    deathBenefits: deathBenefitFlows(projection).amount,
  };
}

/** The present value in each scenario. Within a year, discounting is at that year's rate. */
export function valueLiabilities(
  { annuities, meanTime, timeVariance, deathBenefits }: Liabilities,
  dynamics: Dynamics,
  index: PriceIndex | undefined,
  draws: Draws,
  fromBlock: number,
  toBlock: number,
): Float64Array {
  const scenarios = scenariosIn(draws, fromBlock, toBlock);
  const path = new EconomyPath(dynamics, annuities.length);
  const { discount } = path;
  const growth = index && path.indexation[index];
  return tabulate(scenarios.length, (i) => {
    path.draw(draws.seed, scenarios[i]);
    let value = 0;
    for (let year = 0; year < annuities.length; year++) {
      const rate = Math.log(discount[year] / discount[year + 1]);
      const withinYear = Math.exp(rate * ((rate * timeVariance[year]) / 2 - meanTime[year]));
      const paid = annuities[year] * (growth?.[year + 1] ?? 1);
      value += discount[year] * (paid * withinYear + deathBenefits[year] * Math.exp(-rate / 2));
    }
    return value;
  });
}

export interface EconomicTerms extends MemberBasis {
  readonly dynamics: Dynamics;
  readonly index?: PriceIndex;
  readonly draws: Draws;
}

/** A portfolio's present value in every scenario. */
export function* economicValue(
  portfolio: Portfolio,
  { dynamics, index, draws, ...basis }: EconomicTerms,
): Computation<Float64Array> {
  const flows = yield* task(liabilitiesOf, portfolio, basis);
  const blocks = drawnBlocks(draws, CELLS_A_YEAR * flows.annuities.length);
  return concatenate(yield* inBlocks(valueLiabilities, blocks, flows, dynamics, index, draws));
}
