import { badInput, invalidRows } from '../common/errors';
import { NOT_NEGATIVE, WHOLE_AGE, YEAR } from '../common/rules';
import type { PopulationRow } from '../mortality/population';
import type { Sex } from '../survival/mortality';
import { readCsv } from './csv';
import { isHmdFile, type ReadCell, readHmdFiles } from './hmd-file';
import { SEX_WORDS } from './portfolio-file';
import { invalidFile, type TextFile } from './text';

const LAYOUT = {
  columns: ['year', 'age', 'sex', 'deaths', 'exposure'],
  required: [['year'], ['age'], ['deaths'], ['exposure']],
} as const;

const SEXES_OR_TOTAL = new Map<string, Sex>([...SEX_WORDS, ['t', 'UNKNOWN'], ['total', 'UNKNOWN']]);
const MISSING = ['.', 'NA'];

export interface PopulationFile {
  readonly rows: readonly PopulationRow[];
  readonly warnings: readonly string[];
}

function readPopulationCsv(file: TextFile): { cells: ReadCell[]; warnings: readonly string[] } {
  const cells: ReadCell[] = [];
  const lines = new Map<string, number>();
  const { problems, warnings } = readCsv(file, LAYOUT, (row) => {
    row.require('year', 'age');
    if (row.hasColumn('sex')) row.require('sex');
    const year = row.number('year', YEAR);
    const age = row.age('age', WHOLE_AGE);
    const sex = row.choice('sex', SEXES_OR_TOTAL) ?? 'UNKNOWN';
    const [deaths, exposure] = (['deaths', 'exposure'] as const).map((column) =>
      MISSING.includes(row.text(column) ?? '.') ? undefined : row.quantity(column, NOT_NEGATIVE),
    );
    if (year === undefined || age === undefined || !row.isValid) return;
    const key = `${year} ${age} ${sex}`;
    const earlier = lines.get(key);
    if (earlier)
      row.reject(undefined, `this year, age and sex are also on line ${earlier}. Keep one.`);
    lines.set(key, row.line);
    cells.push({ year, age, sex, deaths, exposure });
  });
  if (problems.length > 0) throw invalidRows(file.name, problems);
  return { cells, warnings };
}

/** Reads one CSV file of deaths and exposures, or the Human Mortality Database's pair. */
export function readPopulation(files: readonly TextFile[]): PopulationFile {
  const isHmd = files.length > 0 && files.every(isHmdFile);
  if (!isHmd && files.length !== 1) {
    const others = files.filter((file) => !isHmdFile(file)).map(({ name }) => name);
    throw badInput(
      "Give one CSV file, or the Human Mortality Database's Deaths and Exposures files." +
        (others.length > 0 ? ` Not in that database's format: ${others.join(', ')}.` : ''),
    );
  }
  const { cells, warnings } = isHmd
    ? { cells: readHmdFiles(files), warnings: [] }
    : readPopulationCsv(files[0]);
  const rows = cells.flatMap(({ year, age, sex, deaths, exposure }) => {
    if (exposure === 0) return { year, age, sex, deaths: 0, exposure };
    return deaths === undefined || exposure === undefined
      ? []
      : { year, age, sex, deaths, exposure };
  });
  const empty = cells.length - rows.filter(({ exposure }) => exposure > 0).length;
  if (empty === cells.length)
    throw invalidFile(files[0].name, 'no row has both deaths and an exposure. Fill them in.');
  const emptyCells = `Cells with no exposure or a missing figure weigh nothing in a fit: ${empty}.`;
  return { rows, warnings: empty > 0 ? [...warnings, emptyCells] : warnings };
}
