import { sum } from '../../numerics/arrays';
import type { ExposureRecords } from '../experience/exposure-records';
import type { Design } from './design';
import { type AgeBasis, levelOf, SLOT } from './laws';
import { NODES, type Spans } from './spans';

export interface Problem {
  readonly records: ExposureRecords;
  readonly design: Design;
  readonly spans: Spans;
  readonly basis: AgeBasis;
}

export interface Evaluation {
  readonly coefficients: Float64Array;
  readonly logLikelihood: number;
  readonly score: Float64Array;
  /** Minus the second derivatives, by row. */
  readonly information: readonly Float64Array[];
}

// Within a group, the factors only move the intercept. So each group sums the derivatives by the
// five coefficients of the law alone: the score, then the lower triangle of the information.
const LAW = SLOT.FACTORS;
const SUMS = LAW + (LAW * (LAW + 1)) / 2;
const pair = (a: number, b: number): number => (a < b ? pair(b, a) : LAW + (a * (a + 1)) / 2 + b);

const levelsOf = ({ profiles }: Design, coefficients: Float64Array): Float64Array =>
  Float64Array.from(profiles, (profile) => levelOf(coefficients, profile));

/** Returns the integral of exp(eta). The sums are written out, since nearly all the time goes here. */
function addTimeAtRisk(problem: Problem, coefficients: Float64Array, sums: Float64Array): number {
  const { spans, basis, design } = problem;
  const { size, record, from, length, weights, births } = spans;
  const { groups } = design;
  const levels = levelsOf(design, coefficients);
  const [, byAge, byOldest, byYear] = coefficients;
  let total = 0;
  for (let s = 0; s < size; s++) {
    const group = groups[record[s]];
    const birth = births[record[s]];
    // prettier-ignore
    let m = 0, a = 0, b = 0, c = 0, d = 0, aa = 0, ba = 0, bb = 0, ca = 0, cb = 0, cc = 0, da = 0, db = 0, dc = 0, dd = 0;
    for (let j = 0; j < 4; j++) {
      const age = from[s] + NODES[j] * length[s];
      basis.moveTo(age);
      const { level, slope, oldest } = basis;
      const time = level * (birth + age);
      const w =
        weights[4 * s + j] *
        Math.exp(level * levels[group] + slope * byAge + oldest * byOldest + time * byYear);
      const wa = w * level;
      const wb = w * slope;
      const wc = w * oldest;
      const wd = w * time;
      m += w;
      a += wa;
      b += wb;
      c += wc;
      d += wd;
      aa += wa * level;
      ba += wb * level;
      bb += wb * slope;
      ca += wc * level;
      cb += wc * slope;
      cc += wc * oldest;
      da += wd * level;
      db += wd * slope;
      dc += wd * oldest;
      dd += wd * time;
    }
    const at = group * SUMS;
    total += m;
    sums[at] -= a;
    sums[at + 1] -= b;
    sums[at + 2] -= c;
    sums[at + 3] -= d;
    sums[at + 5] += aa;
    sums[at + 6] += ba;
    sums[at + 7] += bb;
    sums[at + 8] += ca;
    sums[at + 9] += cb;
    sums[at + 10] += cc;
    sums[at + 11] += da;
    sums[at + 12] += db;
    sums[at + 13] += dc;
    sums[at + 14] += dd;
  }
  return total;
}

/** Returns the sum of ln mu over the deaths. */
function addDeaths(
  problem: Problem,
  coefficients: Float64Array,
  hasConstant: boolean,
  sums: Float64Array,
): number {
  const { records, spans, basis, design } = problem;
  const { size, died, exitAge } = records;
  const levels = levelsOf(design, coefficients);
  const [, byAge, byOldest, byYear, constant] = coefficients;
  const u = new Float64Array(4);
  let total = 0;
  for (let i = 0; i < size; i++) {
    if (!died[i]) continue;
    const group = design.groups[i];
    const at = group * SUMS;
    basis.moveTo(exitAge[i]);
    u[0] = basis.level;
    u[1] = basis.slope;
    u[2] = basis.oldest;
    u[3] = basis.level * (spans.births[i] + exitAge[i]);
    const eta = u[0] * levels[group] + u[1] * byAge + u[2] * byOldest + u[3] * byYear;
    if (!hasConstant) {
      total += eta;
      for (let a = 0; a < 4; a++) sums[at + a] += u[a];
      continue;
    }
    const force = constant + Math.exp(eta);
    const share = 1 - constant / force;
    total += Math.log(force);
    let next = at + LAW;
    for (let a = 0; a < 4; a++) {
      sums[at + a] += share * u[a];
      for (let b = 0; b <= a; b++) sums[next++] -= share * (1 - share) * u[a] * u[b];
    }
    for (let b = 0; b < 4; b++) sums[next++] += (share * u[b]) / force;
    sums[next] += 1 / (force * force);
    sums[at + SLOT.CONSTANT] += 1 / force;
  }
  return total;
}

/** The sum of d ln mu(exit), less the integral of mu from entry to exit, and its derivatives. */
export function evaluate(
  problem: Problem,
  coefficients: Float64Array,
  hasConstant: boolean,
): Evaluation {
  const { design, spans } = problem;
  const sums = new Float64Array(design.profiles.length * SUMS);
  const exposure = hasConstant ? sum(spans.weights) : 0;
  const logLikelihood =
    spans.logTrend +
    addDeaths(problem, coefficients, hasConstant, sums) -
    addTimeAtRisk(problem, coefficients, sums) -
    coefficients[SLOT.CONSTANT] * exposure;
  const score = new Float64Array(coefficients.length);
  const information = Array.from(coefficients, () => new Float64Array(coefficients.length));
  score[SLOT.CONSTANT] = -exposure;
  const ofLaw = Array.from({ length: LAW }, (_, slot) => ({ slot, value: 1 }));
  const summed = (slot: number): number => (slot < LAW ? slot : SLOT.INTERCEPT);
  design.profiles.forEach((profile, group) => {
    const terms = [...ofLaw, ...profile];
    for (const { slot, value } of terms) {
      score[slot] += value * sums[group * SUMS + summed(slot)];
      for (const other of terms) {
        information[slot][other.slot] +=
          value * other.value * sums[group * SUMS + pair(summed(slot), summed(other.slot))];
      }
    }
  });
  return { coefficients, logLikelihood, score, information };
}

/** The deaths expected in each span. */
export function expectedBySpan(
  { spans, basis, design }: Problem,
  coefficients: Float64Array,
): Float64Array {
  const { size, record, from, length, weights, births } = spans;
  const levels = levelsOf(design, coefficients);
  const [, byAge, byOldest, byYear, constant] = coefficients;
  const expected = new Float64Array(size);
  for (let s = 0; s < size; s++) {
    const i = record[s];
    for (let j = 0; j < 4; j++) {
      const age = from[s] + NODES[j] * length[s];
      basis.moveTo(age);
      const level = levels[design.groups[i]] + byYear * (births[i] + age);
      const eta = basis.level * level + basis.slope * byAge + basis.oldest * byOldest;
      expected[s] += weights[4 * s + j] * (constant + Math.exp(eta));
    }
  }
  return expected;
}
