import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN } from './processes';
import { scratchFolder } from './server';
import { ROOT } from './shared';

const PROGRAM = 'npx longevity-desk ';
const BLOCK_AND_PROSE = /```(\w+)\n([^`]*)```(.*?)(?=```|$)/gs;
const AMOUNT = /-?\d[\d,]*\.\d\d\b(?! %)/g;
const PERCENTAGE = /\d+\.\d\d(?= %)/g;

function run(cwd, line, folders) {
  expect(line.slice(0, PROGRAM.length)).toBe(PROGRAM);
  const words = line.slice(PROGRAM.length).match(/"[^"]*"|\S+/g);
  const args = words.map((word) => word.replaceAll('"', ''));
  for (const name of args) {
    const folder = folders.find((own) => existsSync(join(own, name)));
    if (folder) cpSync(join(folder, name), join(cwd, name));
  }
  const env = { ...process.env, LONGEVITY_DESK_DATA_DIR: undefined };
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    cwd,
    env,
    encoding: 'utf8',
  });
  expect({ line, status, stderr }).toMatchObject({ status: 0 });
  return stdout;
}

/** Expects an answer to hold the figures of the prose under its command, and returns them. */
function expectFigures(prose, output) {
  const amounts = prose.match(AMOUNT) ?? [];
  const answered = [...output.matchAll(/"(-?\d+\.\d\d)"/g)].map(([, amount]) => amount);
  // In the answer's order, so that two cells of a table cannot change places.
  let place = -1;
  for (const amount of amounts) {
    place = answered.indexOf(amount.replaceAll(',', ''), place + 1);
    expect({ amount, among: place >= 0 || answered }).toEqual({ amount, among: true });
  }
  const percentages = prose.match(PERCENTAGE) ?? [];
  const fees = [...output.matchAll(/"fee": ([\d.]+)/g)].map(([, fee]) => (100 * +fee).toFixed(2));
  expect(fees).toEqual(expect.arrayContaining(percentages));
  return [...amounts, ...percentages];
}

/**
 * Runs a page of docs/ in a new folder, and returns that folder, the figures checked and the last output.
 *
 * - A `graphql` block is saved under the name in its first line.
 * - Each line of an `sh` block is run. A file that it names is taken from `folders`, if it is there.
 * - The lines of any other block must be in the last output.
 * - So must the amounts in the prose, and its percentages with two decimals, which are fees.
 */
export function runPage(path, folders = []) {
  const page = readFileSync(join(ROOT, 'docs', path), 'utf8');
  const cwd = scratchFolder();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  const checked = [];
  let output = '';
  for (const [, language, block, prose] of page.matchAll(BLOCK_AND_PROSE)) {
    const lines = block.trimEnd().split('\n');
    if (language === 'graphql') {
      writeFileSync(join(cwd, lines[0].replace('# ', '')), block);
    } else if (language === 'sh') {
      output = lines.map((line) => run(cwd, line, folders)).join('');
    } else {
      expect(output.split('\n')).toEqual(expect.arrayContaining(lines));
      checked.push(...lines);
    }
    checked.push(...expectFigures(prose, output));
  }
  return { cwd, checked, output };
}
