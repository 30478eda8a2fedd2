import { Args, Ctx, Float, ID, Int } from 'type-graphql';
import type { Merge } from '../../core/mortality/experience/assembly';
import type { ExposureRecords } from '../../core/mortality/experience/exposure-records';
import { USUAL_BAND_YEARS } from '../../core/mortality/experience/study';
import type { Sex } from '../../core/survival/mortality';
import type { Catalogue } from '../../services/catalogue';
import type { ExperienceRecord } from '../../store/repositories/experiences';
import { MortalityInput } from '../annuity/basis-inputs';
import { Arg, enumOf, Field, ObjectType, OPTIONAL } from '../common/decorators';
import { DateScalar } from '../common/scalars';
import { RangeInput, RangeType, SexEnum } from '../common/shared-types';
import type { Context } from '../context';
import { FileReadingType, RowProblemType } from '../files/file-reading';
import { ActualToExpectedType } from './actual-to-expected';
import { CrudeRateType, GraduationType, PositioningType, YearlyCrudeRatesType } from './rates';
import { RegressionType } from './regression';
import { RegressionArgs } from './regression-inputs';
import { CrudeArgs, GraduationArgs, IntervalArgs, StudyArgs } from './study-inputs';

export const MergeEnum = enumOf<Merge>('RecordMerge', 'Rows that may be counted as one life.', {
  DUPLICATES: 'Rows that are the same in every column read.',
  LOOKALIKES:
    'Rows that are the same but for their id. In a large file this also joins true strangers.',
  CONTRACTS:
    'Rows with the same person, or the same id if there is no person column. The life is at risk under any of them, for the sum of the amounts in force.',
});

@ObjectType('ObservationWindow', 'The days observed, both included.')
class WindowType {
  @Field(() => DateScalar, 'The first day. Null if there is no limit.', OPTIONAL)
  from?: string;

  @Field(() => DateScalar, 'The last day. Null if there is no limit.', OPTIONAL)
  to?: string;
}

@ObjectType('KeptColumn', 'A column of the file that was kept as a rating factor.')
class KeptColumnType {
  @Field(() => String, 'Its heading, as `keepColumns` gave it.')
  name!: string;

  @Field(
    () => [String],
    'Its distinct values, in the order of the file. An empty cell is "(empty)".',
  )
  levels!: readonly string[];
}

@ObjectType('Experience', "An insurer's records of entries, exits and deaths. They never change.")
export class ExperienceType {
  @Field(() => ID, 'What `experience` and `buildExperienceTable` name the records by.')
  readonly id!: string;

  @Field(() => String, 'The name given at import.')
  readonly name!: string;

  @Field(() => Boolean, 'True for records from `generateExperience`, in which nobody exists.')
  readonly isGenerated!: boolean;

  @Field(() => String, 'When they were stored, as an ISO 8601 time in UTC.')
  readonly createdAt!: string;

  @Field(
    () => String,
    "The SHA-256 of the exposure records, in hexadecimal. A table's recipe cites it.",
  )
  readonly digest!: string;

  @Field(() => WindowType, 'The window given at import.')
  readonly window!: WindowType;

  @Field(
    () => FileReadingType,
    'Which heading was read as which column. Null for generated records.',
    OPTIONAL,
  )
  readonly reading?: FileReadingType;

  @Field(() => [MergeEnum], 'The merges asked for at import.')
  readonly merge!: readonly Merge[];

  @Field(() => Int, 'The number of rows in the file, less those skipped.')
  readonly rowCount!: number;

  @Field(() => Int, 'The number of rows dropped as repeats of an earlier one.')
  readonly duplicatesMerged!: number;

  @Field(() => Int, 'The number of rows joined to an earlier contract of the same person.')
  readonly contractsMerged!: number;

  @Field(
    () => Int,
    'The number of exposure records that end as they start, and are left out. `warnings` names them.',
  )
  readonly zeroLengthStays!: number;

  @Field(
    () => Int,
    'The number of exposure records left out because they have no day in the window.',
  )
  readonly outsideWindow!: number;

  @Field(
    () => Int,
    'The number of exposure records kept. A person with merged contracts has one for each amount in force.',
  )
  readonly stayCount!: number;

  @Field(() => Int, 'The number of deaths in the window.')
  readonly deaths!: number;

  @Field(() => Float, 'The time at risk in the window, in years.')
  readonly exposure!: number;

  @Field(() => RangeType, 'The youngest and oldest age observed, in whole years.')
  readonly ages!: RangeType;

  @Field(
    () => RangeType,
    'The calendar years observed. Null for records that give ages alone.',
    OPTIONAL,
  )
  readonly years?: RangeType;

  @Field(() => [SexEnum], 'The sexes found.')
  readonly sexes!: readonly Sex[];

  @Field(() => Boolean, 'Whether the records have amounts.')
  readonly hasAmounts!: boolean;

  @Field(() => [KeptColumnType], 'The columns kept at import.')
  readonly keptColumns!: readonly KeptColumnType[];

  @Field(
    () => [String],
    'Warnings raised at import, and how exit codes were read. Read them first.',
  )
  readonly warnings!: readonly string[];

  constructor(private readonly record: ExperienceRecord) {
    Object.assign(this, record);
  }

  private records(catalogue: Catalogue): Promise<ExposureRecords> {
    return catalogue.exposureRecords.load(this.record);
  }

  @Field(() => [RowProblemType], 'Every fault of the rows left out by `invalidRows: SKIP`.')
  async skipped(@Ctx() { catalogue }: Context): Promise<RowProblemType[]> {
    return (await catalogue.skippedRows.load(this.id))?.problems ?? [];
  }

  @Field(
    () => [CrudeRateType],
    'The death rate at each age at which somebody is at risk, over all the years chosen.',
  )
  async crudeRates(
    @Ctx() { catalogue }: Context,
    @Args(() => CrudeArgs) request: CrudeArgs,
  ): Promise<CrudeRateType[]> {
    return catalogue.desk.workers.run('crudeRates', await this.records(catalogue), request);
  }

  @Field(() => [YearlyCrudeRatesType], 'The same for each calendar year on its own.')
  async crudeRatesByYear(
    @Ctx() { catalogue }: Context,
    @Args(() => CrudeArgs) request: CrudeArgs,
  ): Promise<YearlyCrudeRatesType[]> {
    return catalogue.desk.workers.run('crudeRatesByYear', await this.records(catalogue), request);
  }

  @Field(
    () => GraduationType,
    'The crude rates smoothed by Whittaker-Henderson, with the chi-square test.',
  )
  async graduatedRates(
    @Ctx() { catalogue }: Context,
    @Args(() => GraduationArgs) request: GraduationArgs,
  ): Promise<GraduationType> {
    return catalogue.desk.workers.run('graduateRecords', await this.records(catalogue), request);
  }

  @Field(
    () => PositioningType,
    'The graduated rates positioned on a national table, by Brass or Hannerz.',
  )
  async positionedRates(
    @Ctx() { catalogue }: Context,
    @Arg('reference', () => MortalityInput, 'The national table.') input: MortalityInput,
    @Args(() => StudyArgs) request: StudyArgs,
  ): Promise<PositioningType> {
    const reference = await catalogue.resolve.mortality(input, 'reference');
    return catalogue.desk.workers.run(
      'positionRecords',
      await this.records(catalogue),
      reference,
      request,
    );
  }

  @Field(
    () => ActualToExpectedType,
    'Actual over expected deaths, by lives and by amounts, and the uncertainty of the level.',
  )
  async actualToExpected(
    @Ctx() { catalogue }: Context,
    @Arg('mortality', () => MortalityInput, 'The table that gives the expected deaths.')
    input: MortalityInput,
    @Args(() => IntervalArgs) scope: IntervalArgs,
    @Arg('bandYears', () => Int, 'The width of the age bands, in years.', {
      defaultValue: USUAL_BAND_YEARS,
    })
    bandYears: number,
    @Arg('ages', () => RangeInput, 'The ages to take, in whole years. Default: all.', OPTIONAL)
    ages?: RangeInput,
  ): Promise<ActualToExpectedType> {
    const request = {
      ...scope,
      ages,
      bandYears,
      mortality: await catalogue.resolve.mortality(input),
    };
    return catalogue.desk.workers.run('actualToExpected', await this.records(catalogue), request);
  }

  @Field(
    () => RegressionType,
    'A survival regression on rating factors. `buildMortalityClasses` takes the same arguments.',
  )
  async regression(
    @Ctx() { catalogue }: Context,
    @Args(() => RegressionArgs) request: RegressionArgs,
  ): Promise<RegressionType> {
    const fit = await catalogue.desk.workers.run(
      'fitRegression',
      await this.records(catalogue),
      request,
    );
    return new RegressionType({
      ...fit,
      warnings: [this.record.codeGuess ?? [], fit.warnings].flat(),
    });
  }
}
