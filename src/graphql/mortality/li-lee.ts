import { Args, ArgsType, Ctx, ID, Int, Resolver } from 'type-graphql';
import { sourceWarnings } from '../../core/warnings/sources';
import type { Catalogue } from '../../services/catalogue';
import { fitAndStoreLiLee, importAndStoreLiLee } from '../../services/li-lee';
import type { ModelRecord } from '../../store/repositories/tables';
import { Arg, Field, Mutation, ObjectType, OPTIONAL } from '../common/decorators';
import { RangeInput } from '../common/shared-types';
import type { Context } from '../context';
import { LiLeeParametersInput } from './li-lee-parameters';
import { ModelType } from './models';

const ID_TEXT = 'The start of the four ids, which end in -M, -F, -GROUP-M and -GROUP-F.';

@ObjectType(
  'LiLeeModels',
  'The four models of one set of Li-Lee parameters. Each has a table of its id.',
)
class LiLeeModelsType {
  @Field(() => ModelType, "The country's men.")
  readonly male: ModelType;

  @Field(() => ModelType, "The country's women.")
  readonly female: ModelType;

  @Field(() => ModelType, "The group's men.")
  readonly groupMale: ModelType;

  @Field(() => ModelType, "The group's women.")
  readonly groupFemale: ModelType;

  @Field(() => [String], 'The warnings of all four, after their ids. Read them before pricing.')
  readonly warnings: readonly string[];

  constructor(catalogue: Catalogue, records: readonly ModelRecord[]) {
    [this.male, this.female, this.groupMale, this.groupFemale] = records.map(
      (record) => new ModelType(catalogue, record),
    );
    const notes = records.map(({ id, model }) => ({
      kind: 'MODEL' as const,
      id,
      warnings: model.warnings,
    }));
    this.warnings = sourceWarnings(notes).map(({ message }) => message);
  }
}

@ArgsType()
class LiLeeFitArgs {
  @Field(() => ID, ID_TEXT)
  id!: string;

  @Field(() => ID, 'The population that sums the group of countries, with both sexes.')
  group!: string;

  @Field(() => ID, 'The population of the one country, with both sexes.')
  country!: string;

  @Field(() => RangeInput, 'The calendar years to fit: at least 11.')
  years!: RangeInput;

  @Field(() => Int, 'The first age to fit, in whole years, up to 80. The last is 90.')
  firstAge: number = 0;

  @Field(() => [Int], 'Calendar years to give no weight, such as those of a pandemic.', OPTIONAL)
  excludedYears?: number[];
}

@Resolver()
export class LiLeeResolver {
  @Mutation(
    () => LiLeeModelsType,
    'Fits Li-Lee, and stores models and tables of men and women, for the country and for the group.',
  )
  async fitLiLee(
    @Ctx() { catalogue }: Context,
    @Args(() => LiLeeFitArgs) fit: LiLeeFitArgs,
  ): Promise<LiLeeModelsType> {
    return new LiLeeModelsType(catalogue, await fitAndStoreLiLee(catalogue, fit));
  }

  @Mutation(() => LiLeeModelsType, 'Stores what `fitLiLee` does, from published parameters.')
  async importLiLee(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, ID_TEXT) id: string,
    @Arg(
      'parameters',
      () => LiLeeParametersInput,
      'As published, or as `MortalityModel.liLee` gives them.',
    )
    parameters: LiLeeParametersInput,
  ): Promise<LiLeeModelsType> {
    return new LiLeeModelsType(catalogue, await importAndStoreLiLee(catalogue, id, parameters));
  }
}
