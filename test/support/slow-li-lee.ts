import { normalDraws } from './li-lee';

// Li-Lee from its definition, with no code of the product's: K and kappa themselves are simulated
// from the last year known, and each year of each scenario is closed by Kannisto.

// A global is slow to look up under Jest.
const { exp, log, sqrt } = Math;

function cholesky(matrix) {
  const root = matrix.map(() => [0, 0, 0, 0]);
  for (let i = 0; i < 4; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j];
      for (let k = 0; k < j; k++) rest -= root[i][k] * root[j][k];
      root[i][j] = i === j ? sqrt(rest) : rest / root[j][j];
    }
  }
  return root;
}

/**
 * One scenario: by calendar year, the men's K and kappa, then the women's. After `lastRandomYear`
 * they are as expected then. `driftErrors` adds the error of the drifts and the constants.
 */
export function* slowPaths(parameters, { seed, driftErrors = false, lastRandomYear = Infinity }) {
  const { male, female, years, covariance } = parameters;
  const [normal, root] = [normalDraws(seed), cholesky(covariance)];
  const errors = (scale) => {
    const draws = root.map(normal);
    return root.map((row) => scale * row.reduce((sum, r, i) => sum + r * draws[i], 0));
  };
  const kept = [1, male.persistence, 1, female.persistence];
  const added = [male.drift, male.constant, female.drift, female.constant];
  for (;;) {
    const ofDrifts = errors(driftErrors ? 1 / sqrt(years.to - years.from) : 0);
    const path = [[male.K, male.kappa, female.K, female.kappa].map((series) => series.at(-1))];
    for (let t = 1; t < 70; t++) {
      const moves = years.to + t > lastRandomYear ? undefined : errors(1);
      path.push(
        path[t - 1].map((k, i) => kept[i] * k + added[i] + (moves ? moves[i] + ofDrifts[i] : 0)),
      );
    }
    yield (year) => path[year - years.to];
  }
}

export function slowForce(parameters, indices, { sex, isGroup = false }, age) {
  const { A, B, alpha, beta } = sex === 'MALE' ? parameters.male : parameters.female;
  const [K, kappa] = sex === 'MALE' ? indices : indices.slice(2);
  const mu = (x) => exp(A[x] + B[x] * K + (isGroup ? 0 : alpha[x] + beta[x] * kappa));
  if (age <= 90) return mu(age - parameters.ages.from);
  let [level, slope] = [0, 0];
  for (let x = 80; x <= 90; x++) {
    const force = mu(x - parameters.ages.from);
    const logit = log(force / (1 - force));
    level += logit / 11;
    slope += ((x - 85) * logit) / 110;
  }
  return 1 / (1 + exp(-level - slope * (age - 85)));
}

/** The value at 2 % of 1 a year in arrears, on a life whose birthday is 1 January 2026. */
export function slowAnnuity(parameters, path, life, term = Infinity) {
  let [value, alive] = [0, 1];
  for (let j = 0; life.age + j < 120 && j < term; j++) {
    alive *= exp(-slowForce(parameters, path(2026 + j), life, life.age + j));
    value += alive / 1.02 ** (j + 1);
  }
  return value;
}
