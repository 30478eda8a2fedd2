import { constants } from 'node:os';
import { resolve } from 'node:path';
import { DatabaseSync } from '@photostructure/sqlite';
import type { QueryResult } from 'kysely';
import { plain, type Statement } from './backend';

export interface SqliteRequest extends Statement {
  readonly needsTransaction?: boolean;
}

const WAIT_MILLISECONDS = 30_000;

type Sqlite = InstanceType<typeof DatabaseSync>;

/** The extended result codes that the store acts on. The driver names only the primary ones. */
const EXTENDED_CODES: Partial<Record<number, string>> = {
  778: 'SQLITE_IOERR_WRITE',
  787: 'SQLITE_CONSTRAINT_FOREIGNKEY',
  4874: 'SQLITE_IOERR_SHMSIZE',
};

interface DriverError {
  readonly errcode?: number;
  readonly sqliteCodeName?: string;
  readonly systemErrno?: number;
}

/** A vacuum that runs out of room may be reported as a bare I/O error, with only the system's cause. */
const NO_ROOM: unknown[] = [constants.errno.ENOSPC, constants.errno.EDQUOT, constants.errno.EFBIG];

/** Gives each of the driver's errors SQLite's own code, such as SQLITE_FULL. */
function withCodes<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { errcode = 0, sqliteCodeName, systemErrno } = error as DriverError;
    const isFull = sqliteCodeName === 'SQLITE_IOERR' && NO_ROOM.includes(systemErrno);
    const code = isFull ? 'SQLITE_FULL' : (EXTENDED_CODES[errcode] ?? sqliteCodeName);
    throw code ? Object.assign(error as Error, { code }) : error;
  }
}

/** Bytes come from the driver, and from another thread, as plain arrays. */
export function withBuffers<Result extends QueryResult<unknown>>(result: Result): Result {
  for (const row of result.rows as Record<string, unknown>[]) {
    for (const [name, value] of Object.entries(row)) {
      if (!ArrayBuffer.isView(value)) continue;
      row[name] = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
    }
  }
  return result;
}

/** A SQLite database, on the calling thread. Nothing else touches the driver. */
export class SqliteConnection {
  private readonly sqlite: Sqlite;

  constructor(
    path: string,
    private readonly waitMilliseconds = WAIT_MILLISECONDS,
    readOnly = false,
  ) {
    // The driver would take a relative path that starts with "file:" for a URI.
    const location = path === ':memory:' ? path : resolve(path);
    this.sqlite = withCodes(
      () => new DatabaseSync(location, { timeout: waitMilliseconds, readOnly }),
    );
  }

  /** Runs any number of statements. */
  exec(sql: string): this {
    withCodes(() => this.sqlite.exec(sql));
    return this;
  }

  run({ sql, parameters, needsTransaction }: SqliteRequest): QueryResult<unknown> {
    // On a full disk SQLite rolls back by itself. What followed would be stored, each part alone.
    if (needsTransaction && !this.sqlite.isTransaction) {
      if (sql === 'rollback') return { rows: [] };
      throw new Error('The transaction was rolled back by an earlier error.');
    }
    return withCodes(() => {
      const statement = this.sqlite.prepare(sql);

      if (statement.columns().length > 0)
        return withBuffers({ rows: statement.all(...parameters) });
      return { rows: [], numAffectedRows: BigInt(statement.run(...parameters).changes) };
    });
  }

  /** Writes the log into the file, and empties it. False if that is not possible yet. */
  emptyLog(waitMilliseconds = 0): boolean {
    if (this.sqlite.isTransaction) return false;
    try {
      this.exec(`pragma busy_timeout = ${waitMilliseconds}`);
      const [result] = this.run(plain('pragma wal_checkpoint(TRUNCATE)')).rows;
      return (result as { busy: number }).busy === 0;
    } catch {
      // As on a full disk. The log stays whole, and the next opening reads it.
      return false;
    } finally {
      this.exec(`pragma busy_timeout = ${this.waitMilliseconds}`);
    }
  }

  close(): void {
    if (this.sqlite.isOpen) this.sqlite.close();
  }
}

export const connectToRead = (path: string): SqliteConnection =>
  new SqliteConnection(path, WAIT_MILLISECONDS, true);

/** A connection with the settings that make a store durable. */
export function connect(path: string): SqliteConnection {
  const sqlite = new SqliteConnection(path);
  try {
    // Without the size limit, the log keeps the size of the largest import.
    return sqlite.exec(`
      pragma journal_mode = WAL;
      pragma synchronous = FULL;
      pragma foreign_keys = ON;
      pragma secure_delete = ON;
      pragma journal_size_limit = ${16 * 2 ** 20}`);
  } catch (error) {
    sqlite.close();
    throw error;
  }
}
