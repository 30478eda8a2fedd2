import { Ctx, Float, Int, Resolver } from 'type-graphql';
import { checkExactlyOne } from '../../core/common/rules';
import type { History } from '../../core/market/economy/calibration';
import { type Factor, FACTORS } from '../../core/market/economy/model';
import { givenLogRates, logRates, type SeriesUnit } from '../../core/market/economy/series';
import type { Desk } from '../../services/desk';
import { Arg, enumOf, Field, InputType, OPTIONAL, Query } from '../common/decorators';
import { RangeInput } from '../common/shared-types';
import type { Context } from '../context';
import { FileInput, sourceOf } from '../files/file-input';
import { CalibrationType } from './calibration-types';

const SeriesUnitEnum = enumOf<SeriesUnit>('SeriesUnit', 'What the values of a series are.', {
  INDEX: 'Levels of a price index. Not for interest rates.',
  PERCENT: 'Yearly rates, annually compounded, in which 2.5 is 2.5 %.',
  FRACTION: 'Yearly rates, annually compounded, in which 0.025 is 2.5 %.',
});

@InputType('SeriesInput', 'An economic series. Give `file`, or `values` and `firstYear`.')
class SeriesInput {
  @Field(() => SeriesUnitEnum, 'What the values are.')
  unit!: SeriesUnit;

  @Field(
    () => FileInput,
    "A date and a value a row, from daily to yearly. Each year's last value is used. An upload is kept.",
    OPTIONAL,
  )
  file?: FileInput;

  @Field(() => [Float], 'One value a year, up to 1,000.', OPTIONAL)
  values?: number[];

  @Field(() => Int, 'The calendar year of the first of `values`.', OPTIONAL)
  firstYear?: number;

  @Field(
    () => RangeInput,
    'The years to fit this factor on. Default: those that all five series cover.',
    OPTIONAL,
  )
  years?: RangeInput;

  async resolve({ workers, uploads }: Desk, name: Factor): Promise<History> {
    const { unit, file, values = [], firstYear = NaN, years } = this;
    checkExactlyOne(name, { file, values: this.values });
    checkExactlyOne(name, { file, firstYear: this.firstYear });
    if (file) {
      const read = await workers.run('readEconomicSeries', await sourceOf(file, uploads), unit);
      return { ...logRates(name, read, unit), years, warnings: read.warnings };
    }
    return { ...givenLogRates(name, { firstYear, values }, unit), years };
  }
}

@InputType('EconomicSeriesInput', 'The history of the five factors, over ten years or more.')
class EconomicSeriesInput {
  @Field(() => SeriesInput, 'Consumer prices, or their inflation.')
  consumerPrices!: SeriesInput;

  @Field(() => SeriesInput, 'Construction costs, or their inflation.')
  constructionCosts!: SeriesInput;

  @Field(
    () => SeriesInput,
    'House prices in money of the day, or their growth. The fit takes off inflation.',
  )
  housePrices!: SeriesInput;

  @Field(() => SeriesInput, 'A long interest rate, such as the ten-year yield.')
  longRate!: SeriesInput;

  @Field(() => SeriesInput, 'A short interest rate, such as one-month Euribor.')
  shortRate!: SeriesInput;
}

@Resolver()
export class CalibrationResolver {
  @Query(
    () => CalibrationType,
    'Fits the economic model to series by regression. Nothing is stored.',
  )
  async calibrateEconomy(
    @Ctx() { catalogue }: Context,
    @Arg('series', () => EconomicSeriesInput, 'The series.') input: EconomicSeriesInput,
  ): Promise<CalibrationType> {
    const history = await Promise.all(
      FACTORS.map(async (factor) => [factor, await input[factor].resolve(catalogue.desk, factor)]),
    );
    return catalogue.desk.workers.run(
      'calibrateEconomy',
      Object.fromEntries(history) as Record<Factor, History>,
    );
  }
}
