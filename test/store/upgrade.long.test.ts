import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { databasePath } from '../../src/store/database';
import { plain } from '../../src/store/drivers/backend';
import { connect, SqliteConnection } from '../../src/store/drivers/sqlite-connection';
import { fixture } from '../released/fixtures';
import { command, MAIN, until } from '../support/processes';
import { scratchFolder } from '../support/server';
import { describeIfPresent } from '../support/shared';
import { filesIn } from '../support/stores';

function releasedStore() {
  const dataDir = scratchFolder();
  const sqlite = new SqliteConnection(databasePath(dataDir));
  sqlite.exec(fixture('d4299d7', 'store.sql.gz')).exec('pragma journal_mode = WAL').close();
  return dataDir;
}

/** Every table's definition and rows. The log of migrations counts by its names alone. */
function dump(file) {
  const sqlite = new SqliteConnection(file);
  const rows = (sql) => sqlite.run(plain(sql)).rows;
  const tables = rows("select name, sql from sqlite_master where type = 'table' order by name");
  const contents = tables.map(({ name, sql }) => [
    sql,
    JSON.stringify(rows(`select ${name === 'kysely_migration' ? 'name' : '*'} from ${name}`)),
  ]);
  sqlite.close();
  return contents;
}

let released;
beforeAll(() => (released = dump(databasePath(releasedStore()))));

test('a backup leaves the folder of an older store byte for byte, and has its format', () => {
  const [dataDir, file] = [releasedStore(), join(scratchFolder(), 'backup')];
  const state = () => [
    statSync(dataDir).mtimeMs,
    Object.entries(filesIn(dataDir)).map(([name, bytes]) => [name, bytes.toString('base64')]),
  ];
  const before = state();
  expect(command(['backup', file, '--data-dir', dataDir]).status).toBe(0);
  expect(state()).toEqual(before);
  expect(dump(file)).toEqual(released);
});

test('a backup beside an older server does not migrate it, and has what is only in its log', () => {
  const [dataDir, file] = [releasedStore(), join(scratchFolder(), 'backup')];
  const server = connect(databasePath(dataDir)).exec("update curves set name = 'In the log'");
  const before = dump(databasePath(dataDir));
  const linked = scratchFolder();
  symlinkSync(databasePath(dataDir), databasePath(linked));
  expect(command(['backup', file, '--data-dir', linked]).status).toBe(0);
  expect([dump(file), dump(databasePath(dataDir))]).toEqual([before, before]);
  expect(before).not.toEqual(released);
  server.close();
});

test('a migration keeps the store as it was, and says where, once', () => {
  const dataDir = releasedStore();
  const copy = join(dataDir, 'before-upgrade-from-6.backup');
  const open = () => command(['keys', 'list', '--data-dir', dataDir]);
  expect(open()).toMatchObject({ status: 0, stderr: expect.stringContaining(copy) });
  expect(open()).toMatchObject({ status: 0, stderr: '' });
  expect(dump(copy)).toEqual(released);
  expect(dump(databasePath(dataDir))).not.toEqual(released);
});

test('a migration that cannot keep a copy waits until it is told to go without', () => {
  const dataDir = releasedStore();
  mkdirSync(join(dataDir, 'before-upgrade-from-6.backup'));
  const open = (env) => command(['keys', 'list', '--data-dir', dataDir], env);
  expect(open({})).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('LONGEVITY_DESK_SKIP_UPGRADE_COPY=1'),
  });
  expect(dump(databasePath(dataDir))).toEqual(released);
  expect(open({ LONGEVITY_DESK_SKIP_UPGRADE_COPY: '1' })).toMatchObject({ status: 0, stderr: '' });
});

describeIfPresent(process.platform !== 'win32', 'POSIX signals', 'a restore', () => {
  test.each(['SIGINT', 'SIGTERM'])(
    'that is stopped by %s leaves no copy behind',
    async (signal) => {
      const [dataDir, temporary] = [scratchFolder(), scratchFolder()];
      // The restore cannot end while another process is writing.
      const writer = connect(databasePath(dataDir)).exec('begin immediate');
      const args = [MAIN, 'restore', databasePath(releasedStore()), '--data-dir', dataDir];
      const child = spawn(process.execPath, args, { env: { ...process.env, TMPDIR: temporary } });
      await until(() => readdirSync(temporary, { recursive: true }).length > 1);
      child.kill(signal);
      expect(await once(child, 'exit')).toEqual([null, signal]);
      writer.exec('rollback').close();
      expect(readdirSync(temporary)).toEqual([]);
    },
  );
});
