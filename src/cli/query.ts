import { Command } from 'commander';
import { badInput } from '../core/common/errors';
import { readText } from '../formats/text';
import { Catalogue } from '../services/catalogue';
import { LOCAL_CALLER } from '../services/keys';
import { withDesk } from './desk';
import { execute } from './execute';
import { dataDirOption, fileAt, threadsOption } from './options';
import { printJson } from './output';
import { describeStore, refuseTwoStores } from './store-choice';

interface QueryOptions {
  readonly variables?: string;
  readonly operation?: string;
  readonly dataDir: string;
  readonly threads?: number;
}

/** A call of a mutation that destroys data, even inside the text of a job. */
const DELETION = /\b(delete|erase)[A-Z]\w*\s*\(/;

function readVariables(option: string): Record<string, unknown> {
  const text = /^\s*[{[]/.test(option) ? option : readText(fileAt(option)).text;
  let variables: unknown;
  try {
    variables = JSON.parse(text);
  } catch (error) {
    throw badInput(`--variables is not valid JSON: ${(error as Error).message}.`);
  }
  if (variables?.constructor === Object) return variables as Record<string, unknown>;
  throw badInput('--variables must be a JSON object, such as {"id": "sample"}.');
}

async function query(
  path: string,
  { variables, operation, dataDir, threads }: QueryOptions,
  command: Command,
): Promise<void> {
  const request = {
    query: readText(fileAt(path)).text,
    variables: variables === undefined ? undefined : readVariables(variables),
    operationName: operation,
  };
  if (DELETION.test(request.query)) {
    refuseTwoStores(command);
    console.error(`This may delete data from the store in ${describeStore(dataDir)}.`);
  }
  await withDesk({ dataDir, threads, sample: 'if-new', sharesBlocks: true }, async (desk) => {
    const result = await execute(new Catalogue(desk, LOCAL_CALLER), request);
    printJson(result);
    for (const { message } of result.errors ?? []) console.error(`Error: ${message}`);
    if (result.errors) process.exitCode = 1;
  });
}

export const queryCommand = new Command('query')
  .description('run a GraphQL operation on the store, with no server, and print its JSON')
  .argument('<file>', 'a .graphql file')
  .option('--variables <json>', 'a JSON object, or a file that holds one')
  .option('--operation <name>', 'the operation to run, if the file has several')
  .addOption(dataDirOption())
  .addOption(threadsOption())
  .action(query);
