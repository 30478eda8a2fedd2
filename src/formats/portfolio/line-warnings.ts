const LINES_SHOWN = 5;

/** Collects the lines of valid rows that their owner should look at all the same. */
export class LineWarnings {
  private readonly found = new Map<string, { lines: number[]; count: number; last: number }>();

  /** A line that makes several benefits is counted once. */
  note(warning: string, line: number): void {
    const entry = this.found.get(warning) ?? { lines: [], count: 0, last: 0 };
    if (entry.last !== line && entry.count++ < LINES_SHOWN) entry.lines.push(line);
    entry.last = line;
    this.found.set(warning, entry);
  }

  noteAll(warning: string, lines: readonly number[]): void {
    for (const line of lines.toSorted((a, b) => a - b)) this.note(warning, line);
  }

  sentences(): string[] {
    return [...this.found].map(
      ([warning, { lines, count }]) =>
        `${warning}: line ${lines.join(', ')}${count > lines.length ? `, and ${count - lines.length} more` : ''}.`,
    );
  }
}
