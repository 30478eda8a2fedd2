import { resolve } from 'node:path';
import { Command } from 'commander';
import { wholeNumber } from '../common/rules';
import { dataDirOption, numberWithin, threadsOption, withDesk } from './options';

interface ServeOptions {
  readonly port: number;
  readonly host: string;
  readonly dataDir: string;
  readonly threads?: number;
}

const LOOPBACK = /^(127\.\d+\.\d+\.\d+|localhost|::1)$/;

function serve({ port, host, dataDir, threads }: ServeOptions): Promise<void> {
  return withDesk({ dataDir, threads, sample: 'if-empty' }, async (desk) => {
    const { startServer } = await import('../api/server.js');
    const server = await startServer(desk, host, port);
    const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
    console.log(`longevity-desk is ready. Open ${server.origin}/graphql in a browser.`);
    console.log(`Its data is in ${resolve(dataDir)}. Ctrl-C stops it.`);
    if (!LOOPBACK.test(host)) {
      console.error(
        'Warning: there is no login. Whoever reaches this port can read and delete data.',
      );
    }
    await stopped;
    await server.stop();
  });
}

export const serveCommand = new Command('serve')
  .description('start the GraphQL server and its playground')
  .option('--port <n>', 'the port; 0 takes a free one', numberWithin(wholeNumber(0, 65_535)), 4000)
  .option('--host <address>', 'the address to listen on', '127.0.0.1')
  .addOption(dataDirOption())
  .addOption(threadsOption())
  .action(serve);
