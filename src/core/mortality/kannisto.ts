import { type Range, valuesOf } from '../common/rules';
import { dot } from '../numerics/arrays';
import { mean } from '../numerics/statistics';
import { logistic, logit } from './links';

/** The ages through which the line of logit mu is drawn. It takes over after them. */
export const KANNISTO_AGES: Range = { from: 80, to: 90 };

const AGES = valuesOf(KANNISTO_AGES);
const CENTRE = mean(AGES);
const DISTANCES = AGES.map((age) => age - CENTRE);

type ByAge = (age: number) => number;

/** By least squares, on those ages. */
function lineThrough(valueAt: ByAge): ByAge {
  const values = AGES.map(valueAt);
  const [level, slope] = [mean(values), dot(DISTANCES, values) / dot(DISTANCES, DISTANCES)];
  return (age) => level + slope * (age - CENTRE);
}

/** The force of mortality at older ages. */
export function kannistoForces(mu: ByAge): ByAge {
  // The curve lies between 0 and 1, which have no logit. Only a projection that runs away gets to them.
  if (AGES.some((age) => mu(age) >= 1)) return () => 1;
  if (AGES.some((age) => mu(age) === 0)) return () => 0;
  const line = lineThrough((age) => logit(mu(age)));
  return (age) => logistic(line(age));
}

/** The change of ln mu at an older age, to first order, when it changes by `move` at the line's ages. */
export function kannistoSensitivity(mu: ByAge, move: ByAge, age: number): number {
  return (1 - kannistoForces(mu)(age)) * lineThrough((own) => move(own) / (1 - mu(own)))(age);
}
