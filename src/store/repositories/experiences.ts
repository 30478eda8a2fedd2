import { setImmediate as nextTurn } from 'node:timers/promises';
import { DeskError, idTaken, type RowProblem } from '../../core/common/errors';
import type { Merge, RowCounts, Window } from '../../core/mortality/experience/assembly';
import type { RecordTotals } from '../../core/mortality/experience/exposure';
import {
  allocateRecords,
  bytesOfRecords,
  type ExposureRecords,
  type KeptColumn,
} from '../../core/mortality/experience/exposure-records';
import type { Reading } from '../../formats/tabular/read-rows';
import type { Database, Transaction } from '../schema';
import { narrow, type Selection } from './records';

export interface ExperienceRecord extends RecordTotals, RowCounts {
  readonly id: string;
  readonly name: string;
  /** The SHA-256 of the exposure records. */
  readonly digest: string;
  readonly isGenerated: boolean;
  readonly window: Window;
  readonly merge: readonly Merge[];
  readonly keptColumns: readonly KeptColumn[];
  /** Undefined for generated records. */
  readonly reading?: Reading;
  readonly warnings: readonly string[];
  /** The one of `warnings` that every table built on the records repeats. */
  readonly codeGuess?: string;
  readonly createdAt: string;
}

/** Other work gets a turn between parts. */
const PART_BYTES = 1 << 20;

/** False if the same records are there already. Others under a used id are refused. */
export async function insertExperience(
  transaction: Transaction,
  { id, name, digest, createdAt, keptColumns, ...summary }: ExperienceRecord,
  records: ExposureRecords,
  skipped: readonly RowProblem[],
): Promise<boolean> {
  const { numInsertedOrUpdatedRows } = await transaction
    .insertInto('experiences')
    .values({
      id,
      name,
      digest,
      summary: JSON.stringify(summary),
      skipped: JSON.stringify(skipped),
      kept_columns: JSON.stringify(keptColumns),
      created_at: createdAt,
    })
    .onConflict((conflict) => conflict.column('id').doNothing())
    .executeTakeFirstOrThrow();
  if (!numInsertedOrUpdatedRows) {
    const [existing] = await selectExperiences(transaction, { ids: [id] });
    if (existing?.digest === digest) return false;
    throw idTaken(
      `Other records have the id "${id}". Choose another id, or call deleteExperience first.`,
    );
  }
  const whole = Buffer.from(bytesOfRecords(records).buffer);
  for (let byte_offset = 0; byte_offset < whole.length; byte_offset += PART_BYTES) {
    const bytes = whole.subarray(byte_offset, byte_offset + PART_BYTES);
    await transaction
      .insertInto('experience_parts')
      .values({ experience_id: id, byte_offset, bytes })
      .execute();
    await nextTurn();
  }
  return true;
}

export async function selectExperiences(
  db: Database,
  selection: Selection,
): Promise<ExperienceRecord[]> {
  const query = db
    .selectFrom('experiences')
    .select(['id', 'name', 'digest', 'summary', 'kept_columns', 'created_at as createdAt']);
  const rows = await narrow(query, selection).execute();
  return rows.map(({ summary, kept_columns, ...row }) => ({
    ...(JSON.parse(summary) as ExperienceRecord),
    ...row,
    keptColumns: JSON.parse(kept_columns ?? '[]') as KeptColumn[],
  }));
}

export async function selectSkipped(
  db: Database,
  ids: readonly string[],
): Promise<{ id: string; problems: RowProblem[] }[]> {
  const rows = await narrow(db.selectFrom('experiences').select(['id', 'skipped']), {
    ids,
  }).execute();
  return rows.map(({ id, skipped }) => ({ id, problems: JSON.parse(skipped) as RowProblem[] }));
}

export async function selectExposureRecords(
  db: Database,
  record: ExperienceRecord,
): Promise<ExposureRecords> {
  const records = allocateRecords(record.stayCount, record.hasAmounts, record.keptColumns);
  const whole = bytesOfRecords(records);
  for (let offset = 0; offset < whole.length;) {
    const part = await db
      .selectFrom('experience_parts')
      .innerJoin('experiences', 'id', 'experience_id')
      .select('bytes')
      .where('id', '=', record.id)
      .where('digest', '=', record.digest)
      .where('byte_offset', '=', offset)
      .executeTakeFirst();
    if (!part) {
      throw new DeskError(
        'NOT_FOUND',
        `The records of experience "${record.id}" are no longer in the store. Import them again.`,
      );
    }
    whole.set(part.bytes, offset);
    offset += part.bytes.length;
    await nextTurn();
  }
  return records;
}
