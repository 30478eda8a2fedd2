import { mkdtempSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { DeskError } from '../core/common/errors';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** A thread may still be making files in it. */
const WHOLE = { recursive: true, force: true, maxRetries: 3 };

function makeFolder(parent: string): string {
  try {
    return mkdtempSync(join(parent, 'longevity-desk-partial-'));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new DeskError('INVALID_FILE', `Cannot write in ${parent} (${code}). Check the folder.`);
  }
}

/** Gives `work` a private folder for a copy of the store. It is removed even at Ctrl-C. */
export async function inScratchFolder<T>(
  parent: string,
  work: (folder: string) => Promise<T>,
): Promise<T> {
  let folder: string | undefined;
  function stopListening(): void {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  function interrupt(signal: NodeJS.Signals): void {
    if (folder) rmSync(folder, WHOLE);
    stopListening();
    process.kill(process.pid, signal);
  }
  for (const signal of SIGNALS) process.on(signal, interrupt);
  try {
    return await work((folder = makeFolder(parent)));
  } finally {
    if (folder) await rm(folder, WHOLE);
    stopListening();
  }
}
