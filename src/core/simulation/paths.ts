import * as blocks from '../numerics/blocks';
import type { Draws, Stream } from './draws';
import { type Exposure, type FactorLaw, moves, type PathLaw, type Population } from './law';
import { gapStep, keptOfGapStep, overGap } from './reversion';
import type { StreamUse } from './simulation';

// An import is looked up at each use. A constant of this module is compiled into the loops.
const { BLOCK } = blocks;

/** The shifts that lives share, in one block of scenarios. */
export interface Paths {
  /** For each population: D, with a row for each factor in each year from 0 to the last. */
  readonly trends: readonly Float64Array[];
  /** For each population: a row for each year of birth after the law's `lastFittedBirth`. */
  readonly cohortEffects: readonly Float64Array[];
  readonly level: Float64Array;
  /** A row for each draw of the law's `estimation`. */
  readonly errors: Float64Array;
}

/** How far paths must reach: in projection years, and in years of birth not fitted. */
export interface Horizon {
  readonly years: number;
  readonly births: number;
}

export function horizonOf(law: PathLaw, exposures: readonly Exposure[], years: number): Horizon {
  const births = exposures.map(({ birthYear }) => birthYear - law.lastFittedBirth);
  return { years, births: Math.max(0, ...births) };
}

export function emptyPaths(
  { populations, estimation }: PathLaw,
  { years, births }: Horizon,
): Paths {
  return {
    trends: populations.map(
      ({ factors }) => new Float64Array((years + 1) * factors.length * BLOCK),
    ),
    cohortEffects: populations.map(({ cohort }) => new Float64Array(cohort ? births * BLOCK : 0)),
    level: new Float64Array(BLOCK),
    errors: new Float64Array(estimation.draws * BLOCK),
  };
}

// For each independent factor, `trend` holds the drift's error and then each year's step. `gap` holds
// the steps before the valuation date, the latest first, so that a shorter gap is part of a longer one.
// `change` holds the drift's change over the gap, and then in each year.

export function pathStreams(law: PathLaw, { years, births }: Horizon): Stream[] {
  const factors = law.populations.flatMap((population) => population.factors);
  const rows = 1 + Math.min(years, law.heldFrom);
  const changes = factors.some(({ driftVolatility }) => driftVolatility > 0);
  const streams: Stream[] = [
    ...(factors.some(moves) ? factors : []).flatMap((_, factor): Stream[] => [
      { use: 'trend', factor, rows },
      { use: 'gap', factor, rows: Math.ceil(law.gap) },
      { use: 'change', factor, rows: changes ? rows : 0 },
    ]),
    ...law.populations
      .filter(({ cohort }) => cohort)
      .map((_, factor): Stream => ({ use: 'cohort', factor, rows: births })),
    { use: 'level', factor: 0, rows: Number(law.levelVolatility > 0) },
    { use: 'estimation', factor: 0, rows: law.estimation.draws },
  ];
  return streams.filter((stream) => stream.rows > 0);
}

/** A drift that wanders within a span adds this much to the step that its two ends explain. */
export function stepDeviation(
  { trendVolatility, driftVolatility }: FactorLaw,
  span: number,
): number {
  return Math.sqrt(trendVolatility ** 2 + (driftVolatility * span) ** 2 / 12);
}

/** Turns a block's draws into its paths, in calendar time. */
export class CalendarPaths {
  readonly paths: Paths;
  private readonly places = new Map<StreamUse, number[]>();
  private readonly drift = new Float64Array(BLOCK);
  private readonly change = new Float64Array(BLOCK);
  private memory: Float64Array = new Float64Array(0);

  constructor(
    private readonly law: PathLaw,
    private readonly horizon: Horizon,
    draws: Draws,
  ) {
    this.paths = emptyPaths(law, horizon);
    for (const { use, factor } of pathStreams(law, horizon)) {
      this.places.set(use, [...(this.places.get(use) ?? []), draws.placeOf(use, factor)]);
    }
  }

  build(memory: Float64Array): void {
    const { populations, levelVolatility } = this.law;
    const { trends, cohortEffects, level, errors } = this.paths;
    this.memory = memory;
    this.add(level.fill(-(levelVolatility ** 2) / 2), 0, levelVolatility, [1], 'level', 0);
    for (const at of this.places.get('estimation') ?? []) {
      errors.set(memory.subarray(at, at + errors.length));
    }
    populations.forEach((population, i) => {
      population.factors.forEach((_, factor) => this.walk(trends[i], population, factor));
      this.drawCohorts(cohortEffects[i], population);
    });
  }

  /** Adds a multiple of one correlated draw to the row of `out` that starts at `at`. */
  private add(
    out: Float64Array,
    at: number,
    scale: number,
    mixing: readonly number[],
    use: StreamUse,
    row: number,
  ): void {
    const { memory } = this;
    const places = this.places.get(use) ?? [];
    for (let i = 0; i < mixing.length; i++) {
      const weight = scale * mixing[i];
      if (weight === 0) continue;
      const from = places[i] + row * BLOCK;
      for (let s = 0; s < BLOCK; s++) out[at + s] += weight * memory[from + s];
    }
  }

  private walk(trend: Float64Array, { factors, mixing }: Population, index: number): void {
    const { drift, change } = this;
    const { gap, heldFrom } = this.law;
    const [factor, own] = [factors[index], mixing[index]];
    const [kept, driftYears] = [factor.persistence ?? 1, overGap(factor, gap)];
    const stride = factors.length * BLOCK;
    let at = index * BLOCK;
    this.add(drift.fill(0), 0, factor.driftError, own, 'trend', 0);
    this.add(change.fill(0), 0, factor.driftVolatility * Math.sqrt(gap), own, 'change', 0);
    for (let s = 0; s < BLOCK; s++) {
      trend[at + s] = driftYears * (drift[s] + change[s] / 2);
      drift[s] += change[s];
    }
    for (let row = 0; row < gap; row++) {
      const deviation = stepDeviation(factor, gap) * Math.sqrt(gapStep(gap, row));
      this.add(trend, at, deviation * keptOfGapStep(factor, gap, row), own, 'gap', row);
    }
    for (let year = 1; year <= this.horizon.years; year++) {
      at += stride;
      if (year > heldFrom) {
        for (let s = 0; s < BLOCK; s++) trend[at + s] = kept * trend[at - stride + s];
        continue;
      }
      this.add(change.fill(0), 0, factor.driftVolatility, own, 'change', year);
      for (let s = 0; s < BLOCK; s++) {
        trend[at + s] = kept * trend[at - stride + s] + drift[s] + change[s] / 2;
        drift[s] += change[s];
      }
      this.add(trend, at, stepDeviation(factor, 1), own, 'trend', year);
    }
  }

  private drawCohorts(effects: Float64Array, { cohort }: Population): void {
    if (!cohort) return;
    const first = cohort.lastBirth - this.law.lastFittedBirth;
    for (let row = first, at = row * BLOCK; row < this.horizon.births; row++, at += BLOCK) {
      for (let s = 0; s < BLOCK; s++) {
        effects[at + s] = row > first ? cohort.persistence * effects[at - BLOCK + s] : 0;
      }
      this.add(effects, at, cohort.volatility, cohort.mixing, 'cohort', row);
    }
  }
}
