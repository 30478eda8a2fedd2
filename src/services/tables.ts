import type { FileSource } from '../formats/source';
import type { TableOptions } from '../formats/tables/found-table';
import type { TablesPreview } from '../formats/tables/preview';
import { FORMULAS } from '../formats/tables/scales';
import type { TableFile } from '../formats/tables/table-file';
import type { Composition } from '../store/repositories/recipes';
import type { TableRecord } from '../store/repositories/tables';
import type { Catalogue } from './catalogue';
import { checkTableId, originOf } from './labels';
import { composedTraits } from './quotes/traits';
import { describedTable, tableSource } from './recipes';
import { insertOwnTable } from './replacement';

export interface TableImport extends Omit<TableOptions, 'baseTable'> {
  /** An id. */
  readonly baseTable?: string;
}

async function optionsOf(
  catalogue: Catalogue,
  { baseTable: id, ...options }: TableImport,
): Promise<TableOptions> {
  if (id === undefined) return options;
  return { ...options, baseTable: await describedTable(catalogue, id, 'baseTable') };
}

/** The scale is not stored, and the base table may still be deleted, as released programs expect. */
function compositionOf(
  { table, name, baseYear, scaleConvention }: TableFile,
  base: NonNullable<TableOptions['baseTable']>,
  origin: string,
): Composition {
  const sources = [tableSource('baseTable', base)];
  return {
    recipe: { kind: 'IMPROVEMENT', sources, baseYear, scaleConvention },
    traits: composedTraits(base, { id: table.id, name, origin }),
    knownUntil: table.knownUntil,
  };
}

export async function previewTables(
  catalogue: Catalogue,
  source: FileSource,
  request: TableImport,
): Promise<TablesPreview> {
  return catalogue.desk.workers.run('previewTables', source, await optionsOf(catalogue, request));
}

/** Stores the tables asked for, or else every table of a file. If one cannot be stored, none is. */
export async function importTables(
  catalogue: Catalogue,
  source: FileSource,
  request: TableImport,
): Promise<TableRecord[]> {
  if (request.id !== undefined) checkTableId(catalogue, request.id);
  const options = await optionsOf(catalogue, request);
  const files = await catalogue.desk.workers.run('readTables', source, options);
  const entries = files.map((file) => {
    const { table, name, caption, scaleConvention, warnings } = file;
    checkTableId(catalogue, table.id);
    const applied = scaleConvention
      ? `, and applied to table ${request.baseTable} as ${FORMULAS[scaleConvention]}`
      : caption
        ? ` (${caption})`
        : '';
    const origin = `${originOf(source)}${applied}.`;
    const composition = options.baseTable && compositionOf(file, options.baseTable, origin);
    return {
      table,
      record: { id: table.id, name, source: origin, warnings, modelId: null, composition },
    };
  });
  await catalogue.change('importTables', async (change) => {
    for (const entry of entries) {
      if (await insertOwnTable(change.transaction, entry))
        change.note('added', 'mortality_tables', entry.record.id);
    }
  });
  return Promise.all(entries.map(({ table }) => catalogue.tables.get(table.id)));
}
