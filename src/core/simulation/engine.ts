import type { BenefitTerms } from '../annuity/terms';
import { BLOCK } from '../numerics/blocks';
import { Cohorts } from './cohorts';
import { Deaths } from './deaths';
import { Draws } from './draws';
import { isCentral } from './law';
import { PaymentAccumulator } from './payment-accumulator';
import type { ScenarioPlan } from './plan';
import { recentre } from './pool';
import { Noise } from './pool-noise';
import { CalendarRandomness, type Randomness } from './randomness';
import { threadKernel, Workspace } from './workspace';
import { YearOfAgeRandomness } from './year-of-age';

/** Computes blocks of scenarios, in any order, reusing its memory. */
export class ScenarioEngine {
  readonly draws: Draws;
  readonly randomness: Randomness;
  private readonly paid: Float64Array;
  private readonly cohorts: Cohorts;
  private readonly noise?: Noise;
  private readonly deaths: Deaths;
  private readonly accumulators = new Map<string, PaymentAccumulator>();
  /** By drawn member and benefit. */
  private readonly accumulatorsOf: readonly (readonly PaymentAccumulator[])[];

  constructor(
    private readonly plan: ScenarioPlan,
    kernel = threadKernel(),
  ) {
    const { grid, law, horizon, pool, noise, drawn, draws } = plan;
    const workspace = new Workspace(kernel);
    const kept = new Set(drawn.flatMap(({ first, second }) => [first.cohort, second?.cohort]));
    this.paid = new Float64Array(grid.years * BLOCK);
    this.draws = new Draws(workspace, draws);
    this.randomness =
      law.kind === 'CALENDAR'
        ? new CalendarRandomness(law, horizon, this.draws)
        : new YearOfAgeRandomness(workspace, law, horizon, noise);
    this.cohorts = new Cohorts(workspace, pool.cohorts, kept, law, horizon);
    this.noise = noise && new Noise(workspace, noise);
    this.deaths = new Deaths(this.cohorts, law.heldFrom, this.paid);
    this.accumulatorsOf = drawn.map(({ benefits }) =>
      benefits.map(({ terms }) => this.accumulatorFor(terms)),
    );
  }

  /** The present value of the annuities paid, [year * BLOCK + scenario], until the next call. */
  run(block: number): Float64Array {
    const { paid, randomness, plan } = this;
    const { seed, law, pool, drawn } = plan;
    randomness.draw(seed, block);
    if (isCentral(law) && drawn.length === 0) {
      pool.central.forEach((value, year) => paid.fill(value, year * BLOCK, (year + 1) * BLOCK));
    } else {
      this.cohorts.run(randomness.paths, paid);
      recentre(pool, paid);
    }
    this.noise?.apply(randomness.poolDraws, paid);
    drawn.forEach((member, i) => this.deaths.draw(member, randomness, this.accumulatorsOf[i]));
    for (const accumulator of this.accumulators.values()) accumulator.post();
    return paid;
  }

  private accumulatorFor(terms: BenefitTerms): PaymentAccumulator {
    const key = `${terms.frequency} ${terms.timing} ${terms.growthPath}`;
    const accumulator =
      this.accumulators.get(key) ?? new PaymentAccumulator(terms, this.plan.grid, this.paid);
    this.accumulators.set(key, accumulator);
    return accumulator;
  }
}
