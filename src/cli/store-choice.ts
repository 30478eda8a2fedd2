import { resolve } from 'node:path';
import type { Command } from 'commander';
import { badInput } from '../core/common/errors';

// Which store a command works on, and how to say so.

/** Only the environment can give it, since a flag would show its password to every user. */
export const databaseUrl = (): string | undefined => process.env.DATABASE_URL || undefined;

/** It never shows the user or the password of DATABASE_URL. */
export function describeStore(dataDir: string): string {
  const url = databaseUrl();
  if (!url) return resolve(dataDir);
  const { host = '', pathname = '' } = URL.canParse(url) ? new URL(url) : {};
  // With a slash in it, a password would be read as part of the path.
  const isClear = host !== '' && /^\/[^@/]+$/.test(pathname);
  const place = isClear ? `${pathname.slice(1)} on ${host} (DATABASE_URL)` : 'of DATABASE_URL';
  return `the PostgreSQL database ${place}`;
}

/** The variable of --data-dir does not count: an image sets it whatever the database. */
const namesTwoStores = (command: Command): boolean =>
  databaseUrl() !== undefined && command.getOptionValueSource('dataDir') === 'cli';

const folderOf = (command: Command): string => command.opts<{ dataDir: string }>().dataDir;

/** For whatever may destroy data, which must not guess its target. */
export function refuseTwoStores(command: Command): void {
  if (!namesTwoStores(command)) return;
  const folder = folderOf(command);
  throw badInput(
    `--data-dir names ${resolve(folder)}, but the environment names ${describeStore(folder)}. ` +
      'Nothing was changed. Unset DATABASE_URL to work on the folder, or leave out --data-dir ' +
      'to work on the database.',
  );
}

/** One keeps its uploads in the folder, one reads it, and one refuses it. */
const NEED_NO_WARNING = ['serve', 'move-store', 'restore'];

export function warnOfTwoStores(command: Command): void {
  if (!namesTwoStores(command) || NEED_NO_WARNING.includes(command.name())) return;
  console.error(
    `Warning: the store is ${describeStore(folderOf(command))}, not the one in --data-dir. ` +
      'Unset DATABASE_URL to use the folder.',
  );
}
