import type { QueryResult } from 'kysely';

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly unknown[];
}

export type Execute = (statement: Statement) => Promise<QueryResult<unknown>>;

export const plain = (sql: string): Statement => ({ sql, parameters: [] });

export interface OpenTransaction {
  readonly execute: Execute;
  /** Frees its connection whether or not it succeeds. */
  end(how: 'commit' | 'rollback'): Promise<void>;
}

/** What the store needs of a database. On every one, reads never wait and writers take turns. */
export interface Backend {
  readonly read: Execute;
  /** One statement, outside any transaction. */
  readonly write: Execute;
  /** A transaction that only reads sees the store as it was at its first read. */
  begin(isReadOnly: boolean): Promise<OpenTransaction>;
  /** False if the database only reads, or if a lost connection is keeping writers waiting. */
  takesWrites(): Promise<boolean>;
  /** Writes the files afresh, so that they keep nothing deleted. BUSY if a reader prevents it. */
  rewrite(): Promise<void>;
  close(): Promise<void>;
}

/** Lets callers through one at a time, in order of arrival. */
export class Turns {
  private last: Promise<void> = Promise.resolve();

  /** Resolves to the function that ends the turn. */
  take(): Promise<() => void> {
    const before = this.last;
    let end: () => void;
    this.last = new Promise((resolve) => (end = resolve));
    return before.then(() => end);
  }
}
