import { tabulate } from './arrays';

/** The coefficients of a degree-7 polynomial. */
export const TERMS = 8;

const angleOf = (node: number): number => (Math.PI * (node + 0.5)) / TERMS;
const NODES = tabulate(TERMS, (node) => Math.cos(angleOf(node)));
/** The interpolation error peaks at the extrema of T8. */
const ERROR_PEAKS = tabulate(TERMS + 1, (peak) => Math.cos((Math.PI * peak) / TERMS));

/** T0 to T7 in powers of x. */
const CHEBYSHEV = [
  [1],
  [0, 1],
  [-1, 0, 2],
  [0, -3, 0, 4],
  [1, 0, -8, 0, 8],
  [0, 5, 0, -20, 0, 16],
  [-1, 0, 18, 0, -48, 0, 32],
  [0, -7, 0, 56, 0, -112, 0, 64],
];

/** For each node, the polynomial that is 1 there and 0 at the other nodes. */
const CARDINAL = Array.from(NODES, (_, node) => {
  const powers = new Float64Array(TERMS);
  CHEBYSHEV.forEach((polynomial, degree) => {
    const weight = ((degree === 0 ? 1 : 2) / TERMS) * Math.cos(degree * angleOf(node));
    polynomial.forEach((coefficient, power) => (powers[power] += weight * coefficient));
  });
  return powers;
});

/**
 * Interpolates `f` on [-1, 1] at the Chebyshev nodes, and gives the coefficients of 1, x, ... x^7;
 * undefined if the polynomial strays from `f` by more than `tolerance`.
 */
export function chebyshevFit(
  f: (x: number) => number,
  tolerance: number,
): Float64Array | undefined {
  const powers = new Float64Array(TERMS);
  NODES.forEach((x, node) => {
    const value = f(x);
    for (let power = 0; power < TERMS; power++) powers[power] += value * CARDINAL[node][power];
  });
  const fitted = (x: number): number => powers.reduceRight((total, c) => total * x + c, 0);
  return ERROR_PEAKS.every((x) => Math.abs(fitted(x) - f(x)) <= tolerance) ? powers : undefined;
}
