import { Args, Ctx, Float, ID, Resolver } from 'type-graphql';
import type { MemberStatus } from '../../core/annuity/portfolio';
import { deleteClassSet } from '../../services/deletions';
import { buildAndStoreClasses } from '../../services/experience-classes';
import { mapPage, type Page } from '../../services/paging';
import type { ClassSetRecord } from '../../store/repositories/class-sets';
import { Arg, Field, Mutation, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import { type Amount, DecimalScalar } from '../common/scalars';
import { MemberStatusEnum, RangeType } from '../common/shared-types';
import type { Context } from '../context';
import { TableType } from '../mortality/tables';
import { ActualToExpectedType } from './actual-to-expected';
import { RecordsTakenType } from './experience-tables';
import { RegressionType } from './regression';
import { FACTOR_TEXT, RegressionArgs } from './regression-inputs';

@ObjectType(
  'RatedMortality',
  'The ids of some tables, as `MortalityInput` takes them. Each is also the id of its model.',
)
class RatedMortalityType {
  @Field(() => ID, "The men's table. Null if they were not fitted apart.", OPTIONAL)
  male?: string;

  @Field(() => ID, "The women's table. Null if they were not fitted apart.", OPTIONAL)
  female?: string;

  @Field(
    () => ID,
    'The table of lives of unknown sex, or of both sexes together. Null if there is none.',
    OPTIONAL,
  )
  table?: string;
}

@ObjectType(
  'RatedClass',
  'A class of members, as `MortalityClassInput` takes it. With no status and no amounts, it has only the members whose mortality_class names it.',
)
class RatedClassType {
  @Field(() => String, 'Its level of each factor but sex, with " / " between.')
  name!: string;

  @Field(() => MemberStatusEnum, 'The status of its members. Null for any.', OPTIONAL)
  status?: MemberStatus;

  @Field(() => DecimalScalar, 'The least annual amount of a member. Null for no bound.', OPTIONAL)
  amountFrom?: Amount;

  @Field(
    () => DecimalScalar,
    'The annual amount at which the next band starts. Null for no bound.',
    OPTIONAL,
  )
  amountBelow?: Amount;

  @Field(() => RatedMortalityType, 'Its tables.')
  mortality!: RatedMortalityType;
}

@ObjectType('RatingFactor', 'A rating factor, as it was asked for.')
class RatingFactorType {
  @Field(() => String, FACTOR_TEXT.column)
  column!: string;

  @Field(() => [Float], FACTOR_TEXT.bands, OPTIONAL)
  bands?: readonly number[];
}

@ObjectType(
  'MortalityClassRecipe',
  'What a set of classes was built from. Its `regression` holds the law.',
)
class ClassRecipeType extends RecordsTakenType {
  @Field(() => RangeType, 'The ages taken, in whole years. Null for all.', OPTIONAL)
  ages?: RangeType;

  @Field(() => [RatingFactorType], 'The rating factors.')
  factors!: readonly RatingFactorType[];

  @Field(() => ID, 'The model of the trend, for a sex with none of its own.', OPTIONAL)
  nationalModel?: string;

  @Field(() => ID, "The model of the men's trend.", OPTIONAL)
  maleModel?: string;

  @Field(() => ID, "The model of the women's trend.", OPTIONAL)
  femaleModel?: string;
}

@ObjectType(
  'MortalityClassSet',
  "The mortality classes of a basis, from a regression on an insurer's records. Each has a generational table for each sex.",
)
class ClassSetType {
  @Field(() => ID, "The set's id, with which its tables' ids start.")
  readonly id!: string;

  @Field(() => String, 'When it was built, as an ISO 8601 time in UTC.')
  readonly createdAt!: string;

  @Field(
    () => RatedMortalityType,
    "For a basis's `mortality`: all the classes together, in the mix of the records.",
  )
  readonly mortality!: RatedMortalityType;

  @Field(
    () => [RatedClassType],
    "For a basis's `classes`: one for each combination of levels. Empty if sex is the only factor.",
  )
  readonly classes!: readonly RatedClassType[];

  @Field(() => ClassRecipeType, 'What it was built from.')
  readonly recipe: ClassRecipeType;

  @Field(() => RegressionType, 'The fit, with the national trend taken out of the records.')
  readonly regression: RegressionType;

  @Field(
    () => RangeType,
    "The ages at which the tables have the regression's rates, in whole years. Other ages follow the nation's.",
  )
  readonly ages!: RangeType;

  @Field(
    () => ActualToExpectedType,
    'Each record against its own finished table, with 95 % intervals.',
  )
  readonly actualToExpected!: ActualToExpectedType;

  @Field(() => [String], 'Warnings about the fit and the tables. Read them before pricing.')
  readonly warnings!: readonly string[];

  constructor(private readonly record: ClassSetRecord) {
    Object.assign(this, record);
    this.recipe = { excludedYears: [], ...record.recipe };
    this.regression = new RegressionType(record.regression);
  }

  @Field(() => [TableType], 'Every table of the set, closed at 120.')
  tables(@Ctx() { catalogue }: Context): Promise<TableType[]> {
    return Promise.all(
      this.record.tableIds.map(async (id) => new TableType(await catalogue.tables.get(id))),
    );
  }
}

@Resolver()
export class ClassSetResolver {
  @PageQuery(() => ClassSetType, 'MortalityClassSet', 'The sets of mortality classes')
  async mortalityClassSetPage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<ClassSetType>> {
    return mapPage(await catalogue.classSets.page(page), (record) => new ClassSetType(record));
  }

  @Query(() => [ClassSetType], 'The sets of mortality classes built on records.')
  async mortalityClassSets(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<ClassSetType[]> {
    return (await catalogue.classSets.list(page)).map((record) => new ClassSetType(record));
  }

  @Query(
    () => ClassSetType,
    'One set of classes. An unknown id gives null and a NOT_FOUND error.',
    OPTIONAL,
  )
  async mortalityClassSet(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The set's id.") id: string,
  ): Promise<ClassSetType> {
    return new ClassSetType(await catalogue.classSets.get(id));
  }

  @Mutation(
    () => ClassSetType,
    'Fits a regression to records, and stores a generational table for each class and sex, on a national trend and with the error of the fit.',
  )
  async buildMortalityClasses(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, 'The id for the set. Its tables take ids such as ID-M and ID-1-F.')
    id: string,
    @Arg('experience', () => ID, 'The id of the records.') experience: string,
    @Args(() => RegressionArgs) regression: RegressionArgs,
    @Arg(
      'nationalModel',
      () => ID,
      'The model of the trend, for a sex with none of its own.',
      OPTIONAL,
    )
    nationalModel?: string,
    @Arg('maleModel', () => ID, 'The model of the trend of men, such as "FR-2023-M".', OPTIONAL)
    maleModel?: string,
    @Arg('femaleModel', () => ID, 'The model of the trend of women, such as "FR-2023-F".', OPTIONAL)
    femaleModel?: string,
  ): Promise<ClassSetType> {
    const request = { ...regression, id, experience, nationalModel, maleModel, femaleModel };
    return new ClassSetType(await buildAndStoreClasses(catalogue, request));
  }

  @Mutation(
    () => ID,
    'Deletes a set of classes with its tables, and returns its id. It is refused while anything rests on one of them.',
  )
  deleteMortalityClassSet(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The set's id.") id: string,
  ): Promise<string> {
    return deleteClassSet(catalogue, id);
  }
}
