import type { Portfolio } from './portfolio';

const EMPTY = -1;

/**
 * The policies whose id an earlier row of the file has, where `counts` says that it matters.
 * It compares bytes, and makes no strings.
 */
export function repeatedIds(
  { size, columns: { idText, idEnd, fileOrder } }: Portfolio,
  counts: (policy: number, first: number) => boolean = () => true,
): number[] {
  const startOf = (policy: number): number => (policy === 0 ? 0 : idEnd[policy - 1]);
  // FNV-1a, into a table with open addressing.
  const hashes = new Int32Array(size);
  for (let policy = 0, k = 0; policy < size; policy++) {
    let hash = 0x811c9dc5;
    for (; k < idEnd[policy]; k++) hash = Math.imul(hash ^ idText[k], 0x01000193);
    hashes[policy] = hash ^ (hash >>> 15);
  }
  function isSame(a: number, b: number): boolean {
    const [start, gap] = [startOf(a), startOf(b) - startOf(a)];
    if (idEnd[b] - idEnd[a] !== gap) return false;
    for (let k = start; k < idEnd[a]; k++) if (idText[k] !== idText[k + gap]) return false;
    return true;
  }

  const mask = 2 ** Math.ceil(Math.log2(2 * size + 2)) - 1;
  const slots = new Int32Array(mask + 1).fill(EMPTY);
  const repeated: number[] = [];
  for (const policy of fileOrder) {
    let slot = hashes[policy] & mask;
    while (
      slots[slot] !== EMPTY &&
      !(hashes[slots[slot]] === hashes[policy] && isSame(slots[slot], policy))
    ) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] === EMPTY) slots[slot] = policy;
    else if (counts(policy, slots[slot])) repeated.push(policy);
  }
  return repeated;
}
