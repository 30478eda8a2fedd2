// The thread that writes to SQLite. Syncs, checkpoints and waits for a lock happen here.
import { parentPort, workerData } from 'node:worker_threads';
import type { QueryResult } from 'kysely';
import { isOutOfRoom } from './failures';
import {
  connect,
  connectToRead,
  type SqliteConnection,
  type SqliteRequest,
} from './sqlite-connection';

export interface WriterSettings {
  readonly path: string;
  readonly isReadOnly?: boolean;
}

export type WriterRequest = SqliteRequest | 'empty log';

/** An error loses its code between threads, so it travels as data. */
export type WriterReply =
  QueryResult<unknown> | { readonly failure: { readonly message: string; readonly code?: string } };

/** The log keeps the room of a change that failed, and the bytes of what has since been deleted. */
const EMPTY_LOG_MILLISECONDS = 1000;

const { path, isReadOnly } = workerData as WriterSettings;
let sqlite: SqliteConnection | undefined;
let emptying: NodeJS.Timeout | undefined;

function emptyLogSoon(): void {
  if (isReadOnly) return;
  emptying ??= setTimeout(() => {
    emptying = undefined;
    if (sqlite?.emptyLog() === false) emptyLogSoon();
  }, EMPTY_LOG_MILLISECONDS);
}

function answer(request: WriterRequest): WriterReply {
  try {
    sqlite ??= isReadOnly ? connectToRead(path) : connect(path);
    emptyLogSoon();
    if (request !== 'empty log') return sqlite.run(request);
    if (sqlite.emptyLog(EMPTY_LOG_MILLISECONDS)) return { rows: [] };
    return { failure: { message: 'The log is in use.', code: 'SQLITE_BUSY' } };
  } catch (error) {
    if (isOutOfRoom(error)) sqlite?.emptyLog(EMPTY_LOG_MILLISECONDS);
    const { message, code } = error as NodeJS.ErrnoException;
    return { failure: { message, code } };
  }
}

parentPort?.on('message', (request: WriterRequest | 'close') => {
  if (request !== 'close') return parentPort?.postMessage(answer(request));
  clearTimeout(emptying);
  // SQLite does this when the last connection closes, but the reader may outlast this one.
  if (!isReadOnly) sqlite?.emptyLog();
  sqlite?.close();
  parentPort?.close();
});
