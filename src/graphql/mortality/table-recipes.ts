import { Float, ID, Int } from 'type-graphql';
import type { ScaleConvention } from '../../core/survival/scale';
import type { RecipeSource, TableRecipeRecord } from '../../store/repositories/recipes';
import { enumOf, Field, ObjectType, OPTIONAL } from '../common/decorators';
import { ScaleConventionEnum } from './table-file-args';

const RecipeSourceKindEnum = enumOf<RecipeSource['kind']>(
  'RecipeSourceKind',
  'What a recipe starts from.',
  {
    TABLE: 'A mortality table.',
    SCALE: 'An improvement scale.',
    MODEL: 'A mortality model.',
  },
);

const TableRecipeKindEnum = enumOf<TableRecipeRecord['kind']>(
  'TableRecipeKind',
  'How a table was made from others.',
  {
    SPLICE: 'By `spliceTables`.',
    PERCENTAGE: 'By `multiplyTable`.',
    BLEND: 'By `blendTables`.',
    IMPROVEMENT: 'By `improveTable`, or by `importTables` with a `baseTable`.',
    PERIOD: 'By `periodTable`.',
    SHIFT: "By `shiftTable`. The table's `source` lists the shifts.",
  },
);

@ObjectType('RecipeSource', 'A table, scale or model that another was made from.')
export class RecipeSourceType implements RecipeSource {
  @Field(() => String, 'The argument that named it, such as "younger".')
  usedAs!: string;

  @Field(() => RecipeSourceKindEnum, 'What it is.')
  kind!: RecipeSource['kind'];

  @Field(() => ID, 'Its id at the time.')
  id!: string;

  @Field(() => String, 'The SHA-256 of its figures at the time, in hexadecimal.')
  sha256!: string;

  @Field(() => Float, 'Its weight in a blend, as a fraction.', OPTIONAL)
  weight?: number;
}

@ObjectType(
  'TableRecipe',
  'How a table was made from others. A field that its kind does not use is null.',
)
export class TableRecipeType implements TableRecipeRecord {
  @Field(() => TableRecipeKindEnum, 'The operation.')
  kind!: TableRecipeRecord['kind'];

  @Field(
    () => [RecipeSourceType],
    'What it was made from. A table among them may have a recipe too.',
  )
  sources!: readonly RecipeSource[];

  @Field(() => Int, 'The first age read in the older table, in years.', OPTIONAL)
  fromAge?: number;

  @Field(() => Float, 'What the death rates were multiplied by: 0.95 is 95 %.', OPTIONAL)
  factor?: number;

  @Field(() => Int, 'The calendar year after which the improvements start.', OPTIONAL)
  baseYear?: number;

  @Field(() => ScaleConventionEnum, 'How the scale was applied.', OPTIONAL)
  scaleConvention?: ScaleConvention;

  @Field(
    () => Int,
    'The calendar year of a period table, or of the ages that set the shifts.',
    OPTIONAL,
  )
  year?: number;
}
