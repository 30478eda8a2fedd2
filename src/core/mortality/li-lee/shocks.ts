import { type Range, valuesOf } from '../../common/rules';
import { dot, sum, tabulate } from '../../numerics/arrays';
import { orthonormal } from '../../numerics/gram-schmidt';
import { geometricSum } from '../../numerics/series';
import { mean } from '../../numerics/statistics';
import type { Sex } from '../../survival/mortality';
import { projectedIndex } from '../terms';
import {
  changeYears,
  covarianceRoot,
  type LiLeeParameters,
  type LiLeePart,
  SEX_FIELDS,
} from './parameters';

/** For each of the four series: its error over each span, scaled to the variance of one year's. */
export function yearlyErrors(parameters: LiLeeParameters, spans: readonly Range[]): number[][] {
  function errors(values: readonly number[], drift: number, persistence: number): number[] {
    const at = (year: number): number => values[values.length - 1 - parameters.years.to + year];
    return spans.map(
      ({ from, to }) =>
        (at(to) - projectedIndex({ drift, persistence }, at(from), to - from)) /
        Math.sqrt(geometricSum(persistence ** 2, to - from)),
    );
  }
  return SEX_FIELDS.flatMap((sex) => {
    const { K, drift, kappa, constant, persistence } = parameters[sex];
    return [errors(K, drift, 1), errors(kappa, constant, persistence)];
  });
}

/** The two K come first, so that two countries fitted on one group share their draws of K. */
const K_FIRST = [0, 2, 1, 3];

/**
 * For each factor of a model, a unit vector, such that the products of those of one set of parameters
 * are its correlations. With `years`, the vectors lie along the errors seen in them, so that their
 * products with another model's shocks are correlations too. Undefined if those errors are dependent.
 */
export function liLeeShocks(
  { parameters, population }: LiLeePart,
  sex: Sex,
  years?: readonly number[],
): Float64Array[] | undefined {
  const root = covarianceRoot(K_FIRST.map((i) => K_FIRST.map((j) => parameters.covariance[i][j])));
  const spans = years?.slice(1).map((to, t) => ({ from: years[t], to }));
  const errors = spans && yearlyErrors(parameters, spans);
  const axes = orthonormal(
    K_FIRST.map((series, i) =>
      errors
        ? errors[series].map((error) => error - mean(errors[series]))
        : K_FIRST.map((_, j) => Number(i === j)),
    ),
  );
  if (!root || axes.some((axis) => dot(axis, axis) === 0)) return undefined;
  const first = sex === 'MALE' ? 0 : 1;
  return (population === 'GROUP' ? [first] : [first, first + 2]).map((place) => {
    const [row, length] = [root[place], Math.hypot(...root[place])];
    return tabulate(axes[0].length, (t) => sum(row.map((r, i) => r * axes[i][t])) / length);
  });
}

/** For K and kappa: the yearly changes on which the drift or the constant was estimated. */
export function liLeeSteps({ years, countryYears, excludedYears }: LiLeeParameters): number[] {
  return [years, countryYears].map((span) => changeYears(span, excludedYears).length);
}

/** K in deviations of its step, over all its years: the same for the country as for the group. */
export function commonIndex(
  { years, excludedYears, male, female, covariance }: LiLeeParameters,
  sex: Sex,
): { years: number[]; values: number[] } {
  const [{ K }, place] = sex === 'MALE' ? [male, 0] : [female, 2];
  const kept = valuesOf(years).filter((year) => !excludedYears.includes(year));
  const deviation = Math.sqrt(covariance[place][place]);
  return { years: kept, values: kept.map((year) => K[year - years.from] / deviation) };
}
