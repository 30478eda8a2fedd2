import { MAX_AGE, type Range, valuesOf } from '../../common/rules';
import { type Comparison, ratioOf } from '../experience/actual-to-expected';
import type { ExposureRecords } from '../experience/exposure-records';
import { expectedBySpan, type Problem } from './likelihood';
import type { Factor } from './rating-factors';
import { type SpanOptions, spansOf } from './spans';

export interface FactorComparison {
  readonly column: string;
  readonly isFitted: boolean;
  readonly levels: readonly (Comparison & { readonly level: string })[];
}

/** The deaths in the records against those that a regression expects. */
export interface RegressionComparisons {
  readonly total: Comparison;
  readonly byAgeBand: readonly (Comparison & { readonly ages: Range })[];
  readonly byFactor: readonly FactorComparison[];
}

const BAND_YEARS = 5;
const BANDS = valuesOf({ from: 0, to: MAX_AGE / BAND_YEARS }).map((band) => band * BAND_YEARS);

/** Six sums for each of some groups of lives. */
class Totals {
  private readonly sums: Float64Array;

  constructor(
    groups: number,
    private readonly records: ExposureRecords,
  ) {
    this.sums = new Float64Array(6 * groups);
  }

  add(group: number, record: number, time: number, expected: number, deaths: number): void {
    const { sums } = this;
    const amount = this.records.amount[record];
    sums[6 * group] += time;
    sums[6 * group + 1] += deaths;
    sums[6 * group + 2] += expected;
    sums[6 * group + 3] += amount * deaths;
    sums[6 * group + 4] += amount * expected;
    sums[6 * group + 5] += amount * amount * expected;
  }

  compare(group: number, confidence: number): Comparison {
    const [exposure, deaths, expected, amountDeaths, amounts, squares] = this.sums.subarray(
      6 * group,
    );
    return {
      exposure,
      byLives: ratioOf(deaths, expected, 1, confidence),
      byAmounts: ratioOf(amountDeaths, amounts, squares / amounts, confidence),
    };
  }
}

export function compareWithFit(
  problem: Problem,
  coefficients: Float64Array,
  options: SpanOptions & {
    fitted: readonly Factor[];
    others: readonly Factor[];
    confidence: number;
  },
): RegressionComparisons {
  const { records } = problem;
  const { fitted, others, confidence, trend } = options;
  const cuts = [...BANDS, ...options.cuts].sort((a, b) => a - b);
  const spans = spansOf(records, { cuts, trend }, problem.spans.births);
  const bySpan = expectedBySpan({ ...problem, spans }, coefficients);
  const { weights } = trend ? spansOf(records, { cuts }) : spans;
  const [times, expected] = [new Float64Array(records.size), new Float64Array(records.size)];
  const [total, bands] = [new Totals(1, records), new Totals(BANDS.length, records)];
  for (let s = 0; s < spans.size; s++) {
    const i = spans.record[s];
    const time = weights[4 * s] + weights[4 * s + 1] + weights[4 * s + 2] + weights[4 * s + 3];
    times[i] += time;
    expected[i] += bySpan[s];
    bands.add(Math.floor(spans.from[s] / BAND_YEARS), i, time, bySpan[s], 0);
  }
  for (let i = 0; i < records.size; i++) {
    total.add(0, i, times[i], expected[i], records.died[i]);
    if (records.died[i]) bands.add(Math.ceil(records.exitAge[i] / BAND_YEARS) - 1, i, 0, 0, 1);
  }
  function byLevel(factor: Factor): FactorComparison {
    const { column, codes, levels } = factor;
    const totals = new Totals(levels.length, records);
    for (let i = 0; i < records.size; i++)
      totals.add(codes[i], i, times[i], expected[i], records.died[i]);
    return {
      column,
      isFitted: fitted.includes(factor),
      levels: levels.map(({ name }, code) => ({
        level: name,
        ...totals.compare(code, confidence),
      })),
    };
  }
  return {
    total: total.compare(0, confidence),
    byAgeBand: BANDS.map((from, band) => ({
      ages: { from, to: from + BAND_YEARS - 1 },
      ...bands.compare(band, confidence),
    })).filter(({ exposure }) => exposure > 0),
    byFactor: [...fitted.filter(({ isLinear }) => !isLinear), ...others].map(byLevel),
  };
}
