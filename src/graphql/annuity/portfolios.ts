import { Args, Ctx, ID, Resolver } from 'type-graphql';
import type { InvalidRows } from '../../formats/portfolio/portfolio-file';
import { deletePortfolio } from '../../services/deletions';
import { mapPage, type Page } from '../../services/paging';
import { importPortfolio } from '../../services/portfolios';
import { Arg, Field, Mutation, ObjectType, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import type { Context } from '../context';
import { withFiles } from '../files/file-input';
import { FileReadingType, InvalidRowsEnum, RowProblemType } from '../files/file-reading';
import { PortfolioFileArgs } from '../files/import-preview';
import { PortfolioType } from './portfolio';

@ObjectType('PortfolioImport', 'What an import stored, and what it left out.')
class PortfolioImportType {
  @Field(() => PortfolioType, 'The stored portfolio. Check its totals against the source.')
  portfolio!: PortfolioType;

  @Field(() => [RowProblemType], 'Every fault of the rows left out. A row may have several.')
  skipped!: readonly RowProblemType[];

  @Field(
    () => [String],
    'Warnings about what was stored, such as unknown columns and repeated ids.',
  )
  warnings!: readonly string[];

  @Field(() => FileReadingType, 'Which heading was read as which column, and in what format.')
  reading!: FileReadingType;
}

@Resolver()
export class PortfolioResolver {
  @PageQuery(() => PortfolioType, 'Portfolio', 'The stored portfolios')
  async portfolioPage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<PortfolioType>> {
    return mapPage(await catalogue.portfolios.page(page), (record) => new PortfolioType(record));
  }

  @Query(() => [PortfolioType], 'The stored portfolios.')
  async portfolios(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<PortfolioType[]> {
    return (await catalogue.portfolios.list(page)).map((record) => new PortfolioType(record));
  }

  @Query(
    () => PortfolioType,
    'One portfolio. An unknown id gives null and a NOT_FOUND error.',
    OPTIONAL,
  )
  async portfolio(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, 'The portfolio\'s id. A new store has "sample" and "sample-scheme".')
    id: string,
  ): Promise<PortfolioType> {
    return new PortfolioType(await catalogue.portfolios.get(id));
  }

  @Mutation(() => PortfolioImportType, 'Stores a file of annuitants, whole or not at all.')
  async importPortfolio(
    @Ctx() { catalogue }: Context,
    @Arg('name', () => String, 'A display name.') name: string,
    @Args(() => PortfolioFileArgs) { file, ...options }: PortfolioFileArgs,
    @Arg('invalidRows', () => InvalidRowsEnum, 'What a bad row does.', { defaultValue: 'ABORT' })
    invalidRows: InvalidRows,
    @Arg('id', () => ID, 'An id of your choice, not yet in use. Default: a new one.', OPTIONAL)
    id?: string,
  ): Promise<PortfolioImportType> {
    const result = await withFiles([file], catalogue.desk.uploads, ([source]) =>
      importPortfolio(catalogue, source, { name, id, invalidRows, ...options }),
    );
    return { ...result, portfolio: new PortfolioType(result.portfolio) };
  }

  @Mutation(() => ID, 'Deletes a portfolio, and returns its id.')
  deletePortfolio(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The portfolio's id.") id: string,
  ): Promise<string> {
    return deletePortfolio(catalogue, id);
  }
}
