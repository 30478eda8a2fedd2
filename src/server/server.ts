import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApolloServerPluginDrainHttpServer } from '@apollo/server/plugin/drainHttpServer';
import { badInput } from '../core/common/errors';
import { executeIn, startApollo } from '../graphql/apollo';
import { Capacity } from '../services/capacity';
import { Catalogue } from '../services/catalogue';
import type { Desk } from '../services/desk';
import { startSweeping } from '../services/housekeeping';
import { JobRunner } from '../services/jobs/job-runner';
import { DEFAULT_LIMITS, type Limits } from '../services/limits';
import { isLoopback } from './access';
import { createApp } from './app';
import { noteErrorCodes } from './monitor';

const GRACE_MILLISECONDS = 10_000;
/** Longer than a proxy's usual minute, so that it never sends on a connection just closed. */
const KEEP_ALIVE_MILLISECONDS = 65_000;
const HEADERS_MILLISECONDS = 60_000;
const BODY_MILLISECONDS = 300_000;

export interface ServerOptions {
  /** On loopback too. On any other address keys are always needed. */
  readonly requireKeys?: boolean;
  readonly allowedHosts?: readonly string[];
  readonly limits?: Partial<Limits>;
  /** How long a request may take to arrive, and an upload may pause. */
  readonly bodyMilliseconds?: number;
}

export interface RunningServer {
  /** Such as http://127.0.0.1:4000. */
  readonly origin: string;
  readonly needsKey: boolean;
  /** Lets requests under way finish, and puts jobs back in the queue. The desk stays open. */
  stop(): Promise<void>;
}

async function listen(server: Server, host: string, port: number): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), 'listening');
    return server.address() as AddressInfo;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'the port is in use' : message;
    throw badInput(`Cannot listen on ${host}:${port}: ${cause}. Choose another --port or --host.`);
  }
}

export async function startServer(
  desk: Desk,
  host: string,
  port: number,
  { requireKeys = false, allowedHosts = [], ...options }: ServerOptions = {},
): Promise<RunningServer> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const { bodyMilliseconds = BODY_MILLISECONDS } = options;
  const capacity = new Capacity(limits);
  const httpServer = createServer({
    keepAliveTimeout: KEEP_ALIVE_MILLISECONDS,
    headersTimeout: HEADERS_MILLISECONDS,
    requestTimeout: 0,
  });
  const apollo = await startApollo([
    ApolloServerPluginDrainHttpServer({ httpServer, stopGracePeriodMillis: GRACE_MILLISECONDS }),
    noteErrorCodes,
  ]);
  // Jobs have their own, since the first refuses operations once its connections have drained.
  const jobApollo = await startApollo();
  const bound = await listen(httpServer, host, port);
  // The address that was bound decides, whatever name it was asked for by.
  const needsKey = requireKeys || !isLoopback(bound.address);
  const app = createApp(desk, apollo, capacity, { needsKey, host, allowedHosts }, bodyMilliseconds);
  httpServer.on('request', app.handle);

  const stopSweeping = startSweeping(desk);
  const jobs = new JobRunner(desk, capacity, (operation, caller) =>
    executeIn(jobApollo, operation, { catalogue: new Catalogue(desk, caller), limits }),
  );
  return {
    origin: `http://${host.includes(':') ? `[${host}]` : host}:${bound.port}`,
    needsKey,
    async stop() {
      app.beginStopping();
      await Promise.all([jobs.stop(GRACE_MILLISECONDS), apollo.stop(), stopSweeping()]);
      await jobApollo.stop();
    },
  };
}
