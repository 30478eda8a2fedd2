import { checkExactlyOne } from '../core/common/rules';
import type { TableRecipe } from '../core/survival/composition';
import type { AgeShifts } from '../core/survival/projected';
import type { FileSource } from '../formats/source';
import { insertRecipeSources } from '../store/repositories/recipes';
import type { TableRecord } from '../store/repositories/tables';
import type { Catalogue } from './catalogue';
import { checkTableId } from './labels';
import { composedTraits } from './quotes/traits';
import { resolveRecipe, storedAmong } from './recipes';
import { insertOwnTable } from './replacement';

const MUTATIONS: Readonly<Record<TableRecipe['kind'], string>> = {
  SPLICE: 'spliceTables',
  PERCENTAGE: 'multiplyTable',
  BLEND: 'blendTables',
  IMPROVEMENT: 'improveTable',
  PERIOD: 'periodTable',
  SHIFT: 'shiftTable',
};

/** Stores a table made from others, with its recipe. `fileWarnings` are those of a file that gave part of it. */
export async function composeAndStoreTable(
  catalogue: Catalogue,
  id: string,
  given: TableRecipe<string, string>,
  fileWarnings: readonly string[] = [],
): Promise<TableRecord> {
  checkTableId(catalogue, id);
  const { recipe, record: recipeRecord, source } = await resolveRecipe(catalogue, given);
  const composed = await catalogue.desk.workers.run('composeTable', id, recipe);
  const { table } = composed;
  const traits = composedTraits(composed, { id, name: id, origin: source });
  const record = {
    id,
    name: id,
    source,
    warnings: [...fileWarnings, ...composed.warnings],
    modelId: null,
    composition: { recipe: recipeRecord, traits, knownUntil: table.knownUntil },
  };
  // Released programs delete a table once they have shifted it.
  const kept = given.kind === 'SHIFT' ? [] : await storedAmong(catalogue, recipeRecord.sources);
  await catalogue.change(MUTATIONS[given.kind], async (change) => {
    if (!(await insertOwnTable(change.transaction, { record, table }))) return;
    await insertRecipeSources(change.transaction, { made_table_id: id }, kept);
    change.note('added', 'mortality_tables', id);
  });
  return catalogue.tables.get(id);
}

export interface ShiftRequest {
  readonly id: string;
  readonly table: string;
  /** Exactly one of these three. */
  readonly byGeneration?: AgeShifts['bands'];
  readonly byAge?: AgeShifts['bands'];
  readonly file?: FileSource;
  readonly year?: number;
}

/** Stores a period table under age shifts, as a table of its own. */
export async function shiftTable(
  catalogue: Catalogue,
  request: ShiftRequest,
): Promise<TableRecord> {
  const { id, table, byGeneration, byAge, file, year } = request;
  checkTableId(catalogue, id);
  checkExactlyOne('shiftTable', { byGeneration, byAge, file });
  await catalogue.tables.get(table, 'table');
  const { by, bands, warnings } = file
    ? await catalogue.desk.workers.run('readShifts', file, table)
    : {
        by: byAge ? ('AGE' as const) : ('GENERATION' as const),
        bands: byAge ?? byGeneration ?? [],
        warnings: [],
      };
  return composeAndStoreTable(
    catalogue,
    id,
    { kind: 'SHIFT', table, shifts: { by, bands, year } },
    warnings,
  );
}
