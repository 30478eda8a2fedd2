import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { checkedDate } from '../common/dates';
import { badInput } from '../common/errors';
import { formatMoney } from '../common/money';
import { AMOUNT, wholeNumber } from '../common/rules';
import { Catalogue } from '../desk/catalogue';
import { DEFAULT_SIMULATION, RISK_SOURCES, type RiskSource } from '../scenarios/simulation';
import { LONGEVITY_SHOCK } from '../solvency/regulation';
import { databasePath } from '../store/database';
import { describePortfolio } from '../store/portfolios';
import { execute } from './execute';
import {
  dataDirOption,
  enumValue,
  fileAt,
  numberWithin,
  parseNumber,
  skipRowsOption,
  threadsOption,
  withDesk,
} from './options';
import { printDoubts, printJson } from './output';
import { QUOTE_QUERY, type QuoteFigures, type QuoteInputs, quoteReport } from './quote-report';

interface QuoteOptions {
  readonly valuationDate: string;
  readonly table?: string;
  readonly male?: string;
  readonly female?: string;
  readonly abatement: number;
  readonly curve: string;
  readonly flatRate?: number;
  readonly revaluation?: number[];
  readonly termYears?: number;
  readonly commutation: boolean;
  readonly attachment?: number;
  readonly detachment?: number;
  readonly share: number;
  readonly loading: number;
  readonly expenses?: number;
  readonly model: string;
  readonly scenarios: number;
  readonly seed: number;
  readonly risks: readonly RiskSource[];
  readonly levelVolatility: number;
  readonly shock: number;
  readonly skipInvalidRows?: boolean;
  readonly json?: boolean;
  readonly dataDir: string;
  readonly threads?: number;
}

const DEFAULT_TABLES = { table: 'FR-LC', male: 'FR-LC-M', female: 'FR-LC-F' };
const DEFAULT_TABLES_WARNING =
  'The default tables describe the general population of France, and annuitants live longer. ' +
  'Pass --abatement, or your own tables with --male and --female.';

const hasOwnTables = ({ table, male, female }: QuoteOptions): boolean =>
  (table ?? male ?? female) !== undefined;

function inputsOf(options: QuoteOptions): QuoteInputs {
  const { valuationDate, table, male, female, abatement, flatRate, revaluation } = options;
  const { termYears, commutation, attachment, detachment, share, loading, expenses } = options;
  const { model, scenarios, seed, risks, levelVolatility, shock } = options;
  checkedDate('--valuation-date', valuationDate);
  if (attachment === undefined && detachment !== undefined) {
    throw badInput('--detachment needs --attachment: a corridor starts somewhere.');
  }
  const tables = hasOwnTables(options) ? { table, male, female } : DEFAULT_TABLES;
  const curve = flatRate === undefined ? { id: options.curve } : { flatRate };
  const corridor = attachment === undefined ? undefined : { attachment, detachment };
  return {
    basis: { valuationDate, mortality: { ...tables, abatement }, curve, revaluation },
    swap: { termYears, commutation, corridor, share },
    pricing: { loading, expenses: expenses === undefined ? undefined : formatMoney(expenses) },
    simulation: { model, scenarios, seed, risks, levelVolatility },
    shock,
  };
}

/** Returns the warnings of a table named by id, or reads one named by its path. */
async function openTable(catalogue: Catalogue, name: string): Promise<readonly string[]> {
  const isPath =
    !catalogue.tables.isBuiltIn(name) && (existsSync(name) || /[\\/]|\.csv$/i.test(name));
  if (!isPath) return (await catalogue.tables.get(name, 'table')).warnings;
  const { table, warnings } = await catalogue.desk.workers.run('readTable', fileAt(name), name);
  catalogue.lendTable(table);
  return warnings;
}

async function basisWarnings(catalogue: Catalogue, options: QuoteOptions): Promise<string[]> {
  const { table, male, female, abatement, flatRate, valuationDate } = options;
  const warnings = hasOwnTables(options) || abatement !== 0 ? [] : [DEFAULT_TABLES_WARNING];
  for (const name of new Set([table, male, female].filter((given) => given !== undefined))) {
    warnings.push(...(await openTable(catalogue, name)).map((warning) => `${name}: ${warning}`));
  }
  const curve = flatRate === undefined && (await catalogue.curves.get(options.curve, '--curve'));
  if (curve && curve.date !== valuationDate) {
    warnings.push(`The curve has the rates of ${curve.date}, not of the valuation date.`);
  }
  return warnings;
}

async function quote(path: string, options: QuoteOptions): Promise<void> {
  const inputs = inputsOf(options);
  // A quote stores nothing, so it does not create a store just to look for tables in it.
  const dataDir = existsSync(databasePath(options.dataDir)) ? options.dataDir : undefined;
  await withDesk({ dataDir, threads: options.threads }, async (desk) => {
    const catalogue = new Catalogue(desk);
    const source = fileAt(path);
    const file = await desk.workers.run(
      'readPortfolio',
      source,
      options.skipInvalidRows ? 'SKIP' : 'ABORT',
    );
    const { portfolio, totals, skipped } = file;
    const record = describePortfolio(
      { id: path, name: source.name, isSample: false, ...totals },
      portfolio,
    );
    catalogue.lendPortfolio(record, portfolio);
    const warnings = [...file.warnings, ...(await basisWarnings(catalogue, options))];

    const operation = { query: QUOTE_QUERY, variables: { ...inputs, id: record.id } };
    const { data, errors } = await execute<{ portfolio: QuoteFigures }>(catalogue, operation);
    if (errors || !data)
      throw badInput([...new Set(errors?.map(({ message }) => message))].join('\n'));
    printDoubts(warnings, skipped);
    if (options.json) printJson({ inputs, ...data.portfolio, skipped, warnings });
    else
      console.log(
        quoteReport(inputs, data.portfolio, new Set(skipped.map(({ line }) => line)).size),
      );
  });
}

const whole = numberWithin(wholeNumber(-(2 ** 31), 2 ** 31 - 1));
const parseRates = (text: string): number[] => text.split(',').map(parseNumber);
const parseRisks = (text: string): RiskSource[] =>
  text === 'none' ? [] : text.split(',').map(enumValue(RISK_SOURCES));

export const quoteCommand = new Command('quote')
  .description('price a swap on a portfolio file, with its SCR relief, storing nothing')
  .argument('<file>', 'a portfolio in CSV')
  .optionsGroup('Basis (rates and shares are fractions: 0.2 is 20 %):')
  .option('--valuation-date <date>', 'YYYY-MM-DD', '2025-12-31')
  .option(
    '--table <id|file>',
    'the table for lives with none of their sex (default: FR-LC, FR-LC-M and FR-LC-F, unless any table is given)',
  )
  .option('--male <id|file>', 'the table for men')
  .option('--female <id|file>', 'the table for women')
  .option('--abatement <share>', 'taken off every death rate', parseNumber, 0)
  .option('--curve <id>', 'the discount curve', 'EUR-2025-12-31')
  .addOption(
    new Option('--flat-rate <rate>', 'one discount rate, instead of a curve')
      .argParser(parseNumber)
      .conflicts('curve'),
  )
  .option(
    '--revaluation <rates>',
    'growth by year, with commas between; the last repeats',
    parseRates,
  )
  .optionsGroup('Swap:')
  .option('--term-years <n>', 'the term (default: run-off)', whole)
  .option('--no-commutation', 'cover nothing after the term')
  .option('--attachment <share>', 'the abatement at which a corridor starts', parseNumber)
  .option('--detachment <share>', 'the abatement at which it stops (default: no cap)', parseNumber)
  .option('--share <share>', 'the share ceded', parseNumber, 1)
  .optionsGroup('Price and capital:')
  .option('--loading <n>', 'standard deviations added to the expected payoff', parseNumber, 1)
  .option('--expenses <amount>', 'added to the price', numberWithin(AMOUNT))
  .option('--model <id>', 'the model that supplies the scenarios', 'FR-LC')
  .option('--scenarios <n>', 'the number of scenarios', whole, DEFAULT_SIMULATION.scenarios)
  .option('--seed <n>', 'the seed of the scenarios', whole, DEFAULT_SIMULATION.seed)
  .addOption(
    new Option('--risks <list>', 'the risks to simulate, with commas between, or none')
      .argParser(parseRisks)
      .default(DEFAULT_SIMULATION.risks, 'trend,parameter,individual'),
  )
  .option('--level-volatility <share>', "the uncertainty of the table's level", parseNumber, 0)
  .option('--shock <share>', 'the longevity shock', parseNumber, LONGEVITY_SHOCK)
  .optionsGroup('Options:')
  .addOption(skipRowsOption())
  .option('--json', 'print the quote as JSON')
  .addOption(dataDirOption())
  .addOption(threadsOption())
  .action(quote);
