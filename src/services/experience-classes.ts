import { takeTurn } from '../compute/event-loop';
import { badField } from '../core/common/errors';
import { checkLabel } from '../core/common/rules';
import type { ClassSetRequest } from '../core/mortality/regression/class-set';
import { modelFor, type NationalModels, WHOM } from '../core/mortality/regression/national-trend';
import type { Mortality } from '../core/survival/mortality';
import {
  type ClassRecipe,
  type ClassSetRecord,
  insertClassSet,
  insertClassTable,
} from '../store/repositories/class-sets';
import type { Catalogue } from './catalogue';
import { describeRecords, recordsTaken, storedNational } from './experience-tables';
import { addModel } from './models';

export interface StoredClassesRequest extends ClassSetRequest, NationalModels<string> {
  readonly experience: string;
}

const idsOf = ({ table, male, female }: Mortality): Mortality<string> => ({
  table: table?.id,
  male: male?.id,
  female: female?.id,
});

/** Stores each table as an experience table is stored, with its national model, and the set that names them. */
export async function buildAndStoreClasses(
  catalogue: Catalogue,
  request: StoredClassesRequest,
): Promise<ClassSetRecord> {
  const { id, ages, factors, otherFactors, confidence } = request;
  const experience = await catalogue.experiences.get(request.experience, 'experience');
  const [nationalModel, maleModel, femaleModel] = await Promise.all(
    (['nationalModel', 'maleModel', 'femaleModel'] as const).map(async (argument) => {
      const given = request[argument];
      return given === undefined ? undefined : storedNational(catalogue, given, argument);
    }),
  );
  const { tables, ...built } = await catalogue.desk.workers.run(
    'buildClassSet',
    await catalogue.exposureRecords.load(experience),
    {
      nationalModel: nationalModel?.model,
      maleModel: maleModel?.model,
      femaleModel: femaleModel?.model,
    },
    request,
  );
  const recipe: ClassRecipe = {
    ...recordsTaken(experience, request),
    ages,
    factors,
    otherFactors,
    confidence,
    nationalModel: request.nationalModel,
    maleModel: request.maleModel,
    femaleModel: request.femaleModel,
  };
  const warnings = [experience.codeGuess ?? [], built.warnings].flat();
  const tableIds = tables.map(({ table }) => table.id);
  for (const tableId of tableIds) {
    checkLabel('id', tableId);
    if (catalogue.tables.isReserved(tableId) || (await catalogue.tables.isBuiltIn(tableId)))
      throw badField(
        'id',
        `would name a table "${tableId}", which is built in. Choose another id.`,
        'ALREADY_EXISTS',
      );
  }
  const set = {
    ...built,
    id,
    recipe,
    warnings,
    tableIds,
    mortality: idsOf(built.mortality),
    classes: built.classes.map(({ name, status, amountFrom, amountBelow, mortality }) => {
      return { name, status, amountFrom, amountBelow, mortality: idsOf(mortality) };
    }),
  };
  await catalogue.change('buildMortalityClasses', async (change) => {
    const isNew = await insertClassSet(change.transaction, set);
    if (isNew) change.note('added', 'class_sets', id);
    for (const { table, sex, className = 'all classes' } of tables) {
      const national = modelFor({ nationalModel, maleModel, femaleModel }, sex);
      const source =
        `${describeRecords(recipe)}, fitted by a ${built.regression.law} regression, on the ` +
        `trend of this national model: ${national.source}`;
      const name = `${id}: ${className}, ${WHOM[sex]}`;
      const record = { id: table.id, name, source, warnings, modelId: table.id };
      await addModel(
        change,
        { record, table, model: { ...national.model, id: table.id, warnings } },
        national.observed,
      );
      const link = { id: table.id, setId: id, sex, knownUntil: Number(table.knownUntil) };
      if (isNew) await insertClassTable(change.transaction, link);
      await takeTurn();
    }
  });
  return catalogue.classSets.get(id);
}
