import { badField, listSome } from '../core/common/errors';
import type { SourceKind } from '../core/deals/source';
import { evenOnFullDisk } from '../store/overwriting';
import { type RecipeSource, selectMadeFrom } from '../store/repositories/recipes';
import { deleteRecord, type RecordTable } from '../store/repositories/records';
import { breaksForeignKey, selectReferrers } from '../store/repositories/references';
import type { Catalogue } from './catalogue';

/** Deletes a record and its `parts`, unless a foreign key forbids it. `whyKept` then says who uses it. */
export async function remove(
  catalogue: Catalogue,
  mutation: string,
  table: RecordTable,
  id: string,
  whyKept?: () => Promise<string>,
  parts: readonly (readonly [RecordTable, string])[] = [],
): Promise<string> {
  try {
    await evenOnFullDisk(catalogue.desk.db, () =>
      catalogue.change(mutation, async (change) => {
        if (!(await deleteRecord(change.transaction, table, id))) return;
        change.note('deleted', table, id);
        for (const part of parts)
          if (await deleteRecord(change.transaction, ...part)) change.note('deleted', ...part);
      }),
    );
  } catch (error) {
    if (!whyKept || !breaksForeignKey(error)) throw error;
    throw badField('id', `: "${id}" cannot be deleted. ${await whyKept()}`, 'IN_USE');
  }

  return id;
}

const referencedAs = (catalogue: Catalogue, kind: SourceKind, key: string) => async () =>
  `It is used by ${listSome(await selectReferrers(catalogue.desk.db, kind, key), 10)}. ` +
  'Keep it, or call deleteSavedQuote or deleteDeal first.' +
  (kind === 'PORTFOLIO' ? ' To remove only its rows, call erasePortfolio.' : '');

/** Recipes, and else saved figures. */
const usedAs = (catalogue: Catalogue, kind: RecipeSource['kind'], id: string) => async () => {
  const made = await selectMadeFrom(catalogue.desk.db, kind, id);
  if (made.length === 0 && kind !== 'SCALE') return referencedAs(catalogue, kind, id)();
  return `It is in the recipe of ${listSome(made, 10)}. Keep it, or delete what was made from it first.`;
};

async function checkStored(
  repository: { isBuiltIn(id: string): Promise<boolean> },
  id: string,
): Promise<void> {
  if (await repository.isBuiltIn(id))
    throw badField('id', `: "${id}" is built in, and cannot be deleted.`);
}

export async function deletePortfolio(catalogue: Catalogue, id: string): Promise<string> {
  const { dataKey } = await catalogue.portfolios.get(id);
  catalogue.desk.recentPolicies.delete(dataKey);
  return remove(
    catalogue,
    'deletePortfolio',
    'portfolios',
    id,
    referencedAs(catalogue, 'PORTFOLIO', dataKey),
  );
}

export async function deleteTable(catalogue: Catalogue, id: string): Promise<string> {
  await checkStored(catalogue.tables, id);
  if ((await catalogue.tables.get(id)).modelId !== null) {
    throw badField(
      'id',
      `: table "${id}" is a model's projection. deleteMortalityModel deletes both.`,
    );
  }
  return remove(catalogue, 'deleteTable', 'mortality_tables', id, usedAs(catalogue, 'TABLE', id));
}

export async function deleteModel(catalogue: Catalogue, id: string): Promise<string> {
  await checkStored(catalogue.tables, id);
  await checkStored(catalogue.models, id);
  await catalogue.models.get(id);
  const rated = await catalogue.classTables.load(id);
  if (rated) {
    const remedy = `deleteMortalityClassSet(id: "${rated.setId}") deletes them all.`;
    throw badField('id', `: "${id}" is one of a set of classes. ${remedy}`, 'IN_USE');
  }
  return remove(
    catalogue,
    'deleteMortalityModel',
    'mortality_models',
    id,
    usedAs(catalogue, 'MODEL', id),
  );
}

export async function deleteClassSet(catalogue: Catalogue, id: string): Promise<string> {
  const { db } = catalogue.desk;
  const { tableIds } = await catalogue.classSets.get(id);
  async function whyKept(): Promise<string> {
    const users = await Promise.all(
      tableIds.flatMap((own) => [
        selectMadeFrom(db, 'MODEL', own),
        selectReferrers(db, 'MODEL', own),
      ]),
    );
    return `Its tables are used by ${listSome([...new Set(users.flat())], 10)}. Keep it, or delete those first.`;
  }
  const models = tableIds.map((own) => ['mortality_models', own] as const);
  return remove(catalogue, 'deleteMortalityClassSet', 'class_sets', id, whyKept, models);
}

export async function deleteScale(catalogue: Catalogue, id: string): Promise<string> {
  await catalogue.scales.get(id);
  return remove(
    catalogue,
    'deleteImprovementScale',
    'improvement_scales',
    id,
    usedAs(catalogue, 'SCALE', id),
  );
}

export async function deleteCurve(catalogue: Catalogue, id: string): Promise<string> {
  await checkStored(catalogue.curves, id);
  await catalogue.curves.get(id);
  return remove(catalogue, 'deleteCurve', 'curves', id, referencedAs(catalogue, 'CURVE', id));
}

export async function deletePopulation(catalogue: Catalogue, id: string): Promise<string> {
  await catalogue.populations.get(id);
  return remove(catalogue, 'deletePopulation', 'populations', id);
}

export async function deleteExperience(catalogue: Catalogue, id: string): Promise<string> {
  await catalogue.experiences.get(id);
  return remove(catalogue, 'deleteExperience', 'experiences', id);
}

export async function deleteFund(catalogue: Catalogue, id: string): Promise<string> {
  await catalogue.viagerFunds.get(id);
  return remove(catalogue, 'deleteViagerFund', 'viager_funds', id);
}
