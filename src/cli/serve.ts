import { resolve } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { wholeNumber } from '../core/common/rules';
import type { Desk } from '../services/desk';
import type { Limits } from '../services/limits';
import { selectKeys } from '../store/repositories/keys';
import { withDesk } from './desk';
import { limitOptions } from './limit-options';
import { dataDirOption, numberWithin, threadsOption } from './options';
import { type LogLevel, logLevelOption, runAsService } from './service';
import { databaseUrl, describeStore } from './store-choice';

interface ServeOptions extends Limits {
  readonly port: number;
  readonly host: string;
  readonly dataDir: string;
  readonly threads?: number;
  readonly requireKeys?: boolean;
  readonly allowHost?: readonly string[];
  readonly logLevel: LogLevel;
}

async function keyAdvice({ db }: Desk): Promise<string> {
  if ((await selectKeys(db)).some(({ revokedAt }) => revokedAt === null)) {
    return 'Requests need an API key. Keys and data travel in clear unless a proxy adds TLS.';
  }
  return [
    'Requests need an API key, and there is none yet. Make one on the same store, with no restart:',
    '  longevity-desk keys create NAME --access write',
    'With Docker:',
    '  docker exec CONTAINER node dist/cli/main.js keys create NAME --access write',
  ].join('\n');
}

function serve(options: ServeOptions): Promise<void> {
  const { port, host, dataDir, threads, requireKeys, allowHost, logLevel, ...limits } = options;
  return withDesk({ dataDir, threads, sample: 'if-empty', sharesBlocks: true }, async (desk) => {
    const [{ startServer }] = await Promise.all([
      import('../server/server.js'),
      desk.workers.prepareToServe(),
    ]);
    const settings = { requireKeys, allowedHosts: allowHost, limits };
    const server = await startServer(desk, host, port, settings);
    const stopped = runAsService(logLevel);
    try {
      console.log(`longevity-desk is ready. Open ${server.origin}/graphql in a browser.`);
      console.log(`The desk page, which needs no GraphQL, is at ${server.origin}/`);
      console.log(`Its data is in ${describeStore(dataDir)}. Ctrl-C stops it.`);
      if (databaseUrl()) console.log(`It keeps uploads in ${resolve(dataDir)}, and no store.`);
      if (server.needsKey) console.log(await keyAdvice(desk));
      await stopped;
    } finally {
      await server.stop();
    }
  });
}

function addHosts(text: string, earlier: readonly string[] = []): string[] {
  const names = text.split(',').map((name) => name.trim().toLowerCase());
  if (names.every((name) => /^([\w.-]+|\[[\da-f:]+\])$/.test(name))) return [...earlier, ...names];
  throw new InvalidArgumentError('It must be a name with no scheme or port: desk.example.com.');
}

export const serveCommand = new Command('serve')
  .description('start the GraphQL server and its playground')
  .option('--port <n>', 'the port; 0 takes a free one', numberWithin(wholeNumber(0, 65_535)), 4000)
  .option('--host <address>', 'the address to listen on; any but loopback needs keys', '127.0.0.1')
  .addOption(dataDirOption())
  .addOption(threadsOption())
  .option('--require-keys', 'need API keys on loopback too, as behind a proxy')
  .addOption(
    new Option('--allow-host <names>', 'other names that Host and Origin headers may give')
      .env('LONGEVITY_DESK_ALLOW_HOST')
      .argParser(addHosts),
  )
  .addOption(logLevelOption())
  .action(serve)
  .optionsGroup('Limits:');
for (const option of limitOptions()) serveCommand.addOption(option);
