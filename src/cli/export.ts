import { Command, InvalidArgumentError, Option } from 'commander';
import type { Computer } from '../compute/computer';
import type { Basis } from '../core/annuity/basis';
import type { Portfolio } from '../core/annuity/portfolio';
import type { ExportedFile, ExportFormat } from '../formats/export/exported-file';
import { Catalogue } from '../services/catalogue';
import { COMMAND_CALLER } from '../services/keys';
import { resolveBook } from '../services/quotes/valuations';
import { basisOf, withBasisOptions } from './basis-options';
import { withDesk } from './desk';
import { withPortfolioFileOptions } from './file-options';
import { dataDirOption } from './options';
import { printWarnings, saveFile } from './output';
import { type FileCommandOptions, withPortfolioFile } from './portfolio-file';

interface ExportOptions {
  readonly output: string;
  readonly dataDir: string;
}

const formatOf = (path: string): ExportFormat => (/\.xlsx$/i.test(path) ? 'XLSX' : 'CSV');

function outputPath(path: string): string {
  if (/\.(csv|xlsx)$/i.test(path)) return path;
  throw new InvalidArgumentError('It must end in .csv or .xlsx.');
}

function exportTable(id: string, { output, dataDir }: ExportOptions): Promise<void> {
  return withDesk({ dataDir, threads: 1, sample: 'if-new' }, async (desk) => {
    const table = await new Catalogue(desk, COMMAND_CALLER).table(id);
    saveFile(output, (await desk.workers.run('exportTable', table, formatOf(output))).bytes);
  });
}

type Export = (
  computer: Computer,
  portfolio: Portfolio,
  basis: Basis,
  format: ExportFormat,
) => Promise<ExportedFile>;

function valuationCommand(name: string, write: Export): Command {
  return withBasisOptions(withPortfolioFileOptions(new Command(name)))
    .argument('<file>', 'a portfolio, in CSV or a workbook')
    .action(async (path: string, options: ExportOptions & FileCommandOptions) => {
      const given = await basisOf(options);
      return withPortfolioFile(path, options, given, async ({ lookup, computer, skipped }) => {
        const { portfolio, basis, warnings } = await resolveBook(lookup, path, given);
        const { bytes } = await write(computer, portfolio, basis, formatOf(options.output));
        printWarnings(await warnings(), skipped);
        saveFile(options.output, bytes);
      });
    });
}

export const exportCommand = new Command('export').description(
  "write a table, or a portfolio's cash flows or values, as CSV or xlsx",
);
for (const command of [
  new Command('table')
    .description('the death rates of a built-in or stored table')
    .argument('<id>', "the table's id")
    .action(exportTable),
  valuationCommand('cash-flows', (computer, ...args) =>
    computer.run('exportCashFlows', ...args),
  ).description("a portfolio file's expected payments by year"),
  valuationCommand('policies', (computer, ...args) =>
    computer.run('exportPolicies', ...args),
  ).description('the best estimate of each of its policies'),
  valuationCommand('members', (computer, ...args) =>
    computer.run('exportMembers', ...args),
  ).description('the best estimate of each of its members'),
]) {
  const output = new Option('-o, --output <file>', 'the file to write, ending in .csv or .xlsx')
    .argParser(outputPath)
    .makeOptionMandatory();
  exportCommand.addCommand(
    command.optionsGroup('Options:').addOption(output).addOption(dataDirOption()),
  );
}
