import { createHash } from 'node:crypto';
import { type Kysely, sql } from 'kysely';
import { DeskError } from '../core/common/errors';
import { isPostgres } from './database';
import { COMMAND_LINE, insertChange } from './repositories/changes';
import type { Database, Transaction } from './schema';

// Nothing here names a table, so a new one is copied without being listed.

type Row = Record<string, unknown>;
type AnyDatabase = Kysely<Record<string, Row>>;

export interface Copied {
  readonly tables: number;
  readonly rows: number;
}

interface CopyOptions {
  readonly replace?: boolean;
  /** What messages call the receiving store. */
  readonly targetName?: string;
  /** A line to add to the copy's change log. */
  readonly note?: string;
}

/** A row may hold megabytes, so a page grows only while its rows are small. */
const PAGE = { bytes: 8 * 2 ** 20, fewestRows: 4, mostRows: 256 };

/** Each table after those that it refers to. One side of a copy is always SQLite, which is asked. */
async function tablesInOrder(sqlite: AnyDatabase): Promise<string[]> {
  const { rows } = await sql<{ name: string; parent: string | null }>`
    select t.name, k."table" as parent
    from sqlite_master t left join pragma_foreign_key_list(t.name) k
    where t.type = 'table' and t.name not like 'sqlite_%' and t.name not like 'kysely_%'
    order by t.name`.execute(sqlite);
  const [seen, ordered] = [new Set<string>(), new Array<string>()];
  function add(table: string): void {
    if (seen.has(table)) return;
    seen.add(table);
    for (const { name, parent } of rows) if (name === table && parent) add(parent);
    ordered.push(table);
  }
  for (const { name } of rows) add(name);
  return ordered;
}

const sizeOf = (row: Row): number =>
  Object.values(row).reduce((size: number, value) => size + ((value as string)?.length ?? 8), 0);

/** `db` must be in a transaction. */
async function* pagesOf(db: AnyDatabase, table: string): AsyncGenerator<Row[]> {
  const from = sql.table(table);
  let lastRowId: unknown = 0;
  async function fetch(count: number): Promise<Row[]> {
    if (isPostgres(db)) return (await sql<Row>`fetch ${sql.lit(count)} from page`.execute(db)).rows;
    const { rows } = await sql<Row>`
      select rowid as row_id_, * from ${from} where rowid > ${lastRowId} order by rowid limit ${count}
    `.execute(db);
    lastRowId = rows.at(-1)?.row_id_;
    for (const row of rows) delete row.row_id_;
    return rows;
  }
  if (isPostgres(db)) await sql`declare page cursor for select * from ${from}`.execute(db);
  for (let rows = await fetch(PAGE.fewestRows); rows.length > 0;) {
    yield rows;
    const fitting = Math.floor(PAGE.bytes / Math.max(...rows.map(sizeOf)));
    rows = await fetch(Math.max(Math.min(fitting, 2 * rows.length, PAGE.mostRows), 1));
  }
  if (isPostgres(db)) await sql`close page`.execute(db);
}

/** Sums the hashes of rows, since the two databases give them in different orders. */
function fingerprint(rows: readonly Row[]): bigint {
  return rows.reduce((total, row) => {
    const hash = createHash('sha256');
    for (const name of Object.keys(row).sort()) {
      const value = row[name];
      hash.update(name).update(Buffer.isBuffer(value) ? value : JSON.stringify(value));
    }
    return total + BigInt(`0x${hash.digest('hex')}`);
  }, 0n);
}

async function copyTable(from: AnyDatabase, to: AnyDatabase, table: string): Promise<number> {
  let [count, difference] = [0, 0n];
  for await (const rows of pagesOf(from, table)) {
    await to.insertInto(table).values(rows).execute();
    count += rows.length;
    difference += fingerprint(rows);
  }
  for await (const rows of pagesOf(to, table)) difference -= fingerprint(rows);
  if (difference === 0n) return count;
  throw new DeskError('INVALID_FILE', `The table ${table} did not copy exactly. Nothing was kept.`);
}

async function checkEmpty(db: AnyDatabase, tables: readonly string[], name: string): Promise<void> {
  for (const table of tables) {
    if (!(await db.selectFrom(table).select(sql.lit(1).as('one')).limit(1).executeTakeFirst())) {
      continue;
    }
    throw new DeskError(
      'ALREADY_EXISTS',
      `The store in ${name} is not empty: it has ${table}. Use an empty one, or pass --replace ` +
        'to delete all that it holds.',
    );
  }
}

/** Copies a store as it is at one moment into another, in one transaction, and reads it back. */
export function copyStore(
  source: Database,
  target: Database,
  { replace, note, targetName = 'the receiving database' }: CopyOptions = {},
): Promise<Copied> {
  async function copy(from: AnyDatabase, to: AnyDatabase): Promise<Copied> {
    const tables = await tablesInOrder(isPostgres(from) ? to : from);
    // A row may refer to another of its own table, which PostgreSQL may give later.
    if (!isPostgres(to)) await sql`pragma defer_foreign_keys = on`.execute(to);
    if (!replace) await checkEmpty(to, tables, targetName);
    for (const table of tables.toReversed()) await to.deleteFrom(table).execute();
    let rows = 0;
    for (const table of tables) rows += await copyTable(from, to, table);
    if (note) await insertChange(to as unknown as Transaction, COMMAND_LINE, [note]);
    return { tables: tables.length, rows };
  }
  const [from, to] = [source, target] as unknown as AnyDatabase[];
  const snapshot = from.transaction().setAccessMode('read only');
  return snapshot.execute((reading) =>
    to.transaction().execute((writing) => copy(reading, writing)),
  );
}
