import { ArgsType, Ctx, Float, Int } from 'type-graphql';
import { once, task } from '../../core/common/computation';
import { check, wholeNumber } from '../../core/common/rules';
import type { Warning } from '../../core/common/warning';
import { checkDraws, type Draws } from '../../core/market/economy/draws';
import { histogramOf, quantileOf, type Sample, sortSample } from '../../core/numerics/samples';
import { mean, standardDeviation, standardError } from '../../core/numerics/statistics';
import type { Context } from '../context';
import { Arg, Field, InputType, ObjectType } from './decorators';
import { type Amount, DecimalScalar } from './scalars';
import { HistogramBinType } from './shared-types';
import { WarningsField } from './warnings';

export const LEVEL = 'The probability of a lower value, as a fraction: 0.5 is the median.';
const BINS = 'The number of bins, up to 1,000.';
const HISTOGRAM = 'Equal bins from the lowest value to the highest; one bin if these are the same.';

@InputType('DrawsInput', 'The size and seed of a simulation.')
export class DrawsInput {
  @Field(() => Int, 'The number of scenarios, from 2 to 100,000.')
  scenarios: number = 1000;

  @Field(() => Int, 'The same seed gives the same cents, on any number of threads.')
  seed: number = 1;

  resolve(): Draws {
    const draws = { scenarios: this.scenarios, seed: this.seed };
    checkDraws(draws);
    return draws;
  }
}

@ArgsType()
export class SliceArgs {
  @Field(() => Int, 'The most items to return, up to 10,000.')
  first: number = 100;

  @Field(() => Int, 'The number of items to skip.')
  offset: number = 0;

  bounds(): [from: number, to: number] {
    check('first', this.first, wholeNumber(0, 10_000));
    check('offset', this.offset, wholeNumber(0, 2 ** 31 - 1));
    return [this.offset, this.offset + this.first];
  }
}

/** A figure in each scenario. It is sorted when a quantile first needs it. */
class Simulated {
  private readonly sorting = once(() => task(sortSample, { values: this.values }));

  constructor(protected readonly values: Float64Array) {}

  async quantileAt(context: Context, level: number): Promise<number> {
    return quantileOf(await this.sorted(context), level);
  }

  protected async binsOf(context: Context, bins: number) {
    return histogramOf(await this.sorted(context), bins);
  }

  sorted({ catalogue }: Context): Promise<Sample> {
    return catalogue.compute(this.sorting());
  }
}

@ObjectType('SimulatedAmount', 'The distribution of an amount over the scenarios.')
export class SimulatedAmountType extends Simulated {
  @WarningsField(
    "Of a portfolio's value: the columns that it leaves unused. Empty for other amounts.",
  )
  readonly codedWarnings: readonly Warning[];

  constructor(values: Float64Array, codedWarnings: readonly Warning[] = []) {
    super(values);
    this.codedWarnings = codedWarnings;
  }

  @Field(() => DecimalScalar, 'The mean amount.')
  mean(): Amount {
    return mean(this.values);
  }

  @Field(() => DecimalScalar, 'The standard deviation of the amount.')
  standardDeviation(): Amount {
    return standardDeviation(this.values);
  }

  @Field(() => DecimalScalar, 'The Monte Carlo standard error of the mean, as an amount.')
  standardError(): Amount {
    return standardError(this.values);
  }

  @Field(() => DecimalScalar, 'The amount at a quantile of the scenarios.')
  quantile(
    @Ctx() context: Context,
    @Arg('level', () => Float, LEVEL) level: number,
  ): Promise<Amount> {
    return this.quantileAt(context, level);
  }

  @Field(() => [HistogramBinType], HISTOGRAM)
  histogram(
    @Ctx() context: Context,
    @Arg('bins', () => Int, BINS, { defaultValue: 40 }) bins: number,
  ): Promise<HistogramBinType[]> {
    return this.binsOf(context, bins);
  }
}

@ObjectType('FractionBin', 'The scenarios whose rate or factor falls in a range.')
class FractionBinType {
  @Field(() => Float, 'The fraction at which the bin starts, included.')
  from!: number;

  @Field(() => Float, 'The fraction at which it ends, included in the last bin only.')
  to!: number;

  @Field(() => Int, 'The number of scenarios.')
  count!: number;
}

@ObjectType('SimulatedFraction', 'The distribution of a rate or a factor over the scenarios.')
export class SimulatedFractionType extends Simulated {
  @Field(() => Float, 'The mean, as a fraction.')
  mean(): number {
    return mean(this.values);
  }

  @Field(() => Float, 'The standard deviation, as a fraction.')
  standardDeviation(): number {
    return standardDeviation(this.values);
  }

  @Field(() => Float, 'The Monte Carlo standard error of the mean, as a fraction.')
  standardError(): number {
    return standardError(this.values);
  }

  @Field(() => Float, 'The fraction at a quantile of the scenarios.')
  quantile(
    @Ctx() context: Context,
    @Arg('level', () => Float, LEVEL) level: number,
  ): Promise<number> {
    return this.quantileAt(context, level);
  }

  @Field(() => [FractionBinType], HISTOGRAM)
  histogram(
    @Ctx() context: Context,
    @Arg('bins', () => Int, BINS, { defaultValue: 40 }) bins: number,
  ): Promise<FractionBinType[]> {
    return this.binsOf(context, bins);
  }
}
