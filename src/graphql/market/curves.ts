import { Args, Ctx, Float, ID, Int, Resolver } from 'type-graphql';
import type { Compounding } from '../../formats/curves/conversion';
import { importCurves } from '../../services/curves';
import { deleteCurve } from '../../services/deletions';
import type { Page } from '../../services/paging';
import {
  Arg,
  enumOf,
  Field,
  InputType,
  Mutation,
  ObjectType,
  OPTIONAL,
  Query,
} from '../common/decorators';
import { ByIdArgs, PageArgs, PageQuery } from '../common/paging';
import { DateScalar } from '../common/scalars';
import type { Context } from '../context';
import { FileInput, withFiles } from '../files/file-input';

const CompoundingEnum = enumOf<Compounding>('Compounding', 'How often a rate adds its interest.', {
  ANNUAL: 'Once a year: 1 grows to 1 + r.',
  SEMI_ANNUAL: 'Twice a year: 1 grows to (1 + r / 2)^2 in a year.',
  CONTINUOUS: 'At every instant: 1 grows to exp(r) in a year.',
});

@ObjectType('Curve', 'A discount curve that `CurveInput` can name.')
class CurveType {
  @Field(() => ID, 'What `CurveInput` names the curve by.')
  id!: string;

  @Field(() => String, 'A display name.')
  name!: string;

  @Field(() => String, 'Where the rates come from, and how they were converted.', OPTIONAL)
  source!: string;

  @Field(() => DateScalar, 'The date of the market rates.', OPTIONAL)
  date!: string | null;

  @Field(() => [Float], 'Annually compounded rates, as fractions, for 1, 2, 3... years.')
  spotRates!: readonly number[];

  @Field(() => [String], 'Warnings raised when the curve was read.')
  warnings!: readonly string[];
}

@InputType('SmithWilsonInput', 'Market rates, and how to extend them.')
class SmithWilsonInput {
  @Field(
    () => [Float],
    'Annually compounded rates, as fractions, for each year up to the last liquid point.',
  )
  spotRates!: number[];

  @Field(() => Float, 'The ultimate forward rate, annually compounded: 0.033 is 3.3 %.')
  ultimateForwardRate!: number;

  @Field(
    () => Float,
    'The speed of convergence, per year. Default: the least, from 0.05, that brings the forward rate within 1 bp of the ultimate one at the convergence point.',
    OPTIONAL,
  )
  alpha?: number;

  @Field(
    () => Int,
    'A maturity in years. Default: 40 past the last liquid point, and at least 60.',
    OPTIONAL,
  )
  convergencePoint?: number;
}

@ObjectType('SmithWilsonCurve', 'Market rates extended to 150 years.')
class SmithWilsonCurveType {
  @Field(() => Float, 'The speed of convergence used, per year.')
  alpha!: number;

  @Field(
    () => [Float],
    'Annually compounded rates, as fractions, for 1 to 150 years. Pass them to `CurveInput`.',
  )
  spotRates!: readonly number[];
}

@Resolver()
export class CurveResolver {
  @PageQuery(() => CurveType, 'Curve', 'The stored curves, then the built-in ones')
  curvePage(
    @Ctx() { catalogue }: Context,
    @Args(() => PageArgs) page: PageArgs,
  ): Promise<Page<CurveType>> {
    return catalogue.curves.page(page);
  }

  @Query(() => [CurveType], 'The discount curves that can be named by id.')
  curves(
    @Ctx() { catalogue }: Context,
    @Args(() => ByIdArgs) page: ByIdArgs,
  ): Promise<CurveType[]> {
    return catalogue.curves.list(page);
  }

  @Query(() => CurveType, 'One curve. An unknown id gives null and a NOT_FOUND error.', OPTIONAL)
  curve(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The curve's id.") id: string,
  ): Promise<CurveType> {
    return catalogue.curves.get(id);
  }

  @Mutation(
    () => [CurveType],
    "Stores the curves of EIOPA's monthly workbook of term structures, with ids such as EIOPA-EUR-2025-12-31 and EIOPA-EUR-2025-12-31-VA; " +
      "a curve for each day of the Bank of England's workbooks, with ids such as BOE-OIS-2025-10-01; " +
      'or one curve from a file with the columns maturity and spot_rate. Importing the same rates again changes nothing.',
  )
  importCurves(
    @Ctx() { catalogue }: Context,
    @Arg('file', () => FileInput, 'The file.') file: FileInput,
    @Arg(
      'currency',
      () => String,
      'In EIOPA\'s workbook: a currency such as "EUR", or a country such as "IT". Default: every currency.',
      OPTIONAL,
    )
    currency?: string,
    @Arg(
      'volatilityAdjustment',
      () => Boolean,
      "In EIOPA's workbook: with the adjustment, or without. Default: both.",
      OPTIONAL,
    )
    volatilityAdjustment?: boolean,
    @Arg(
      'id',
      () => ID,
      "Stores one curve under this id: in EIOPA's workbook the euro's with no adjustment, unless you choose another.",
      OPTIONAL,
    )
    id?: string,
    @Arg(
      'date',
      () => DateScalar,
      "The day of the market rates: it chooses among a file's days, or dates a file that has none. Default: every day of the Bank of England's workbook.",
      OPTIONAL,
    )
    date?: string,
    @Arg(
      'compounding',
      () => CompoundingEnum,
      'Of the column spot_rate, which is converted to annual compounding. Default: ANNUAL.',
      OPTIONAL,
    )
    compounding?: Compounding,
  ): Promise<CurveType[]> {
    return withFiles([file], catalogue.desk.uploads, ([source]) =>
      importCurves(catalogue, source, { id, currency, volatilityAdjustment, date, compounding }),
    );
  }

  @Mutation(() => ID, 'Deletes an imported curve, and returns its id.')
  deleteCurve(
    @Ctx() { catalogue }: Context,
    @Arg('id', () => ID, "The curve's id.") id: string,
  ): Promise<string> {
    return deleteCurve(catalogue, id);
  }

  @Query(
    () => SmithWilsonCurveType,
    'Extends spot rates by the Smith-Wilson method, as EIOPA does.',
  )
  smithWilsonCurve(
    @Ctx() { catalogue }: Context,
    @Arg('input', () => SmithWilsonInput, 'The rates and parameters.') input: SmithWilsonInput,
  ): Promise<SmithWilsonCurveType> {
    return catalogue.desk.workers.run('smithWilsonCurve', input);
  }
}
