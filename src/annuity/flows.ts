import { sum } from '../numerics/arrays';
import { BASIS_SIZE, collapse, SLOT_SIZE } from './collapse';
import { coveredDeaths, expectedShare } from './contract';
import { contractOf, type Projection } from './projection';
import { paymentSlot, SLOTS, slotTime } from './schedule';

/** Expected payments by projection year. */
export interface Flows {
  readonly amount: Float64Array;
  readonly presentValue: Float64Array;
  /** Present value times the time of payment. */
  readonly timeWeighted: Float64Array;
}

function noFlows(years: number): Flows {
  return {
    amount: new Float64Array(years),
    presentValue: new Float64Array(years),
    timeWeighted: new Float64Array(years),
  };
}

/** Expected annuity payments by slot, before revaluation. */
function expectedPayments(projection: Projection): Float64Array {
  const payments = new Float64Array(projection.grid.years * SLOTS);
  collapse(projection, {
    contingent({ year, x, y, weights, slots }) {
      for (const slot of slots) {
        let expected = 0;
        for (let i = 0, w = slot * SLOT_SIZE; i < BASIS_SIZE; i++, w += BASIS_SIZE) {
          expected +=
            x[i] *
            (weights[w] + weights[w + 1] * y[1] + weights[w + 2] * y[2] + weights[w + 3] * y[3]);
        }
        payments[year * SLOTS + slot] += expected;
      }
    },
    guaranteed(_policy, contract, amount, from, to) {
      const expected = amount * expectedShare(contract, contract.terms.defermentYears);
      for (let payment = from; payment < to; payment++) {
        payments[paymentSlot(contract.terms, payment)] += expected;
      }
    },
  });
  return payments;
}

/** The annuities alone, which are what a swap covers. */
export function annuityFlows(projection: Projection): Flows {
  const { years, growth, unitValue } = projection.grid;
  const flows = noFlows(years);
  expectedPayments(projection).forEach((expected, slot) => {
    const year = Math.floor(slot / SLOTS);
    flows.amount[year] += expected * growth[year];
    flows.presentValue[year] += expected * unitValue[slot];
    flows.timeWeighted[year] += expected * unitValue[slot] * slotTime(slot);
  });
  return flows;
}

export function deathBenefitFlows(projection: Projection): Flows {
  const { census, grid } = projection;
  const { deathBenefit, count } = census.portfolio.columns;
  const { amount } = noFlows(grid.years);
  for (const policy of census.policies) {
    const benefit = deathBenefit[policy] * count[policy];
    if (benefit === 0) continue;
    coveredDeaths(contractOf(projection, policy)).forEach((deaths, year) => {
      amount[year] += benefit * deaths;
    });
  }
  const presentValue = amount.map((paid, year) => paid * grid.midYearDiscount[year]);
  const timeWeighted = presentValue.map((value, year) => value * (year + 0.5));
  return { amount, presentValue, timeWeighted };
}

/** The present value of the annuities, given their flows, and of the death benefits. */
export function bestEstimateOf(projection: Projection, annuities: Flows): number {
  return sum(annuities.presentValue) + sum(deathBenefitFlows(projection).presentValue);
}

export interface CashFlow {
  /** The projection year, counted from 1. */
  readonly year: number;
  readonly amount: number;
  readonly presentValue: number;
}

/** The number of years up to the last one whose flow shows once rounded to the cent. */
export function yearsWithFlows({ amount, presentValue }: Omit<Flows, 'timeWeighted'>): number {
  return amount.findLastIndex((paid, year) => Math.max(paid, presentValue[year]) >= 0.005) + 1;
}
