import { Float } from 'type-graphql';
import type { Assumption, PriceSource } from '../../core/pricing/attribution';
import { enumOf, Field, InputType, ObjectType } from '../common/decorators';
import { type Amount, DecimalScalar } from '../common/scalars';

const PriceSourceEnum = enumOf<PriceSource>('PriceSource', 'A source of risk in a price.', {
  TREND: 'Mortality wanders around its trend.',
  PARAMETER: 'The trend, and any rating factors, were estimated on limited data.',
  INDIVIDUAL: 'Lives die one by one.',
  TREND_CHANGE: 'The pace of improvement changes.',
  LEVEL: 'The table itself may be wrong, by `levelVolatility`.',
});

@ObjectType('PricePart', 'What one source of risk adds to a price.')
class PricePartType {
  @Field(() => PriceSourceEnum, 'The source.')
  source!: PriceSource;

  @Field(() => DecimalScalar, 'The amount it adds when it is the only one. These do not add up.')
  alone!: Amount;

  @Field(
    () => DecimalScalar,
    "The amount it adds, averaged over every order of adding the sources (Shapley's value).",
  )
  contribution!: Amount;
}

@ObjectType('PriceSplit', 'Before rounding, the price is `withoutRisk` plus the contributions.')
export class PriceSplitType {
  @Field(
    () => DecimalScalar,
    'The amount charged if every scenario were the central one, expenses and any cost of capital included.',
  )
  withoutRisk!: Amount;

  @Field(() => [PricePartType], 'Each source that the quote simulates.')
  sources!: readonly PricePartType[];
}

const AssumptionEnum = enumOf<Assumption>('Assumption', 'What a sensitivity shifts.', {
  RATES: 'The shift is added to every spot rate.',
  REVALUATION: "The shift is added to every year's revaluation, in both legs.",
  INFLATION: "The shift is added to every zero-coupon rate of the basis's indices, in both legs.",
  TABLE_LEVEL: 'Every death rate falls by the shift. The fixed leg and strikes stay as struck.',
  TREND:
    'Death rates fall by the shift more each year, compounding. The fixed leg and strikes stay as struck.',
});

const SHIFT = 'The size of the shift, as a fraction: 0.01 is one point.';

@InputType('ShiftInput', 'A change in one assumption.')
export class ShiftInput {
  @Field(() => AssumptionEnum, 'What is shifted.')
  assumption!: Assumption;

  @Field(() => Float, SHIFT)
  shift!: number;
}

@ObjectType('Sensitivity', 'A price after a change in one assumption.')
export class SensitivityType {
  @Field(() => AssumptionEnum, 'What was shifted.')
  assumption!: Assumption;

  @Field(() => Float, SHIFT)
  shift!: number;

  @Field(() => DecimalScalar, 'The amount charged after it.')
  price!: Amount;

  @Field(() => DecimalScalar, "That amount, less the quote's price.")
  priceChange!: Amount;
}
