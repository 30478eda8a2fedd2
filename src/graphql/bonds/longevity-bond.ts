import type Decimal from 'decimal.js';
import { Ctx, Float, Int, Resolver } from 'type-graphql';
import type { Warning } from '../../core/common/warning';
import { bondWarnings } from '../../core/warnings/figures';
import { LifeBasisInput, LifeInput } from '../annuity/basis-inputs';
import { Arg, Field, InputType, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { type Amount, DecimalScalar } from '../common/scalars';
import { WarningsField } from '../common/warnings';
import type { Context } from '../context';

@InputType(
  'LongevityBondInput',
  "Lin and Cox's bond: when a cohort's survivors pass a strike, part of the coupon goes to the " +
    'insurer. Give exactly one of `lambda` and `marketAnnuityFactor`.',
)
class LongevityBondInput extends LifeBasisInput {
  @Field(() => LifeInput, 'Each life of the cohort, at issue.')
  life!: LifeInput;

  @Field(() => Int, 'The number of lives in the cohort at issue.')
  lives!: number;

  @Field(() => DecimalScalar, 'The amount paid to each survivor a year.')
  annualAmount!: Decimal;

  @Field(() => DecimalScalar, 'The amount repaid to investors at the end of the term.')
  face!: Decimal;

  @Field(() => Float, 'The coupon, counted in annuities: it pays `annualAmount` times this a year.')
  couponLives!: number;

  @Field(() => Int, 'The term, in years. Coupons fall at year ends.')
  termYears!: number;

  @Field(
    () => [Float],
    'A number of survivors for each year of the term. Default: those expected.',
    OPTIONAL,
  )
  strikes?: number[];

  @Field(
    () => Float,
    "The Wang transform's shift of a single lifetime, in standard deviations. A positive one raises survival.",
    OPTIONAL,
  )
  lambda?: number;

  @Field(
    () => Float,
    'The market price of 1 a year in arrears for life, from which lambda is solved.',
    OPTIONAL,
  )
  marketAnnuityFactor?: number;
}

@ObjectType(
  'LongevityBond',
  'Present values under the Wang transform. Before rounding, premium + bondPrice = straightBondPrice.',
)
class LongevityBondType {
  @Field(() => Float, 'The shift used, in standard deviations: as given, or as the market implies.')
  lambda!: number;

  @Field(() => DecimalScalar, 'The amount the insurer pays for its part of the coupons.')
  premium!: Amount;

  @Field(() => DecimalScalar, 'The amount investors pay for the face and the rest of the coupons.')
  bondPrice!: Amount;

  @Field(() => DecimalScalar, 'The amount the same bond is worth with no longevity risk.')
  straightBondPrice!: Amount;

  @WarningsField('Doubts about the table and the curve.')
  codedWarnings!: readonly Warning[];
}

@Resolver()
export class BondResolver {
  @Query(() => LongevityBondType, 'Prices a longevity bond exactly, with no simulation.')
  async longevityBond(
    @Ctx() { catalogue }: Context,
    @Arg('input', () => LongevityBondInput, 'The bond and its basis.') input: LongevityBondInput,
  ): Promise<LongevityBondType> {
    const { annualAmount, face, lambda, marketAnnuityFactor } = input;
    const { resolve } = catalogue;
    const basis = await resolve.lifeBasis(input);
    const price = await catalogue.desk.workers.run(
      'priceLongevityBond',
      { ...input, annualAmount: annualAmount.toNumber(), face: face.toNumber() },
      { ...basis, lambda, marketAnnuityFactor },
    );
    return { ...price, codedWarnings: bondWarnings(input.life, basis, await resolve.notes()) };
  }
}
