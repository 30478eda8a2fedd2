import { survivorsFrom } from '../survival/life';
import { abated, type Projection } from './projection';

/** How mortality turns out against the table on which a cover was struck. */
export interface MortalityStress {
  /** The fall in every death rate. */
  readonly drift?: number;
  /** A further fall in each year of age after the current one, compounding. */
  readonly improvement?: number;
}

/** Changes each death rate but the closing one. `j` counts years of age from the current one. */
export function withRates(
  projection: Projection,
  change: (q: number, age: number, j: number, cohort: number) => number,
): Projection {
  const rates = projection.rates.map((own, cohort) => {
    const { age } = projection.assignment.cohorts[cohort];
    return own.map((q, j) =>
      j === own.length - 1 ? 1 : Math.min(change(q, age + j, j, cohort), 1),
    );
  });
  return { ...projection, rates, survivors: rates.map(survivorsFrom) };
}

/** The projection under a stress, with every death rate then lowered by `shock`. */
export function underStress(struck: Projection, stress: MortalityStress, shock = 0): Projection {
  const { drift = 0, improvement = 0 } = stress;
  const lowered = drift === 0 && shock === 0 ? struck : abated(struck, drift, shock);
  return improvement === 0
    ? lowered
    : withRates(lowered, (q, _age, j) => q * (1 - improvement) ** j);
}
