import { idTaken } from '../../core/common/errors';
import type { FittedModel } from '../../core/mortality/model';
import type { MortalityTable } from '../../core/survival/table';
import { now } from '../ids';
import type { Database, Transaction } from '../schema';
import type { Composition } from './recipes';
import { narrow, type Selection } from './records';

export interface TableRecord {
  readonly id: string;
  readonly name: string;
  readonly source: string;
  readonly warnings: readonly string[];
  /** The model whose projection this is. */
  readonly modelId: string | null;
  /** Of a table made from others. */
  readonly composition?: Composition;
}

export interface ModelRecord {
  readonly id: string;
  readonly source: string;
  readonly model: FittedModel;
}

export interface TableEntry {
  readonly record: TableRecord;
  readonly table: MortalityTable;
  /** The model that the table projects, stored under the same id. */
  readonly model?: FittedModel | undefined;
}

/** The same fit made by another release may differ in its last digits. */
function isSameFit(stored: MortalityTable, fitted: MortalityTable): boolean {
  const figuresOf = ({ columns }: MortalityTable): number[] =>
    columns.flatMap(({ generation, firstAge, qx }) => [generation ?? 0, firstAge, ...qx]);
  const [a, b] = [figuresOf(stored), figuresOf(fitted)];
  return a.length === b.length && a.every((value, i) => Math.abs(value - b[i]) <= 1e-9 * value);
}

const compositionOf = (text: string | null): Composition | undefined =>
  text === null ? undefined : (JSON.parse(text) as Composition);

/**
 * False if the same table is there already. Other rates under a used id are refused, since
 * figures already quoted rest on the old ones.
 */
export async function insertTable(
  transaction: Transaction,
  { record, table, model }: TableEntry,
): Promise<boolean> {
  const { id, name, source, modelId } = record;
  // knownUntil is derived on load, so that a table stored without it is still the same table.
  const content = JSON.stringify({ ...table, knownUntil: undefined });
  const created_at = now();
  const existing = await transaction
    .selectFrom('mortality_tables')
    .select(['content', 'model_id', 'composition'])
    .where('id', '=', id)
    .executeTakeFirst();
  if (existing?.model_id === modelId) {
    const knownUntil = compositionOf(existing.composition)?.knownUntil;
    if (existing.content === content && knownUntil === record.composition?.knownUntil) return false;
    if (model && isSameFit(JSON.parse(existing.content) as MortalityTable, table)) return false;
  }
  if (existing) {
    const [kind, mutation] = existing.model_id
      ? ['model', 'deleteMortalityModel']
      : ['table', 'deleteTable'];
    throw idTaken(
      `Another ${kind} has the id "${id}". Choose another id, or call ${mutation} first.`,
    );
  }
  if (model) {
    await transaction
      .insertInto('mortality_models')
      .values({ id, source, content: JSON.stringify(model), created_at })
      .execute();
  }
  const warnings = JSON.stringify(record.warnings);
  const composition = record.composition ? JSON.stringify(record.composition) : null;
  await transaction
    .insertInto('mortality_tables')
    .values({ id, model_id: modelId, name, source, warnings, composition, content, created_at })
    .execute();
  return true;
}

export async function selectTables(db: Database, selection: Selection): Promise<TableRecord[]> {
  const query = db
    .selectFrom('mortality_tables')
    .select(['id', 'name', 'source', 'warnings', 'composition', 'model_id as modelId']);
  const rows = await narrow(query, selection).execute();
  return rows.map((row) => ({
    ...row,
    warnings: JSON.parse(row.warnings) as string[],
    composition: compositionOf(row.composition),
  }));
}

export async function selectRates(db: Database, ids: readonly string[]): Promise<MortalityTable[]> {
  const rows = await narrow(db.selectFrom('mortality_tables').select('content'), { ids }).execute();
  return rows.map(({ content }) => JSON.parse(content) as MortalityTable);
}

export async function selectModels(db: Database, selection: Selection): Promise<ModelRecord[]> {
  const rows = await narrow(db.selectFrom('mortality_models').selectAll(), selection).execute();
  return rows.map(({ id, source, content }) => ({
    id,
    source,
    model: JSON.parse(content) as FittedModel,
  }));
}
