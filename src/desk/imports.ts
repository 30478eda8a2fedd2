import { randomBytes } from 'node:crypto';
import { win32 } from 'node:path';
import { badInput, DeskError, type RowProblem } from '../common/errors';
import type { InvalidRows } from '../files/portfolio-file';
import type { FileSource } from '../files/text';
import type { FitRequest } from '../mortality/model';
import { coverageOf } from '../mortality/population';
import { insertPopulation, type PopulationRecord } from '../store/populations';
import { describePortfolio, insertPortfolio, type PortfolioRecord } from '../store/portfolios';
import { insertTable, type ModelRecord, type TableRecord } from '../store/tables';
import type { Catalogue } from './catalogue';

const MAX_LABEL = 200;

/** Sorts by time of creation, so that lists in order of id are in order of import. */
function newId(prefix: string): string {
  return `${prefix}-${Date.now().toString(36)}${randomBytes(3).toString('hex')}`;
}

function checkLabel(argument: string, text: string): void {
  if (text === '' || text !== text.trim() || text.length > MAX_LABEL || /\p{Cc}/u.test(text)) {
    throw badInput(
      `${argument} must be one line of 1 to ${MAX_LABEL} characters, with no space at its ends.`,
    );
  }
}

function checkTableId(catalogue: Catalogue, id: string): void {
  checkLabel('id', id);
  if (catalogue.tables.isBuiltIn(id)) {
    throw new DeskError('ALREADY_EXISTS', `id: "${id}" is a built-in table. Choose another id.`);
  }
}

/** A file's name without its folder, on any system, and without its extension. */
export function stemOf(fileName: string): string {
  return win32.basename(fileName).replace(/(?<=.)\.[a-z]{2,4}$/i, '');
}

export interface PortfolioImport {
  readonly portfolio: PortfolioRecord;
  readonly skipped: readonly RowProblem[];
  readonly warnings: readonly string[];
}

export async function importPortfolio(
  catalogue: Catalogue,
  source: FileSource,
  options: { readonly name: string; readonly id?: string; readonly invalidRows: InvalidRows },
): Promise<PortfolioImport> {
  const { db, workers, recentPolicies } = catalogue.desk;
  const { name, id = newId('portfolio'), invalidRows } = options;
  checkLabel('name', name);
  checkLabel('id', id);
  const { portfolio, totals, skipped, warnings } = await workers.run(
    'readPortfolio',
    source,
    invalidRows,
  );
  const record = describePortfolio({ id, name, isSample: false, ...totals }, portfolio);
  if (!(await insertPortfolio(db, record, portfolio))) {
    throw new DeskError(
      'ALREADY_EXISTS',
      `Another portfolio has the id "${id}". Choose another id, or call deletePortfolio first.`,
    );
  }
  recentPolicies.set(record.dataKey, portfolio);
  catalogue.forget();
  return { portfolio: record, skipped, warnings };
}

export async function importTable(
  catalogue: Catalogue,
  source: FileSource,
  id = stemOf(source.name),
): Promise<TableRecord> {
  const { db, workers } = catalogue.desk;
  checkTableId(catalogue, id);
  const { table, warnings } = await workers.run('readTable', source, id);
  const origin = `Imported from ${win32.basename(source.name)}.`;
  await insertTable(db, { id, name: id, source: origin, warnings, modelId: null }, table);
  catalogue.forget();
  return catalogue.tables.get(id);
}

export async function importPopulation(
  catalogue: Catalogue,
  sources: readonly FileSource[],
  name: string,
): Promise<PopulationRecord> {
  const { db, workers } = catalogue.desk;
  checkLabel('name', name);
  const { rows, warnings } = await workers.run('readPopulation', sources);
  const record = { id: newId('population'), name, warnings, ...coverageOf(rows) };
  await insertPopulation(db, record, rows);
  return record;
}

/** Fits a model, and stores it with its central projection under one id. */
export async function fitAndStoreModel(
  catalogue: Catalogue,
  populationId: string,
  request: FitRequest,
): Promise<ModelRecord> {
  const { db, workers } = catalogue.desk;
  const { id, ages, years } = request;
  checkTableId(catalogue, id);
  const population = await catalogue.populations.get(populationId, 'population');
  const rows = await catalogue.populationRows(populationId, 'population');
  const { model, table } = await workers.run('fitModel', rows, request);
  const source =
    `${model.kind} fit to ages ${ages.from}-${ages.to} and years ${years.from}-${years.to} ` +
    `of the population "${population.name}".`;
  await insertTable(
    db,
    { id, name: id, source, warnings: model.warnings, modelId: id },
    table,
    model,
  );
  catalogue.forget();
  return catalogue.models.get(id);
}
