import { Field, ObjectType } from './decorators';
import { type Amount, DecimalScalar } from './scalars';

@ObjectType(
  'LongevityScr',
  "The standard formula's capital for longevity risk, before and after a hedge.",
)
export class LongevityScrType {
  @Field(() => DecimalScalar, 'The amount of the best estimate before the shock, after any drift.')
  bestEstimate!: Amount;

  @Field(() => DecimalScalar, 'The same amount once the policies that it makes dearer are shocked.')
  shockedBestEstimate!: Amount;

  @Field(() => DecimalScalar, 'The amount of capital with no hedge: the rise in the best estimate.')
  gross!: Amount;

  @Field(
    () => DecimalScalar,
    'The amount of capital with the hedge: gross - relief. Counterparty risk is not in it.',
  )
  net!: Amount;

  @Field(
    () => DecimalScalar,
    "The amount of capital saved: the hedge's gain, up to the gross capital.",
  )
  relief!: Amount;

  @Field(
    () => DecimalScalar,
    "The amount by which the hedge's payoff rises under the shock. It can exceed the gross capital " +
      'where death benefits, which the swap does not cover, already offset the annuities.',
  )
  hedgeGain!: Amount;
}
