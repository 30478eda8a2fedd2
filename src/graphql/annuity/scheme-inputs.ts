import type Decimal from 'decimal.js';
import { Float, Int } from 'type-graphql';
import type { ClassTables, MortalityClass } from '../../core/annuity/classes';
import type { IncreaseRule } from '../../core/annuity/increase-rules';
import type { MemberStatus } from '../../core/annuity/portfolio';
import type { MarriageDate, SpouseAssumption } from '../../core/annuity/spouses';
import type { Inflation } from '../../core/market/inflation';
import type { CurveSpecification } from '../../core/pricing/specification';
import { enumOf, Field, InputType, OPTIONAL } from '../common/decorators';
import { DecimalScalar } from '../common/scalars';
import { MemberStatusEnum } from '../common/shared-types';
import { AgeValueInput, CurveInput, MortalityInput } from './basis-inputs';

@InputType('InflationInput', 'What is expected of a price index.')
export class InflationInput implements Inflation<CurveSpecification> {
  @Field(() => String, 'The name that rules know it by, such as "RPI".')
  index!: string;

  @Field(() => CurveInput, 'Zero-coupon inflation rates, annually compounded.')
  curve!: CurveInput;

  @Field(
    () => Float,
    "The standard deviation of one year's rate, as a fraction, such as 0.015. It gives floors and caps their value as options.",
  )
  volatility: number = 0;
}

@InputType(
  'IncreaseRuleInput',
  'How a benefit rises each year. Give exactly one of fixed and index.',
)
export class IncreaseRuleInput implements IncreaseRule {
  @Field(() => String, 'The name in the file, such as "LPI5". Case matters.')
  name!: string;

  @Field(() => Float, 'A fixed yearly rate, as a fraction.', OPTIONAL)
  fixed?: number;

  @Field(() => String, "One of the basis's `inflation` indices.", OPTIONAL)
  index?: string;

  @Field(() => Float, "A fraction added to the index's yearly rate, before the floor and the cap.")
  spread: number = 0;

  @Field(() => Float, 'The least yearly increase, as a fraction. Default: none.', OPTIONAL)
  floor?: number;

  @Field(
    () => Float,
    'The greatest yearly increase, as a fraction: 0.05 is 5 %. Default: none.',
    OPTIONAL,
  )
  cap?: number;

  @Field(
    () => Boolean,
    'Whether the floor and cap, compounded, bound the rise over the whole deferment left, as statutory ' +
      "revaluation does, and not each year's. Only deferment_increase may then name the rule. Default: false.",
    OPTIONAL,
  )
  overWholeDeferment?: boolean;
}

const MarriageDateEnum = enumOf<MarriageDate>('MarriageDate', 'When a proportion married holds.', {
  VALUATION_DATE: 'On the valuation date. Some of those spouses die before the member.',
  DEATH: "At the member's death, with the spouse then alive. It must not rise with age.",
});

const BY_AGE =
  "as fractions by the member's age: linear between the ages given, and flat outside them";

@InputType(
  'SpouseAssumptionInput',
  'An assumed spouse is of the other sex, and born on the same day and month as the member.',
)
export class SpouseAssumptionInput implements SpouseAssumption {
  @Field(() => Float, 'The fraction of members who have a spouse. Scenarios draw who does.')
  proportionMarried!: number;

  @Field(() => Int, 'The years by which a wife is younger than her husband.')
  wifeYoungerBy: number = 3;

  @Field(() => [AgeValueInput], `In place of \`proportionMarried\` for men, ${BY_AGE}.`, OPTIONAL)
  menMarried?: AgeValueInput[];

  @Field(() => [AgeValueInput], `The same for women, ${BY_AGE}.`, OPTIONAL)
  womenMarried?: AgeValueInput[];

  @Field(() => MarriageDateEnum, 'When the proportions hold. Default: VALUATION_DATE.', OPTIONAL)
  measuredAt?: MarriageDate;

  @Field(
    () => Boolean,
    "Whether a death in deferment starts the second life's pension, named or assumed, at once. " +
      "Default: it starts when the member's would have.",
    OPTIONAL,
  )
  paidOnDeathInDeferment?: boolean;
}

@InputType('ClassTablesInput', 'The mortality of a class of members.')
export class ClassTablesInput implements ClassTables<string> {
  @Field(() => String, 'The name of the class, as in the column mortality_class. Case matters.')
  name!: string;

  @Field(
    () => MortalityInput,
    'The mortality of its members. For 120 % of a table, give an abatement of -0.2.',
  )
  mortality!: MortalityInput;

  @Field(
    () => MortalityInput,
    "The mortality of their second lives. Default: that of all second lives, else the member's.",
    OPTIONAL,
  )
  spouseMortality?: MortalityInput;
}

@InputType(
  'MortalityClassInput',
  'A class of members. It has those whose mortality_class names it. If it gives a status or a band of ' +
    'amounts, it also has those who fit them and whose mortality_class is empty.',
)
export class MortalityClassInput
  extends ClassTablesInput
  implements MortalityClass<string, Decimal.Value>
{
  @Field(() => MemberStatusEnum, 'The status of its members. Default: any.', OPTIONAL)
  status?: MemberStatus;

  @Field(
    () => DecimalScalar,
    "The least annual amount of a member, over all the member's benefits.",
    OPTIONAL,
  )
  amountFrom?: Decimal;

  @Field(() => DecimalScalar, 'The annual amount at which the next band starts.', OPTIONAL)
  amountBelow?: Decimal;
}
