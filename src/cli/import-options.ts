import type { CurveOptions } from '../formats/curves/curve-file';
import type { FileKind } from '../formats/file-kind';
import type { TableImport } from '../services/tables';
import type { PortfolioFileOptions } from './file-options';

/** A scale is never guessed: a file of one is also how a table is improved, with --base-table. */
export type ImportKind = FileKind | 'scale';

export interface ImportOptions
  extends PortfolioFileOptions, Omit<TableImport, 'tables'>, CurveOptions {
  readonly table?: string[];
  readonly as?: ImportKind;
  readonly lastObservedYear?: number;
  readonly name?: string;
  readonly deathCodes?: string[];
  readonly keepColumn?: string[];
  readonly preview?: boolean;
  readonly json?: boolean;
  readonly dataDir: string;
}

export function tableImportOf(options: ImportOptions): TableImport {
  const { id = options.name, table: tables, range, figuresAre, ratesPer, yearsAre } = options;
  const { baseTable, baseYear, scaleConvention } = options;
  return {
    id,
    tables,
    range,
    figuresAre,
    ratesPer,
    yearsAre,
    baseTable,
    baseYear,
    scaleConvention,
  };
}
