import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { QueryResult } from 'kysely';
import { packagePath } from '../../formats/package-root';
import { type Backend, type Execute, type OpenTransaction, plain, Turns } from './backend';
import {
  connect,
  type SqliteConnection,
  type SqliteRequest,
  withBuffers,
} from './sqlite-connection';
import type { WriterReply, WriterRequest, WriterSettings } from './sqlite-thread';

interface Connection {
  execute(request: SqliteRequest): Promise<QueryResult<unknown>>;
  emptyLog(): Promise<unknown>;
  close(): Promise<unknown>;
}

function inThisThread(sqlite: SqliteConnection): Connection {
  return {
    execute: (request) => new Promise((resolve) => resolve(sqlite.run(request))),
    emptyLog: () => Promise.resolve(sqlite.emptyLog()),
    close: () => Promise.resolve(sqlite.close()),
  };
}

/** A view travels with the whole of its buffer, so a part of a column is copied out first. */
const ownBytes = (value: unknown): unknown =>
  Buffer.isBuffer(value) && value.byteLength < value.buffer.byteLength
    ? new Uint8Array(value)
    : value;

function inItsOwnThread(settings: WriterSettings): Connection {
  const script = packagePath('dist', 'store', 'drivers', 'sqlite-thread.js');
  const thread = new Worker(script, { workerData: settings });
  const waiting: ((reply: WriterReply) => void)[] = [];
  let stopped: WriterReply | undefined;
  function stop({ message }: { message: string }): void {
    stopped ??= { failure: { message } };
    for (const settle of waiting.splice(0)) settle(stopped);
  }
  thread.on('error', stop).on('exit', () => stop({ message: 'The store is closed.' }));
  thread.on('message', (reply: WriterReply) => {
    waiting.shift()?.(reply);
    if (waiting.length === 0) thread.unref();
  });
  thread.unref();
  async function send(request: WriterRequest): Promise<QueryResult<unknown>> {
    const reply = await new Promise<WriterReply>((settle) => {
      if (stopped) return settle(stopped);
      thread.postMessage(request);
      thread.ref();
      waiting.push(settle);
    });
    if ('failure' in reply) throw Object.assign(new Error(reply.failure.message), reply.failure);
    return withBuffers(reply);
  }
  return {
    execute: ({ sql, parameters, needsTransaction }) =>
      send({ sql, parameters: parameters.map(ownBytes), needsTransaction }),
    emptyLog: () => send('empty log'),
    async close() {
      if (stopped) return;
      thread.ref();
      thread.postMessage('close');
      await once(thread, 'exit');
    },
  };
}

/** Reads on the event loop, and writes in a thread. With no `path`, the store is in memory. */
export function sqliteBackend(path: string | undefined): Backend {
  const sqlite = connect(path ?? ':memory:');
  // A process that was killed may have left a log that fills the disk.
  sqlite.emptyLog();
  const reader = inThisThread(sqlite);
  return path === undefined ? backendOn(reader) : backendOn(inItsOwnThread({ path }), reader);
}

/**
 * For a file that is moved or deleted once closed. The driver holds a file until its statements are
 * collected as garbage, or its thread ends, so this does everything in a thread.
 */
export function scratchBackend(path: string, { isReadOnly = false } = {}): Backend {
  return backendOn(inItsOwnThread({ path, isReadOnly }));
}

function backendOn(writer: Connection, reader?: Connection): Backend {
  const turns = new Turns();

  const write: Execute = async (statement) => {
    const endTurn = await turns.take();
    return writer.execute(statement).finally(endTurn);
  };

  async function begin(isReadOnly: boolean): Promise<OpenTransaction> {
    const endTurn = await turns.take();
    const execute: Execute = ({ sql, parameters }) =>
      writer.execute({ sql, parameters, needsTransaction: true });
    try {
      // Takes the write lock at once, so that a second process waits its turn instead of failing.
      await writer.execute(plain(isReadOnly ? 'begin' : 'begin immediate'));
    } catch (error) {
      endTurn();
      throw error;
    }
    return {
      execute,
      async end(how) {
        try {
          await execute(plain(how));
        } catch (error) {
          await execute(plain('rollback'));
          throw error;
        } finally {
          endTurn();
        }
      },
    };
  }

  return {
    read: reader ? (statement) => reader.execute(statement) : write,
    write,
    begin,
    // It has no connection to lose, and is not made read-only while it is open.
    takesWrites: () => Promise.resolve(true),
    async rewrite() {
      const endTurn = await turns.take();
      try {
        await writer.execute(plain('vacuum'));
        await writer.emptyLog();
      } finally {
        endTurn();
      }
    },
    async close() {
      const endTurn = await turns.take();
      await reader?.close();
      await writer.close().finally(endTurn);
    },
  };
}
