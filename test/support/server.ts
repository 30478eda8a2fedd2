import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '../../src/api/server';
import { openDesk } from '../../src/desk/desk';

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'longevity-desk-test-')));
  return folders.at(-1);
}

/** A real server on a free loopback port, with a store of its own unless `dataDir` is given. */
export async function testServer(options = {}) {
  const statements = [];
  const { dataDir = scratchFolder() } = options;
  const onQuery = (sql) => statements.push(sql);
  const desk = await openDesk({ threads: 2, onQuery, ...options, dataDir });
  const { origin, stop } = await startServer(desk, '127.0.0.1', 0);

  async function send(query, variables = {}) {
    const response = await fetch(`${origin}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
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
    return { message: errors[0].message, ...errors[0].extensions };
  }
  return {
    desk,
    dataDir,
    origin,
    statements,
    send,
    data,
    error,
    importPortfolio: async (text, id = undefined) =>
      (await data(IMPORT_PORTFOLIO, { file: { name: 'book.csv', text }, id })).importPortfolio
        .portfolio.id,
    importTable: (text, id) => data(IMPORT_TABLE, { file: { name: 'table.csv', text }, id }),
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
