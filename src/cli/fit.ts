import { Command } from 'commander';
import { readPopulation } from '../files/population-file';
import { readText } from '../files/text';
import { CLOSURES } from '../mortality/closure';
import { fitModel, type FitRequest, MODEL_KINDS } from '../mortality/model';
import { SEXES } from '../survival/mortality';
import { enumValue, fileAt, parseRange } from './options';
import { printDoubts, printJson } from './output';

function fit(paths: string[], request: FitRequest): void {
  const { rows, warnings } = readPopulation(paths.map((path) => readText(fileAt(path))));
  const model = fitModel(rows, request);
  printDoubts([...warnings, ...model.warnings]);
  printJson(model);
}

export const fitCommand = new Command('fit')
  .description('fit a Lee-Carter model and print it as JSON, storing nothing')
  .argument('<files...>', "one CSV file, or the Human Mortality Database's Deaths and Exposures")
  .requiredOption('--ages <from-to>', 'the ages to fit, such as 0-100', parseRange)
  .requiredOption('--years <from-to>', 'the years to fit, such as 1970-2019', parseRange)
  .option('--id <id>', "the model's id", 'model')
  .option('--sex <sex>', 'MALE, FEMALE, or UNKNOWN for everybody', enumValue(SEXES), 'UNKNOWN')
  .option('--kind <kind>', MODEL_KINDS.join(' or '), enumValue(MODEL_KINDS), 'LEE_CARTER_POISSON')
  .option('--closure <form>', CLOSURES.join(' or '), enumValue(CLOSURES), 'COALE_KISKER')
  .action(fit);
