import { idTaken } from '../../core/common/errors';
import type { Range } from '../../core/common/rules';
import type { ClassSet } from '../../core/mortality/regression/class-set';
import type { NationalModels } from '../../core/mortality/regression/national-trend';
import type { FactorRequest } from '../../core/mortality/regression/rating-factors';
import type { Sex } from '../../core/survival/mortality';
import { now } from '../ids';
import type { Database, Transaction } from '../schema';
import type { RecordsTaken } from './models';
import { narrow, type Selection } from './records';

/** What a set of classes was built from. The law and its estimates are in its regression. */
export interface ClassRecipe extends RecordsTaken, NationalModels<string> {
  readonly ages?: Range;
  readonly factors: readonly FactorRequest[];
  readonly otherFactors?: readonly FactorRequest[];
  readonly confidence: number;
}

export interface ClassSetRecord extends ClassSet<string> {
  readonly id: string;
  readonly recipe: ClassRecipe;
  readonly tableIds: readonly string[];
  readonly createdAt: string;
}

export interface ClassTableRecord {
  readonly id: string;
  readonly setId: string;
  readonly sex: Sex;
  readonly knownUntil: number;
}

/** False if the same set is there already. Its tables are compared as they are stored. */
export async function insertClassSet(
  transaction: Transaction,
  { id, ...content }: Omit<ClassSetRecord, 'createdAt'>,
): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await transaction
    .insertInto('class_sets')
    .values({ id, created_at: now(), content: JSON.stringify(content) })
    .onConflict((conflict) => conflict.column('id').doNothing())
    .executeTakeFirstOrThrow();
  if (numInsertedOrUpdatedRows) return true;
  const [existing] = await selectClassSets(transaction, { ids: [id] });
  const keyOf = ({ recipe, regression }: typeof content): string =>
    JSON.stringify([recipe, regression.law, regression.hermiteAges, regression.parameters.length]);
  if (existing && keyOf(existing) === keyOf(content)) return false;
  throw idTaken(
    `Other classes have the id "${id}". Choose another id, or call deleteMortalityClassSet first.`,
  );
}

export async function insertClassTable(
  transaction: Transaction,
  { id, setId, sex, knownUntil }: ClassTableRecord,
): Promise<void> {
  await transaction
    .insertInto('class_tables')
    .values({ id, set_id: setId, sex, known_until: knownUntil, created_at: now() })
    .execute();
}

export async function selectClassSets(
  db: Database,
  selection: Selection,
): Promise<ClassSetRecord[]> {
  const rows = await narrow(db.selectFrom('class_sets').selectAll(), selection).execute();
  return rows.map(({ id, content, created_at }) => ({
    ...(JSON.parse(content) as ClassSetRecord),
    id,
    createdAt: created_at,
  }));
}

export async function selectClassTables(
  db: Database,
  ids: readonly string[],
): Promise<ClassTableRecord[]> {
  const rows = await narrow(db.selectFrom('class_tables').selectAll(), { ids }).execute();
  return rows.map((row) => ({
    id: row.id,
    setId: row.set_id,
    sex: row.sex as Sex,
    knownUntil: row.known_until,
  }));
}
