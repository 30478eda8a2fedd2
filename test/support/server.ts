import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createDatabase } from '../../.ci/postgres';
import { showFaultMessages } from '../../src/compute/log';
import { startServer } from '../../src/server/server';
import { openDesk, openStore } from '../../src/services/desk';
import { restore } from '../../src/store/backup';
import { databasePath } from '../../src/store/database';

// The commands that tests start must never reach a developer's own database, or take their limits.
for (const name of Object.keys(process.env)) {
  if (/^(DATABASE_URL$|LONGEVITY_DESK_(?!TEST_))/.test(name)) delete process.env[name];
}
showFaultMessages();

/** Set by `node .ci/postgres.js npx jest ...`, to put every test's store in PostgreSQL. */
export const TEST_POSTGRES = process.env.LONGEVITY_DESK_TEST_POSTGRES;

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'longevity-desk-test-')));
  return folders.at(-1);
}

const databases = new Map();

/** The database that stands for a data folder, with whatever SQLite store the folder began with. */
async function databaseOf(dataDir) {
  if (!TEST_POSTGRES || databases.has(dataDir)) return databases.get(dataDir);
  const databaseUrl = await createDatabase(TEST_POSTGRES);
  databases.set(dataDir, databaseUrl);
  if (existsSync(databasePath(dataDir))) {
    const { db } = await openStore({ databaseUrl });
    await restore(databasePath(dataDir), (fill) => fill(db), false).finally(() => db.destroy());
  }
  return databaseUrl;
}

/** A store with no server, on the database under test. */
export async function testStore(dataDir = scratchFolder()) {
  return (await openStore({ dataDir, databaseUrl: await databaseOf(dataDir) })).db;
}

/** Sends GraphQL to a server, with an API key if one is given. */
export function clientOf(origin, key = undefined) {
  const headers = { 'content-type': 'application/json' };
  if (key) headers['authorization'] = `Bearer ${key}`;

  async function send(query, variables = {}) {
    const response = await fetch(`${origin}/graphql`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ query, variables }),
    });
    return JSON.parse(await response.text());
  }
  async function data(query, variables = {}) {
    const result = await send(query, variables);
    expect(result.errors).toBeUndefined();
    return result.data;
  }
  async function error(query, variables = {}) {
    const { errors } = await send(query, variables);
    expect(errors).toHaveLength(1);
    expect(JSON.stringify(errors)).not.toMatch(/stacktrace|\.[jt]s:\d/);
    const { code, problems } = errors[0].extensions;
    return { message: errors[0].message, code, problems };
  }
  return {
    send,
    data,
    error,
    importPortfolio: async (text, id = undefined) =>
      (await data(IMPORT_PORTFOLIO, { file: { name: 'book.csv', text }, id })).importPortfolio
        .portfolio.id,
    importTable: (text, id) => data(IMPORT_TABLE, { file: { name: 'table.csv', text }, id }),
  };
}

/**
 * A real server on a free loopback port, with a store of its own unless `dataDir` is given.
 * It takes the options of both `openDesk` and `startServer`.
 */
export async function testServer(options = {}) {
  const statements = [];
  const { dataDir = scratchFolder(), databaseUrl = await databaseOf(dataDir) } = options;
  // The job runner and the housekeeping look at the store by themselves, at any moment.
  const onQuery = (sql) =>
    /"(jobs|job_contents)"|^select "data_key" from "portfolios"/.test(sql) || statements.push(sql);
  const desk = await openDesk({ threads: 2, onQuery, ...options, dataDir, databaseUrl });
  const { origin, stop } = await startServer(desk, '127.0.0.1', 0, options);
  return {
    desk,
    dataDir,
    origin,
    /** What a command needs, besides --data-dir, to reach the same store. */
    env: { DATABASE_URL: databaseUrl },
    statements,
    ...clientOf(origin),
    async close() {
      await stop();
      await desk.close();
    },
  };
}

export const IMPORT_PORTFOLIO = `
  mutation ($file: FileInput!, $id: ID, $rows: InvalidRows! = ABORT) {
    importPortfolio(name: "Test", file: $file, id: $id, invalidRows: $rows) {
      portfolio { id policyCount annualAmount }
      skipped { line column message }
      warnings
    }
  }`;

export const IMPORT_TABLE = `
  mutation ($file: FileInput!, $id: ID) { importTables(file: $file, id: $id) { id warnings } }`;

export const BASIS_INPUT = {
  valuationDate: '2025-12-31',
  mortality: { male: 'FR-LC-M', female: 'FR-LC-F' },
  curve: { id: 'EUR-2025-12-31' },
};

export const SMALL_BOOK = `id,segment,sex,birth_date,annual_amount,count,frequency,technical_rate
A1,North,F,1944-03-18,8400.10,,12,0.02
A2,South,M,1951-11-02,15250.55,3,4,0
A3,North,F,1938-07-30,3120,,1,0.02
`;
