import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';

export const ROOT = join(__dirname, '..', '..');
const SHARED = join(ROOT, '..', 'shared');

export const sharedPath = (path) => join(SHARED, path);
export const sharedText = (path) => readFileSync(sharedPath(path), 'utf8');
export const sharedJson = (path) => JSON.parse(sharedText(path));
export const sharedCsv = (path) =>
  Papa.parse(sharedText(path), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** A suite that needs something a fresh clone lacks. Without it: skipped aloud, or failed in CI. */
export function describeIfPresent(isPresent, needed, title, suite) {
  if (isPresent) return describe(title, suite);
  if (process.env.CI === 'true') {
    return test(title, () => {
      throw new Error(`${needed} is missing, and CI=true.`);
    });
  }
  process.stderr.write(`SKIPPED: "${title}" needs ${needed}.\n`);
  return test.skip(title, () => {});
}

export const describeShared = (title, suite) =>
  describeIfPresent(existsSync(SHARED), '../shared', title, suite);
