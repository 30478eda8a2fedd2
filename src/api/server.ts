import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { ApolloServer } from '@apollo/server';
import { ApolloServerPluginDrainHttpServer } from '@apollo/server/plugin/drainHttpServer';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from 'express';
import { badInput, DeskError } from '../common/errors';
import { Catalogue } from '../desk/catalogue';
import type { Desk } from '../desk/desk';
import { packagePath } from '../files/package-root';
import { fileTooLarge, MAX_FILE_BYTES } from '../files/text';
import { startApollo } from './apollo';
import type { Context } from './context';
import { describeError } from './errors';

const MAX_BODY_BYTES = 50_000_000;
const HOUR = 3_600_000;
/** The browser itself then refuses any request to another site. */
const PLAYGROUND_POLICY = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:";

const playground: RequestHandler = (request, response, next) => {
  if (request.accepts(['json', 'html']) !== 'html') return next();
  response.set({ 'Content-Security-Policy': PLAYGROUND_POLICY, Vary: 'Accept' });
  response.sendFile('playground.html', { root: packagePath('dist') });
};

function upload({ uploads }: Desk): RequestHandler {
  return async (request, response) => {
    if (request.is('multipart')) {
      throw badInput('Send the file itself as the body, not a form: curl --data-binary @FILE.');
    }
    if (Number(request.headers['content-length']) > MAX_FILE_BYTES)
      throw fileTooLarge('The upload');
    response.json({ uploadId: await uploads.save(request) });
  };
}

/** The body parser marks its errors with an HTTP status. */
function asDeskError(error: unknown): unknown {
  const { status, message } = error as { status?: number; message?: string };
  if (status === 413) {
    const limit = `The request is larger than ${MAX_BODY_BYTES / 1e6} MB.`;
    return new DeskError('LIMIT_EXCEEDED', `${limit} Send large files to POST /uploads.`);
  }
  if (status !== 400 && status !== 415) return error;
  return badInput(`The request's body is not valid JSON (${message}). Send {"query": "..."}.`);
}

const sendError: ErrorRequestHandler = (thrown: unknown, request, response, next) => {
  if (response.headersSent) return next(thrown);
  // A client that hung up mid-upload is no fault of ours, and nobody is left to tell.
  if (request.socket?.destroyed) return;
  const error = asDeskError(thrown);
  const status = !(error instanceof DeskError) ? 500 : error.code === 'LIMIT_EXCEEDED' ? 413 : 400;
  response.status(status).json({ errors: [describeError(error)] });
};

function createApp(desk: Desk, apollo: ApolloServer<Context>): Express {
  const context = (): Promise<Context> => Promise.resolve({ catalogue: new Catalogue(desk) });
  return express()
    .disable('x-powered-by')
    .get('/', (_request, response) => response.redirect('/graphql'))
    .get('/health', (_request, response) => response.json({ status: 'ok' }))
    .post('/uploads', upload(desk))
    .get('/graphql', playground)
    .use(
      '/graphql',
      express.json({ limit: MAX_BODY_BYTES }),
      // Express leaves no body when there is none to parse, which Apollo takes for a fault of ours.
      (request, _response, next) => {
        request.body ??= {};
        next();
      },
      expressMiddleware(apollo, { context }),
    )
    .use(sendError);
}

export interface RunningServer {
  /** Such as http://127.0.0.1:4000. */
  readonly origin: string;
  /** Lets requests under way finish. The desk stays open. */
  stop(): Promise<void>;
}

export async function startServer(desk: Desk, host: string, port: number): Promise<RunningServer> {
  const httpServer = createServer();
  const apollo = await startApollo([ApolloServerPluginDrainHttpServer({ httpServer })]);
  httpServer.on('request', createApp(desk, apollo));
  try {
    await once(httpServer.listen(port, host), 'listening');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EADDRINUSE' ? 'the port is in use' : message;
    throw badInput(`Cannot listen on ${host}:${port}: ${cause}. Choose another --port or --host.`);
  }
  const sweep = (): void => void desk.uploads.removeAbandoned().catch(console.error);
  sweep();
  const sweeper = setInterval(sweep, HOUR).unref();
  const { port: boundPort } = httpServer.address() as AddressInfo;
  return {
    origin: `http://${host.includes(':') ? `[${host}]` : host}:${boundPort}`,
    stop() {
      clearInterval(sweeper);
      return apollo.stop();
    },
  };
}
