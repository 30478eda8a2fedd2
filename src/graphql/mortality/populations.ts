import { Args, Ctx, ID, Resolver } from 'type-graphql';
import type { Sex } from '../../core/survival/mortality';
import { deletePopulation } from '../../services/deletions';
import type { Page } from '../../services/paging';
import { importPopulation } from '../../services/populations';
import { Arg, Field, Mutation, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import { RangeType, SexEnum } from '../common/shared-types';
import type { Context } from '../context';
import { FileInput, withFiles } from '../files/file-input';

@ObjectType('Population', 'Deaths and exposures by year, age and sex, to fit a model on.')
class PopulationType {
  @Field(() => ID, 'What `fitMortalityModel` names the population by.')
  id!: string;

  @Field(() => String, 'The name given at import.')
  name!: string;

  @Field(() => RangeType, 'The ages covered, in whole years.')
  ages!: RangeType;

  @Field(() => RangeType, 'The calendar years covered.')
  years!: RangeType;

  @Field(() => [SexEnum], 'The sexes that have figures of their own.')
  sexes!: readonly Sex[];

  @Field(() => [String], 'Warnings raised when the files were read.')
  warnings!: readonly string[];
}

@Resolver()
export class PopulationResolver {
  @PageQuery(() => PopulationType, 'Population', 'The stored populations')
  populationPage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<PopulationType>> {
    return catalogue.populations.page(page);
  }

  @Query(() => [PopulationType], 'The imported populations.')
  populations(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<PopulationType[]> {
    return catalogue.populations.list(page);
  }

  @Query(
    () => PopulationType,
    'One population. An unknown id gives null and a NOT_FOUND error.',
    OPTIONAL,
  )
  population(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The population's id.") id: string,
  ): Promise<PopulationType> {
    return catalogue.populations.get(id);
  }

  @Mutation(() => PopulationType, 'Stores national deaths and exposures.')
  importPopulation(
    @Ctx() { catalogue }: Context,
    @Arg('name', () => String, 'A display name.') name: string,
    @Arg(
      'files',
      () => [FileInput],
      "One CSV file with year, age, sex, deaths and exposure; or the Human Mortality Database's Deaths_1x1 and Exposures_1x1, in any order.",
    )
    files: FileInput[],
    @Arg('id', () => ID, 'The id to store it under. Default: a new one.', OPTIONAL) id?: string,
  ): Promise<PopulationType> {
    return withFiles(files, catalogue.desk.uploads, (sources) =>
      importPopulation(catalogue, sources, name, id),
    );
  }

  @Mutation(() => ID, 'Deletes a population, and returns its id. Models fitted on it stay.')
  deletePopulation(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The population's id.") id: string,
  ): Promise<string> {
    return deletePopulation(catalogue, id);
  }
}
