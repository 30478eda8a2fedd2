import { idTaken } from '../../core/common/errors';
import type { Scale } from '../../core/survival/scale';
import { scaleHash } from '../../formats/hashes';
import { now } from '../ids';
import type { Database, Transaction } from '../schema';
import type { ScaleRecipeRecord } from './recipes';
import { narrow, type Selection } from './records';

export interface ScaleRecord {
  readonly id: string;
  readonly name: string;
  readonly source: string;
  /** Of a scale that converges. */
  readonly recipe?: ScaleRecipeRecord;
  readonly scale: Scale;
}

/** False if the same scale is there already. Another under a used id is refused. */
export async function insertScale(
  transaction: Transaction,
  { scale, recipe, ...about }: ScaleRecord,
): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await transaction
    .insertInto('improvement_scales')
    .values({
      ...about,
      recipe: recipe ? JSON.stringify(recipe) : null,
      content: JSON.stringify(scale),
      created_at: now(),
    })
    .onConflict((conflict) => conflict.column('id').doNothing())
    .executeTakeFirstOrThrow();
  if (numInsertedOrUpdatedRows) return true;
  const [stored] = await selectScales(transaction, { ids: [about.id] });
  if (scaleHash(stored.scale) === scaleHash(scale)) return false;
  throw idTaken(
    `Another scale has the id "${about.id}". Choose another id, or call deleteImprovementScale first.`,
  );
}

export async function selectScales(db: Database, selection: Selection): Promise<ScaleRecord[]> {
  const rows = await narrow(db.selectFrom('improvement_scales').selectAll(), selection).execute();
  return rows.map(({ id, name, source, recipe, content }) => ({
    id,
    name,
    source,
    recipe: recipe === null ? undefined : (JSON.parse(recipe) as ScaleRecipeRecord),
    scale: JSON.parse(content) as Scale,
  }));
}
