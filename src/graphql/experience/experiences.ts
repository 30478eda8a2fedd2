import { Args, ArgsType, Ctx, ID, Resolver } from 'type-graphql';
import type { Merge } from '../../core/mortality/experience/assembly';
import type { AgeBasis } from '../../formats/births';
import type { InvalidRows } from '../../formats/portfolio/portfolio-file';
import { deleteExperience } from '../../services/deletions';
import { importExperience } from '../../services/experiences';
import { mapPage, type Page } from '../../services/paging';
import { Arg, Field, InputType, Mutation, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import { DateScalar } from '../common/scalars';
import type { Context } from '../context';
import { FileInput, withFiles } from '../files/file-input';
import { AgeBasisEnum } from '../files/import-preview';
import { InvalidRowsEnum } from '../files/file-reading';
import { ExperienceType, MergeEnum } from './experience';

@InputType(
  'ObservationWindowInput',
  'The days observed, both included. Time and deaths outside them are left out.',
)
class WindowInput {
  @Field(
    () => DateScalar,
    'The first day on which a death would have been recorded. Default: no limit.',
    OPTIONAL,
  )
  from?: string;

  @Field(
    () => DateScalar,
    'The last day for which deaths are known. Lives with no exit date need it.',
    OPTIONAL,
  )
  to?: string;
}

@ArgsType()
class ImportArgs {
  @Field(() => String, 'A display name.')
  name!: string;

  @Field(() => InvalidRowsEnum, 'What a bad row does.')
  invalidRows: InvalidRows = 'ABORT';

  @Field(
    () => ID,
    'An id of your choice. The same records again under it change nothing. Default: a new one.',
    OPTIONAL,
  )
  id?: string;

  @Field(() => WindowInput, 'The observation window. Default: the whole of each record.', OPTIONAL)
  window?: WindowInput;

  @Field(() => [MergeEnum], 'The rows to count as one life. Default: none.', OPTIONAL)
  merge?: Merge[];

  @Field(
    () => [String],
    'The exit causes that mean death; any other is alive. Default: words such as deceased or décès, and 1 as a guess that warnings repeat.',
    OPTIONAL,
  )
  deathCodes?: string[];

  @Field(
    () => DateScalar,
    'For a file of ages alone: the day on which the lives had their entry ages. It gives them calendar years and generations.',
    OPTIONAL,
  )
  entryDate?: string;

  @Field(
    () => AgeBasisEnum,
    'For an age at entry with a date of exit. Default: last birthday if every age is whole, and exact otherwise.',
    OPTIONAL,
  )
  ageBasis?: AgeBasis;

  @Field(
    () => [String],
    'The headings of up to 20 other columns to keep, as rating factors for `regression`. Default: none.',
    OPTIONAL,
  )
  keepColumns?: string[];
}

@Resolver()
export class ExperienceResolver {
  @PageQuery(() => ExperienceType, 'Experience', 'The stored experiences')
  async experiencePage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<ExperienceType>> {
    return mapPage(await catalogue.experiences.page(page), (record) => new ExperienceType(record));
  }

  @Query(() => [ExperienceType], 'The stored records of experience.')
  async experiences(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<ExperienceType[]> {
    const records = await catalogue.experiences.list(page);
    return records.map((record) => new ExperienceType(record));
  }

  @Query(
    () => ExperienceType,
    'One set of records. An unknown id gives null and a NOT_FOUND error.',
    OPTIONAL,
  )
  async experience(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, 'The id that `importExperience` returned.') id: string,
  ): Promise<ExperienceType> {
    return new ExperienceType(await catalogue.experiences.get(id));
  }

  @Mutation(
    () => ExperienceType,
    'Stores individual records of entry, exit and death, whole or not at all.',
  )
  async importExperience(
    @Ctx() { catalogue }: Context,
    @Arg(
      'file',
      () => FileInput,
      'Rows with birth_date, entry_date, exit_date and exit_cause (or DateNaissance, DateSouscription, ' +
        'DateSortie and CodeSortie), or with entry_age, exit_age and died. entry_age can also replace birth_date or entry_date. Optional: sex, amount, id, person, death_date.',
    )
    file: FileInput,
    @Args(() => ImportArgs) options: ImportArgs,
  ): Promise<ExperienceType> {
    const record = await withFiles([file], catalogue.desk.uploads, ([source]) =>
      importExperience(catalogue, source, options),
    );
    return new ExperienceType(record);
  }

  @Mutation(
    () => ID,
    'Deletes records, and returns their id. Tables built on them stay, with their recipes.',
  )
  deleteExperience(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The records' id.") id: string,
  ): Promise<string> {
    return deleteExperience(catalogue, id);
  }
}
