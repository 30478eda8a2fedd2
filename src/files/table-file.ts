import { invalidRows } from '../common/errors';
import type { MortalityTable } from '../survival/table';
import { type NumberedRow, tableOfRows, tableWarnings } from '../survival/table-rows';
import { readCsv } from './csv';
import type { TextFile } from './text';

const LAYOUT = {
  columns: ['generation', 'age', 'qx', 'lx'],
  required: [['age'], ['qx', 'lx']],
} as const;

export interface TableFile {
  readonly table: MortalityTable;
  readonly warnings: readonly string[];
}

export function readTable(file: TextFile, id: string): TableFile {
  const rows: NumberedRow[] = [];
  let hasBoth = false;
  const { problems, warnings } = readCsv(file, LAYOUT, (row) => {
    const hasRates = row.hasColumn('qx');
    hasBoth = hasRates && row.hasColumn('lx');
    row.require('age', hasRates ? 'qx' : 'lx');
    if (row.hasColumn('generation')) row.require('generation');
    rows.push({
      line: row.line,
      generation: row.number('generation'),
      age: row.age('age') ?? 0,
      ...(hasRates ? { qx: row.number('qx') } : { lx: row.quantity('lx') }),
    });
  });
  if (problems.length > 0) throw invalidRows(file.name, problems);
  const table = tableOfRows(id, rows, file.name);
  const choice = hasBoth ? ['The file has both qx and lx. Only qx was read.'] : [];
  return { table, warnings: [...warnings, ...choice, ...tableWarnings(table)] };
}
