import { Float, Int } from 'type-graphql';
import type { MemberStatus } from '../../core/annuity/portfolio';
import type { Sex } from '../../core/survival/mortality';
import { enumOf, Field, InputType, ObjectType } from './decorators';
import { type Amount, DecimalScalar } from './scalars';

export const OWN_ID =
  'An id of your choice. The same request under it again changes nothing. Default: a new one.';

export const SexEnum = enumOf<Sex>('Sex', 'The sex of a life or of a population.', {
  MALE: 'Male.',
  FEMALE: 'Female.',
  UNKNOWN: 'Not known; for a population, both sexes together.',
});

export const MemberStatusEnum = enumOf<Exclude<MemberStatus, 'UNKNOWN'>>(
  'MemberStatus',
  "Where a scheme's member stands.",
  {
    PENSIONER: 'In payment, whatever the retirement age.',
    DEFERRED: 'Not yet in payment. An active member is read as this.',
    DEPENDANT: 'A spouse or child in payment, for whom no spouse is assumed.',
  },
);

@InputType('RangeInput', 'Whole ages or calendar years, both ends included.')
export class RangeInput {
  @Field(() => Int, 'The first age or year.')
  from!: number;

  @Field(() => Int, 'The last age or year.')
  to!: number;
}

@ObjectType('Range', 'Whole ages or calendar years, both ends included.')
export class RangeType {
  @Field(() => Int, 'The first age or year.')
  from!: number;

  @Field(() => Int, 'The last age or year.')
  to!: number;
}

@ObjectType('AgeValue', 'A figure for one age.')
export class AgeValueType {
  @Field(() => Int, 'The age, in whole years.')
  age!: number;

  @Field(() => Float, 'The figure, as a fraction.')
  value!: number;
}

@ObjectType('CashFlow', 'The payments expected in one projection year.')
export class CashFlowType {
  @Field(() => Int, 'The projection year, counted from 1.')
  year!: number;

  @Field(() => DecimalScalar, 'The amount paid in the year, revalued and not discounted.')
  amount!: Amount;

  @Field(() => DecimalScalar, 'The same amount, discounted to the valuation date.')
  presentValue!: Amount;
}

@ObjectType('HistogramBin', 'The scenarios whose amount falls in a range.')
export class HistogramBinType {
  @Field(() => DecimalScalar, 'The amount at which the bin starts, included.')
  from!: Amount;

  @Field(() => DecimalScalar, 'The amount at which it ends, included in the last bin only.')
  to!: Amount;

  @Field(() => Int, 'The number of equally likely scenarios that the bin is worth, rounded.')
  count!: number;

  @Field(() => Float, 'The chance of the bin, as a fraction.')
  probability!: number;
}
