import { randomUUID } from 'node:crypto';
import { DeskError } from '../../core/common/errors';
import type { TableRecipe } from '../../core/survival/composition';
import type { TableTraits } from '../../core/survival/inheritance';
import type { ScaleConvention } from '../../core/survival/scale';
import type { Convergence } from '../../core/survival/scale-formulas';
import { now } from '../ids';
import type { Database, Transaction } from '../schema';
import { breaksForeignKey } from './references';

/** A table, scale or model that a recipe names. */
export interface RecipeSource {
  /** The argument that named it. */
  readonly usedAs: string;
  readonly kind: 'TABLE' | 'SCALE' | 'MODEL';
  readonly id: string;
  readonly sha256: string;
  readonly weight?: number;
}

export interface TableRecipeRecord {
  readonly kind: TableRecipe['kind'];
  readonly sources: readonly RecipeSource[];
  readonly fromAge?: number;
  readonly factor?: number;
  readonly baseYear?: number;
  readonly scaleConvention?: ScaleConvention;
  readonly year?: number;
}

/** How a table was made from others, and what it keeps of them. */
export interface Composition {
  readonly recipe: TableRecipeRecord;
  readonly traits: TableTraits;
  readonly knownUntil?: number;
}

export interface ScaleRecipeRecord extends Convergence {
  readonly source: RecipeSource;
}

/** Keeps stored sources from deletion while what was made from them stays. A model is kept through its table. */
export async function insertRecipeSources(
  transaction: Transaction,
  made: { readonly made_table_id: string } | { readonly made_scale_id: string },
  sources: readonly RecipeSource[],
): Promise<void> {
  for (const { kind, id } of sources) {
    const source = kind === 'SCALE' ? { scale_id: id } : { table_id: id };
    try {
      await transaction
        .insertInto('recipe_sources')
        .values({ id: randomUUID(), created_at: now(), ...made, ...source })
        .execute();
    } catch (error) {
      if (!breaksForeignKey(error)) throw error;
      throw new DeskError(
        'NOT_FOUND',
        `The ${kind.toLowerCase()} "${id}" was deleted meanwhile, so nothing was stored. Store it again, and repeat the request.`,
      );
    }
  }
}

/** The tables and scales made from a source, in words. */
export async function selectMadeFrom(
  db: Database,
  kind: RecipeSource['kind'],
  id: string,
): Promise<string[]> {
  const rows = await db
    .selectFrom('recipe_sources')
    .select(['made_table_id as table', 'made_scale_id as scale'])
    .distinct()
    .where(kind === 'SCALE' ? 'scale_id' : 'table_id', '=', id)
    .execute();
  return rows
    .map(({ table, scale }) => (table === null ? `scale "${scale}"` : `table "${table}"`))
    .sort();
}
