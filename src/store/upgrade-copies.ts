import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { DeskError } from '../core/common/errors';
import { writeBackup } from './backup';
import type { Database } from './schema';

// An earlier release refuses a store that a later one has migrated. These copies are the way back.

export const COPY_KEPT_DAYS = 30;
/** The second is left by a process that was killed while it wrote the first. */
const NAME = /^(before-upgrade-from-\d+\.backup|longevity-desk-partial-\w+)$/;

/** Backs up a store of an earlier `format` into its data folder, and returns the file. */
export async function keepUpgradeCopy(
  db: Database,
  format: string,
  dataDir: string,
): Promise<string> {
  const file = resolve(dataDir, `before-upgrade-from-${parseInt(format)}.backup`);
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    await writeBackup(db, file);
    return file;
  } catch (error) {
    throw new DeskError(
      error instanceof DeskError ? error.code : 'INVALID_FILE',
      `It needs an upgrade, and no copy could be kept first. ${(error as Error).message} ` +
        'Or run "longevity-desk backup FILE" to another disk, then start again with ' +
        'LONGEVITY_DESK_SKIP_UPGRADE_COPY=1.',
    );
  }
}

export async function upgradeCopiesIn(dataDir: string): Promise<string[]> {
  const names = await readdir(dataDir).catch(() => []);
  return names.filter((name) => NAME.test(name)).sort();
}

/** They hold personal data that may since have been deleted from the store. */
export async function removeOldUpgradeCopies(dataDir: string): Promise<void> {
  for (const name of await upgradeCopiesIn(dataDir)) {
    const path = join(dataDir, name);
    const file = await stat(path).catch(() => undefined);
    if (file && Date.now() - file.mtimeMs > COPY_KEPT_DAYS * 86_400_000)
      await rm(path, { force: true, recursive: true });
  }
}
