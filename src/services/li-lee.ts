import { idTaken } from '../core/common/errors';
import { checkLabel } from '../core/common/rules';
import type { LiLeeRequest } from '../core/mortality/li-lee/fit';
import { importLiLee, LI_LEE_MODELS, type LiLeeModels } from '../core/mortality/li-lee/models';
import { type GivenLiLeeParameters, isSameParameters } from '../core/mortality/li-lee/parameters';
import { type ModelRecord, selectModels, type TableEntry } from '../store/repositories/tables';
import type { Catalogue } from './catalogue';
import { checkTableId } from './labels';
import { addModel } from './models';

/** Stores the four models and their tables, or none. Returns them in the order of `LI_LEE_MODELS`. */
async function storeModels(
  catalogue: Catalogue,
  operation: 'fitLiLee' | 'importLiLee',
  models: LiLeeModels,
  origin: string,
): Promise<ModelRecord[]> {
  const entries: TableEntry[] = [];
  for (const model of LI_LEE_MODELS.map((name) => models[name])) {
    const { id, sex, liLee, warnings } = model;
    checkTableId(catalogue, id);
    const whose = `${liLee?.population.toLowerCase()}'s ${sex === 'MALE' ? 'men' : 'women'}`;
    const source = `LI_LEE model of the ${whose}, ${origin}`;
    const table = await catalogue.desk.workers.run('projectedTable', model);
    entries.push({ record: { id, name: id, source, warnings, modelId: id }, table, model });
  }
  const ids = entries.map(({ record }) => record.id);
  await catalogue.change(operation, async (change) => {
    // Another covariance gives the same tables, which alone would pass for the same models.
    for (const { id, model } of await selectModels(change.transaction, { ids })) {
      if (model.liLee && isSameParameters(model.liLee.parameters, models.parameters)) continue;
      throw idTaken(
        `Another model has the id "${id}". Choose another id, or call deleteMortalityModel first.`,
      );
    }
    for (const entry of entries) await addModel(change, entry);
  });
  return Promise.all(ids.map((id) => catalogue.models.get(id)));
}

export async function fitAndStoreLiLee(
  catalogue: Catalogue,
  request: LiLeeRequest & { readonly group: string; readonly country: string },
): Promise<ModelRecord[]> {
  checkLabel('id', request.id);
  const load = async (argument: 'group' | 'country') => ({
    name: (await catalogue.populations.get(request[argument], argument)).name,
    rows: await catalogue.populationRows(request[argument], argument),
  });
  const [group, country] = [await load('group'), await load('country')];
  const models = await catalogue.desk.workers.run('fitLiLee', group.rows, country.rows, request);
  const { ages, years, excludedYears } = models.parameters;
  const but = excludedYears.length > 0 ? `, without ${excludedYears.join(', ')},` : '';
  const origin =
    `fitted to ages ${ages.from}-${ages.to} and years ${years.from}-${years.to}${but} ` +
    `of the group "${group.name}" and the country "${country.name}".`;
  return storeModels(catalogue, 'fitLiLee', models, origin);
}

export async function importAndStoreLiLee(
  catalogue: Catalogue,
  id: string,
  parameters: GivenLiLeeParameters,
): Promise<ModelRecord[]> {
  checkLabel('id', id);
  const origin = `from imported parameters that end in ${parameters.years.to}.`;
  return storeModels(catalogue, 'importLiLee', importLiLee(id, parameters), origin);
}
