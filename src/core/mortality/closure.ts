import { badField } from '../common/errors';
import { type Range, valuesOf } from '../common/rules';
import type { Sex } from '../survival/mortality';
import { KANNISTO_AGES, kannistoForces } from './kannisto';

export const CLOSURES = ['COALE_KISKER', 'COALE_KISKER_ORIGINAL', 'KANNISTO', 'NONE'] as const;
export type Closure = (typeof CLOSURES)[number];

export const CLOSING_AGE = 120;
export const LAST_AGE_BEFORE_CLOSURE = 95;
const PLATEAU_AGE = 110;
const PLATEAU: Record<Sex, number> = { MALE: 1, FEMALE: 0.8, UNKNOWN: 0.9 };

export const ORIGINAL_FORM_WARNING =
  'The original Coale-Kisker form replaces every rate from age 80 on. On recent data it ' +
  'overstates life expectancy at high ages, by years. Compare it with the observed one.';

/** Where the closure takes over, and the two ages between which it measures the slope of ln mu. */
function anchors(closure: Closure, ages: Range): { start: number; slope: Range } {
  if (closure === 'KANNISTO') return { start: KANNISTO_AGES.to + 1, slope: KANNISTO_AGES };
  if (closure === 'NONE')
    return { start: CLOSING_AGE, slope: { from: ages.from, to: CLOSING_AGE - 1 } };
  if (closure === 'COALE_KISKER_ORIGINAL') return { start: 80, slope: { from: 65, to: 80 } };
  const start = Math.min(LAST_AGE_BEFORE_CLOSURE, ages.to) + 1;
  return { start, slope: { from: start - 6, to: start - 1 } };
}

export const firstAgeClosed = (closure: Closure, ages: Range): number =>
  anchors(closure, ages).start;

export function checkClosable(closure: Closure, ages: Range): void {
  const { slope } = anchors(closure, ages);
  if (slope.from < ages.from || slope.to > ages.to) {
    throw badField(
      'ages',
      `runs from ${ages.from} to ${ages.to}, but closing the table needs the rates at ` +
        `${slope.from} and ${slope.to}. Widen the ages.`,
    );
  }
}

/** Takes one year's forces of mortality at the fitted ages, and extends them to age 119. */
export function closeForces(
  forces: readonly number[],
  ages: Range,
  sex: Sex,
  closure: Closure,
): number[] {
  const { start, slope } = anchors(closure, ages);
  const mu = (age: number): number => forces[age - ages.from];
  const closed = forces.slice(0, start - ages.from);
  if (closure === 'NONE') return closed;
  if (closure === 'KANNISTO') {
    return [...closed, ...valuesOf({ from: start, to: CLOSING_AGE - 1 }).map(kannistoForces(mu))];
  }
  const g = Math.log(mu(slope.to) / mu(slope.from)) / (slope.to - slope.from);
  const n = PLATEAU_AGE + 1 - start;
  const s = -(Math.log(mu(start - 1) / PLATEAU[sex]) + n * g) / ((n * (n - 1)) / 2);
  for (let age = start, force = mu(start - 1); age < CLOSING_AGE; age++) {
    if (age <= PLATEAU_AGE) force *= Math.exp(g + s * (age - start));
    closed.push(force);
  }
  return closed;
}
