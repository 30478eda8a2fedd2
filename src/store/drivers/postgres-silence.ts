import type { Socket } from 'node:net';
import { Client, DatabaseError, type PoolClient } from 'pg';

// A statement may rightly take minutes, so no time limit tells a slow answer from a lost one. When
// nothing has arrived for a while, a second connection asks PostgreSQL what the first is doing.

export const SILENCE_MILLISECONDS = 5000;
/** A process that has frozen in mid-statement is reported as working for ever. */
const LONGEST_SILENCE_MILLISECONDS = 600_000;

export const WRITERS_LOCK = '7811883280708297070';

/** The session that holds the writers' lock, if any. */
export const LOCK_HOLDER = `
  from pg_locks join pg_stat_activity using (pid)
  where locktype = 'advisory' and granted and datname = current_database()
    and (classid::bigint << 32 | objid::bigint) = ${WRITERS_LOCK}`;

/** A writer that is alive sends its next statement at once. */
export const silentFor = (milliseconds: number): string =>
  `wait_event_type = 'Client' and state_change < now() - interval '${milliseconds} ms'`;

const IS_WORKING = `
  select from pg_stat_activity
  where pid = $1 and state = 'active' and wait_event_type is distinct from 'Client'`;
/** Only the holder of our lock is ended: after a failover, the number may be somebody else's. */
const FREE_THE_LOCK = `select pg_terminate_backend(pid) ${LOCK_HOLDER} and pid = $1`;

/** The client's types leave these out. */
interface Internals {
  readonly processID: number;
  readonly connection: { readonly stream: Socket };
}

export const socketOf = (client: PoolClient): Socket =>
  (client as unknown as Internals).connection.stream;

/** How many rows `sql` gives about the session of `silent`, on a connection of its own. */
async function askAbout(silent: PoolClient, url: string, sql: string): Promise<number> {
  const client = new Client({
    connectionString: url,
    application_name: 'longevity-desk',
    connectionTimeoutMillis: SILENCE_MILLISECONDS,
    query_timeout: SILENCE_MILLISECONDS,
  }).on('error', () => {});
  try {
    await client.connect();
    return (await client.query(sql, [(silent as unknown as Internals).processID])).rows.length;
  } finally {
    void client.end();
  }
}

/** Waits for `answer`, and cuts the connection if it has gone silent, which fails the answer. */
export async function unlessSilent<T>(
  client: PoolClient,
  url: string,
  answer: Promise<T>,
): Promise<T> {
  const socket = socketOf(client);
  let [isAnswered, waited] = [false, 0];

  async function investigate(): Promise<void> {
    const { bytesRead } = socket;
    const isWorking = await askAbout(client, url, IS_WORKING).then(
      (rows) => rows > 0,
      // A refusal, as for too many connections, shows at least that the database is there.
      (error) => error instanceof DatabaseError,
    );
    if (isAnswered) return;
    waited += SILENCE_MILLISECONDS;
    if (socket.bytesRead > bytesRead || (isWorking && waited < LONGEST_SILENCE_MILLISECONDS)) {
      return void socket.setTimeout(SILENCE_MILLISECONDS);
    }
    socket.destroy(Object.assign(new Error('The connection went silent.'), { code: 'ETIMEDOUT' }));
    // PostgreSQL may not hear of the cut, and would keep other writers waiting for a minute.
    await askAbout(client, url, FREE_THE_LOCK).catch(() => {});
  }

  const onTimeout = (): void => void investigate();
  socket.setTimeout(SILENCE_MILLISECONDS).on('timeout', onTimeout);
  try {
    return await answer;
  } finally {
    isAnswered = true;
    socket.setTimeout(0).off('timeout', onTimeout);
  }
}
