import { slowRandom } from './life-by-life';

// A global is slow to look up under Jest.
const { cos, exp, log, PI, sqrt } = Math;

export function normalDraws(seed) {
  const random = slowRandom(seed);
  return () => sqrt(-2 * log(1 - random.uniform())) * cos(2 * PI * random.uniform());
}

/** The Cholesky factor of the errors of the men's K and kappa, and of the women's. */
export const ROOT = [
  [0.17, 0, 0, 0],
  [0.08, 0.14, 0, 0],
  [0.19, -0.02, 0.06, 0],
  [-0.05, 0.09, 0.03, 0.12],
];

const product = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

export function drawErrors(normal) {
  const draws = ROOT.map(normal);
  return ROOT.map((row) => product(row, draws));
}

export const LI_LEE_FIT = { years: { from: 1990, to: 2019 }, firstAge: 65 };

/** Made-up parameters for the ages 65 to 90, whose series are drawn from their own law. */
export function liLeeParameters(seed = 1, years = LI_LEE_FIT.years) {
  const byAge = (at) => Array.from({ length: 26 }, (_, x) => at(x));
  const sexes = [
    { level: -4.2, drift: -0.22, persistence: 0.8, constant: 0.02 },
    { level: -4.7, drift: -0.19, persistence: 0.92, constant: -0.01 },
  ].map(({ level, ...law }) => ({
    A: byAge((x) => level + 0.105 * x),
    B: byAge((x) => 0.1 - 0.002 * x),
    K: [3],
    alpha: byAge((x) => 0.1 - 0.003 * x),
    beta: byAge((x) => 0.12 + 0.002 * x),
    kappa: [0.5],
    ...law,
  }));
  const normal = normalDraws(seed);
  for (let t = 0; t < years.to - years.from; t++) {
    const errors = drawErrors(normal);
    sexes.forEach(({ K, kappa, drift, persistence, constant }, i) => {
      K.push(K[t] + drift + errors[2 * i]);
      kappa.push(persistence * kappa[t] + constant + errors[2 * i + 1]);
    });
  }
  const covariance = ROOT.map((a) => ROOT.map((b) => product(a, b)));
  return { ages: { from: 65, to: 90 }, years, male: sexes[0], female: sexes[1], covariance };
}

/** A group and a country whose deaths are exactly those that the parameters expect. */
export function liLeePopulations(parameters = liLeeParameters()) {
  return [0, 1].map((isCountry) =>
    ['male', 'female'].flatMap((sex) => {
      const { A, B, K, alpha, beta, kappa } = parameters[sex];
      const exposure = isCountry ? 1e5 : 1e6;
      return A.flatMap((a, x) =>
        K.map((k, t) => ({
          year: parameters.years.from + t,
          age: parameters.ages.from + x,
          sex: sex.toUpperCase(),
          deaths: exposure * exp(a + B[x] * k + isCountry * (alpha[x] + beta[x] * kappa[t])),
          exposure,
        })),
      );
    }),
  );
}
