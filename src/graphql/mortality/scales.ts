import { Args, ArgsType, Ctx, Float, ID, Int, Resolver } from 'type-graphql';
import type { ScaleConvention } from '../../core/survival/scale';
import { DEFAULT_CONVERGENCE } from '../../core/survival/scale-formulas';
import type { ScaleOptions } from '../../formats/tables/scale-file';
import { deleteScale } from '../../services/deletions';
import { mapPage, type Page } from '../../services/paging';
import {
  type ConvergenceRequest,
  importScales,
  storeConvergingScale,
  storeSeries92Scale,
} from '../../services/scales';
import { AgeValueInput } from '../annuity/basis-inputs';
import { Arg, Field, Mutation, OPTIONAL, Query } from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import type { Context } from '../context';
import { FileInput, withFiles } from '../files/file-input';
import { CONVERGENCE, ScaleType } from './scale';
import { ScaleConventionEnum, TABLE_FILE } from './table-file-args';

const NEW_ID = 'The id of the new scale.';

@ArgsType()
class ScaleFileArgs implements ScaleOptions {
  @Field(() => FileInput, 'The file.')
  file!: FileInput;

  @Field(
    () => ID,
    "The scale's id. Default: the file's name without its extension, or the sheet's. Several scales get a suffix.",
    OPTIONAL,
  )
  id?: string;

  @Field(() => [String], TABLE_FILE.tables, OPTIONAL)
  tables?: string[];

  @Field(() => String, TABLE_FILE.range, OPTIONAL)
  range?: string;

  @Field(
    () => Int,
    '100 if the rates are percentages, or 1 if fractions. Default: what the file shows.',
    OPTIONAL,
  )
  ratesPer?: number;

  @Field(() => ScaleConventionEnum, TABLE_FILE.scaleConvention, OPTIONAL)
  scaleConvention?: ScaleConvention;

  @Field(
    () => Int,
    'The last calendar year whose rates were observed, such as 2017 for MP-2021. Quotes count trend risk from it. Default: not known.',
    OPTIONAL,
  )
  lastObservedYear?: number;
}

@ArgsType()
class ConvergenceArgs implements ConvergenceRequest {
  @Field(() => ID, NEW_ID)
  id!: string;

  @Field(() => ID, 'The scale whose observed rates it starts from.', OPTIONAL)
  scale?: string;

  @Field(
    () => Int,
    "With `scale`: the last calendar year to keep of it. Default: the scale's own `lastObservedYear`.",
    OPTIONAL,
  )
  lastObservedYear?: number;

  @Field(
    () => ID,
    'The mortality model whose trend it starts from, after the last year fitted.',
    OPTIONAL,
  )
  model?: string;

  @Field(() => [AgeValueInput], CONVERGENCE.longTermRates)
  longTermRates!: AgeValueInput[];

  @Field(() => Int, CONVERGENCE.agePeriod)
  agePeriod: number = DEFAULT_CONVERGENCE.agePeriod;

  @Field(() => Int, CONVERGENCE.cohortPeriod)
  cohortPeriod: number = DEFAULT_CONVERGENCE.cohortPeriod;

  @Field(() => Float, CONVERGENCE.cohortWeight)
  cohortWeight: number = DEFAULT_CONVERGENCE.cohortWeight;
}

@Resolver()
export class ScaleResolver {
  @PageQuery(() => ScaleType, 'ImprovementScale', 'The stored improvement scales')
  async improvementScalePage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<ScaleType>> {
    return mapPage(await catalogue.scales.page(page), (record) => new ScaleType(record));
  }

  @Query(() => [ScaleType], 'The stored improvement scales.')
  async improvementScales(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<ScaleType[]> {
    return (await catalogue.scales.list(page)).map((record) => new ScaleType(record));
  }

  @Query(() => ScaleType, 'One scale. An unknown id gives null and a NOT_FOUND error.', OPTIONAL)
  async improvementScale(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The scale's id.") id: string,
  ): Promise<ScaleType> {
    return new ScaleType(await catalogue.scales.get(id));
  }

  @Mutation(
    () => [ScaleType],
    'Stores the improvement scales of a CSV file, a workbook or an XTbML file: those in `tables`, or else all. ' +
      'Importing the same scale again changes nothing; another under a used id is refused.',
  )
  async importImprovementScales(
    @Ctx() { catalogue }: Context,
    @Args(() => ScaleFileArgs) { file, ...options }: ScaleFileArgs,
  ): Promise<ScaleType[]> {
    const records = await withFiles([file], catalogue.desk.uploads, ([source]) =>
      importScales(catalogue, source, options),
    );
    return records.map((record) => new ScaleType(record));
  }

  @Mutation(
    () => ScaleType,
    'Stores the improvements of the British 92 series, whose base year is 1992.',
  )
  async series92Scale(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, NEW_ID) id: string,
  ): Promise<ScaleType> {
    return new ScaleType(await storeSeries92Scale(catalogue, id));
  }

  @Mutation(
    () => ScaleType,
    "Stores a scale that converges to long-term rates, by the method of the Society of Actuaries' MP scales. It is not the CMI's model. " +
      'Give exactly one of `scale` and `model`.',
  )
  async convergingScale(
    @Ctx() { catalogue }: Context,
    @Args(() => ConvergenceArgs) request: ConvergenceArgs,
  ): Promise<ScaleType> {
    return new ScaleType(await storeConvergingScale(catalogue, request));
  }

  @Mutation(() => ID, 'Deletes a scale that no table or scale is made from, and returns its id.')
  deleteImprovementScale(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The scale's id.") id: string,
  ): Promise<string> {
    return deleteScale(catalogue, id);
  }
}
