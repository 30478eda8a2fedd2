import { exactAge, packDate, yearOf } from '../../common/dates';
import type { ExposureRecords } from '../experience/exposure-records';

/** Gauss-Legendre's rule on (0, 1). On ten years of a Gompertz force it is right to 1e-9. */
export const NODES = Float64Array.of(
  0.06943184420297371,
  0.33000947820757187,
  0.6699905217924281,
  0.9305681557970262,
);
const WEIGHTS = Float64Array.of(
  0.17392742256872692,
  0.32607257743127305,
  0.32607257743127305,
  0.17392742256872692,
);
const TWO_NODES = [0.21132486540518713, 0.7886751345948129];
const LONGEST = 10;

/** A known multiplier of a record's force, in a year of age. */
export type Trend = (record: number, age: number) => number;

/** The time at risk, cut into spans short and smooth enough for one rule of integration. */
export interface Spans {
  readonly size: number;
  readonly record: Int32Array;
  readonly from: Float64Array;
  readonly length: Float64Array;
  /** Four for each span: the years at risk that each node stands for, times the trend. */
  readonly weights: Float64Array;
  /** By record: the calendar time of birth, less the central year. All 0 with no calendar term. */
  readonly births: Float64Array;
  /** The sum of ln trend over the deaths. */
  readonly logTrend: number;
}

export interface SpanOptions {
  /** Ages that no span may straddle, in rising order. */
  readonly cuts: readonly number[];
  /** Given for a calendar term. */
  readonly centralYear?: number;
  readonly trend?: Trend;
}

type Visit = (record: number, from: number, length: number, share: number) => void;

/** Time whose deaths are not all reported yet is taken off again, as spans of negative weight. */
function eachSpan(records: ExposureRecords, cuts: readonly number[], visit: Visit): void {
  const { size, entryAge, exitAge, birthDate, reporting = [] } = records;
  function cut(i: number, from: number, to: number, share: number): void {
    for (let next = 0; from < to;) {
      while (next < cuts.length && cuts[next] <= from) next++;
      const end = Math.min(to, from + LONGEST, next < cuts.length ? cuts[next] : to);
      visit(i, from, end - from, share);
      from = end;
    }
  }
  for (let i = 0; i < size; i++) {
    cut(i, entryAge[i], exitAge[i], 1);
    for (const { after, until, reportedShare } of reporting) {
      const from = Math.max(entryAge[i], exactAge(birthDate[i], after));
      cut(i, from, Math.min(exitAge[i], exactAge(birthDate[i], until)), reportedShare - 1);
    }
  }
}

/** The cubic that is 1 at one node and 0 at the others. */
function lagrange(node: number, u: number): number {
  let value = 1;
  for (let j = 0; j < 4; j++) if (j !== node) value *= (u - NODES[j]) / (NODES[node] - NODES[j]);
  return value;
}

/** Calendar time of birth, less a year's start. A date stands for the end of its day. */
export function birthsOf({ size, birthDate }: ExposureRecords, centralYear?: number): Float64Array {
  const births = new Float64Array(size);
  for (let i = 0; centralYear !== undefined && i < size; i++) {
    const year = yearOf(birthDate[i]);
    births[i] = year - centralYear + exactAge(packDate(year - 1, 12, 31), birthDate[i]);
  }
  return births;
}

export function spansOf(
  records: ExposureRecords,
  { cuts, centralYear, trend }: SpanOptions,
  births = birthsOf(records, centralYear),
): Spans {
  let size = 0;
  eachSpan(records, cuts, () => size++);
  const [record, starts, lengths] = [
    new Int32Array(size),
    new Float64Array(size),
    new Float64Array(size),
  ];
  const weights = new Float64Array(4 * size);
  let s = 0;
  eachSpan(records, cuts, (i, from, length, share) => {
    record[s] = i;
    starts[s] = from;
    lengths[s] = length;
    if (!trend) for (let j = 0; j < 4; j++) weights[4 * s + j] = share * length * WEIGHTS[j];
    // A trend jumps at each birthday, so each node's cubic is integrated against it, year by year.
    for (let age = Math.floor(from); trend && age < from + length - 1e-12; age++) {
      const start = Math.max(age, from);
      const time = Math.min(age + 1, from + length) - start;
      const half = (share * time * trend(i, age)) / 2;
      for (const node of TWO_NODES) {
        const u = (start + node * time - from) / length;
        for (let j = 0; j < 4; j++) weights[4 * s + j] += half * lagrange(j, u);
      }
    }
    s++;
  });
  let logTrend = 0;
  for (let i = 0; trend && i < records.size; i++)
    if (records.died[i]) logTrend += Math.log(trend(i, Math.ceil(records.exitAge[i]) - 1));
  return { size, record, from: starts, length: lengths, weights, births, logTrend };
}
