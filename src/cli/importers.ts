import { badInput, listSome } from '../core/common/errors';
import { formatMoney, grouped } from '../core/common/money';
import { type FileSource, stemOf } from '../formats/source';
import { FORMULAS } from '../formats/tables/scales';
import type { Catalogue } from '../services/catalogue';
import { importCurves } from '../services/curves';
import { importExperience } from '../services/experiences';
import { importPopulation } from '../services/populations';
import { importPortfolio } from '../services/portfolios';
import { importScales } from '../services/scales';
import { importTables } from '../services/tables';
import { invalidRowsOf, portfolioOptionsOf } from './file-options';
import { type ImportKind, type ImportOptions, tableImportOf } from './import-options';
import { printWarnings } from './output';
import { readingReport } from './preview-report';
import { withProgress } from './progress';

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

export const IMPORTERS: Record<ImportKind, Importer> = {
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
