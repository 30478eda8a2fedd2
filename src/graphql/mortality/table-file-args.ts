import { ArgsType, ID, Int } from 'type-graphql';
import type { ScaleConvention } from '../../core/survival/scale';
import type { TableFigures, TableYears } from '../../formats/tables/found-table';
import type { TableImport } from '../../services/tables';
import { enumOf, Field, OPTIONAL } from '../common/decorators';
import { FileInput } from '../files/file-input';

export const TableYearsEnum = enumOf<TableYears>(
  'TableYears',
  "What the years of a table's file are.",
  {
    GENERATIONS: 'Years of birth.',
    CALENDAR_YEARS:
      'The years in which the ages are reached. The rates of the last one hold for every later year.',
  },
);

const TableFiguresEnum = enumOf<TableFigures>(
  'TableFigures',
  "What the figures of a table's file are.",
  {
    DEATH_RATES: 'Probabilities of dying within a year, qx.',
    SURVIVORS: 'Numbers alive at each age, lx.',
    IMPROVEMENTS: 'The yearly rates of an improvement scale.',
  },
);

export const ScaleConventionEnum = enumOf<ScaleConvention>(
  'ScaleConvention',
  "What an improvement scale's rate does to a death rate.",
  {
    REDUCTION: 'Each year multiplies it by 1 - rate, as in the American and Canadian scales.',
    CHANGE: 'Each year multiplies it by 1 + rate: improvements are negative, as in Australia.',
    EXPONENTIAL: 'Each year multiplies it by exp(-rate).',
    DAMPED_EXPONENTIAL:
      'After t years it is multiplied by exp(-rate × 100 arctan(t / 100)), as in the Austrian AVÖ 2005R.',
  },
);

export const TABLE_FILE = {
  scaleConvention:
    'How the scale applies. Default: REDUCTION, but the import stops if mortality would then rise at most ages, or if the file speaks of another formula.',
  tables:
    'The tables to take: each a `key` of `previewTables`, a number from "1", the name of a sheet, or "all". Default: all.',
  range:
    'The only cells to read, headings included, such as "B5:F110". In `format.columns`, "#1" is then its first column. Default: every cell is searched.',
};

@ArgsType()
export class TableFileArgs implements TableImport {
  @Field(() => FileInput, 'The file.')
  file!: FileInput;

  @Field(
    () => ID,
    "The table's id. Default: the file's name without its extension. Several tables get a suffix. Unless `tables` is given, those of several sheets take their sheets' names.",
    OPTIONAL,
  )
  id?: string;

  @Field(
    () => Int,
    'The number of lives that the death rates are per: 1000 for per mille. Default: what the file shows.',
    OPTIONAL,
  )
  ratesPer?: number;

  @Field(() => TableYearsEnum, "What the file's years are. Default: what the file shows.", OPTIONAL)
  yearsAre?: TableYears;

  @Field(() => ID, 'For an improvement scale: the period table that it applies to.', OPTIONAL)
  baseTable?: string;

  @Field(
    () => Int,
    "The calendar year of that table's rates. Default: the year in its name.",
    OPTIONAL,
  )
  baseYear?: number;

  @Field(() => ScaleConventionEnum, TABLE_FILE.scaleConvention, OPTIONAL)
  scaleConvention?: ScaleConvention;

  @Field(() => [String], TABLE_FILE.tables, OPTIONAL)
  tables?: string[];

  @Field(() => String, TABLE_FILE.range, OPTIONAL)
  range?: string;

  @Field(() => TableFiguresEnum, 'What the figures are. Default: what the file shows.', OPTIONAL)
  figuresAre?: TableFigures;
}
