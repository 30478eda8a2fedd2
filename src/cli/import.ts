import { Command, Option } from 'commander';
import { badInput, listSome } from '../core/common/errors';
import { formatMoney, grouped } from '../core/common/money';
import { SCALE_CONVENTIONS } from '../core/survival/scale';
import { COMPOUNDINGS } from '../formats/curves/conversion';
import type { CurveOptions } from '../formats/curves/curve-file';
import { FILE_KINDS, type FileKind } from '../formats/file-kind';
import { type FileSource, invalidFile, stemOf } from '../formats/source';
import { FORMULAS } from '../formats/tables/scales';
import { Catalogue } from '../services/catalogue';
import { importCurves } from '../services/curves';
import type { Desk } from '../services/desk';
import { importExperience } from '../services/experiences';
import { COMMAND_CALLER } from '../services/keys';
import { importPopulation } from '../services/populations';
import { importPortfolio } from '../services/portfolios';
import { importScales } from '../services/scales';
import { importTables, previewTables, type TableImport } from '../services/tables';
import { withDesk } from './desk';
import {
  invalidRowsOf,
  type PortfolioFileOptions,
  portfolioOptionsOf,
  sourceAt,
  withPortfolioFileOptions,
} from './file-options';
import { dataDirOption, enumValue, parseNumber } from './options';
import { printJson, printWarnings } from './output';
import { previewReport, readingReport } from './preview-report';
import { withProgress } from './progress';
import { commonWarnings, tablesReport } from './tables-report';

/** A scale is never guessed: a file of one is also how a table is improved, with --base-table. */
type ImportKind = FileKind | 'scale';

interface ImportOptions extends PortfolioFileOptions, Omit<TableImport, 'tables'>, CurveOptions {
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

const PREVIEW_ROWS = 10;

function tableImportOf(options: ImportOptions): TableImport {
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

/** Several tables or curves of one file. `id` is the first one's. */
function stored(
  records: readonly { id: string; warnings: readonly string[] }[],
): Awaited<ReturnType<Importer>> {
  const ids = records.map(({ id }) => id);
  const warnings = [...new Set(records.flatMap((record) => record.warnings))].map((warning) => {
    const about = records.filter((record) => record.warnings.includes(warning)).map(({ id }) => id);
    return about.length === ids.length ? warning : `${listSome(about, 5)}: ${warning}`;
  });
  return { summary: ids.map((id) => `"${id}"`).join(', '), result: { id: ids[0], ids, warnings } };
}

/** What was stored: in a sentence, and as the fields that --json prints. */
type Importer = (
  catalogue: Catalogue,
  files: FileSource[],
  options: ImportOptions,
) => Promise<{
  summary: string;
  result: { readonly warnings: readonly string[] } & Record<string, unknown>;
}>;

const IMPORTERS: Record<ImportKind, Importer> = {
  async portfolio(catalogue, [file], options) {
    const { id: wanted, name: given = stemOf(file.name) } = options;
    const { portfolio, skipped, warnings, reading } = await withProgress(file, (source) =>
      importPortfolio(catalogue, source, {
        name: given,
        id: wanted,
        invalidRows: invalidRowsOf(options),
        ...portfolioOptionsOf(options),
      }),
    );
    if (!options.json) console.error(readingReport(reading).join('\n'));
    printWarnings([], skipped);
    const { id, name, policyCount, memberCount } = portfolio;
    const size =
      memberCount === policyCount
        ? `${grouped(policyCount)} policies`
        : `${grouped(memberCount)} members with ${grouped(policyCount)} benefits`;
    const annualAmount = formatMoney(portfolio.annualAmount);
    return {
      summary: `"${id}": ${size}, paying ${grouped(annualAmount)} a year`,
      result: { id, name, policyCount, memberCount, annualAmount, skipped, warnings, reading },
    };
  },
  async table(catalogue, [file], options) {
    const records = await importTables(catalogue, file, tableImportOf(options));
    const { summary, result } = stored(records);
    if (options.baseTable === undefined) return { summary, result };
    const { scaleConvention = 'REDUCTION' } = options;
    return {
      summary: `${summary}, with the scale applied as ${FORMULAS[scaleConvention]}`,
      result: { ...result, scaleConvention },
    };
  },
  async scale(catalogue, [file], options) {
    const { baseTable, baseYear, ...request } = tableImportOf(options);
    if (baseTable !== undefined || baseYear !== undefined) {
      throw badInput(
        'A scale is stored without --base-table or --base-year. Leave them out, or use --as table to store the improved table.',
      );
    }
    const { id, tables, range, ratesPer, scaleConvention } = request;
    const { lastObservedYear } = options;
    const records = await importScales(catalogue, file, {
      id,
      tables,
      range,
      ratesPer,
      scaleConvention,
      lastObservedYear,
    });
    return stored(records.map(({ scale }) => scale));
  },
  async curve(catalogue, [file], options) {
    const { id = options.name, currency, volatilityAdjustment, date, compounding } = options;
    const request = { id, currency, volatilityAdjustment, date, compounding };
    const curves = await importCurves(catalogue, file, request);
    const { summary, result } = stored(curves);
    const sources = curves.map(({ source }) => source);
    if (!options.json) console.error(`${curves[0].id}: ${sources[0]}`);
    return { summary, result: { ...result, sources } };
  },
  async experience(catalogue, [file], options) {
    const { name = stemOf(file.name), id: wanted, deathCodes, ageBasis } = options;
    const request = { id: wanted, name, deathCodes, ageBasis, invalidRows: invalidRowsOf(options) };
    const { id, rowCount, warnings } = await withProgress(file, (source) =>
      importExperience(catalogue, source, { ...request, keepColumns: options.keepColumn }),
    );
    const skipped = (await catalogue.skippedRows.load(id))?.problems ?? [];
    printWarnings([], skipped);
    return {
      summary: `"${id}": ${grouped(rowCount)} records`,
      result: { id, name, rowCount, skipped, warnings },
    };
  },
  async population(catalogue, files, options) {
    const record = await importPopulation(
      catalogue,
      files,
      options.name ?? stemOf(files[0].name),
      options.id,
    );
    const { id, ages, years } = record;
    return {
      summary: `"${id}": ages ${ages.from} to ${ages.to}, years ${years.from} to ${years.to}`,
      result: { ...record },
    };
  },
};

/** What the flags or the file's header say it is. */
async function kindIn(
  { workers }: Desk,
  file: FileSource,
  options: ImportOptions,
): Promise<ImportKind> {
  const { as, table, range, figuresAre, ratesPer, yearsAre, baseTable, preview, json } = options;
  if (options.lastObservedYear !== undefined && as !== 'scale')
    throw badInput('--last-observed-year is for an improvement scale. Add --as scale.');
  if (!as && (options.assumeSpouses || options.benefitColumn)) return 'portfolio';
  const kind =
    as ?? (table || range || figuresAre ? 'table' : await workers.run('recognisedKind', file));
  if (kind) return kind;
  if (ratesPer || yearsAre || baseTable) return 'table';
  // A program previews a portfolio to learn the headings that it must map.
  if ((preview && json) || options.agesOn) return 'portfolio';
  throw invalidFile(
    file.name,
    `it was not recognised as any kind of file. Say what it holds with --as (${FILE_KINDS.join(', ')}) to learn which columns are needed. ` +
      'For a mortality table, give its cells with --range, and name its columns with --column, as in "#1=age" and "#2=qx".',
  );
}

async function previewPortfolio(
  { workers }: Desk,
  file: FileSource,
  options: ImportOptions,
): Promise<void> {
  const found = await withProgress(file, (source) =>
    workers.run('previewPortfolio', source, portfolioOptionsOf(options), PREVIEW_ROWS),
  );
  printWarnings(found.warnings);
  if (options.json) printJson({ ...found, annualAmount: formatMoney(found.annualAmount) });
  else console.log(previewReport(found));
  if (found.missing.length + found.badRowCount > 0) process.exitCode = 1;
}

async function previewTableFile(
  desk: Desk,
  file: FileSource,
  options: ImportOptions,
): Promise<void> {
  const found = await previewTables(
    new Catalogue(desk, COMMAND_CALLER),
    file,
    tableImportOf(options),
  );
  printWarnings(commonWarnings(found));
  if (options.json) printJson({ kind: 'table', ...found });
  else console.log(tablesReport(found));
  if (found.tables.every(({ problem, isScale }) => problem && (!isScale || options.baseTable)))
    process.exitCode = 1;
}

function preview(file: FileSource, options: ImportOptions): Promise<void> {
  // Only a base table needs the store.
  const store = options.baseTable
    ? { dataDir: options.dataDir, sample: 'if-new' as const }
    : { databaseUrl: undefined };
  return withDesk({ threads: 1, ...store }, async (desk) => {
    const kind = await kindIn(desk, file, options);
    if (kind === 'table') return previewTableFile(desk, file, options);
    if (kind === 'scale')
      return previewTableFile(desk, file, { ...options, figuresAre: 'IMPROVEMENTS' });
    // An extract of living annuitants may have columns for entries and deaths too.
    if (kind === 'portfolio' || (kind === 'experience' && !options.as))
      return previewPortfolio(desk, file, options);
    throw badInput(`${file.name} holds ${kind} data, and --preview takes a portfolio or tables.`);
  });
}

async function importFiles(paths: string[], options: ImportOptions): Promise<void> {
  const files = paths.map((path) => sourceAt(path, options));
  if (options.preview) {
    if (files.length === 1) return preview(files[0], options);
    throw badInput('--preview takes one file.');
  }
  await withDesk({ dataDir: options.dataDir, threads: 1, sample: 'if-new' }, async (desk) => {
    const kind = await kindIn(desk, files[0], options);
    if (kind !== 'population' && files.length > 1) {
      throw badInput(
        `${files[0].name} holds ${kind} data, and these are imported one file at a time.`,
      );
    }
    const { summary, result } = await IMPORTERS[kind](
      new Catalogue(desk, COMMAND_CALLER),
      files,
      options,
    );
    printWarnings(result.warnings);
    if (options.json) printJson({ kind, ...result });
    else
      console.log(
        `Stored ${kind}${Array.isArray(result.ids) && result.ids.length > 1 ? 's' : ''} ${summary}.`,
      );
  });
}

export const importCommand = withPortfolioFileOptions(new Command('import'))
  .description(
    'store a portfolio, mortality tables, improvement scales, curves, a population or experience records',
  )
  .argument(
    '<files...>',
    "one CSV file, workbook or XTbML file; or the Human Mortality Database's Deaths and Exposures",
  )
  .optionsGroup('Tables and scales:')
  .option(
    '--table <key>',
    'take this table, as --preview lists it, or a sheet, or all; repeatable (default: all)',
    (key, earlier: string[] = []) => [...earlier, key],
  )
  .option('--range <cells>', 'the only cells to read, such as B5:F110')
  .option(
    '--figures-are <kind>',
    'death-rates, survivors or improvements',
    enumValue(['DEATH_RATES', 'SURVIVORS', 'IMPROVEMENTS']),
  )
  .option('--rates-per <n>', '1000 if the death rates are per mille', parseNumber)
  .option(
    '--years-are <kind>',
    'generations or calendar-years',
    enumValue(['GENERATIONS', 'CALENDAR_YEARS']),
  )
  .option('--base-table <id>', 'the period table that an improvement scale applies to')
  .option(
    '--base-year <year>',
    "the year of that table's rates (default: the year in its name)",
    parseNumber,
  )
  .option(
    '--scale-convention <name>',
    'reduction (1 - rate, the default), change (1 + rate), exponential or damped-exponential',
    enumValue(SCALE_CONVENTIONS),
  )
  .option(
    '--last-observed-year <year>',
    'with --as scale: the last year whose rates were observed',
    parseNumber,
  )
  .optionsGroup('Curves:')
  .option('--date <date>', "the day of the rates, YYYY-MM-DD (default: each of the file's)")
  .option('--compounding <kind>', 'annual, semi-annual or continuous', enumValue(COMPOUNDINGS))
  .optionsGroup("EIOPA's workbook (default: every currency, with and without the adjustment):")
  .option('--currency <code>', 'such as EUR')
  .option('--volatility-adjustment', 'only the curves with the adjustment')
  .option('--no-volatility-adjustment', 'only those without')
  .optionsGroup('Experience records:')
  .option('--death-codes <list>', 'the exit codes that mean death, with commas between', (text) =>
    text.split(','),
  )
  .option(
    '--keep-column <heading>',
    'keep this column as a rating factor; repeatable',
    (heading, earlier: string[] = []) => [...earlier, heading],
  )
  .optionsGroup('Options:')
  .addOption(
    new Option('--as <kind>', 'what the file is (default: what its header says)').choices([
      ...FILE_KINDS,
      'scale',
    ]),
  )
  .option(
    '--id <id>',
    "the id of a portfolio or a population (default: a new one), or of a table, scale or curve (default: the file's name)",
  )
  .option('--name <name>', "a display name (default: the file's name)")
  .option(
    '--preview',
    "show a portfolio's columns and totals, or list a file's tables, and store nothing",
  )
  .option('--json', 'print the result as JSON')
  .addOption(dataDirOption())
  .action(importFiles);
