import type { ApolloServer } from '@apollo/server';
import express, { type Express, type RequestHandler, type Response } from 'express';
import { DeskError } from '../core/common/errors';
import type { Context } from '../graphql/context';
import type { Capacity } from '../services/capacity';
import { Catalogue } from '../services/catalogue';
import type { Desk } from '../services/desk';
import { type AccessPolicy, admit, admittedCaller, checkSite } from './access';
import { EventStreams } from './events';
import { sendError } from './failures';
import { graphqlRoute } from './graphql';
import { probes } from './health';
import { type HttpContext, monitor } from './monitor';
import { pages } from './pages';
import { limitSlowRequests } from './slow-requests';
import { stateOf } from './state';
import { receiveUpload } from './uploads';

const setHeaders: RequestHandler = (_request, response, next) => {
  response.set({ 'X-Content-Type-Options': 'nosniff', 'Referrer-Policy': 'same-origin' });
  next();
};

const neverCache: RequestHandler = (_request, response, next) => {
  response.set('Cache-Control', 'no-store');
  next();
};

const notFound: RequestHandler = () => {
  throw new DeskError('NOT_FOUND', 'There is no such route. The API is at /graphql.');
};

export interface App {
  readonly handle: Express;
  /** Turns the readiness route off, and ends the subscriptions, which would never end in time. */
  beginStopping(): void;
}

export function createApp(
  desk: Desk,
  apollo: ApolloServer<Context>,
  capacity: Capacity,
  policy: AccessPolicy,
  bodyMilliseconds: number,
): App {
  const { limits } = capacity;
  const contextOf = (response: Response): HttpContext => ({
    catalogue: new Catalogue(desk, admittedCaller(response)),
    limits,
    state: stateOf(response),
  });
  const events = new EventStreams(capacity.subscriptions, contextOf);
  const { observe, report } = monitor(desk, capacity);
  let isStopping = false;
  const handle = express()
    .disable('x-powered-by')
    .disable('etag')
    .use(observe, setHeaders, limitSlowRequests(bodyMilliseconds), checkSite(policy))
    .use(probes(desk.db, () => isStopping))
    .use(pages())
    // Every route from here on has a caller.
    .use(neverCache, admit(desk.db, policy, limits.maxRate))
    .get('/metrics', report)
    .post('/uploads', receiveUpload(desk.uploads, limits.maxUploadsMb))
    .use('/graphql', graphqlRoute(apollo, events, capacity, desk.workers, contextOf))
    .use(notFound, sendError);
  return {
    handle,
    beginStopping() {
      isStopping = true;
      events.endAll();
    },
  };
}
