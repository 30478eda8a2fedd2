import { Command, InvalidArgumentError } from 'commander';
import { valuesOf } from '../core/common/rules';
import { CLOSURES } from '../core/mortality/closure';
import { LINK_NAMES } from '../core/mortality/links';
import { fitModel, type FitRequest } from '../core/mortality/model';
import { JUMP_OFFS } from '../core/mortality/projection';
import { MODEL_KINDS } from '../core/mortality/specifications';
import { SEXES } from '../core/survival/mortality';
import { readPopulation } from '../formats/population/population-file';
import { type PortfolioFileOptions, sourceAt } from './file-options';
import { enumValue, parseNumber, parseRange } from './options';
import { printJson, printWarnings } from './output';
import { withPopulationFiles } from './population-options';

function parseYears(text: string): number[] {
  if (!/^\d{4}(-\d{4})?(,\d{4}(-\d{4})?)*$/.test(text)) {
    throw new InvalidArgumentError('It must list years or ranges, such as 2003,2020-2022.');
  }
  return text.split(',').flatMap((part) => {
    const ends = part.split('-').map(Number);
    return valuesOf({ from: Math.min(...ends), to: Math.max(...ends) });
  });
}

function fit(paths: string[], request: FitRequest & PortfolioFileOptions): void {
  const { rows, warnings } = readPopulation(paths.map((path) => sourceAt(path, request)));
  const model = fitModel(rows, request);
  printWarnings([...warnings, ...model.warnings]);
  printJson(model);
}

export const fitCommand = new Command('fit')
  .description('fit a mortality model and print it as JSON, storing nothing')
  .requiredOption('--ages <from-to>', 'the ages to fit, such as 0-100', parseRange)
  .requiredOption('--years <from-to>', 'the years to fit, such as 1970-2019', parseRange)
  .option('--id <id>', "the model's id", 'model')
  .option('--sex <sex>', 'MALE, FEMALE, or UNKNOWN for everybody', enumValue(SEXES), 'UNKNOWN')
  .option('--kind <kind>', MODEL_KINDS.join(', '), enumValue(MODEL_KINDS), 'LEE_CARTER_POISSON')
  .option('--closure <form>', CLOSURES.join(', '), enumValue(CLOSURES), 'COALE_KISKER')
  .option('--link <link>', "LOG or LOGIT (default: the model's own)", enumValue(LINK_NAMES))
  .option('--excluded-years <years>', 'years to leave out, such as 2003,2020-2022', parseYears)
  .option(
    '--clipped-cohorts <n>',
    'cohorts to leave out at each end (default: 3 with a cohort effect)',
    parseNumber,
  )
  .option(
    '--trend-from-age <age>',
    'fit the trend from this age on; younger ages follow it (default: the first age)',
    parseNumber,
  )
  .option(
    '--jump-off <rates>',
    "project from the last year's FITTED or OBSERVED rates",
    enumValue(JUMP_OFFS),
    'FITTED',
  )
  .action(fit);

withPopulationFiles(fitCommand);
