import { Args, Ctx, Float, ID, Int, Resolver } from 'type-graphql';
import type { Closure } from '../../core/mortality/closure';
import type { Link } from '../../core/mortality/links';
import { type FittedModel, type JumpOff, termsOf } from '../../core/mortality/projection';
import type { ModelKind } from '../../core/mortality/specifications';
import type { Sex } from '../../core/survival/mortality';
import type { Catalogue } from '../../services/catalogue';
import { deleteModel } from '../../services/deletions';
import { fitAndStoreModel, fitPopulation } from '../../services/models';
import { mapPage, type Page } from '../../services/paging';
import type { ModelRecord } from '../../store/repositories/tables';
import { Arg, Field, Mutation, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import { RangeType, SexEnum } from '../common/shared-types';
import type { Context } from '../context';
import { ClosureEnum, FitArgs, JumpOffEnum, LinkEnum, ModelKindEnum } from './fit-inputs';
import { LiLeePartType } from './li-lee-parameters';
import { ModelFitType } from './model-fit';
import { ModelTermsType } from './model-terms';

@ObjectType('LeeCarterParameters', 'ln mu = ax + bx kt, where k is a random walk with drift.')
class LeeCarterType {
  @Field(() => [Float], 'The mean log force of mortality, for each age fitted.')
  ax!: readonly number[];

  @Field(
    () => [Float],
    'The sensitivity to k, for each age fitted. They sum to 1 from `trendFromAge` on.',
  )
  bx!: readonly number[];

  @Field(() => [Float], 'The level of mortality, for each year fitted. They sum to 0.')
  kt!: readonly number[];

  @Field(() => Float, 'The mean change of k, per year.')
  drift!: number;

  @Field(
    () => Float,
    "The sample deviation of k's yearly changes, less chance in the deaths where a warning says so.",
  )
  volatility!: number;
}

@ObjectType('MortalityModel', 'A fitted model. It supplies scenarios, and a table of the same id.')
export class ModelType {
  @Field(() => ID, 'What `SimulationInput` names the model by, and `MortalityInput` its table.')
  id!: string;

  @Field(() => String, 'What the model was fitted on.', OPTIONAL)
  source!: string;

  @Field(() => Boolean, 'Whether the model ships with the product.')
  isBuiltIn(): Promise<boolean> {
    return this.catalogue.models.isBuiltIn(this.id);
  }

  @Field(() => ModelKindEnum, 'The model, and how it was fitted.')
  kind!: ModelKind;

  @Field(() => SexEnum, 'Whom the figures fitted describe.')
  sex!: Sex;

  @Field(() => RangeType, 'The ages fitted, in whole years.')
  ages!: RangeType;

  @Field(() => RangeType, 'The calendar years fitted.')
  years!: RangeType;

  @Field(() => [Int], 'The calendar years left out of the fit.')
  excludedYears!: readonly number[];

  @Field(() => Int, 'The number of oldest and of youngest cohorts left out of the fit.')
  clippedCohorts!: number;

  @Field(() => Int, 'The first age, in whole years, that weighed in the trend.')
  trendFromAge!: number;

  @Field(() => JumpOffEnum, 'The rates from which the projection starts.')
  jumpOff!: JumpOff;

  @Field(
    () => [Float],
    "What an OBSERVED jump-off adds to the terms at each age fitted, in the unit of the model's link. Empty under FITTED.",
  )
  jumpOffShifts!: readonly number[];

  @Field(() => LinkEnum, 'What the model is linear in.')
  link!: Link;

  @Field(() => ClosureEnum, 'How its table is extended to age 120.')
  closure!: Closure;

  @Field(
    () => Float,
    "The deviance of the fitted deaths under the model's distribution of deaths. It has no unit; less is closer. Imported parameters have no deaths, and give 0.",
  )
  deviance!: number;

  @Field(() => LeeCarterType, 'The parameters, for a Lee-Carter model.', OPTIONAL)
  leeCarter?: LeeCarterType;

  @Field(() => LiLeePartType, 'For a Li-Lee model, the parameters of the whole.', OPTIONAL)
  liLee?: LiLeePartType;

  @Field(() => ModelTermsType, 'The parameters, for a model of any kind.')
  terms!: ModelTermsType;

  @Field(() => [String], 'Warnings about the fit. Read them before pricing.')
  warnings!: readonly string[];

  private readonly model: FittedModel;

  constructor(
    private readonly catalogue: Catalogue,
    { source, model }: ModelRecord,
  ) {
    const terms = termsOf(model);
    const defaults = { trendFromAge: model.ages.from, jumpOff: 'FITTED', jumpOffShifts: [] };
    Object.assign(this, { excludedYears: [], clippedCohorts: 0 }, defaults, model);
    Object.assign(this, { source, terms, link: terms.link });
    this.model = model;
  }

  @Field(
    () => ModelFitType,
    'BIC, residuals, back-test and bootstrap. Null if the figures fitted were not kept, as for a built-in or a Li-Lee model.',
    OPTIONAL,
  )
  async fit(@Ctx() context: Context): Promise<ModelFitType | undefined> {
    const kept = await context.catalogue.observations.load(this.id);
    return kept && ModelFitType.of(context, { model: this.model, observed: kept.observed });
  }
}

@Resolver()
export class ModelResolver {
  @PageQuery(
    () => ModelType,
    'MortalityModel',
    'The stored mortality models, then the built-in ones',
  )
  async mortalityModelPage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<ModelType>> {
    return mapPage(await catalogue.models.page(page), (record) => new ModelType(catalogue, record));
  }

  @Query(() => [ModelType], 'The built-in and fitted mortality models.')
  async mortalityModels(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<ModelType[]> {
    return (await catalogue.models.list(page)).map((record) => new ModelType(catalogue, record));
  }

  @Query(() => ModelType, 'One model. An unknown id gives null and a NOT_FOUND error.', OPTIONAL)
  async mortalityModel(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The model's id.") id: string,
  ): Promise<ModelType> {
    return new ModelType(catalogue, await catalogue.models.get(id));
  }

  @Mutation(
    () => ModelType,
    'Fits a model and stores it, with its central projection as a table of the same id.',
  )
  async fitMortalityModel(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, 'The id for the model and its table.') id: string,
    @Args(() => FitArgs) fit: FitArgs,
  ): Promise<ModelType> {
    return new ModelType(
      catalogue,
      await fitAndStoreModel(catalogue, fit.population, { ...fit, id }),
    );
  }

  @Query(() => ModelFitType, 'Fits a model and stores nothing, to compare it with others.')
  async mortalityFit(
    @Ctx() context: Context,
    @Args(() => FitArgs) fit: FitArgs,
  ): Promise<ModelFitType> {
    const request = { ...fit, id: fit.kind };
    return ModelFitType.of(
      context,
      await fitPopulation(context.catalogue, fit.population, request),
    );
  }

  @Mutation(() => ID, 'Deletes a fitted model and its table, and returns its id.')
  deleteMortalityModel(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The model's id.") id: string,
  ): Promise<string> {
    return deleteModel(catalogue, id);
  }
}
