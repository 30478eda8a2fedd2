import { badField } from '../../common/errors';
import { check, fraction, RATE, valuesOf, wholeNumber } from '../../common/rules';
import { dot, tabulate } from '../../numerics/arrays';
import { RandomStream } from '../../numerics/random';
import { quantile, standardDeviation } from '../../numerics/statistics';
import { fitFailed } from '../cells';
import { CLOSING_AGE } from '../closure';
import { SEED } from '../draws';
import { FittedLaw } from './fitted-law';
import type { Profile } from './laws';
import { numberIn, quotedList } from './rating-factors';
import type { Regression } from './regression';

export interface FactorLevel {
  readonly column: string;
  readonly level: string;
}

export interface MisestimationRequest {
  readonly age: number;
  /** A factor that is not named is at its reference. */
  readonly levels?: readonly FactorLevel[];
  readonly interestRate: number;
  readonly probability: number;
  readonly draws: number;
  readonly seed: number;
}

export interface Misestimation {
  readonly annuityFactor: number;
  readonly standardDeviation: number;
  readonly quantile: number;
  /** The quantile over the annuity factor, less 1. */
  readonly margin: number;
}

export const USUAL_MISESTIMATION = { probability: 0.995, draws: 20_000, seed: 1 };
export const MAX_DRAWS = 200_000;
const PROBABILITY = fraction('from 0.001 to 0.999', (x) => x >= 0.001 && x <= 0.999);

function profileOf(
  { factors, parameters }: Regression,
  slots: readonly number[],
  levels: readonly FactorLevel[],
): Profile {
  const columns = factors.map(({ column }) => column);
  levels.forEach(({ column }, i) => {
    if (columns.includes(column) && levels.findIndex((other) => other.column === column) === i)
      return;
    throw badField(
      `levels[${i}].column`,
      `is "${column}". Name each factor of the fit at most once: it has ${quotedList(columns) || 'none'}.`,
    );
  });
  return factors.flatMap(({ column, reference }) => {
    const level = levels.find((given) => given.column === column)?.level ?? reference;
    const own = parameters.flatMap((one, j) =>
      one.column === column ? { level: one.level, slot: slots[j] } : [],
    );
    if (reference === undefined) {
      const value = numberIn(level ?? '');
      if (value !== undefined) return { slot: own[0].slot, value };
      throw badField(
        'levels',
        `gives no number for the linear factor "${column}". Give one, such as "1.5".`,
      );
    }
    if (level === reference) return [];
    const found = own.find((one) => one.level === level);
    if (found) return { slot: found.slot, value: 1 };
    const known = [reference, ...own.map((one) => String(one.level))];
    throw badField(
      'levels',
      `gives "${level}" for "${column}", which has ${quotedList(known)}. Choose one of them.`,
    );
  });
}

/** Draws the parameters from their normal law, and revalues an annuity of 1 a year in arrears. */
export function misestimation(
  regression: Regression,
  request: MisestimationRequest,
): Misestimation {
  const { age, levels = [], interestRate, probability, draws, seed } = request;
  check('age', age, wholeNumber(0, 110));
  check('interestRate', interestRate, RATE);
  check('probability', probability, PROBABILITY);
  check('draws', draws, wholeNumber(1000, MAX_DRAWS));
  check('seed', seed, SEED);
  const law = new FittedLaw(regression);
  const mixture = [{ profile: profileOf(regression, law.slots, levels), share: 1 }];
  const ages = valuesOf({ from: age, to: CLOSING_AGE - 1 });
  const forces = ages.map((x) => law.force(mixture, x));
  const loadings = ages.map((x) => Float64Array.from(law.loadings(mixture, x)));
  function valueAt(errors: Float64Array): number {
    let [value, discounted] = [0, 1];
    for (let x = 0; x < forces.length; x++) {
      discounted *= Math.exp(-forces[x] * Math.exp(dot(loadings[x], errors))) / (1 + interestRate);
      value += discounted;
    }
    return value;
  }
  const random = new RandomStream(seed);
  const count = law.slots.length;
  const values = tabulate(draws, () => valueAt(tabulate(count, () => random.normal()))).sort();
  const annuityFactor = valueAt(new Float64Array(count));
  const found = quantile(values, probability);
  const [deviation, margin] = [standardDeviation(values), found / annuityFactor - 1];
  if (!Number.isFinite(deviation + margin))
    throw fitFailed(
      `The fit leaves nobody alive a year after age ${age} at these levels. Check them.`,
    );
  return { annuityFactor, standardDeviation: deviation, quantile: found, margin };
}
