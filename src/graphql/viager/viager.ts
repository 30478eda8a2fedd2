import type Decimal from 'decimal.js';
import { Ctx, Float, Resolver } from 'type-graphql';
import { check } from '../../core/common/rules';
import {
  expectancy,
  lifetimeDeviation,
  lifetimeQuantile,
} from '../../core/products/viager/lifetime';
import {
  DEFAULT_RISK_PREMIUM,
  priceViager,
  type Sale,
  saleOf,
  type ViagerMethod,
} from '../../core/products/viager/pricing';
import { CurveInput, LifeInput, MortalityInput } from '../annuity/basis-inputs';
import { Arg, Field, InputType, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { DecimalScalar } from '../common/scalars';
import { LEVEL } from '../common/simulated';
import type { Context } from '../context';
import { OPEN_LEVEL, ViagerPriceType } from './viager-price';

@InputType(
  'ViagerInput',
  'A home sold for a lump sum and a life annuity, paid monthly in arrears. Give exactly one of ' +
    '`bouquet` and `monthlyAnnuity`: the other is solved for. Give exactly one of `life` and `certainYears`.',
)
class ViagerInput {
  @Field(() => DecimalScalar, 'The amount that the home is worth empty.')
  value!: Decimal;

  @Field(
    () => DecimalScalar,
    'The amount of rent that the buyer gives up each month. 0 for a home sold free.',
  )
  monthlyRent!: Decimal;

  @Field(() => DecimalScalar, 'The amount paid at the sale.', OPTIONAL)
  bouquet?: Decimal;

  @Field(() => DecimalScalar, 'The amount paid each month. 0 for a sale without annuity.', OPTIONAL)
  monthlyAnnuity?: Decimal;

  @Field(() => LifeInput, 'The seller, at the sale.', OPTIONAL)
  life?: LifeInput;

  @Field(
    () => LifeInput,
    'A second seller. The contract runs in full until the last death.',
    OPTIONAL,
  )
  secondLife?: LifeInput;

  @Field(() => Float, 'In place of lives: a lifetime known in advance, in years.', OPTIONAL)
  certainYears?: number;

  @Field(() => MortalityInput, 'The mortality of the lives. Not with `certainYears`.', OPTIONAL)
  mortality?: MortalityInput;

  @Field(() => CurveInput, 'Real rates, net of the indexation of the rent and the annuity.')
  curve!: CurveInput;

  @Field(() => Float, 'The fraction that `withRiskPremium` takes off every rate.')
  riskPremium: number = DEFAULT_RISK_PREMIUM;
}

const REFUSAL = ' Null, with an error, if the terms given pass its occupied value.';

@ObjectType('Viager', 'One sale, priced by four methods.')
export class ViagerType {
  constructor(private readonly sale: Sale) {}

  @Field(() => Float, 'The mean time until the last death, in years.')
  lifeExpectancy(): number {
    return expectancy(this.sale.lifetime);
  }

  @Field(() => Float, 'The standard deviation of that time, in years.')
  lifetimeDeviation(): number {
    return lifetimeDeviation(this.sale.lifetime);
  }

  @Field(() => Float, 'That time at a quantile, in years.')
  lifetimeQuantile(@Arg('level', () => Float, LEVEL) level: number): number {
    check('level', level, OPEN_LEVEL);
    return lifetimeQuantile(this.sale.lifetime, level);
  }

  @Field(
    () => ViagerPriceType,
    `As agents do: no discounting, and the life expectancy taken as certain.${REFUSAL}`,
    OPTIONAL,
  )
  ordinary(): ViagerPriceType {
    return this.by('ORDINARY');
  }

  @Field(() => ViagerPriceType, `Discounted over the life expectancy.${REFUSAL}`, OPTIONAL)
  discounted(): ViagerPriceType {
    return this.by('DISCOUNTED');
  }

  @Field(
    () => ViagerPriceType,
    `The expected present value on the whole survival curve.${REFUSAL}`,
    OPTIONAL,
  )
  expectedValue(): ViagerPriceType {
    return this.by('EXPECTED_VALUE');
  }

  @Field(
    () => ViagerPriceType,
    `The expected present value, with the risk premium taken off the rates.${REFUSAL}`,
    OPTIONAL,
  )
  withRiskPremium(): ViagerPriceType {
    return this.by('RISK_PREMIUM');
  }

  private by(method: ViagerMethod): ViagerPriceType {
    return new ViagerPriceType(this.sale, priceViager(this.sale, method));
  }
}

@Resolver()
export class ViagerResolver {
  @Query(() => ViagerType, 'Prices a viager exactly, with no simulation.')
  async viager(
    @Ctx() { catalogue }: Context,
    @Arg('input', () => ViagerInput, 'The sale and its basis.') input: ViagerInput,
  ): Promise<ViagerType> {
    const [mortality, curve] = await Promise.all([
      catalogue.resolve.optionalMortality(input.mortality, 'mortality'),
      catalogue.resolve.curve(input.curve),
    ]);
    const { life, secondLife, certainYears, riskPremium } = input;
    const viager = {
      value: input.value.toNumber(),
      monthlyRent: input.monthlyRent.toNumber(),
      bouquet: input.bouquet?.toNumber(),
      monthlyAnnuity: input.monthlyAnnuity?.toNumber(),
      life,
      secondLife,
      certainYears,
    };
    return new ViagerType(saleOf(viager, { mortality, curve, riskPremium }));
  }
}
