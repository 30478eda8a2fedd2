import { inverse, Matrix, solve } from 'ml-matrix';
import { fitFailed } from '../cells';
import { covarianceRoot, type LiLeeSexParameters } from './parameters';

type Indices = Pick<LiLeeSexParameters, 'K' | 'kappa'>;
type Coefficients = Pick<LiLeeSexParameters, 'drift' | 'constant' | 'persistence'>;

const MAX_ROUNDS = 1000;
const CONVERGED = 1e-12;

/**
 * The two random walks and the two AR(1)s, by maximum likelihood under jointly normal errors:
 * generalised least squares and the errors' covariance, in turn until neither moves.
 * `changes` are the places in the series whose change from the place before counts.
 */
export function fitTimeSeries(
  male: Indices,
  female: Indices,
  changes: readonly number[],
): { male: Coefficients; female: Coefficients; covariance: number[][] } {
  const equations = changes.map((t) => ({
    outcome: Matrix.columnVector(
      [male, female].flatMap(({ K, kappa }) => [K[t] - K[t - 1], kappa[t]]),
    ),
    design: new Matrix([
      [1, 0, 0, 0, 0, 0],
      [0, 1, male.kappa[t - 1], 0, 0, 0],
      [0, 0, 0, 1, 0, 0],
      [0, 0, 0, 0, 1, female.kappa[t - 1]],
    ]),
  }));
  let [weights, before] = [Matrix.eye(4), Matrix.zeros(6, 1)];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const [normal, right, squares] = [Matrix.zeros(6, 6), Matrix.zeros(6, 1), Matrix.zeros(4, 4)];
    for (const { outcome, design } of equations) {
      const weighted = design.transpose().mmul(weights);
      normal.add(weighted.mmul(design));
      right.add(weighted.mmul(outcome));
    }
    const estimates = solve(normal, right, true);
    for (const { outcome, design } of equations) {
      const errors = Matrix.sub(outcome, design.mmul(estimates));
      squares.add(errors.mmul(errors.transpose()));
    }
    const covariance = squares.div(changes.length).to2DArray();
    if (!covarianceRoot(covariance)) break;
    if (Matrix.sub(estimates, before).abs().max() < CONVERGED) {
      const from = (first: number): Coefficients => ({
        drift: estimates.get(first, 0),
        constant: estimates.get(first + 1, 0),
        persistence: estimates.get(first + 2, 0),
      });
      return { male: from(0), female: from(3), covariance };
    }
    [weights, before] = [inverse(covariance), estimates];
  }
  throw fitFailed(
    'The joint law of K and kappa cannot be fitted: the yearly changes of one follow from those of ' +
      'the others. Check that men and women have figures of their own, and add years.',
  );
}
