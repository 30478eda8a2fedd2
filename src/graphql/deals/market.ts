import { ArgsType, ID } from 'type-graphql';
import { BasisInput } from '../annuity/portfolio-basis';
import { Field, OPTIONAL } from '../common/decorators';
import { SimulationInput } from '../pricing/swap-inputs';

@ArgsType()
export class MarketArgs {
  @Field(
    () => ID,
    'A portfolio of the covered lives left on the valuation date: their annuities then, before the share ceded, with deferments, terms and guarantees counted from then.',
  )
  portfolio!: string;

  @Field(() => BasisInput, "The assumptions. The date is the deal's start or an anniversary of it.")
  basis!: BasisInput;

  @Field(
    () => SimulationInput,
    "The scenarios, which only a corridor needs. Default: the quote's.",
    OPTIONAL,
  )
  simulation?: SimulationInput;
}
