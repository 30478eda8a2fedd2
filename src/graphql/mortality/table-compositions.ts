import { Ctx, Float, ID, Int, Resolver } from 'type-graphql';
import type { TableRecipe } from '../../core/survival/composition';
import { composeAndStoreTable } from '../../services/composed-tables';
import { Arg, Field, InputType, Mutation } from '../common/decorators';
import type { Context } from '../context';
import { TableType } from './tables';

const NEW_ID = 'The id of the new table.';

@InputType('BlendPartInput', 'One table of a blend.')
class BlendPartInput {
  @Field(() => ID, "The table's id.")
  table!: string;

  @Field(() => Float, 'Its weight, as a fraction.')
  weight!: number;
}

async function compose(
  { catalogue }: Context,
  id: string,
  recipe: TableRecipe<string, string>,
): Promise<TableType> {
  return new TableType(await composeAndStoreTable(catalogue, id, recipe));
}

@Resolver()
export class TableCompositionResolver {
  @Mutation(
    () => TableType,
    'Stores a table that reads `younger` below `fromAge`, and `older` from it on.',
  )
  spliceTables(
    @Ctx() context: Context,
    @Arg('id', () => ID, NEW_ID) id: string,
    @Arg('younger', () => ID, "The table of the younger ages, such as the employees'.")
    younger: string,
    @Arg('older', () => ID, "The table of the older ages, such as the retirees'.") older: string,
    @Arg('fromAge', () => Int, 'The first age read in `older`, in whole years.') fromAge: number,
  ): Promise<TableType> {
    return compose(context, id, { kind: 'SPLICE', younger, older, fromAge });
  }

  @Mutation(
    () => TableType,
    "Stores a percentage of a table's death rates. The closing rate stays 1.",
  )
  multiplyTable(
    @Ctx() context: Context,
    @Arg('id', () => ID, NEW_ID) id: string,
    @Arg('table', () => ID, 'The table to multiply.') table: string,
    @Arg('factor', () => Float, 'A fraction from 0.1 to 5: 0.95 is 95 % of the table.')
    factor: number,
  ): Promise<TableType> {
    return compose(context, id, { kind: 'PERCENTAGE', table, factor });
  }

  @Mutation(
    () => TableType,
    "Stores the weighted mean of some tables' death rates, with the same weights at every age.",
  )
  blendTables(
    @Ctx() context: Context,
    @Arg('id', () => ID, NEW_ID) id: string,
    @Arg('parts', () => [BlendPartInput], 'From 2 to 20 tables, whose weights add up to 1.')
    parts: BlendPartInput[],
  ): Promise<TableType> {
    return compose(context, id, { kind: 'BLEND', parts });
  }

  @Mutation(
    () => TableType,
    'Stores a period table under an improvement scale, as a generational table that starts in the base year.',
  )
  improveTable(
    @Ctx() context: Context,
    @Arg('id', () => ID, NEW_ID) id: string,
    @Arg('table', () => ID, 'The period table.') table: string,
    @Arg('scale', () => ID, 'The improvement scale.') scale: string,
    @Arg(
      'baseYear',
      () => Int,
      "The calendar year of the table's rates. The first improvement is that of the next year.",
    )
    baseYear: number,
  ): Promise<TableType> {
    return compose(context, id, { kind: 'IMPROVEMENT', table, scale, baseYear });
  }

  @Mutation(
    () => TableType,
    "Stores a generational table's rates of one calendar year, as a period table.",
  )
  periodTable(
    @Ctx() context: Context,
    @Arg('id', () => ID, NEW_ID) id: string,
    @Arg('table', () => ID, 'The generational table.') table: string,
    @Arg('year', () => Int, 'The calendar year in which the ages are reached.') year: number,
  ): Promise<TableType> {
    return compose(context, id, { kind: 'PERIOD', table, year });
  }
}
