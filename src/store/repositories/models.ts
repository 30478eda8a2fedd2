import type { Range } from '../../core/common/rules';
import type { LateDeaths } from '../../core/mortality/experience/late-deaths';
import type { Study } from '../../core/mortality/experience/study';
import type { WeightBy } from '../../core/mortality/experience/weighting';
import type { Observations } from '../../core/mortality/population';
import type { Sex } from '../../core/survival/mortality';
import { now } from '../ids';
import type { Database, Transaction } from '../schema';
import { narrow, type Selection } from './records';

/** Which records a study took. */
export interface RecordsTaken {
  readonly experience: string;
  readonly experienceName: string;
  readonly experienceDigest: string;
  readonly sex: Sex;
  readonly years: Range;
  /** These are absent from a recipe that does not use them. */
  readonly excludedYears?: readonly number[];
  readonly lateDeaths?: LateDeaths;
}

/** What a table was built from. The settings of each step are in its study and its model. */
export interface Recipe extends RecordsTaken {
  /** Absent for LIVES. */
  readonly weightBy?: WeightBy;
  /** The id of one of the two. */
  readonly nationalModel?: string;
  readonly population?: string;
  readonly nationalSource: string;
}

export interface ExperienceTableRecord {
  readonly id: string;
  readonly recipe: Recipe;
  readonly study: Study;
  readonly createdAt: string;
}

/** The figures that a model was fitted on. False if it has them already. */
export async function insertObservations(
  transaction: Transaction,
  id: string,
  observed: Observations,
): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await transaction
    .insertInto('model_observations')
    .values({ id, created_at: now(), content: JSON.stringify(observed) })
    .onConflict((conflict) => conflict.column('id').doNothing())
    .executeTakeFirstOrThrow();
  return Boolean(numInsertedOrUpdatedRows);
}

/** How the table of that id was built. False if that is recorded already. */
export async function insertExperienceTable(
  transaction: Transaction,
  { id, recipe, study }: Omit<ExperienceTableRecord, 'createdAt'>,
): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await transaction
    .insertInto('experience_tables')
    .values({ id, created_at: now(), recipe: JSON.stringify(recipe), study: JSON.stringify(study) })
    .onConflict((conflict) => conflict.column('id').doNothing())
    .executeTakeFirstOrThrow();
  return Boolean(numInsertedOrUpdatedRows);
}

export async function selectObservations(
  db: Database,
  ids: readonly string[],
): Promise<{ id: string; observed: Observations }[]> {
  const rows = await narrow(db.selectFrom('model_observations').selectAll(), { ids }).execute();
  return rows.map(({ id, content }) => ({ id, observed: JSON.parse(content) as Observations }));
}

export async function selectExperienceTables(
  db: Database,
  selection: Selection,
): Promise<ExperienceTableRecord[]> {
  const rows = await narrow(db.selectFrom('experience_tables').selectAll(), selection).execute();
  return rows.map(({ id, recipe, study, created_at }) => ({
    id,
    recipe: JSON.parse(recipe) as Recipe,
    study: JSON.parse(study) as Study,
    createdAt: created_at,
  }));
}
