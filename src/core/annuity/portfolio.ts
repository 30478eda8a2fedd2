import { MoneyTotal } from '../common/money';
import { type AnnuityTerms, TIMINGS } from './terms';

/** The second birth date of a policy on one life. */
export const NO_LIFE = 0;

/** The names and types are the store's format: changing one needs a migration. */
const COLUMN_TYPES = {
  /** For each policy in the file's order, its index in the other columns. */
  fileOrder: Uint32Array,
  line: Uint32Array,
  /** Where each id ends in `idText`. */
  idEnd: Uint32Array,
  /** Every id, end to end, in UTF-8. */
  idText: Uint8Array,
  /** An index into the portfolio's `segments`. */
  segment: Uint32Array,
  sex: Uint8Array,
  birthDate: Int32Array,
  secondSex: Uint8Array,
  secondBirthDate: Int32Array,
  annualAmount: Float64Array,
  count: Uint32Array,
  frequency: Uint8Array,
  timing: Uint8Array,
  reversion: Float64Array,
  reversionToFirst: Float64Array,
  defermentYears: Float64Array,
  termYears: Float64Array,
  guaranteeYears: Float64Array,
  deathBenefit: Float64Array,
  technicalRate: Float64Array,
};

/** A portfolio has one of these only if some row uses it. They too are the store's format. */
const SCHEME_COLUMN_TYPES = {
  /**
   * The number of the row's member, from 0 in order of first appearance in the file. A member's
   * rows stand together. Without this column, each row is a member.
   */
  member: Uint32Array,
  /** By member: where its id ends in `lifeIdText`. A member may have none. */
  lifeIdEnd: Uint32Array,
  lifeIdText: Uint8Array,
  /** An index into `STATUSES`. */
  status: Uint8Array,
  // Each of these four is an index into its list of the portfolio's `labels`.
  tranche: Uint16Array,
  increase: Uint16Array,
  defermentIncrease: Uint16Array,
  mortalityClass: Uint16Array,
  /** NaN where the row has none. */
  retirementAge: Float64Array,
  // `NO_DATE` where the row has none.
  startDate: Int32Array,
  endDate: Int32Array,
  guaranteeEndDate: Int32Array,
};

export const NO_DATE = 0;

/** The order is part of the store's format. */
export const STATUSES = ['UNKNOWN', 'PENSIONER', 'DEFERRED', 'DEPENDANT'] as const;
export type MemberStatus = (typeof STATUSES)[number];

export type ColumnName = keyof typeof COLUMN_TYPES;
export type SchemeColumnName = keyof typeof SCHEME_COLUMN_TYPES;
export const LABELLED_COLUMNS = [
  'tranche',
  'increase',
  'defermentIncrease',
  'mortalityClass',
] as const;
export type LabelledColumn = (typeof LABELLED_COLUMNS)[number];
export type Column = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array;
export type Columns = Readonly<
  Record<ColumnName, Column> & Partial<Record<SchemeColumnName, Column>>
>;
export const COLUMN_NAMES = Object.keys(COLUMN_TYPES) as ColumnName[];
export const SCHEME_COLUMN_NAMES = Object.keys(SCHEME_COLUMN_TYPES) as SchemeColumnName[];

/**
 * Policies in typed columns. Their memory is shared, so threads read them without a copy. Lives of
 * one sex and year of birth stand together, so a valuation reads that memory in sequence.
 */
export interface Portfolio {
  readonly size: number;
  /** The segments' names. null stands for the policies that have none. */
  readonly segments: readonly (string | null)[];
  /**
   * For each labelled column that it has, the names in it. The first is '', for none. A fixed
   * increase is written in percent, such as 2.5%.
   */
  readonly labels?: Readonly<Partial<Record<LabelledColumn, readonly string[]>>>;
  readonly columns: Columns;
}

/** A column's memory ends with room for a seal: a word that marks one, then four random words. */
const SEAL_WORDS = 5;
const SEALED = 0x5ea1ed01;

function sealOf({ buffer }: Column): Uint32Array | undefined {
  const start = buffer.byteLength - 4 * SEAL_WORDS;
  return start >= 0 && start % 4 === 0 ? new Uint32Array(buffer, start) : undefined;
}

/** A zeroed column in shared memory. */
export function allocateColumn(name: ColumnName | SchemeColumnName, length: number): Column {
  const type = { ...COLUMN_TYPES, ...SCHEME_COLUMN_TYPES }[name];
  const words = Math.ceil((length * type.BYTES_PER_ELEMENT) / 4) + SEAL_WORDS;
  const view = type as new (memory: SharedArrayBuffer, offset: number, length: number) => Column;
  return new view(new SharedArrayBuffer(4 * words), 0, length);
}

/**
 * Promises that the columns will never change, so that threads may keep what they work out from
 * them. The seal is in the memory itself: it reaches every thread, and no altered copy carries it.
 */
export function sealColumns(columns: Columns, randomWord: () => number): void {
  for (const column of Object.values(columns)) {
    const seal = sealOf(column);
    const hasRoom = seal && seal.byteOffset >= column.byteOffset + column.byteLength;
    if (!hasRoom || seal.some((word) => word !== 0)) continue;
    seal.set(Array.from(seal, (_, i) => (i === 0 ? SEALED : randomWord())));
  }
}

/** Equal only for portfolios on the very same sealed columns; undefined if one is not sealed. */
export function portfolioKey({ size, columns }: Portfolio): string | undefined {
  let key = String(size);
  for (const name of [...COLUMN_NAMES, ...SCHEME_COLUMN_NAMES]) {
    const column = columns[name];
    if (!column) continue;
    const seal = sealOf(column);
    if (seal?.[0] !== SEALED) return undefined;
    key += ` ${seal.join()},${column.byteOffset}`;
  }
  return key;
}

export function allocateColumns(size: number, idBytes: number): Columns {
  const entries = COLUMN_NAMES.map((name) => [
    name,
    allocateColumn(name, name === 'idText' ? idBytes : size),
  ]);
  return Object.fromEntries(entries) as Columns;
}

const decoder = new TextDecoder();

const textAt = (text: Column, ends: Column, i: number): string =>
  decoder.decode(text.slice(i === 0 ? 0 : ends[i - 1], ends[i]));

export function policyId({ columns }: Portfolio, policy: number): string {
  return textAt(columns.idText, columns.idEnd, policy);
}

/** The id of the row's member, if the file gave one. */
export function lifeId({ columns }: Portfolio, policy: number): string | undefined {
  const { member, lifeIdText, lifeIdEnd } = columns;
  if (!member || !lifeIdText || !lifeIdEnd) return undefined;
  return textAt(lifeIdText, lifeIdEnd, member[policy]) || undefined;
}

export function labelOf(
  { columns, labels }: Portfolio,
  column: LabelledColumn,
  policy: number,
): string | undefined {
  return labels?.[column]?.[columns[column]?.[policy] ?? 0] || undefined;
}

/** A reversion with no second life is paid to a spouse that the basis assumes. */
export function hasAssumedSpouse({ columns }: Portfolio, policy: number): boolean {
  return columns.secondBirthDate[policy] === NO_LIFE && columns.reversion[policy] > 0;
}

/** How a message points at a policy. */
export function policyLabel(portfolio: Portfolio, policy: number): string {
  const member = lifeId(portfolio, policy);
  const name = member === undefined ? `Policy ${policyId(portfolio, policy)}` : `Member ${member}`;
  return `${name} (line ${portfolio.columns.line[policy]})`;
}

export function termsOf({ columns }: Portfolio, policy: number): AnnuityTerms {
  return {
    frequency: columns.frequency[policy],
    timing: TIMINGS[columns.timing[policy]],
    reversion: columns.reversion[policy],
    reversionToFirst: columns.reversionToFirst[policy],
    defermentYears: columns.defermentYears[policy],
    termYears: columns.termYears[policy],
    guaranteeYears: columns.guaranteeYears[policy],
  };
}

export interface ControlTotals {
  readonly policyCount: number;
  /** Rows that share a life id are one member. */
  readonly memberCount: number;
  /** The sum of the members' counts. */
  readonly contractCount: number;
  /** The exact sum of annual amount times count, in decimal digits. */
  readonly annualAmount: string;
}

/** Totals over the policies listed, or over all. */
export function controlTotals({ size, columns }: Portfolio, policies?: Uint32Array): ControlTotals {
  const policyCount = policies?.length ?? size;
  const annualAmount = new MoneyTotal();
  const { member, lifeIdEnd } = columns;
  const isCounted = new Uint8Array(lifeIdEnd?.length ?? 0);
  let [memberCount, contractCount] = [0, 0];
  for (let i = 0; i < policyCount; i++) {
    const policy = policies ? policies[i] : i;
    annualAmount.add(columns.annualAmount[policy], columns.count[policy]);
    if (member && isCounted[member[policy]]) continue;
    if (member) isCounted[member[policy]] = 1;
    memberCount++;
    contractCount += columns.count[policy];
  }
  return { policyCount, memberCount, contractCount, annualAmount: annualAmount.toString() };
}
