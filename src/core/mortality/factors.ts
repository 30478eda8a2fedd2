import { Matrix, QrDecomposition } from 'ml-matrix';
import { MAX_AGE } from '../common/rules';
import { sum, tabulate } from '../numerics/arrays';
import { liLeeSteps } from './li-lee/shocks';
import { type FittedModel, fittedYears, termsOf, trendSensitivity } from './projection';
import { randomWalk } from './terms';

/**
 * All that scenarios take from a model. After j years, ln mu at an age has moved by the sum over
 * the factors of loading(age) W(j), where the W are independent random walks with steps of variance 1.
 */
export interface TrendFactors {
  /** For each factor, by whole age from 0 to `MAX_AGE`. */
  readonly loadings: readonly Float64Array[];
  /** The yearly changes on which the drift was estimated: its error has variance 1 / steps. */
  readonly steps: number;
  /** Li-Lee's W are its K and kappa themselves: correlated, each with its own years, and kappa an AR(1). */
  readonly series?: readonly { readonly steps: number; readonly persistence?: number }[];
}

function periodWalks(model: FittedModel, years = fittedYears(model)) {
  return termsOf(model).periods.map(({ kt }) =>
    randomWalk(
      years,
      years.map((year) => kt[year - model.years.from]),
    ),
  );
}

/** For each k: its yearly changes about their mean, over some of the years fitted. */
export function periodShocks(model: FittedModel, years?: number[]): number[][] {
  return periodWalks(model, years).map(({ shocks }) => shocks);
}

/** For each k: its volatility over the deviation of its changes. Sampling noise can lower it from 1. */
export function volatilityShares(model: FittedModel): number[] {
  const { periods } = termsOf(model);
  return periodWalks(model).map(({ variance }, term) =>
    variance > 0 ? periods[term].volatility / Math.sqrt(variance) : 1,
  );
}

/** R, triangular, such that R'R is the covariance of the yearly changes of the k. Li-Lee's leaves out their correlation. */
function covarianceRoot(model: FittedModel): number[][] {
  const { periods } = termsOf(model);
  if (periods.length === 1 || model.liLee) {
    return Matrix.diag(periods.map(({ volatility }) => volatility)).to2DArray();
  }
  const shocks = periodShocks(model);
  const scales = volatilityShares(model).map((share) => share / Math.sqrt(shocks[0].length - 1));
  // Unlike Cholesky's method, this accepts a k that is a function of the others.
  const { upperTriangularMatrix } = new QrDecomposition(new Matrix(shocks).transpose());
  return upperTriangularMatrix
    .to2DArray()
    .map((row, i) => row.map((r, term) => (row[i] < 0 ? -r : r) * scales[term]));
}

export function trendFactors(model: FittedModel): TrendFactors {
  const root = covarianceRoot(model);
  const sensitivities = root.map((_, term) =>
    tabulate(MAX_AGE + 1, (age) => trendSensitivity(model, age, term)),
  );
  const years = fittedYears(model);
  const steps = model.liLee && liLeeSteps(model.liLee.parameters);
  return {
    loadings: root.map((row) =>
      tabulate(MAX_AGE + 1, (age) => sum(row.map((r, term) => r * sensitivities[term][age]))),
    ),
    steps: years[years.length - 1] - years[0],
    series:
      steps &&
      termsOf(model).periods.map(({ persistence }, i) => ({ steps: steps[i], persistence })),
  };
}
