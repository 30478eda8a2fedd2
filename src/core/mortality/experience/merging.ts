import type { RowProblem } from '../../common/errors';
import {
  type ExposureRecord,
  type ExposureRecords,
  type KeptColumn,
  recordAt,
} from './exposure-records';

/** A file's good rows. An id is a number that stands for its text, or `NO_ID`. */
export interface Rows {
  readonly records: ExposureRecords;
  readonly line: readonly number[];
  readonly id: readonly number[];
  readonly person: readonly number[];
}

export const NO_ID = -1;

/** For each row, whether an earlier one is the same in every column, or in all but the id. */
export function findRepeats({ records, id, person }: Rows, ignoresId: boolean): Uint8Array {
  const { size, entryAge, exitAge, amount, birthDate, sex, died } = records;
  const columns = [
    entryAge,
    exitAge,
    amount,
    birthDate,
    sex,
    died,
    person,
    ...records.kept,
    ...(ignoresId ? [] : [id]),
  ];
  const hashes = new Int32Array(size);
  for (const column of columns) {
    for (let i = 0; i < size; i++) {
      const mixed = Math.imul(hashes[i] ^ (column[i] * 1_000_003), 0x9e3779b1);
      hashes[i] = mixed ^ (mixed >>> 15);
    }
  }
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * size + 1))).fill(-1);
  const isRepeat = new Uint8Array(size);
  for (let i = 0; i < size; i++) {
    let slot = hashes[i] & (slots.length - 1);
    for (; slots[slot] >= 0 && !isRepeat[i]; slot = (slot + 1) & (slots.length - 1)) {
      const other = slots[slot];
      isRepeat[i] = Number(hashes[other] === hashes[i] && columns.every((c) => c[other] === c[i]));
    }
    if (!isRepeat[i]) slots[slot] = i;
  }
  return isRepeat;
}

/** What the rows of one person contradict one another on, if anything. */
function conflictIn(contracts: readonly ExposureRecord[]): string | undefined {
  const [first] = contracts;
  if (contracts.some(({ birthDate }) => birthDate !== first.birthDate))
    return 'give different birth dates';
  if (contracts.some(({ sex }) => sex !== first.sex)) return 'give different sexes';
  const lastExit = contracts.reduce((last, { exitAge }) => Math.max(last, exitAge), 0);
  if (contracts.some(({ died, exitAge }) => died && exitAge < lastExit))
    return 'go on after a death';
  return undefined;
}

/** A kept column may change with time, but a life has one value of it at once. */
function keptConflictIn(
  contracts: readonly ExposureRecord[],
  columns: readonly KeptColumn[],
): string | undefined {
  if (columns.length === 0) return undefined;
  const [first, ...later] = contracts.toSorted(
    (a, b) => a.entryAge - b.entryAge || a.exitAge - b.exitAge,
  );
  let longest = first;
  for (const contract of later) {
    const differing = columns.find((_, k) => contract.kept?.[k] !== longest.kept?.[k]);
    if (differing && contract.entryAge < longest.exitAge)
      return `give different values of "${differing.name}" at the same time`;
    if (contract.exitAge > longest.exitAge) longest = contract;
  }
  return undefined;
}

function byKeptValues(contracts: readonly ExposureRecord[]): ExposureRecord[][] {
  const groups = new Map<string, ExposureRecord[]>();
  for (const contract of contracts) {
    const key = String(contract.kept);
    if (!groups.get(key)?.push(contract)) groups.set(key, [contract]);
  }
  return [...groups.values()];
}

/** One life's time under any contract, cut where the amount in force changes. */
function joinContracts(contracts: readonly ExposureRecord[]): ExposureRecord[] {
  const events = contracts
    .flatMap(({ entryAge, exitAge, amount }) => [
      { age: entryAge, count: 1, amount },
      { age: exitAge, count: -1, amount: -amount },
    ])
    .sort((a, b) => a.age - b.age);
  const records: ExposureRecord[] = [];
  let [count, amount] = [0, 0];
  events.slice(0, -1).forEach((event, i) => {
    count += event.count;
    amount += event.amount;
    const exitAge = events[i + 1].age;
    if (count === 0 || exitAge === event.age) return;
    const last = records.at(-1);
    const isUnchanged = last?.exitAge === event.age && last.amount === amount;
    const entryAge = isUnchanged ? (records.pop() as ExposureRecord).entryAge : event.age;
    // Rounding must not leave a contract of no amount just below 0.
    records.push({ ...contracts[0], entryAge, exitAge, amount: Math.max(amount, 0), died: 0 });
  });
  const death = contracts.find(({ died }) => died);
  const last = records.at(-1);
  if (!death) return last ? records : [contracts[0]];
  return last?.exitAge === death.exitAge
    ? [...records.slice(0, -1), { ...last, died: 1 }]
    : [...records, death];
}

/** The records of one person, or a problem on each of the rows if they cannot be one person's. */
export function mergePerson(
  rows: Rows,
  indices: readonly number[],
): { records: ExposureRecord[]; problems: RowProblem[] } {
  const contracts = indices.map((i) => recordAt(rows.records, i));
  const conflict = conflictIn(contracts) ?? keptConflictIn(contracts, rows.records.keptColumns);
  if (!conflict) return { records: byKeptValues(contracts).flatMap(joinContracts), problems: [] };
  const message =
    `the ${indices.length} rows of one person, from line ${rows.line[indices[0]]} on, ${conflict}. ` +
    'Make them agree, or give them different ids.';
  return { records: [], problems: indices.map((i) => ({ line: rows.line[i], message })) };
}
