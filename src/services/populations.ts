import { idTaken } from '../core/common/errors';
import { checkLabel } from '../core/common/rules';
import type { PopulationDraw } from '../core/mortality/generated-population';
import { coverageOf, type PopulationRow } from '../core/mortality/population';
import type { FileSource } from '../formats/source';
import { insertPopulation, type PopulationRecord } from '../store/repositories/populations';
import type { Catalogue } from './catalogue';
import { newId } from './labels';

async function store(
  catalogue: Catalogue,
  mutation: string,
  about: Pick<PopulationRecord, 'id' | 'name' | 'warnings'>,
  rows: readonly PopulationRow[],
): Promise<PopulationRecord> {
  const record = { ...about, ...coverageOf(rows) };
  await catalogue.change(mutation, async (change) => {
    await insertPopulation(change.transaction, record, rows);
    change.note('added', 'populations', record.id);
  });
  return record;
}

/** True if these figures are stored under the id. Others there are refused. */
async function isStored(
  catalogue: Catalogue,
  id: string,
  rows: readonly PopulationRow[],
): Promise<boolean> {
  if (!(await catalogue.populations.find(id))) return false;
  if (JSON.stringify(await catalogue.populationRows(id, 'id')) === JSON.stringify(rows))
    return true;
  throw idTaken(
    `Another population has the id "${id}". Choose another id, or call deletePopulation first.`,
  );
}

export async function importPopulation(
  catalogue: Catalogue,
  sources: readonly FileSource[],
  name: string,
  id = newId('population'),
): Promise<PopulationRecord> {
  checkLabel('name', name);
  checkLabel('id', id);
  const { rows, warnings } = await catalogue.desk.workers.run('readPopulation', sources);
  if (await isStored(catalogue, id, rows)) return catalogue.populations.get(id);
  return store(catalogue, 'importPopulation', { id, name, warnings }, rows);
}

/** The same figures again change nothing; others under a used id are refused. */
export async function generatePopulation(
  catalogue: Catalogue,
  id: string,
  draw: PopulationDraw,
): Promise<string> {
  const { workers } = catalogue.desk;
  checkLabel('id', id);
  const rows = await workers.run('generatePopulation', draw);
  if (await isStored(catalogue, id, rows)) return id;
  const name = 'Generated deaths (nobody in them exists)';
  await store(catalogue, 'generatePopulation', { id, name, warnings: [] }, rows);
  return id;
}
