import { DeskError } from '../../core/common/errors';

/** From the system, SQLite and PostgreSQL. SQLite calls a spent quota a failure to write. */
const NO_ROOM = /^(ENOSPC|EDQUOT|EFBIG|SQLITE_FULL|SQLITE_IOERR_(WRITE|SHMSIZE)|53100)$/;
const UNREACHABLE = /^(ECONN\w+|ETIMEDOUT|E\w+(UNREACH|DOWN)|EPIPE|08...|57P0.|53300|25P03)$/;
const UNKNOWN_HOST = /^(ENOTFOUND|EAI_\w+)$/;
const READ_ONLY = /^(25006|SQLITE_READONLY\w*|EROFS)$/;
/** The PostgreSQL client gives these no code. */
const CONNECTION_LOST =
  /^(Connection terminated|timeout (exceeded|expired)|Client (has encountered|was closed))/;
const LOCKED = /^(SQLITE_BUSY|55P03)$/;

export const isOutOfRoom = (error: unknown): boolean =>
  NO_ROOM.test((error as NodeJS.ErrnoException).code ?? '');

/** A failure of the store that somebody can mend, as an error that says how. Others stay. */
export function explainFailure(error: unknown): unknown {
  const { code = '', message = '' } = error as Partial<NodeJS.ErrnoException>;
  if (isOutOfRoom(error)) {
    return new DeskError(
      'STORAGE_FULL',
      "The store's disk is full, or refuses to be written. This change was not stored, and " +
        'what was stored before is intact. Free some space on the server, then try again.',
    );
  }
  if (LOCKED.test(code)) {
    return new DeskError('BUSY', 'The store is busy: another process is writing. Try again.');
  }
  if (UNREACHABLE.test(code) || CONNECTION_LOST.test(message)) {
    return new DeskError(
      'UNAVAILABLE',
      `The database does not answer${code && ` (${code})`}. Check that it is running, then try again.`,
    );
  }
  if (UNKNOWN_HOST.test(code)) {
    return new DeskError(
      'UNAVAILABLE',
      `The name of the database's host cannot be looked up (${code}). Check DATABASE_URL and the ` +
        'name service, then try again.',
    );
  }
  if (READ_ONLY.test(code)) {
    return new DeskError(
      'UNAVAILABLE',
      'The store is read-only, so this change was not stored. Check that its folder can be ' +
        'written, or that DATABASE_URL names a primary that takes writes, then try again.',
    );
  }
  return error;
}

export function rethrowExplained(error: unknown): never {
  throw explainFailure(error);
}
