import { Args, Ctx, Float } from 'type-graphql';
import type { Basis } from '../../core/annuity/basis';
import { asSegments, type Grouping } from '../../core/annuity/breakdown';
import type { Portfolio } from '../../core/annuity/portfolio';
import { BASIS_POINT, durationOf, type Valuation } from '../../core/annuity/valuation';
import type { Warning } from '../../core/common/warning';
import type { ExportFormat } from '../../formats/export/exported-file';
import { valuationSheet } from '../../formats/export/results';
import { Arg, Field, ObjectType, OPTIONAL } from '../common/decorators';
import { type Amount, DecimalScalar } from '../common/scalars';
import { CashFlowType } from '../common/shared-types';
import { SliceArgs } from '../common/simulated';
import { type LazyWarnings, WarningsField } from '../common/warnings';
import type { Context } from '../context';
import { ExportedFileType, FormatArg } from '../files/exported-file';
import { MortalityInput } from './basis-inputs';
import {
  BEST_ESTIMATE,
  CASH_FLOWS,
  DURATION,
  GroupPageArgs,
  GroupValuationType,
  InflationSensitivityType,
  MemberValuationType,
  PolicyValuationType,
  SegmentValuationType,
} from './valuation-parts';

const IN_ORDER = 'in order of first appearance in the file';

@ObjectType('Valuation', "A portfolio's expected payments on one basis.")
export class ValuationType {
  @Field(() => DecimalScalar, BEST_ESTIMATE)
  readonly bestEstimate: Amount;

  @Field(() => [CashFlowType], CASH_FLOWS)
  readonly cashFlows: readonly CashFlowType[];

  constructor(
    private readonly portfolio: Portfolio,
    private readonly basis: Basis,
    private readonly total: Valuation,
    private readonly findWarnings: LazyWarnings,
  ) {
    this.bestEstimate = total.bestEstimate;
    this.cashFlows = total.cashFlows;
  }

  @WarningsField('Doubts about the portfolio and the basis. Read them before using the figures.')
  codedWarnings(): Promise<readonly Warning[]> {
    return this.findWarnings();
  }

  @Field(() => Float, DURATION)
  duration(): number {
    return durationOf(this.total);
  }

  @Field(() => [SegmentValuationType], `The valuation by segment, ${IN_ORDER}.`)
  async segments(@Ctx() context: Context, @Args(() => GroupPageArgs) args: GroupPageArgs) {
    return asSegments(await this.groups(context, 'SEGMENT', args));
  }

  @Field(
    () => [GroupValuationType],
    `The valuation by tranche, ${IN_ORDER}. A benefit with no tranche goes by the name of its increase.`,
  )
  tranches(@Ctx() context: Context, @Args(() => GroupPageArgs) args: GroupPageArgs) {
    return this.groups(context, 'TRANCHE', args);
  }

  @Field(() => [GroupValuationType], `The valuation by the basis's mortality classes, ${IN_ORDER}.`)
  classes(@Ctx() context: Context): Promise<GroupValuationType[]> {
    return this.groups(context, 'CLASS');
  }

  @Field(() => [GroupValuationType], `The valuation by the members' status, ${IN_ORDER}.`)
  statuses(@Ctx() context: Context): Promise<GroupValuationType[]> {
    return this.groups(context, 'STATUS');
  }

  @Field(
    () => [PolicyValuationType],
    "The valuation by policy, or by benefit of a member, a page at a time, in the file's order.",
  )
  policies(
    @Ctx() { catalogue }: Context,
    @Args(() => SliceArgs) args: SliceArgs,
  ): Promise<PolicyValuationType[]> {
    const [from, to] = args.bounds();
    return catalogue.desk.workers.run('valuePolicies', this.portfolio, this.basis, from, to - from);
  }

  @Field(() => [MemberValuationType], `The valuation by member, a page at a time, ${IN_ORDER}.`)
  members(
    @Ctx() { catalogue }: Context,
    @Args(() => SliceArgs) args: SliceArgs,
  ): Promise<MemberValuationType[]> {
    const [from, to] = args.bounds();
    return catalogue.desk.workers.run('valueMembers', this.portfolio, this.basis, from, to - from);
  }

  @Field(
    () => [InflationSensitivityType],
    "For each of the basis's indices in turn, what a rise in its curve does to the best estimate.",
  )
  inflationSensitivities(
    @Ctx() { catalogue }: Context,
    @Arg(
      'shift',
      () => Float,
      'The fraction added to every zero-coupon rate: 0.0001 is a basis point.',
      {
        defaultValue: BASIS_POINT,
      },
    )
    shift: number,
  ): Promise<InflationSensitivityType[]> {
    return catalogue.desk.workers.run('inflationSensitivities', this.portfolio, this.basis, shift);
  }

  @Field(() => ExportedFileType, 'The expected payments by projection year, as a file.')
  async exportCashFlows(
    @Ctx() { catalogue }: Context,
    @FormatArg() format: ExportFormat,
  ): Promise<ExportedFileType> {
    return new ExportedFileType(
      await catalogue.desk.workers.run('exportSheet', valuationSheet(this.total), format),
    );
  }

  @Field(
    () => ExportedFileType,
    "Every policy's annual amount and best estimate, as a file in the order of the portfolio's.",
  )
  async exportPolicies(
    @Ctx() { catalogue }: Context,
    @FormatArg() format: ExportFormat,
  ): Promise<ExportedFileType> {
    return new ExportedFileType(
      await catalogue.desk.workers.run('exportPolicies', this.portfolio, this.basis, format),
    );
  }

  @Field(() => ExportedFileType, "Every member's annual amount and best estimate, as a file.")
  async exportMembers(
    @Ctx() { catalogue }: Context,
    @FormatArg() format: ExportFormat,
  ): Promise<ExportedFileType> {
    return new ExportedFileType(
      await catalogue.desk.workers.run('exportMembers', this.portfolio, this.basis, format),
    );
  }

  @Field(
    () => DecimalScalar,
    "The amount that the same payments are worth on a reserving table, at each policy's technical rate.",
  )
  async statutoryReserve(
    @Ctx() { catalogue }: Context,
    @Arg(
      'mortality',
      () => MortalityInput,
      "The reserving table, for lives of every class. Default: the basis's tables.",
      OPTIONAL,
    )
    table?: MortalityInput,
    @Arg(
      'technicalRate',
      () => Float,
      'The yearly rate, as a fraction, for policies that have none in the file.',
      OPTIONAL,
    )
    technicalRate?: number,
    @Arg(
      'revaluation',
      () => [Float],
      "Yearly growth rates, as fractions. Default: the basis's. [] leaves out future profit sharing.",
      OPTIONAL,
    )
    revaluation?: number[],
  ): Promise<Amount> {
    const reserving = {
      mortality: await catalogue.resolve.optionalMortality(table, 'mortality'),
      technicalRate,
      revaluation,
    };
    return catalogue.desk.workers.run('statutoryReserve', this.portfolio, this.basis, reserving);
  }

  private groups({ catalogue }: Context, by: Grouping, args?: GroupPageArgs) {
    return catalogue.desk.workers.run('valueGroups', this.portfolio, this.basis, by, args?.page());
  }
}
