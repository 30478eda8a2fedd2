import { idTaken, type RowProblem } from '../core/common/errors';
import { checkLabel } from '../core/common/rules';
import { keptWarnings } from '../formats/portfolio/kept-warnings';
import type { InvalidRows } from '../formats/portfolio/portfolio-file';
import { type PortfolioOptions, portfolioOptionsIn } from '../formats/portfolio/portfolio-header';
import type { FileSource } from '../formats/source';
import type { Reading } from '../formats/tabular/read-rows';
import {
  describePortfolio,
  insertPortfolio,
  type PortfolioRecord,
} from '../store/repositories/portfolios';
import type { Catalogue } from './catalogue';
import { newId } from './labels';
import { freeSampleId } from './samples';

export interface PortfolioImport {
  readonly portfolio: PortfolioRecord;
  readonly skipped: readonly RowProblem[];
  readonly warnings: readonly string[];
  readonly reading: Reading;
}

export async function importPortfolio(
  catalogue: Catalogue,
  source: FileSource,
  options: {
    readonly name: string;
    readonly id?: string;
    readonly invalidRows: InvalidRows;
  } & PortfolioOptions,
): Promise<PortfolioImport> {
  const { workers, recentPolicies } = catalogue.desk;
  const { name, id = newId('portfolio'), invalidRows } = options;
  checkLabel('name', name);
  checkLabel('id', id);
  const { portfolio, totals, skipped, warnings, reading } = await workers.run(
    'readPortfolio',
    source,
    invalidRows,
    portfolioOptionsIn(options),
  );
  const record = describePortfolio(
    { id, name, isSample: false, ...totals },
    portfolio,
    keptWarnings({ warnings, skipped }),
  );
  await catalogue.change('importPortfolio', async (change) => {
    if (await freeSampleId(change.transaction, id)) change.note('deleted', 'portfolios', id);
    if (!(await insertPortfolio(change.transaction, record, portfolio))) {
      throw idTaken(
        `Another portfolio has the id "${id}". Choose another id, or call deletePortfolio first.`,
      );
    }
    change.note('added', 'portfolios', id);
  });
  recentPolicies.set(record.dataKey, portfolio);

  return { portfolio: record, skipped, warnings, reading };
}
