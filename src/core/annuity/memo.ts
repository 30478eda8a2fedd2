// A desk asks many questions of one stored portfolio. What takes a pass over its policies is kept by
// each thread, under all that it depends on, so a result is the same whether it was kept or not.

const MAX_BYTES = 160 * 2 ** 20;
const MAX_ENTRIES = 256;
/** Roughly what an object or a field costs, apart from the typed arrays that it holds. */
const OVERHEAD_BYTES = 32;

export type Figures = readonly ArrayLike<number>[];

interface Entry {
  readonly key: string;
  readonly figures: Figures;
  readonly value: unknown;
  readonly bytes: number;
}

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return OVERHEAD_BYTES + value.buffer.byteLength;
  let bytes = OVERHEAD_BYTES;
  if (value instanceof Object) for (const part of Object.values(value)) bytes += bytesOf(part);
  return bytes;
}

function areEqual(kept: Figures, given: Figures): boolean {
  return (
    kept.length === given.length &&
    kept.every((values, row) => {
      if (values.length !== given[row].length) return false;
      for (let i = 0; i < values.length; i++) if (values[i] !== given[row][i]) return false;
      return true;
    })
  );
}

/** Keeps plain data, and drops what was used longest ago to stay within its bounds. */
export class Memo {
  /** From the least recently used. */
  private readonly entries: Entry[] = [];
  private bytes = 0;

  constructor(private readonly maxBytes = MAX_BYTES) {}

  /** `compute` may read only what `key` names and `figures`. Nobody may change its result. */
  recall<T>(key: string, figures: Figures, compute: () => T): T {
    const { entries } = this;
    const at = entries.findLastIndex(
      (entry) => entry.key === key && areEqual(entry.figures, figures),
    );
    if (at >= 0) {
      entries.push(...entries.splice(at, 1));
      return entries[entries.length - 1].value as T;
    }
    const value = compute();
    const copies = figures.map((values) => Float64Array.from(values));
    const bytes = key.length + bytesOf(copies) + bytesOf(value);
    if (bytes > this.maxBytes) return value;
    entries.push({ key, figures: copies, value, bytes });
    this.bytes += bytes;
    while (this.bytes > this.maxBytes || entries.length > MAX_ENTRIES) {
      this.bytes -= entries.splice(0, 1)[0].bytes;
    }
    return value;
  }
}
