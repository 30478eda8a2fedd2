import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packagePath } from '../formats/package-root';
import { warnOfTwoStores } from './store-choice';

const { version } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as {
  version: string;
};

export function programOf(commands: readonly Command[]): Command {
  const program = new Command('longevity-desk')
    .description('Prices longevity swaps and bonds, and the Solvency II capital that they save.')
    .version(version)
    .hook('preAction', (_program, command) => warnOfTwoStores(command));
  for (const command of commands) program.addCommand(command);
  return program;
}
