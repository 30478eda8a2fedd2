import { Args, Ctx, Float, ID, Int, Resolver } from 'type-graphql';
import type { Range } from '../../core/common/rules';
import type { Sex } from '../../core/survival/mortality';
import type { ScaleConvention } from '../../core/survival/scale';
import type { TableYears } from '../../formats/tables/found-table';
import type { TablePreview, TablesPreview } from '../../formats/tables/preview';
import { previewTables } from '../../services/tables';
import { Field, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { AgeValueType, RangeType, SexEnum } from '../common/shared-types';
import type { Context } from '../context';
import { sourceOf } from '../files/file-input';
import { ScaleConventionEnum, TableFileArgs, TableYearsEnum } from './table-file-args';

@ObjectType('LifeExpectancyAtAge', 'The years that a life of one age has still to live.')
class LifeExpectancyAtAgeType {
  @Field(() => Int, 'The age, in years.')
  age!: number;

  @Field(() => Float, 'The expected number of whole years, plus a half.')
  years!: number;
}

@ObjectType('TablePreview', 'A table or an improvement scale in a file, as it would be imported.')
class TablePreviewType implements TablePreview {
  @Field(() => String, 'What to put in `tables` to import this one.')
  key!: string;

  @Field(() => ID, 'The id that it takes if the whole file is imported.')
  id!: string;

  @Field(() => String, 'Its titles and headings in the file.')
  name!: string;

  @Field(() => String, 'Its sheet, in a workbook.', OPTIONAL)
  sheet?: string;

  @Field(() => String, 'The cells around it, such as "A6:F107". Null in XTbML.', OPTIONAL)
  range?: string;

  @Field(() => SexEnum, 'UNKNOWN is both sexes together. Null if the file does not say.', OPTIONAL)
  sex?: Sex;

  @Field(() => Boolean, 'Whether it is an improvement scale, which needs a `baseTable`.')
  isScale!: boolean;

  @Field(() => String, 'How its figures are read, such as "death rates per 1,000".', OPTIONAL)
  unit?: string;

  @Field(() => RangeType, 'Its ages, in years. Null if it cannot be read.', OPTIONAL)
  ages?: Range;

  @Field(() => RangeType, "The file's years. Null for a period table.", OPTIONAL)
  years?: Range;

  @Field(() => TableYearsEnum, 'What those years are read as.', OPTIONAL)
  yearsAre?: TableYears;

  @Field(() => ScaleConventionEnum, 'How the scale is applied to `baseTable`.', OPTIONAL)
  scaleConvention?: ScaleConvention;

  @Field(
    () => Int,
    'The year of birth that `rates` and `lifeExpectancy` are for. Null for a period table.',
    OPTIONAL,
  )
  generation?: number;

  @Field(
    () => [AgeValueType],
    "A few death rates, as fractions. For a scale with no `baseTable`, its last year's improvement rates.",
  )
  rates!: TablePreview['rates'];

  @Field(() => LifeExpectancyAtAgeType, 'At 65, or else at its first age.', OPTIONAL)
  lifeExpectancy?: TablePreview['lifeExpectancy'];

  @Field(() => String, 'Why it cannot be imported with these arguments. Null if it can.', OPTIONAL)
  problem?: string;

  @Field(() => [String], 'The warnings that its import would raise.')
  warnings!: readonly string[];
}

@ObjectType('TablesPreview', 'The tables of a file.')
class TablesPreviewType implements TablesPreview {
  @Field(() => [TablePreviewType], "Each table and scale, in the file's order.")
  tables!: readonly TablePreview[];

  @Field(() => [String], 'Warnings about the whole file, such as a sheet that was not understood.')
  warnings!: readonly string[];
}

@Resolver()
export class TablePreviewResolver {
  @Query(
    () => TablesPreviewType,
    'Lists the tables of a file as `importTables` would read them, and stores nothing. An upload stays for the import.',
  )
  async previewTables(
    @Ctx() { catalogue }: Context,
    @Args(() => TableFileArgs) { file, ...options }: TableFileArgs,
  ): Promise<TablesPreview> {
    return previewTables(catalogue, await sourceOf(file, catalogue.desk.uploads), options);
  }
}
