import { Float, Int } from 'type-graphql';
import type { Sex } from '../../core/survival/mortality';
import { Field, ObjectType, OPTIONAL } from '../common/decorators';
import { type Amount, DateScalar, DecimalScalar } from '../common/scalars';
import { SexEnum } from '../common/shared-types';

@ObjectType('ControlTotals', 'The size of a set of policies.')
export class ControlTotalsType {
  @Field(() => Int, 'The number of rows of the file, or of benefits where a row has several.')
  policyCount!: number;

  @Field(
    () => Float,
    'The number of contracts: the sum of the count column, taken once for each member.',
  )
  contractCount!: number;

  @Field(() => DecimalScalar, 'The amount paid a year: the exact sum of annual amount times count.')
  annualAmount!: Amount;
}

export const MEMBER_COUNT =
  'The number of members. Benefits of one member count as one, and so does any other row.';

@ObjectType('SexTotals', 'The policies whose first life is of one sex.')
class SexTotalsType extends ControlTotalsType {
  @Field(() => SexEnum, 'The sex of the first life.')
  sex!: Sex;
}

@ObjectType('AgeBand', 'The policies whose first life is in a five-year band of age.')
class AgeBandType extends ControlTotalsType {
  @Field(() => Int, 'The youngest age of the band, in whole years.')
  from!: number;

  @Field(() => Int, 'The oldest age of the band, in whole years.')
  to!: number;
}

@ObjectType('Concentration', 'The weight of the largest contracts.')
class ConcentrationType {
  @Field(() => Int, 'How many of the largest contracts are counted.')
  contracts!: number;

  @Field(() => Float, "Their fraction of the portfolio's annual amount.")
  share!: number;
}

@ObjectType(
  'Profile',
  'Who is in a portfolio. Ages and sexes are those of first lives. A member is one contract, with the sum of their benefits.',
)
export class ProfileType {
  @Field(() => DateScalar, 'The date of the ages.')
  valuationDate!: string;

  @Field(() => Float, 'The lowest exact age, in years.')
  youngestAge!: number;

  @Field(() => Float, 'The highest exact age, in years.')
  oldestAge!: number;

  @Field(() => Float, 'The mean exact age over contracts, in years.')
  meanAge!: number;

  @Field(
    () => Float,
    'The mean exact age weighted by annual amount, in years. Null if no annuity is paid.',
    OPTIONAL,
  )
  amountWeightedAge?: number;

  @Field(
    () => Float,
    'The fraction of contracts that are on two lives, an assumed spouse included.',
  )
  twoLivesShare!: number;

  @Field(() => DecimalScalar, 'The mean annual amount of a contract.')
  meanAmount!: Amount;

  @Field(() => DecimalScalar, 'The median annual amount of a contract.')
  medianAmount!: Amount;

  @Field(() => DecimalScalar, 'The largest annual amount of a contract.')
  largestAmount!: Amount;

  @Field(
    () => [ConcentrationType],
    'The weight of the 1, 10, 100 and 1,000 largest contracts, as far as there are so many.',
  )
  largestContracts!: readonly ConcentrationType[];

  @Field(() => [SexTotalsType], 'Totals for each sex present.')
  sexes!: readonly SexTotalsType[];

  @Field(() => [AgeBandType], 'Totals for each band of age present, youngest first.')
  ageBands!: readonly AgeBandType[];
}
