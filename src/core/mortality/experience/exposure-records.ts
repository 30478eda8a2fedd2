import type { MemberStatus } from '../../annuity/portfolio';
import { exactAge, packDate, type PackedDate } from '../../common/dates';
import { badInput } from '../../common/errors';

/** The birth date of a record that is known by its ages alone. */
export const NO_DATE = 0;

/** The days after one date and up to another, of whose deaths only a share is reported. */
export interface ReportingPeriod {
  readonly after: PackedDate;
  readonly until: PackedDate;
  readonly reportedShare: number;
}

/** A column of the file that was kept for a regression. */
export interface KeptColumn {
  readonly name: string;
  /** Its distinct values, as written. */
  readonly levels: readonly string[];
  /** By level, if each is the word for a different status. */
  readonly statuses?: readonly MemberStatus[];
}

/**
 * Periods of observation. A life is at risk where entryAge < age <= exitAge, so a date stands for
 * the end of its day. The columns share one buffer, which threads read without a copy and whose
 * layout is the store's format.
 */
export interface ExposureRecords {
  readonly size: number;
  readonly hasAmounts: boolean;
  readonly entryAge: Float64Array;
  readonly exitAge: Float64Array;
  readonly amount: Float64Array;
  readonly birthDate: Int32Array;
  /** An index into `SEXES`. */
  readonly sex: Uint8Array;
  readonly died: Uint8Array;
  readonly keptColumns: readonly KeptColumn[];
  /** For each kept column, each record's index into its levels. */
  readonly kept: readonly Uint16Array[];
  /** Set by a study that grosses up, and never stored. */
  readonly reporting?: readonly ReportingPeriod[];
}

export interface ExposureRecord {
  readonly entryAge: number;
  readonly exitAge: number;
  readonly amount: number;
  readonly birthDate: number;
  readonly sex: number;
  readonly died: number;
  /** Its level in each kept column, if there are any. */
  readonly kept?: readonly number[];
}

export function allocateRecords(
  size: number,
  hasAmounts: boolean,
  keptColumns: readonly KeptColumn[] = [],
): ExposureRecords {
  const buffer = new SharedArrayBuffer((30 + 2 * keptColumns.length) * size);
  return {
    size,
    hasAmounts,
    entryAge: new Float64Array(buffer, 0, size),
    exitAge: new Float64Array(buffer, 8 * size, size),
    amount: new Float64Array(buffer, 16 * size, size),
    birthDate: new Int32Array(buffer, 24 * size, size),
    sex: new Uint8Array(buffer, 28 * size, size),
    died: new Uint8Array(buffer, 29 * size, size),
    keptColumns,
    kept: keptColumns.map((_, k) => new Uint16Array(buffer, (30 + 2 * k) * size, size)),
  };
}

export const bytesOfRecords = ({ entryAge }: ExposureRecords): Uint8Array =>
  new Uint8Array(entryAge.buffer);

const COLUMNS = ['entryAge', 'exitAge', 'amount', 'birthDate', 'sex', 'died'] as const;

export function recordAt(records: ExposureRecords, i: number): ExposureRecord {
  return {
    entryAge: records.entryAge[i],
    exitAge: records.exitAge[i],
    amount: records.amount[i],
    birthDate: records.birthDate[i],
    sex: records.sex[i],
    died: records.died[i],
    kept: records.kept.length > 0 ? records.kept.map((levels) => levels[i]) : undefined,
  };
}

export class RecordsBuilder {
  size = 0;
  private records: ExposureRecords;

  constructor(keptColumns: readonly KeptColumn[] = []) {
    this.records = allocateRecords(1024, false, keptColumns);
  }

  add(record: ExposureRecord): void {
    if (this.size === this.records.size) this.records = this.copy(2 * this.size, false);
    const { records } = this;
    const i = this.size++;
    records.entryAge[i] = record.entryAge;
    records.exitAge[i] = record.exitAge;
    records.amount[i] = record.amount;
    records.birthDate[i] = record.birthDate;
    records.sex[i] = record.sex;
    records.died[i] = record.died;
    record.kept?.forEach((level, k) => (records.kept[k][i] = level));
  }

  build(hasAmounts: boolean): ExposureRecords {
    return this.copy(this.size, hasAmounts);
  }

  private copy(size: number, hasAmounts: boolean): ExposureRecords {
    const copy = allocateRecords(size, hasAmounts, this.records.keptColumns);
    for (const column of COLUMNS) copy[column].set(this.records[column].subarray(0, this.size));
    copy.kept.forEach((levels, k) => levels.set(this.records.kept[k].subarray(0, this.size)));
    return copy;
  }
}

/** The part of a record between two ages. Undefined if there is none. */
export function clipRecord(
  record: ExposureRecord,
  fromAge: number,
  toAge: number,
): ExposureRecord | undefined {
  const entryAge = Math.max(record.entryAge, fromAge);
  const exitAge = Math.min(record.exitAge, toAge);
  if (exitAge <= entryAge) return undefined;
  const { amount, birthDate, sex, kept } = record;
  return {
    entryAge,
    exitAge,
    amount,
    birthDate,
    sex,
    died: record.exitAge > toAge ? 0 : record.died,
    kept,
  };
}

export const ageAtEndOf = (year: number, birthDate: number): number =>
  exactAge(birthDate, packDate(year, 12, 31));

export const hasDates = (records: ExposureRecords): boolean => records.birthDate[0] !== NO_DATE;

export function requireDates(records: ExposureRecords, need: string): void {
  if (hasDates(records)) return;
  throw badInput(
    `${need}, but these records give ages alone. Import them with a birth date or an entry ` +
      'date, or with the argument entryDate.',
  );
}
