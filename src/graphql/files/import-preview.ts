import { Args, ArgsType, Ctx, Float, Int, Resolver } from 'type-graphql';
import type { Timing } from '../../core/annuity/terms';
import { check, wholeNumber } from '../../core/common/rules';
import type { Sex } from '../../core/survival/mortality';
import type { AgeBasis } from '../../formats/births';
import type { FileKind } from '../../formats/file-kind';
import { TimingEnum } from '../annuity/annuity-factor';
import { ControlTotalsType, MEMBER_COUNT } from '../annuity/profile';
import { Arg, enumOf, Field, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { type Amount, DateScalar, DecimalScalar } from '../common/scalars';
import { SexEnum } from '../common/shared-types';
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

@ArgsType()
export class PortfolioFileArgs {
  @Field(
    () => FileInput,
    'A CSV file or workbook with the columns birth_date (or birth_year, or age) and annual_amount (or monthly_amount), and any of: id, segment, sex, ' +
      'count, frequency, timing, second_sex, second_birth_date, reversion, reversion_to_first, ' +
      'deferment_years, term_years, guarantee_years, death_benefit, technical_rate. Usual English and French headings are known too.',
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
}

@ObjectType('PolicyRow', 'One row of a portfolio file as it was read, with its defaults filled in.')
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
    @Args(() => PortfolioFileArgs) { file, agesOn, ageBasis }: PortfolioFileArgs,
    @Arg('first', () => Int, 'The number of rows to show, up to 100.', { defaultValue: 10 })
    first: number,
  ): Promise<ImportPreviewType> {
    const { uploads, workers } = catalogue.desk;
    check('first', first, wholeNumber(0, 100));
    return workers.run(
      'previewPortfolio',
      await sourceOf(file, uploads),
      { agesOn, ageBasis },
      first,
    );
  }
}
