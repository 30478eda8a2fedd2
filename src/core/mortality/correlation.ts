import { badField } from '../common/errors';
import { dot } from '../numerics/arrays';
import { orthonormal } from '../numerics/gram-schmidt';
import { cohortShocks } from './cohort-risk';
import { periodShocks } from './factors';
import { isSameParameters } from './li-lee/parameters';
import { liLeeShocks } from './li-lee/shocks';
import { type FittedModel, fittedYears } from './projection';

/**
 * The root of a correlation matrix, by rows: each correlated draw as weights on the independent ones
 * up to its own. A model's rows do not depend on the models after it.
 */
export type Mixing = readonly (readonly number[])[];

/** A model, and the input that names it. */
export interface NamedModel {
  readonly model: FittedModel;
  readonly input: string;
}

/** Fewer say next to nothing of a correlation. */
const FEWEST_YEARS = 10;

const alone = (place: number): number[] => [...Array<number>(place).fill(0), 1];

/** The rows of `factors`, which follow `before`. Each is a unit vector of shocks, or zeros. */
export function mixingOf(
  before: readonly Float64Array[],
  factors: readonly Float64Array[],
): Mixing {
  const independent = orthonormal([...before, ...factors]);
  return factors.map((factor, i) => {
    const place = before.length + i;
    if (dot(factor, factor) === 0) return alone(place);
    return independent.slice(0, place + 1).map((unit) => dot(factor, unit));
  });
}

const inAll = (lists: readonly number[][]): number[] =>
  lists[0].filter((item) => lists.every((list) => list.includes(item)));

/** A Li-Lee model's errors are known together in the country's years. */
const yearsOf = (model: FittedModel): number[] =>
  fittedYears({ ...model, years: model.liLee?.parameters.countryYears ?? model.years });

/** For each factor, a unit vector of its shocks in `years`. A Li-Lee model can do without them. */
function unitShocks({ model, input }: NamedModel, years?: number[]): Float64Array[] {
  if (!model.liLee) return orthonormal(periodShocks(model, years));
  const shocks = liLeeShocks(model.liLee, model.sex, years);
  if (shocks) return shocks;
  throw badField(
    input,
    `is ${model.id}, whose K and kappa do not vary enough to be correlated with another model. ` +
      'Take every model from the same Li-Lee parameters.',
  );
}

/** The years that the models all fitted. Undefined if one set of Li-Lee parameters correlates them all. */
function sharedYears(models: readonly NamedModel[]): number[] | undefined {
  const [first, ...others] = models.map(({ model }) => model.liLee?.parameters);
  if (first && others.every((own) => own && isSameParameters(own, first))) return undefined;
  const years = inAll(models.map(({ model }) => yearsOf(model)));
  if (years.length >= FEWEST_YEARS) return years;
  const ids = models.map(({ model }) => model.id);
  const last = models.length - 1;
  throw badField(
    models[last].input,
    `is ${ids[last]}, which shares ${years.length} fitted years with ${ids.slice(0, last).join(' and ')}. ` +
      `Their correlation needs ${FEWEST_YEARS}. Fit them on the same years, or give one model for all.`,
  );
}

/** Of the models' `trendFactors`, one after another, from their steps in the years that all fitted. */
export function factorMixing(models: readonly NamedModel[], firstFactors: number): Mixing {
  return models.flatMap(({ model }, i) => {
    if (i === 0 && !model.liLee) return Array.from({ length: firstFactors }, (_, j) => alone(j));
    const together = models.slice(0, i + 1);
    const years = sharedYears(together);
    const shocks = together.map((own) => unitShocks(own, years));
    return mixingOf(shocks.slice(0, i).flat(), shocks[i]);
  });
}

/** Of the models' cohort effects. Those that share too few cohorts are independent. */
export function cohortMixing(models: readonly FittedModel[]): Mixing {
  const shocks = models.map(cohortShocks);
  return models.map((_, i) => {
    const together = shocks.slice(0, i + 1);
    const births = inAll(together.map((own) => [...own.keys()]));
    if (births.length < FEWEST_YEARS) return alone(i);
    const series = together.map((own) =>
      orthonormal([births.map((birth) => Number(own.get(birth)))]),
    );
    return mixingOf(series.slice(0, i).flat(), series[i])[0];
  });
}
