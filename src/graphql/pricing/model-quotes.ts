import type { GraphQLResolveInfo } from 'graphql';
import { Ctx, ID, Info, Resolver, Root } from 'type-graphql';
import { MAX_MODELS, quotesByModel } from '../../services/quotes/quotes';
import { MortalityInput } from '../annuity/basis-inputs';
import { BasisInput } from '../annuity/portfolio-basis';
import { PortfolioType } from '../annuity/portfolio';
import { Arg, Field, FieldResolver, InputType, ObjectType, OPTIONAL } from '../common/decorators';
import type { Context } from '../context';
import { ModelType } from '../mortality/models';
import { asksForScenarios } from './scenarios-asked';
import { ALL_DEFAULTS, PricingInput, SimulationInput, SwapInput } from './swap-inputs';
import { SwapQuoteType } from './swap-quote';

@InputType(
  'ModelViewInput',
  'A model under which to price. It supplies the randomness; the other two fields also move the centre. The fixed leg stays on the basis.',
)
class ModelViewInput {
  @Field(() => ID, "The model's id.")
  model!: string;

  @Field(
    () => MortalityInput,
    "The central table, such as the model's own. Default: the basis's.",
    OPTIONAL,
  )
  mortality?: MortalityInput;

  @Field(
    () => Boolean,
    "Whether to keep the central table's rates of the valuation year only, and move them from then on as the model's own projection moves.",
  )
  followTrend: boolean = false;
}

@ObjectType('ModelQuote', 'A swap priced under one model.')
class ModelQuoteType {
  @Field(() => ModelType, 'The model.')
  model!: ModelType;

  @Field(
    () => SwapQuoteType,
    "The quote. Its floating leg and best estimate are on this view's centre.",
  )
  quote!: SwapQuoteType;
}

@Resolver(() => PortfolioType)
export class ModelQuoteResolver {
  @FieldResolver(
    () => [ModelQuoteType],
    'Prices one swap under several mortality models, with the same seed, in the order given.',
  )
  async swapQuotesByModel(
    @Root() { id: portfolio }: PortfolioType,
    @Ctx() { catalogue }: Context,
    @Arg('models', () => [ModelViewInput], `From 1 to ${MAX_MODELS} models.`)
    views: ModelViewInput[],
    @Arg('basis', () => BasisInput, 'The basis on which the swap is struck.')
    basis: BasisInput,
    @Arg('swap', () => SwapInput, 'The terms. Default: all of it, until run-off.', ALL_DEFAULTS)
    swap: SwapInput,
    @Arg('pricing', () => PricingInput, 'The loading and expenses.', ALL_DEFAULTS)
    pricing: PricingInput,
    @Arg(
      'simulation',
      () => SimulationInput,
      'The scenarios. Each of `models` replaces all its models.',
      ALL_DEFAULTS,
    )
    simulation: SimulationInput,
    @Info() info: GraphQLResolveInfo,
  ): Promise<ModelQuoteType[]> {
    const quotes = await quotesByModel(
      catalogue,
      { portfolio, basis, swap, pricing, simulation },
      views,
    );
    return Promise.all(
      quotes.map(async (quote, i) => ({
        model: new ModelType(catalogue, await catalogue.models.get(views[i].model)),
        quote: new SwapQuoteType(quote, asksForScenarios(info)),
      })),
    );
  }
}
