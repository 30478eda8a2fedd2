import { normalCdf } from './normal';

/** From this mean on, a smooth law with the same first three moments stands in for the count. */
const SMOOTH_FROM = 10;

/** The Poisson count at the same quantile as the normal draw `z`, less its mean. */
export function centredPoisson(mean: number, z: number): number {
  if (mean >= SMOOTH_FROM) {
    // Cornish and Fisher's expansion, scaled back to the exact variance.
    return (Math.sqrt(mean) * z + (z * z - 1) / 6) / Math.sqrt(1 + 1 / (18 * mean));
  }
  // Most draws of a rare count are zero, and need no look at the normal law.
  if (mean < 0.02 && z < 2) return -mean;
  let count = 0;
  let chance = Math.exp(-mean);
  for (let beyond = normalCdf(z) - chance; beyond > 0 && chance > 1e-17; beyond -= chance) {
    chance *= mean / ++count;
  }
  return count - mean;
}
