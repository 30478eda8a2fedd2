import { Args, Ctx, Float, ID, Int, Resolver } from 'type-graphql';
import { between, check, checkOptional, MAX_AGE, WHOLE_AGE, YEAR } from '../../core/common/rules';
import { lifeExpectancy, survivalCurve } from '../../core/survival/life';
import { deathRate } from '../../core/survival/mortality';
import { agesOf, generationsOf } from '../../core/survival/table';
import type { ExportFormat } from '../../formats/export/exported-file';
import { deleteTable } from '../../services/deletions';
import { mapPage, type Page } from '../../services/paging';
import type { TableRecipeRecord } from '../../store/repositories/recipes';
import type { TableRecord } from '../../store/repositories/tables';
import { Arg, Field, Mutation, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import { RangeType } from '../common/shared-types';
import type { Context } from '../context';
import { ExportedFileType, FormatArg } from '../files/exported-file';
import { TableRecipeType } from './table-recipes';

const BIRTH_YEAR = 'The calendar year of birth. Needed by generational tables only.';

@ObjectType('MortalityTable', 'Yearly death rates by age, or by age and year of birth.')
export class TableType {
  @Field(() => ID, 'What `MortalityInput` names the table by.')
  readonly id: string;

  @Field(() => String, 'A display name.')
  readonly name: string;

  @Field(() => String, 'Where the figures come from.', OPTIONAL)
  readonly source: string;

  @Field(
    () => [String],
    'Warnings raised when the table was read or fitted. Read them before pricing.',
  )
  readonly warnings: readonly string[];

  @Field(() => TableRecipeType, 'How it was made from other tables. Null if it was not.', OPTIONAL)
  readonly recipe?: TableRecipeRecord;

  constructor(record: TableRecord) {
    this.id = record.id;
    this.name = record.name;
    this.source = record.source;
    this.warnings = record.warnings;
    this.recipe = record.composition?.recipe;
  }

  @Field(
    () => Int,
    'The last calendar year whose mortality it reflects, from which quotes count trend risk. Null if it is not known.',
    OPTIONAL,
  )
  async knownUntil(@Ctx() { catalogue }: Context): Promise<number | undefined> {
    return (await catalogue.table(this.id)).knownUntil;
  }

  @Field(() => Boolean, 'Whether the table ships with the product.')
  isBuiltIn(@Ctx() { catalogue }: Context): Promise<boolean> {
    return catalogue.tables.isBuiltIn(this.id);
  }

  @Field(() => RangeType, 'The youngest and oldest age with a rate, in any generation.')
  async ages(@Ctx() { catalogue }: Context): Promise<RangeType> {
    return agesOf(await catalogue.table(this.id));
  }

  @Field(() => RangeType, 'The years of birth covered. Null for a period table.', OPTIONAL)
  async generations(@Ctx() { catalogue }: Context): Promise<RangeType | undefined> {
    return generationsOf(await catalogue.table(this.id));
  }

  @Field(() => Float, 'The probability of dying within a year of a birthday.')
  async qx(
    @Ctx() { catalogue }: Context,
    @Arg('age', () => Int, 'The age, in whole years.') age: number,
    @Arg('birthYear', () => Int, BIRTH_YEAR, OPTIONAL) birthYear?: number,
  ): Promise<number> {
    check('age', age, WHOLE_AGE);
    checkOptional('birthYear', birthYear, YEAR);
    return deathRate({ table: await catalogue.table(this.id) }, { sex: 'UNKNOWN', age, birthYear });
  }

  @Field(() => Float, 'The complete life expectancy, in years.')
  async lifeExpectancy(
    @Ctx() { catalogue }: Context,
    @Arg('age', () => Float, 'The exact age, in years.') age: number,
    @Arg('birthYear', () => Int, BIRTH_YEAR, OPTIONAL) birthYear?: number,
  ): Promise<number> {
    check('age', age, between(0, MAX_AGE));
    checkOptional('birthYear', birthYear, YEAR);
    const table = await catalogue.table(this.id);
    return lifeExpectancy(survivalCurve({ table }, { age, birthYear }));
  }

  @Field(() => ExportedFileType, 'Every death rate, as a file that `importTables` reads back.')
  async exportRates(
    @Ctx() { catalogue }: Context,
    @FormatArg() format: ExportFormat,
  ): Promise<ExportedFileType> {
    return new ExportedFileType(
      await catalogue.desk.workers.run('exportTable', await catalogue.table(this.id), format),
    );
  }
}

@Resolver()
export class TableResolver {
  @PageQuery(
    () => TableType,
    'MortalityTable',
    'The stored mortality tables, then the built-in ones',
  )
  async tablePage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<TableType>> {
    return mapPage(await catalogue.tables.page(page), (record) => new TableType(record));
  }

  @Query(() => [TableType], 'The built-in, imported and fitted mortality tables.')
  async tables(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<TableType[]> {
    return (await catalogue.tables.list(page)).map((record) => new TableType(record));
  }

  @Query(() => TableType, 'One table. An unknown id gives null and a NOT_FOUND error.', OPTIONAL)
  async table(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The table's id.") id: string,
  ): Promise<TableType> {
    return new TableType(await catalogue.tables.get(id));
  }

  @Mutation(() => ID, 'Deletes an imported or composed table, and returns its id.')
  deleteTable(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The table's id.") id: string,
  ): Promise<string> {
    return deleteTable(catalogue, id);
  }
}
