import { Command } from 'commander';
import { serveBlocks } from '../compute/cluster/block-worker';
import { Exchange } from '../compute/cluster/exchange';
import { Workers } from '../compute/workers';
import { badInput } from '../core/common/errors';
import { threadsOption } from './options';
import { type LogLevel, logLevelOption, runAsService } from './service';
import { databaseUrl } from './store-choice';

async function work({ threads, logLevel }: { threads?: number; logLevel: LogLevel }) {
  const url = databaseUrl();
  if (!url) throw badInput("A worker needs DATABASE_URL, set to its server's PostgreSQL database.");
  const workers = new Workers(threads);
  let exchange: Exchange | undefined;
  try {
    exchange = await Exchange.open(url, workers.threads);
    const stopping = new AbortController();
    void runAsService(logLevel).then(() => stopping.abort());
    console.log(
      `The worker is ready, with ${workers.threads} ${workers.threads > 1 ? 'threads' : 'thread'}, ` +
        `for servers of build ${exchange.build}. Ctrl-C stops it.`,
    );
    await serveBlocks(exchange, workers, stopping.signal);
  } finally {
    await workers.close();
    await exchange?.close();
  }
}

export const workerCommand = new Command('worker')
  .description('compute blocks of scenarios for the servers on DATABASE_URL')
  .addOption(threadsOption())
  .addOption(logLevelOption())
  .action(work);
