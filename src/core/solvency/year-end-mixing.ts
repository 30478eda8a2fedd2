import { type Mixing, mixingOf } from '../mortality/correlation';
import { orZero } from '../numerics/arrays';
import { orthonormal } from '../numerics/gram-schmidt';
import { slopesByDraw } from '../simulation/gradients';
import type { PathLaw } from '../simulation/law';

/**
 * For each population, the mixing of its factors' D(1). Random walks have that of their steps. An
 * AR(1) has forgotten part of the gap's steps, so its D(1) is less correlated than they are.
 */
export function yearEndMixing({ populations, gap }: PathLaw): Mixing[] {
  const all = populations.flatMap(({ factors }) => factors);
  const ofSteps = populations.map(({ mixing }) => mixing);
  if (all.every(({ persistence }) => persistence === undefined)) return ofSteps;
  const units = ofSteps.flat().flatMap((row, i) => {
    const { steps, changes, before } = slopesByDraw(all[i], gap, Float64Array.of(0, 1));
    const slopes = [...steps, ...changes, ...before];
    return orthonormal([all.flatMap((_, j) => slopes.map((slope) => slope * orZero(row, j)))]);
  });
  const rows = [...mixingOf([], units)];
  return populations.map(({ factors }) => rows.splice(0, factors.length));
}
