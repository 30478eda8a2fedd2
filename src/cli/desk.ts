import { existsSync } from 'node:fs';
import { Catalogue } from '../services/catalogue';
import { type Desk, type DeskOptions, openDesk } from '../services/desk';
import { COMMAND_CALLER } from '../services/keys';
import { databasePath } from '../store/database';
import { COPY_KEPT_DAYS } from '../store/upgrade-copies';
import { databaseUrl } from './store-choice';

/** What every command takes from its environment. */
export const storeSettings = (): DeskOptions => ({
  databaseUrl: databaseUrl(),
  skipsUpgradeCopy: process.env.LONGEVITY_DESK_SKIP_UPGRADE_COPY === '1',
  onUpgradeCopy: (file) =>
    console.error(
      `Upgrading the store. To go back, restore ${file} with the earlier release. ` +
        `A server deletes that file after ${COPY_KEPT_DAYS} days.`,
    ),
});

export async function withDesk(
  options: DeskOptions,
  work: (desk: Desk) => Promise<void>,
): Promise<void> {
  const desk = await openDesk({ ...storeSettings(), ...options });
  try {
    await work(desk);
  } finally {
    await desk.close();
  }
}

/** For a command that stores nothing: a mistyped folder must not become a new store. */
export async function openToRead(folder: string): Promise<Catalogue> {
  const dataDir = databaseUrl() || existsSync(databasePath(folder)) ? folder : undefined;
  const desk = await openDesk({ ...storeSettings(), dataDir, threads: 1 });
  return new Catalogue(desk, COMMAND_CALLER);
}
