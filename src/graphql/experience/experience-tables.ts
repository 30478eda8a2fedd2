import { Args, Ctx, ID, Int, Resolver } from 'type-graphql';
import type { WeightBy } from '../../core/mortality/experience/weighting';
import type { Sex } from '../../core/survival/mortality';
import { buildAndStoreTable } from '../../services/experience-tables';
import { mapPage, type Page } from '../../services/paging';
import type { ExperienceTableRecord } from '../../store/repositories/models';
import { MortalityInput } from '../annuity/basis-inputs';
import { Arg, Field, Mutation, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import { RangeInput, RangeType, SexEnum } from '../common/shared-types';
import type { Context } from '../context';
import { MortalityDriftType, WINDOW_TEXT } from '../mortality/drift';
import { NationalFitInput } from '../mortality/fit-inputs';
import { ModelType } from '../mortality/models';
import { TableType } from '../mortality/tables';
import { ActualToExpectedType } from './actual-to-expected';
import { LateDeathsType } from './late-deaths';
import { CrudeRateType, GraduationType, PositioningType } from './rates';
import { StudyArgs, WeightByEnum } from './study-inputs';

@ObjectType('RecordsTaken', 'Which records a study took.')
export class RecordsTakenType {
  @Field(() => ID, 'The id of the records, which may have been deleted since.')
  experience!: string;

  @Field(() => String, 'Their name.')
  experienceName!: string;

  @Field(() => String, 'Their `digest`.')
  experienceDigest!: string;

  @Field(() => SexEnum, 'Whose records were taken. UNKNOWN is everybody.')
  sex!: Sex;

  @Field(() => RangeType, 'The calendar years taken.')
  years!: RangeType;

  @Field(() => [Int], 'The calendar years left out of the records.')
  excludedYears!: readonly number[];

  @Field(() => LateDeathsType, 'Null if every death was taken as reported.', OPTIONAL)
  lateDeaths?: LateDeathsType;
}

@ObjectType(
  'ExperienceRecipe',
  'What a table was built from. Its `graduation`, `positioning` and `model` hold the settings of each step.',
)
class RecipeType extends RecordsTakenType {
  @Field(() => WeightByEnum, 'What a life counted for.')
  weightBy!: WeightBy;

  @Field(() => ID, 'The national model named, if one was.', OPTIONAL)
  nationalModel?: string;

  @Field(
    () => ID,
    'The population on which the national model was fitted, if it was fitted here.',
    OPTIONAL,
  )
  population?: string;

  @Field(() => String, 'What the national model was fitted on.')
  nationalSource!: string;
}

@ObjectType(
  'ExperienceTable',
  "A prospective table built on an insurer's records, with each step that led to it.",
)
class ExperienceTableType {
  @Field(
    () => ID,
    'What `MortalityInput` names the table by, and `SimulationInput` its model. `deleteMortalityModel` deletes it.',
  )
  readonly id: string;

  @Field(() => String, 'When it was built, as an ISO 8601 time in UTC.')
  readonly createdAt: string;

  @Field(() => RecipeType, 'What it was built from.')
  readonly recipe: RecipeType;

  @Field(() => [CrudeRateType], 'The crude rates, with 95 % intervals.')
  readonly crudeRates!: readonly CrudeRateType[];

  @Field(() => GraduationType, 'Their graduation.')
  readonly graduation!: GraduationType;

  @Field(() => PositioningType, "Its relation to the national model's rates.")
  readonly positioning!: PositioningType;

  @Field(
    () => ActualToExpectedType,
    'The records against the finished table, at the ages graduated, with 95 % intervals.',
  )
  readonly actualToExpected!: ActualToExpectedType;

  constructor({ id, createdAt, recipe, study }: ExperienceTableRecord) {
    this.id = id;
    this.createdAt = createdAt;
    this.recipe = { excludedYears: [], weightBy: 'LIVES', ...recipe };
    Object.assign(this, study);
  }

  @Field(() => [String], 'Warnings about the table. Read them before pricing.')
  async warnings(@Ctx() { catalogue }: Context): Promise<readonly string[]> {
    return (await catalogue.tables.get(this.id)).warnings;
  }

  @Field(() => TableType, 'The rates, by year of birth, closed at 120.')
  async table(@Ctx() { catalogue }: Context): Promise<TableType> {
    return new TableType(await catalogue.tables.get(this.id));
  }

  @Field(
    () => ModelType,
    'The national model, which gives the table its trend and the scenarios their randomness.',
  )
  async model(@Ctx() { catalogue }: Context): Promise<ModelType> {
    return new ModelType(catalogue, await catalogue.models.get(this.id));
  }

  @Field(
    () => MortalityDriftType,
    "The table's yearly change, its position on a regulatory table, and the abatements to quote with on that one.",
  )
  async drift(
    @Ctx() { catalogue }: Context,
    @Arg('ages', () => RangeInput, 'The ages, in whole years.') ages: RangeInput,
    @Arg('years', () => RangeInput, 'The calendar years.') years: RangeInput,
    @Arg('window', () => Int, WINDOW_TEXT, { defaultValue: 1 }) window: number,
    @Arg(
      'reference',
      () => MortalityInput,
      "The table to compare with, read for the recipe's sex.",
      OPTIONAL,
    )
    input?: MortalityInput,
  ): Promise<MortalityDriftType> {
    const mortality = { table: await catalogue.table(this.id) };
    const reference = await catalogue.resolve.optionalMortality(input, 'reference');
    const request = { mortality, sex: this.recipe.sex, ages, years, reference, window };
    return catalogue.desk.workers.run('mortalityDrift', request);
  }
}

@Resolver()
export class ExperienceTableResolver {
  @PageQuery(() => ExperienceTableType, 'ExperienceTable', 'The experience tables')
  async experienceTablePage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<ExperienceTableType>> {
    return mapPage(
      await catalogue.experienceTables.page(page),
      (record) => new ExperienceTableType(record),
    );
  }

  @Query(() => [ExperienceTableType], 'The tables built on records.')
  async experienceTables(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<ExperienceTableType[]> {
    const records = await catalogue.experienceTables.list(page);
    return records.map((record) => new ExperienceTableType(record));
  }

  @Query(
    () => ExperienceTableType,
    'One table with its recipe. An unknown id gives null and a NOT_FOUND error.',
    OPTIONAL,
  )
  async experienceTable(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The table's id.") id: string,
  ): Promise<ExperienceTableType> {
    return new ExperienceTableType(await catalogue.experienceTables.get(id));
  }

  @Mutation(
    () => ExperienceTableType,
    'Graduates the records, positions them on a national model, projects and closes the result, and stores it as a table with its recipe.',
  )
  async buildExperienceTable(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, 'The id for the table and its model.') id: string,
    @Arg('experience', () => ID, 'The id of the records.') experience: string,
    @Args(() => StudyArgs) study: StudyArgs,
    @Arg(
      'nationalModel',
      () => ID,
      'A model, such as "FR-LC-F". Give this or `nationalFit`.',
      OPTIONAL,
    )
    nationalModel?: string,
    @Arg('nationalFit', () => NationalFitInput, 'The national model to fit first.', OPTIONAL)
    fit?: NationalFitInput,
  ): Promise<ExperienceTableType> {
    const nationalFit = fit && { ...fit, id, sex: fit.sex ?? study.sex ?? 'UNKNOWN' };
    const request = { ...study, id, experience, nationalModel, nationalFit };
    return new ExperienceTableType(await buildAndStoreTable(catalogue, request));
  }
}
