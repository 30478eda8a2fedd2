import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { copyStore } from '../../src/store/copy';
import { databasePath, openDatabase } from '../../src/store/database';
import { SqliteConnection } from '../../src/store/drivers/sqlite-connection';
import { command } from '../support/processes';
import { scratchFolder, SMALL_BOOK, testServer, testStore } from '../support/server';
import { contentsOf, fill } from '../support/stores';

describe('a backup taken beside a server', () => {
  const [folder, dataDir] = [scratchFolder(), scratchFolder()];
  const file = join(folder, 'monday.backup');
  let server, secret, contents;
  const run = (...args) => command(args, { ...server.env, LONGEVITY_DESK_DATA_DIR: dataDir });
  beforeAll(async () => {
    server = await testServer({ dataDir, threads: 1 });
    contents = await contentsOf(server, (secret = await fill(server)));
    expect(run('backup', file).stdout).toContain('read them back equal');
  });
  afterAll(() => server.close());

  test('is one private file, and is never overwritten', () => {
    expect(readdirSync(folder)).toEqual(['monday.backup']);
    if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(run('backup', file)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('exists already'),
    });
  });

  test('gives the same store back in a new folder', async () => {
    const elsewhere = join(scratchFolder(), 'new');
    expect(command(['restore', file, '--data-dir', elsewhere]).status).toBe(0);
    const restored = await testServer({ dataDir: elsewhere, threads: 1, requireKeys: true });
    expect(await contentsOf(restored, secret).finally(restored.close)).toEqual(contents);
  });

  test('replaces a store only on request', async () => {
    await server.importPortfolio(SMALL_BOOK, 'later');
    expect(run('restore', file).stderr).toContain('--replace');
    expect((await contentsOf(server, secret)).portfolios).toHaveLength(3);
    expect(run('restore', file, '--replace').status).toBe(0);
    expect(await contentsOf(server, secret)).toEqual(contents);
    expect((await server.data('{ changes(first: 1) { records } }')).changes).toEqual([
      { records: ['filled the store from a copy'] },
    ]);
  });

  test.each([
    ['cut short', (path) => writeFileSync(path, readFileSync(file).subarray(0, 100_000))],
    ['empty', (path) => writeFileSync(path, '')],
    [
      'another database',
      (path) => new SqliteConnection(path).exec('create table other (id)').close(),
    ],
  ])('is refused if it is %s, and the store stays', async (_name, write) => {
    const path = join(scratchFolder(), 'bad.backup');
    write(path);
    const { status, stderr } = run('restore', path, '--replace');
    expect([status, stderr]).toEqual([1, expect.stringContaining('is not a usable backup')]);
    expect((await contentsOf(server, secret)).savedQuotes).toEqual(contents.savedQuotes);
  });
});

test('a copy is of one moment, whatever is written meanwhile', async () => {
  const dataDir = scratchFolder();
  const [source, writer] = [await testStore(dataDir), await testStore(dataDir)];
  const created_at = '';
  let [pairs, isCopying] = [0, true];
  // The two tables are copied one after the other.
  const addPair = () =>
    writer.transaction().execute(async (transaction) => {
      const row = { id: `${pairs++}`, source: '', content: '', created_at };
      await transaction
        .insertInto('curves')
        .values({ ...row, name: '' })
        .execute();
      await transaction.insertInto('mortality_models').values(row).execute();
    });
  while (pairs < 30) await addPair();
  const { db: target } = await openDatabase(scratchFolder());
  const copied = copyStore(source, target).finally(() => (isCopying = false));
  while (isCopying) await addPair();
  await copied;
  const ids = (table) => target.selectFrom(table).select('id').orderBy('id').execute();
  expect(await ids('curves')).toEqual(await ids('mortality_models'));
  expect((await ids('curves')).length).toBeLessThan(pairs);
  for (const db of [source, writer, target]) await db.destroy();
});

test('a copy that does not read back equal is undone', async () => {
  const [source, { db: target }] = [await testStore(), await openDatabase(scratchFolder())];
  const row = { id: 'a', name: 'A', source: '', content: '', created_at: '' };
  await source.insertInto('curves').values(row).execute();
  await sql`create trigger spoil after insert on curves begin update curves set name = 'B'; end`.execute(
    target,
  );
  await expect(copyStore(source, target)).rejects.toThrow('curves did not copy exactly');
  expect(await target.selectFrom('curves').selectAll().execute()).toEqual([]);
  for (const db of [source, target]) await db.destroy();
});

test('a store of the first release restores, and its file is left as it was', () => {
  const file = databasePath(scratchFolder());
  const dump = readFileSync(join(__dirname, '..', 'released', '85fac5d', 'store.sql'), 'utf8');
  new SqliteConnection(file).exec(dump).close();
  const bytes = readFileSync(file);
  expect(command(['restore', file, '--data-dir', scratchFolder()]).stdout).toMatch(/^Copied [1-9]/);
  expect(readFileSync(file).equals(bytes)).toBe(true);
});
