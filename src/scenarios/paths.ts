import { BLOCK, type Simulation, streamFor } from './simulation';

/** The law of the shift that all lives share: ln mu moves by b D(j) + level. */
export interface PathLaw {
  readonly trendVolatility: number;
  /** The deviation of the error on the fitted drift. */
  readonly driftError: number;
  readonly levelVolatility: number;
  /** D stays at its value of this year afterwards, as a commutation requires; or Infinity. */
  readonly heldFrom: number;
}

export function pathLaw({ model, risks, levelVolatility }: Simulation, heldFrom: number): PathLaw {
  const { volatility, kt } = model.leeCarter;
  return {
    trendVolatility: risks.includes('TREND') ? volatility : 0,
    driftError: risks.includes('PARAMETER') ? volatility / Math.sqrt(kt.length - 1) : 0,
    levelVolatility,
    heldFrom,
  };
}

/** The standard deviation of b D(j) + level. */
export function shiftDeviation(law: PathLaw, b: number, j: number): number {
  const steps = Math.min(j, law.heldFrom);
  return Math.hypot(
    b * law.trendVolatility * Math.sqrt(steps),
    b * law.driftError * steps,
    law.levelVolatility,
  );
}

/** The paths of one block of scenarios. */
export class Paths {
  /** D, with a row for each year of age. */
  readonly trend: Float64Array;
  readonly level = new Float64Array(BLOCK);
  /** By row: the greatest size of D in the block. */
  readonly largestTrend: Float64Array;
  largestLevel = 0;
  private readonly driftErrors = new Float64Array(BLOCK);
  private readonly steps = new Float64Array(BLOCK);

  constructor(
    private readonly law: PathLaw,
    years: number,
  ) {
    this.trend = new Float64Array(years * BLOCK);
    this.largestTrend = new Float64Array(years);
  }

  draw(seed: number, block: number): void {
    const { law, trend, level, largestTrend, driftErrors, steps } = this;
    const { trendVolatility, driftError, levelVolatility } = law;

    streamFor(seed, block, 'level').fillNormal(level);
    this.largestLevel = 0;
    for (let s = 0; s < BLOCK; s++) {
      level[s] = levelVolatility * (level[s] - levelVolatility / 2);
      this.largestLevel = Math.max(this.largestLevel, Math.abs(level[s]));
    }

    streamFor(seed, block, 'parameter').fillNormal(driftErrors);
    const random = streamFor(seed, block, 'trend');
    for (let j = 1; j < largestTrend.length; j++) {
      const row = j * BLOCK;
      if (j > law.heldFrom) {
        trend.copyWithin(row, row - BLOCK, row);
        largestTrend[j] = largestTrend[j - 1];
        continue;
      }
      random.fillNormal(steps);
      let largest = 0;
      for (let s = 0; s < BLOCK; s++) {
        const d = trend[row - BLOCK + s] + trendVolatility * steps[s] + driftError * driftErrors[s];
        trend[row + s] = d;
        largest = Math.max(largest, Math.abs(d));
      }
      largestTrend[j] = largest;
    }
  }
}
