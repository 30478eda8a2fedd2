import { DeskError, listSome } from '../../common/errors';
import { dot } from '../../numerics/arrays';
import { NormalEquations } from '../../numerics/normal-equations';
import { fitFailed } from '../cells';
import { SLOT } from './laws';
import { evaluate, type Evaluation, type Problem } from './likelihood';

/** A coefficient to estimate. */
export interface Unknown {
  readonly slot: number;
  /** What messages call it. */
  readonly label: string;
  /** How far what it multiplies varies, so that steps can be compared. */
  readonly range: number;
}

const MAX_STEPS = 60;
const MAX_HALVINGS = 30;
/** The share of a term's information that the earlier terms may leave, and still be taken to explain it. */
const COLLINEAR = 1e-9;
/** A step that still moves ln mu by this much, for no gain, is on its way to infinity. */
const RUNAWAY = 0.05;
const NO_GAIN = 1e-10;

/** Whether to stop, given twice what the next step would gain, and how far it would move ln mu. */
type Stop = (gain: number, move: number) => boolean;
/** The estimates are then within 1e-5 of a standard error. */
const FOR_ESTIMATES: Stop = (gain) => gain < NO_GAIN;
/** The gain is added without taking the step, and is right to about that product. */
const FOR_LIKELIHOOD: Stop = (gain, move) => gain * move < 1e-4;

/** Cholesky's factor of the rows and columns given. Undefined if they are not positive definite. */
export function factored(
  matrix: readonly ArrayLike<number>[],
  slots: readonly number[],
  damping = 0,
): NormalEquations | undefined {
  const system = new NormalEquations(slots.length);
  slots.forEach((row, i) => {
    for (let j = 0; j <= i; j++) system.lower[i * slots.length + j] = matrix[row][slots[j]];
    system.lower[i * slots.length + i] += damping * Math.abs(matrix[row][row]);
  });
  return system.factor() ? system : undefined;
}

const slotsOf = (unknowns: readonly Unknown[]): number[] => unknowns.map(({ slot }) => slot);
const labelsOf = (unknowns: readonly Unknown[]): string =>
  listSome(
    unknowns.map(({ label }) => label),
    10,
    '; ',
  );

export function checkIndependent({ information }: Evaluation, unknowns: readonly Unknown[]): void {
  unknowns.forEach(({ slot, label }, j) => {
    const earlier = slotsOf(unknowns.slice(0, j));
    const cross = earlier.map((other) => information[slot][other]);
    const shares = factored(information, earlier)?.solve(cross) ?? cross;
    const own = information[slot][slot];
    if (own - dot(shares, cross) > COLLINEAR * own) return;
    const others = unknowns
      .slice(0, j)
      .filter((other, k) => shares[k] ** 2 * information[other.slot][other.slot] > 1e-8 * own);
    throw fitFailed(
      others.length > 0
        ? `The fit is collinear: in these records, ${label} is fixed by ${labelsOf(others)}. Leave out one of these factors, or join levels.`
        : `The records chosen say nothing of ${label}. Widen the ages, or choose another law.`,
    );
  });
}

function failure(unknowns: readonly Unknown[], step: Float64Array, cause: string): Error {
  const moves = unknowns.map(({ range }, j) => Math.abs(step[j]) * range);
  const moving = unknowns.filter((_, j) => !(moves[j] < Math.max(...moves) / 10));
  return fitFailed(
    `The fit ${cause}: the records put no bound on ${labelsOf(moving)}. Too few deaths are left ` +
      'to tell these apart. Join levels, leave out a factor, or choose a simpler law.',
  );
}

/** Makeham's likelihood is not concave far from its maximum, where the step is damped. */
function newtonStep({ information, score }: Evaluation, slots: number[]): Float64Array | undefined {
  const dampings = slots.includes(SLOT.CONSTANT) ? [0, 1e-3, 0.03, 1, 30] : [0];
  for (const damping of dampings) {
    const system = factored(information, slots, damping);
    if (system) return system.solve(slots.map((slot) => score[slot]));
  }
  return undefined;
}

/** Newton's method, with a step halved until it gains. */
function climb(
  problem: Problem,
  start: Evaluation,
  unknowns: readonly Unknown[],
  isNear: Stop,
): Evaluation {
  const slots = slotsOf(unknowns);
  function along(here: Evaluation, step: Float64Array): Evaluation | undefined {
    const least = here.logLikelihood - 1e-11 * Math.abs(here.logLikelihood);
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const coefficients = here.coefficients.slice();
      slots.forEach((slot, j) => (coefficients[slot] += step[j] / 2 ** halvings));
      if (coefficients[SLOT.CONSTANT] < 0) continue;
      const there = evaluate(problem, coefficients, slots.includes(SLOT.CONSTANT));
      if (there.logLikelihood >= least) return there;
    }
    return undefined;
  }
  let here: Evaluation | undefined = start;
  let last: Float64Array = new Float64Array(slots.length);
  for (let steps = 0; here && steps < MAX_STEPS; steps++) {
    const { score, logLikelihood }: Evaluation = here;
    const step = newtonStep(here, slots);
    if (!step) throw failure(unknowns, last, 'separates');
    const gain = dot(
      step,
      slots.map((slot) => score[slot]),
    );
    const move = Math.max(...unknowns.map(({ range }, j) => Math.abs(step[j]) * range));
    if (move < RUNAWAY && isNear(gain, move))
      return { ...here, logLikelihood: logLikelihood + gain / 2 };
    if (gain < NO_GAIN) throw failure(unknowns, step, 'separates');
    last = step;
    here = along(here, step);
  }
  throw failure(unknowns, last, 'does not converge');
}

/** `start` has no constant. Makeham's stays at 0 if the likelihood falls from there. */
export function maximise(
  problem: Problem,
  start: Evaluation,
  unknowns: readonly Unknown[],
  isNear = FOR_ESTIMATES,
): Evaluation {
  const logLinear = unknowns.filter(({ slot }) => slot !== SLOT.CONSTANT);
  if (logLinear.length === unknowns.length) return climb(problem, start, unknowns, isNear);
  const best = climb(problem, start, logLinear, FOR_ESTIMATES);
  const atZero = evaluate(problem, best.coefficients, true);
  return atZero.score[SLOT.CONSTANT] > 0 ? climb(problem, atZero, unknowns, isNear) : best;
}

/** The greatest log-likelihood with some coefficients held at 0. */
export function maximumWithout(
  problem: Problem,
  { coefficients, information }: Evaluation,
  unknowns: readonly Unknown[],
  dropped: readonly number[],
): number {
  const left = unknowns.filter(({ slot }) => !dropped.includes(slot));
  /** Where the quadratic approximation has its maximum. */
  function startWithout(held: readonly number[]): Float64Array {
    const slots = slotsOf(left).filter((slot) => !held.includes(slot));
    const pull = slots.map((slot) =>
      held.reduce((total, other) => total + information[slot][other] * coefficients[other], 0),
    );
    const shift = factored(information, slots)?.solve(pull);
    return coefficients.map((value, slot) =>
      slots.includes(slot) ? value + (shift?.[slots.indexOf(slot)] ?? 0) : 0,
    );
  }
  const near = startWithout(dropped);
  if (near[SLOT.CONSTANT] > coefficients[SLOT.CONSTANT] / 2) {
    try {
      return climb(problem, evaluate(problem, near, true), left, FOR_LIKELIHOOD).logLikelihood;
    } catch (error) {
      // The maximum may have no constant after all, which the longer way finds.
      if (!(error instanceof DeskError)) throw error;
    }
  }
  const start = evaluate(problem, startWithout([...dropped, SLOT.CONSTANT]), false);
  return maximise(problem, start, left, FOR_LIKELIHOOD).logLikelihood;
}
