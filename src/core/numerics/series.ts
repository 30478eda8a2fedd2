/** 1 + ratio + ratio^2 + ..., over a whole number of terms. */
export function geometricSum(ratio: number, terms: number): number {
  return Math.abs(1 - ratio) < 1e-9 ? terms : (1 - ratio ** terms) / (1 - ratio);
}
