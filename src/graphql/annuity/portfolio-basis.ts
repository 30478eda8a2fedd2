import { Float, Int } from 'type-graphql';
import type { BasisSpecification } from '../../core/pricing/specification';
import { Field, InputType, OPTIONAL } from '../common/decorators';
import { DateScalar } from '../common/scalars';
import { CurveInput, MortalityInput } from './basis-inputs';
import {
  IncreaseRuleInput,
  InflationInput,
  MortalityClassInput,
  SpouseAssumptionInput,
} from './scheme-inputs';

@InputType('MemberBasisInput', "The date, and the assumptions about a portfolio's lives.")
export class MemberBasisInput {
  @Field(() => DateScalar, 'The date of ages and present values. Projection years count from it.')
  valuationDate!: string;

  @Field(() => MortalityInput, 'The best-estimate mortality, of every life that is in no class.')
  mortality!: MortalityInput;

  @Field(
    () => SpouseAssumptionInput,
    'The spouses of members who have a reversion and no second life.',
    OPTIONAL,
  )
  spouses?: SpouseAssumptionInput;

  @Field(
    () => MortalityInput,
    "The mortality of second lives, named or assumed, unless their class has its own. Default: the member's.",
    OPTIONAL,
  )
  spouseMortality?: MortalityInput;

  @Field(
    () => [MortalityClassInput],
    'Up to 100 classes of members, each on its own mortality. Without any, the column mortality_class is not read.',
    OPTIONAL,
  )
  classes?: MortalityClassInput[];
}

@InputType('BasisInput', 'The assumptions on which a portfolio is valued.')
export class BasisInput extends MemberBasisInput implements BasisSpecification {
  @Field(() => CurveInput, 'The discount curve.')
  curve!: CurveInput;

  @Field(
    () => [Float],
    'The growth in each projection year from the first, as fractions, of annuities that name no increase. The last repeats. Default: none.',
    OPTIONAL,
  )
  revaluation?: number[];

  @Field(() => [InflationInput], 'The price indices that `increases` follow.', OPTIONAL)
  inflation?: InflationInput[];

  @Field(
    () => [IncreaseRuleInput],
    'The rules that the columns increase and deferment_increase name. Without this list neither is read: ' +
      'give [] for a file that has only fixed rates, such as 3%.',
    OPTIONAL,
  )
  increases?: IncreaseRuleInput[];

  @Field(
    () => Int,
    'The month, from 1 to 12, on whose first day every increase and revaluation takes effect. ' +
      'Default: each applies to a whole projection year, so the first is at once.',
    OPTIONAL,
  )
  increaseMonth?: number;
}
