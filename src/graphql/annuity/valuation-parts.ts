import { ArgsType, Float, Int } from 'type-graphql';
import { MOST_GROUPS } from '../../core/annuity/breakdown';
import type { MemberStatus } from '../../core/annuity/portfolio';
import { check, checkOptional, wholeNumber } from '../../core/common/rules';
import { Field, ObjectType, OPTIONAL } from '../common/decorators';
import { type Amount, DecimalScalar } from '../common/scalars';
import { CashFlowType, MemberStatusEnum } from '../common/shared-types';
import { ControlTotalsType } from './profile';

export const BEST_ESTIMATE =
  'The amount that all expected annuities and death benefits are worth today.';
export const DURATION = 'The mean time of payment, in years, weighted by present value.';
export const CASH_FLOWS = 'The expected payments, up to the last year in which they reach a cent.';

@ArgsType()
export class GroupPageArgs {
  @Field(
    () => Int,
    'The most groups to return, up to 10,000. Default: all, which is refused if there are more.',
    OPTIONAL,
  )
  first?: number;

  @Field(() => Int, 'The number of groups to skip.')
  offset: number = 0;

  page(): { offset: number; count?: number } {
    checkOptional('first', this.first, wholeNumber(0, MOST_GROUPS));
    check('offset', this.offset, wholeNumber(0, 2 ** 31 - 1));
    return { offset: this.offset, count: this.first };
  }
}

@ObjectType('PartValuation', 'The value of some rows.')
class PartValuationType extends ControlTotalsType {
  @Field(() => DecimalScalar, BEST_ESTIMATE)
  bestEstimate!: Amount;

  @Field(() => Float, `${DURATION} Null if nothing is paid.`, OPTIONAL)
  duration?: number;

  @Field(() => [CashFlowType], CASH_FLOWS)
  cashFlows!: readonly CashFlowType[];
}

@ObjectType('SegmentValuation', 'The value of one segment.')
export class SegmentValuationType extends PartValuationType {
  @Field(() => String, "The segment's name. Null for the policies that have none.", OPTIONAL)
  segment!: string | null;
}

@ObjectType('GroupValuation', 'The value of one tranche, class or status.')
export class GroupValuationType extends PartValuationType {
  @Field(() => String, 'Its name. Null for the rows that have none.', OPTIONAL)
  name!: string | null;
}

const ANNUAL_AMOUNT = 'The amount paid a year: annual amount times count.';

@ObjectType('PolicyValuation', 'The value of one row of the file, its count included.')
export class PolicyValuationType {
  @Field(() => String, "The policy's id in the file, or its line number if it has none.")
  id!: string;

  @Field(() => Int, 'Its line in the file, counted from 1.')
  line!: number;

  @Field(() => String, 'Its segment, if any.', OPTIONAL)
  segment!: string | null;

  @Field(() => String, "Its member's life id, if any.", OPTIONAL)
  lifeId!: string | null;

  @Field(() => String, 'Its tranche, else the name of its increase, if any.', OPTIONAL)
  tranche!: string | null;

  @Field(() => DecimalScalar, ANNUAL_AMOUNT)
  annualAmount!: Amount;

  @Field(() => DecimalScalar, BEST_ESTIMATE)
  bestEstimate!: Amount;
}

@ObjectType('MemberValuation', "The value of all of one member's benefits, the count included.")
export class MemberValuationType {
  @Field(() => String, "The life id, or the id of the member's one policy.")
  id!: string;

  @Field(() => Int, "The line of the member's first benefit in the file, counted from 1.")
  line!: number;

  @Field(() => MemberStatusEnum, 'The status, if the file gives one.', OPTIONAL)
  status!: MemberStatus | null;

  @Field(() => String, "The member's class on this basis, if any.", OPTIONAL)
  mortalityClass!: string | null;

  @Field(() => Int, 'The number of benefits.')
  benefitCount!: number;

  @Field(() => DecimalScalar, ANNUAL_AMOUNT)
  annualAmount!: Amount;

  @Field(() => DecimalScalar, BEST_ESTIMATE)
  bestEstimate!: Amount;
}

@ObjectType('InflationSensitivity', 'What higher inflation on one index does to a valuation.')
export class InflationSensitivityType {
  @Field(() => String, 'The name of the index.')
  index!: string;

  @Field(() => Float, 'The fraction added to each of its zero-coupon rates.')
  shift!: number;

  @Field(() => DecimalScalar, 'The amount by which the best estimate rises.')
  bestEstimateChange!: Amount;
}
