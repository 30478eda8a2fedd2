import type { GraphQLResolveInfo } from 'graphql';
import { Ctx, Float, ID, Info, Int } from 'type-graphql';
import { LONGEVITY_SHOCK } from '../../core/solvency/regulation';
import { liveCapital } from '../../services/quotes/capital';
import { liveQuote } from '../../services/quotes/quotes';
import { resolveBook } from '../../services/quotes/valuations';
import type { PortfolioRecord } from '../../store/repositories/portfolios';
import { Arg, Field, ObjectType, OPTIONAL } from '../common/decorators';
import { DateScalar } from '../common/scalars';
import type { Context } from '../context';
import { asksForScenarios } from '../pricing/scenarios-asked';
import {
  ALL_DEFAULTS,
  BASIS,
  PricingInput,
  SimulationInput,
  SwapInput,
} from '../pricing/swap-inputs';
import { SwapQuoteType } from '../pricing/swap-quote';
import { RegulationInput } from '../solvency/inputs';
import { LongevityScrType } from '../solvency/longevity-scr';
import { BasisInput } from './portfolio-basis';
import { ControlTotalsType, MEMBER_COUNT, ProfileType } from './profile';
import { ValuationType } from './valuation';

@ObjectType(
  'Portfolio',
  'An imported file of annuitants. It never changes, but its rows can be erased.',
)
export class PortfolioType extends ControlTotalsType {
  @Field(() => ID, 'What the query `portfolio` finds it by.')
  readonly id: string;

  @Field(() => String, 'The name given at import.')
  readonly name: string;

  @Field(() => Boolean, 'True for a generated sample, in which nobody exists.')
  readonly isSample: boolean;

  @Field(() => String, 'When it was imported, as an ISO 8601 time in UTC.')
  readonly createdAt: string;

  @Field(
    () => [String],
    'What its import warned of, and any rows left out. Empty if it was imported before these were kept.',
  )
  readonly warnings: readonly string[];

  @Field(() => Int, MEMBER_COUNT)
  readonly memberCount: number;

  constructor(readonly record: PortfolioRecord) {
    super();
    this.id = record.id;
    this.name = record.name;
    this.isSample = record.isSample;
    this.createdAt = record.createdAt;
    this.warnings = record.warnings;
    this.policyCount = record.policyCount;
    this.memberCount = record.memberCount;
    this.contractCount = record.contractCount;
    this.annualAmount = record.annualAmount;
  }

  @Field(() => ProfileType, 'Ages, sexes, amounts and the weight of the largest contracts.')
  async profile(
    @Ctx() { catalogue }: Context,
    @Arg(
      'valuationDate',
      () => DateScalar,
      'The date of the ages. Default: today, in UTC.',
      OPTIONAL,
    )
    valuationDate?: string,
  ): Promise<ProfileType> {
    const date = valuationDate ?? new Date().toISOString().slice(0, 10);
    return catalogue.desk.workers.run('profileOf', await catalogue.policiesOf(this.record), date);
  }

  @Field(
    () => ValuationType,
    'The best estimate and expected payments: in total, and by segment, tranche, class, member and policy.',
  )
  async valuation(
    @Ctx() { catalogue }: Context,
    @Arg('basis', () => BasisInput, BASIS) basisInput: BasisInput,
  ): Promise<ValuationType> {
    const { portfolio, basis, warnings } = await resolveBook(catalogue, this.id, basisInput);
    const total = await catalogue.desk.workers.run('valuePortfolio', portfolio, basis);
    return new ValuationType(portfolio, basis, total, warnings);
  }

  @Field(
    () => SwapQuoteType,
    'Prices a cover of the portfolio: a swap, a corridor, an excess of duration or an index contract.',
  )
  async swapQuote(
    @Ctx() { catalogue }: Context,
    @Arg('basis', () => BasisInput, BASIS) basis: BasisInput,
    @Arg('swap', () => SwapInput, 'The terms. Default: all of it, until run-off.', ALL_DEFAULTS)
    swap: SwapInput,
    @Arg(
      'pricing',
      () => PricingInput,
      'The principle, its loading and the expenses.',
      ALL_DEFAULTS,
    )
    pricing: PricingInput,
    @Arg('simulation', () => SimulationInput, 'The scenarios.', ALL_DEFAULTS)
    simulation: SimulationInput,
    @Info() info: GraphQLResolveInfo,
  ): Promise<SwapQuoteType> {
    const draft = { portfolio: this.id, basis, swap, pricing, simulation };
    return new SwapQuoteType(await liveQuote(catalogue, draft), asksForScenarios(info));
  }

  @Field(
    () => LongevityScrType,
    'The Solvency II longevity capital requirement, before and after a swap.',
  )
  async longevityScr(
    @Ctx() { catalogue }: Context,
    @Arg('basis', () => BasisInput, BASIS) basis: BasisInput,
    @Arg('shock', () => Float, 'The fall in every death rate, as a fraction.', {
      defaultValue: LONGEVITY_SHOCK,
    })
    shock: number,
    @Arg(
      'drift',
      () => Float,
      "A fall in death rates, as a fraction, that comes before the shock. The hedge's legs and strikes stay on the basis.",
      { defaultValue: 0 },
    )
    drift: number,
    @Arg(
      'hedge',
      () => SwapInput,
      'The swap in place. `{}` is a full run-off swap. Default: none.',
      OPTIONAL,
    )
    hedge?: SwapInput,
    @Arg(
      'regulation',
      () => RegulationInput,
      "Constants to use in place of the regulation's.",
      OPTIONAL,
    )
    regulation?: RegulationInput,
  ): Promise<LongevityScrType> {
    const given = { portfolio: this.id, basis, shock, drift, hedge, regulation };
    return new LongevityScrType(await liveCapital(catalogue, given));
  }
}
