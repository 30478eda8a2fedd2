import { Ctx, Resolver, Root } from 'type-graphql';
import type { ExportFormat } from '../../formats/export/exported-file';
import { cashFlowSheet } from '../../formats/export/results';
import { FieldResolver } from '../common/decorators';
import type { Context } from '../context';
import { ExportedFileType, FormatArg } from '../files/exported-file';
import { SwapQuoteType } from './swap-quote';

@Resolver(() => SwapQuoteType)
export class LegsExportResolver {
  @FieldResolver(() => ExportedFileType, 'Both legs by projection year, as a file.')
  async exportLegs(
    @Root() { fixedLeg, floatingLeg }: SwapQuoteType,
    @Ctx() { catalogue }: Context,
    @FormatArg() format: ExportFormat,
  ): Promise<ExportedFileType> {
    return new ExportedFileType(
      await catalogue.desk.workers.run(
        'exportSheet',
        cashFlowSheet('legs', { fixed_: fixedLeg.cashFlows, floating_: floatingLeg.cashFlows }),
        format,
      ),
    );
  }
}
