import { hasColumn } from './csv';
import { isHmdFile } from './hmd-file';
import type { TextFile } from './text';

export const FILE_KINDS = ['portfolio', 'table', 'population'] as const;
export type FileKind = (typeof FILE_KINDS)[number];

/** What a file's header says it is. An unknown one is taken for a portfolio, to be refused as one. */
export function kindOf(file: TextFile): FileKind {
  if (isHmdFile(file)) return 'population';
  if (hasColumn(file, 'birth_date')) return 'portfolio';
  if (hasColumn(file, 'qx') || hasColumn(file, 'lx')) return 'table';
  return hasColumn(file, 'deaths') || hasColumn(file, 'exposure') ? 'population' : 'portfolio';
}
