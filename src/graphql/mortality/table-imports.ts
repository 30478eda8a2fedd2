import { Args, Ctx, ID, Int, Resolver } from 'type-graphql';
import { shiftTable } from '../../services/composed-tables';
import { importTables } from '../../services/tables';
import { Arg, Field, InputType, Mutation, OPTIONAL } from '../common/decorators';
import type { Context } from '../context';
import { FileInput, withFiles } from '../files/file-input';
import { TableFileArgs } from './table-file-args';
import { TableType } from './tables';

@InputType('AgeShiftInput', 'The shift of one band of birth years or of ages.')
class AgeShiftInput {
  @Field(() => Int, 'The first year of birth, or age, of the band.')
  from!: number;

  @Field(() => Int, 'The last one, included.')
  to!: number;

  @Field(() => Int, 'The years added to the age: -2 reads the table two years younger.')
  shift!: number;
}

@Resolver()
export class TableImportResolver {
  @Mutation(
    () => [TableType],
    'Stores the tables of a CSV file, a workbook or an XTbML file: those in `tables`, or else all. `previewTables` lists them. ' +
      'Importing the same rates again changes nothing; other rates under a used id are refused.',
  )
  async importTables(
    @Ctx() { catalogue }: Context,
    @Args(() => TableFileArgs) { file, ...options }: TableFileArgs,
  ): Promise<TableType[]> {
    const records = await withFiles([file], catalogue.desk.uploads, ([source]) =>
      importTables(catalogue, source, options),
    );
    return records.map((record) => new TableType(record));
  }

  @Mutation(
    () => TableType,
    'Stores a period table under age shifts, as TPRV93 and TH00-02 are used. Give exactly one of `byGeneration`, `byAge` and `file`.',
  )
  async shiftTable(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, 'The id of the new table.') id: string,
    @Arg('table', () => ID, 'The period table to shift.') table: string,
    @Arg('byGeneration', () => [AgeShiftInput], 'Bands of birth years, with no gap.', OPTIONAL)
    byGeneration?: AgeShiftInput[],
    @Arg('byAge', () => [AgeShiftInput], 'Bands of ages, with no gap.', OPTIONAL)
    byAge?: AgeShiftInput[],
    @Arg(
      'file',
      () => FileInput,
      'The bands as a file: shift, with generation_from and generation_to or age_from and age_to.',
      OPTIONAL,
    )
    file?: FileInput,
    @Arg(
      'year',
      () => Int,
      'For bands of ages: each life keeps the shift of the age it reaches in this calendar year. Default: the shift changes as it ages.',
      OPTIONAL,
    )
    year?: number,
  ): Promise<TableType> {
    const record = await withFiles(file ? [file] : [], catalogue.desk.uploads, ([source]) =>
      shiftTable(catalogue, { id, table, byGeneration, byAge, file: source, year }),
    );
    return new TableType(record);
  }
}
