import { logFault } from '../compute/log';
import { task } from '../core/common/computation';
import { DeskError, listSome } from '../core/common/errors';
import { portfolioHash } from '../formats/hashes';
import { backendOf, isPostgres } from '../store/database';
import { explainFailure } from '../store/drivers/failures';
import { evenOnFullDisk } from '../store/overwriting';
import { eraseRows, selectJobsWithContent } from '../store/repositories/erasure';
import type { PortfolioRecord } from '../store/repositories/portfolios';
import { selectReferrers } from '../store/repositories/references';
import { COPY_KEPT_DAYS, upgradeCopiesIn } from '../store/upgrade-copies';
import type { Catalogue } from './catalogue';
import type { Desk } from './desk';
import { KEPT_DAYS } from './jobs/jobs';

export interface PortfolioErasure {
  readonly portfolio: PortfolioRecord;
  /** Where its rows may survive. */
  readonly remainingCopies: readonly string[];
}

export async function hashOfPortfolio(
  catalogue: Catalogue,
  record: PortfolioRecord,
): Promise<string> {
  if (record.erasure) return record.erasure.sha256;
  return catalogue.compute(task(portfolioHash, await catalogue.policiesOf(record)));
}

const REWRITE_OBSTACLES: Partial<Record<string, string>> = {
  BUSY: 'another process, such as a backup, is using the store',
  STORAGE_FULL: 'the disk has no room for a second copy of the store',
  UNAVAILABLE: 'the database stopped answering',
};

/** Free space may hold the rows, or their file, from a deletion that did not overwrite. */
async function rewriteStore({ db }: Desk): Promise<string[]> {
  try {
    await backendOf(db).rewrite();
    return [];
  } catch (thrown) {
    const error = explainFailure(thrown);
    if (!(error instanceof DeskError)) logFault(error);
    const cause = REWRITE_OBSTACLES[(error as DeskError).code] ?? 'see the server log';
    return [
      `The rows are deleted, but the store's files could not be rewritten, and may keep their ` +
        `bytes: ${cause}. Call erasePortfolio again once that is mended.`,
    ];
  }
}

/** None of these says which portfolio it holds, so they are named and left to the user. */
async function otherCopies({ desk, caller }: Catalogue): Promise<string[]> {
  const { db, uploads, dataDir } = desk;
  const jobs = (await selectJobsWithContent(db)).filter((id) => id !== caller.attempt?.jobId);
  const places: [readonly string[], string, string][] = [
    [(await uploads.list()).map(({ id }) => id), 'Uploads', 'Call deleteUpload for any that does.'],
    [jobs, 'Jobs', `Call deleteJob for any that does, or wait ${KEPT_DAYS} days from its end.`],
    [
      dataDir === undefined ? [] : await upgradeCopiesIn(dataDir),
      'Copies kept by an upgrade, in the data folder,',
      `Delete them, or a server will ${COPY_KEPT_DAYS} days after the upgrade.`,
    ],
  ];
  const warnings = places
    .filter(([names]) => names.length > 0)
    .map(([names, what, remedy]) => `${what} may hold the rows: ${listSome(names, 10)}. ${remedy}`);
  if (!isPostgres(db)) return warnings;
  return [
    ...warnings,
    "PostgreSQL's write-ahead log and its archives hold the rows until they are recycled.",
  ];
}

async function quotedWarnings({ db }: Desk, record: PortfolioRecord): Promise<string[]> {
  if (record.warnings.length === 0) return [];
  const referrers = await selectReferrers(db, 'PORTFOLIO', record.dataKey);
  if (referrers.length === 0) return [];
  return [
    `The warnings of its import, which can quote a cell, stay in ${listSome(referrers, 10)}. ` +
      'Those records never change.',
  ];
}

/** Erasing again changes no record, but rewrites the files again. */
export async function erasePortfolio(catalogue: Catalogue, id: string): Promise<PortfolioErasure> {
  const { desk } = catalogue;
  const record = await catalogue.portfolios.get(id);
  const sha256 = await hashOfPortfolio(catalogue, record);
  await evenOnFullDisk(desk.db, () =>
    catalogue.change('erasePortfolio', async (change) => {
      if (await eraseRows(change.transaction, record.dataKey, sha256)) {
        change.note('erased', 'portfolios', id);
      }
    }),
  );
  desk.recentPolicies.delete(record.dataKey);
  const portfolio = await catalogue.portfolios.get(id);
  if (portfolio.dataKey !== record.dataKey) {
    throw new DeskError(
      'NOT_FOUND',
      `Portfolio "${id}" was deleted meanwhile, and another imported under its id. That one stays.`,
    );
  }
  const remainingCopies = [
    ...(await rewriteStore(desk)),
    ...(await otherCopies(catalogue)),
    ...(await quotedWarnings(desk, record)),
  ];
  return { portfolio, remainingCopies };
}
