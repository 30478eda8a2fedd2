import { Args, ArgsType, Ctx, Float, Int, Resolver } from 'type-graphql';
import type { MemberStatus } from '../../core/annuity/portfolio';
import type { Timing } from '../../core/annuity/terms';
import { check, wholeNumber } from '../../core/common/rules';
import type { Sex } from '../../core/survival/mortality';
import type { AgeBasis } from '../../formats/births';
import type { FileKind } from '../../formats/file-kind';
import { portfolioOptionsIn } from '../../formats/portfolio/portfolio-header';
import { TimingEnum } from '../annuity/annuity-factor';
import { ControlTotalsType, MEMBER_COUNT } from '../annuity/profile';
import { Arg, enumOf, Field, InputType, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { type Amount, DateScalar, DecimalScalar } from '../common/scalars';
import { MemberStatusEnum, SexEnum } from '../common/shared-types';
import type { Context } from '../context';
import { FileInput, sourceOf } from './file-input';
import { FileReadingType, RowProblemType } from './file-reading';

export const AgeBasisEnum = enumOf<AgeBasis>('AgeBasis', 'What an age in a file means.', {
  EXACT: '65 is a life whose 65th birthday is that day.',
  LAST_BIRTHDAY: '65 is a life between its 65th and 66th birthdays, and is valued as 65.5.',
});

const FileKindEnum = enumOf<Uppercase<FileKind>>('FileKind', 'What a file holds.', {
  PORTFOLIO: 'Annuitants, for `importPortfolio`.',
  TABLE: 'Mortality tables or an improvement scale, for `importTables`.',
  CURVE: 'Discount curves, for `importCurves`.',
  EXPERIENCE: 'Records of entry, exit and death, for `importExperience`.',
  POPULATION: 'National deaths and exposures, for `importPopulation`.',
});

@InputType(
  'BenefitColumnInput',
  'One column of annual amounts, in a file with a row for each member. An empty or zero cell makes no benefit.',
)
class BenefitColumnInput {
  @Field(() => String, 'Its heading in the file, in any case; or "#3" for the third column.')
  heading!: string;

  @Field(() => String, 'The name of the tranche. Default: the heading.', OPTIONAL)
  tranche?: string;

  @Field(
    () => String,
    'The name of one of the basis\'s `increases`, or a rate such as "3%". Default: the row\'s increase.',
    OPTIONAL,
  )
  increase?: string;

  @Field(
    () => String,
    "The same before payment starts. Default: the row's deferment_increase, or else as `increase`.",
    OPTIONAL,
  )
  defermentIncrease?: string;

  @Field(
    () => Float,
    "The age at which it is first paid, in years. Default: the row's retirement_age.",
    OPTIONAL,
  )
  retirementAge?: number;
}

@ArgsType()
export class PortfolioFileArgs {
  @Field(
    () => FileInput,
    'A CSV file or workbook with the columns birth_date (or birth_year, or age) and annual_amount (or monthly_amount), and any of: id, segment, sex, ' +
      'count, frequency, timing, second_sex, second_birth_date, reversion, reversion_to_first, ' +
      'deferment_years, term_years, guarantee_years, death_benefit, technical_rate, life_id, status, tranche, increase, deferment_increase, ' +
      'mortality_class, retirement_age, start_date, end_date, guarantee_end_date, deferment_months, term_months, guarantee_months. ' +
      'Usual English, French and Dutch headings are known too.',
  )
  file!: FileInput;

  @Field(
    () => DateScalar,
    'For a file with ages instead of birth dates: the date of those ages.',
    OPTIONAL,
  )
  agesOn?: string;

  @Field(
    () => AgeBasisEnum,
    'What those ages mean. Default: LAST_BIRTHDAY if all are whole, otherwise EXACT.',
    OPTIONAL,
  )
  ageBasis?: AgeBasis;

  @Field(
    () => Boolean,
    "Lets a reversion go without a second life: the basis's `spouses` then supplies one.",
    { defaultValue: false },
  )
  assumeSpouses!: boolean;

  @Field(
    () => [BenefitColumnInput],
    'For a file with a column for each tranche: those columns, up to 100.',
    OPTIONAL,
  )
  benefitColumns?: BenefitColumnInput[];
}

@ObjectType(
  'PolicyRow',
  'One row of a portfolio file, or one of its benefit columns, as it was read, with its defaults filled in.',
)
class PolicyRowType {
  @Field(() => Int, 'Its line in the file, counted from 1.')
  line!: number;

  @Field(() => String, 'Its id, or its line number if it has none.')
  id!: string;

  @Field(() => String, 'Its segment, if any.', OPTIONAL)
  segment!: string | null;

  @Field(() => SexEnum, 'The sex of the first life.')
  sex!: Sex;

  @Field(() => DateScalar, 'The birth date of the first life.')
  birthDate!: string;

  @Field(() => SexEnum, 'The sex of the second life, if there is one.', OPTIONAL)
  secondSex?: Sex;

  @Field(() => DateScalar, 'The birth date of the second life, if there is one.', OPTIONAL)
  secondBirthDate?: string;

  @Field(() => DecimalScalar, 'The amount paid a year on one contract.')
  annualAmount!: Amount;

  @Field(() => Int, 'The number of identical contracts.')
  count!: number;

  @Field(() => Int, 'Payments a year.')
  frequency!: number;

  @Field(() => TimingEnum, 'When in its period each payment falls.')
  timing!: Timing;

  @Field(() => Float, 'The fraction paid to the second life after the first has died.')
  reversion!: number;

  @Field(() => Float, 'The fraction paid to the first life after the second has died.')
  reversionToFirst!: number;

  @Field(() => Float, 'Years before payments start.')
  defermentYears!: number;

  @Field(() => Float, 'Years of payments. Null for life.', OPTIONAL)
  termYears?: number;

  @Field(() => Float, 'Years paid with certainty.')
  guaranteeYears!: number;

  @Field(() => DecimalScalar, 'The amount paid when the first life dies.')
  deathBenefit!: Amount;

  @Field(() => Float, "The contract's yearly rate, as a fraction, if it has one.", OPTIONAL)
  technicalRate?: number;

  @Field(() => String, 'The id of the member whose benefit it is, if any.', OPTIONAL)
  lifeId?: string;

  @Field(() => MemberStatusEnum, "The member's status, if any.", OPTIONAL)
  status?: MemberStatus;

  @Field(() => String, 'The name of its tranche, if any.', OPTIONAL)
  tranche?: string;

  @Field(() => String, 'Its rule of increase, or a fixed rate such as "2.5%", if any.', OPTIONAL)
  increase?: string;

  @Field(() => String, 'The same before payment starts, if it has its own.', OPTIONAL)
  defermentIncrease?: string;

  @Field(() => String, "The member's mortality class, if any.", OPTIONAL)
  mortalityClass?: string;

  @Field(() => Float, 'The age at which payments start, in years, if any.', OPTIONAL)
  retirementAge?: number;

  @Field(() => DateScalar, 'When payments start, if given.', OPTIONAL)
  startDate?: string;

  @Field(() => DateScalar, 'When payments end, if given.', OPTIONAL)
  endDate?: string;

  @Field(() => DateScalar, 'When the guarantee ends, if given.', OPTIONAL)
  guaranteeEndDate?: string;

  @Field(() => Boolean, 'Whether its reversion goes to a spouse that the basis assumes.')
  hasAssumedSpouse!: boolean;
}

@ObjectType(
  'ImportPreview',
  'What importing a portfolio would store. Its totals are those of the good rows.',
)
class ImportPreviewType extends ControlTotalsType {
  @Field(() => Int, MEMBER_COUNT)
  memberCount!: number;

  @Field(() => FileReadingType, 'Which heading is read as which column, and in what format.')
  reading!: FileReadingType;

  @Field(
    () => [String],
    'The columns or arguments still needed. While there is one, no row is read and the totals are zero.',
  )
  missing!: readonly string[];

  @Field(() => [[String]], 'The first rows as written, with a cell for each of `reading.columns`.')
  cells!: readonly (readonly string[])[];

  @Field(() => [PolicyRowType], 'The first good rows, as read.')
  policies!: readonly PolicyRowType[];

  @Field(() => Int, 'The number of rows with a fault.')
  badRowCount!: number;

  @Field(() => [RowProblemType], 'Their first 1,000 faults.')
  problems!: readonly RowProblemType[];

  @Field(() => [String], 'The warnings that the import would raise.')
  warnings!: readonly string[];
}

@Resolver()
export class PreviewResolver {
  @Query(
    () => FileKindEnum,
    'What a file holds, from its header. One that is not known passes for a portfolio. Nothing is stored.',
  )
  async fileKind(
    @Ctx() { catalogue }: Context,
    @Arg('file', () => FileInput, 'The file.') file: FileInput,
  ): Promise<string> {
    const { uploads, workers } = catalogue.desk;
    return (await workers.run('kindOfFile', await sourceOf(file, uploads))).toUpperCase();
  }

  @Query(() => FileKindEnum, 'As `fileKind`, but null for a file that is not known.', OPTIONAL)
  async recognisedFileKind(
    @Ctx() { catalogue }: Context,
    @Arg('file', () => FileInput, 'The file.') file: FileInput,
  ): Promise<string | undefined> {
    const { uploads, workers } = catalogue.desk;
    return (await workers.run('recognisedKind', await sourceOf(file, uploads)))?.toUpperCase();
  }

  @Query(
    () => ImportPreviewType,
    'Reads a whole portfolio file as `importPortfolio` would, and stores nothing. An upload stays for the import.',
  )
  async previewImport(
    @Ctx() { catalogue }: Context,
    @Args(() => PortfolioFileArgs) { file, ...options }: PortfolioFileArgs,
    @Arg('first', () => Int, 'The number of rows to show, up to 100.', { defaultValue: 10 })
    first: number,
  ): Promise<ImportPreviewType> {
    const { uploads, workers } = catalogue.desk;
    check('first', first, wholeNumber(0, 100));
    return workers.run(
      'previewPortfolio',
      await sourceOf(file, uploads),
      portfolioOptionsIn(options),
      first,
    );
  }
}
