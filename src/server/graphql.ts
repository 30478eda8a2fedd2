import type { ApolloServer } from '@apollo/server';
import { expressMiddleware } from '@as-integrations/express5';
import type { Request, RequestHandler, Response } from 'express';
import { getOperationAST, GraphQLError, Kind, OperationTypeNode } from 'graphql';
import type { Workers } from '../compute/workers';
import { badInput, DeskError } from '../core/common/errors';
import type { Context } from '../graphql/context';
import { parseWithin } from '../graphql/operation-limits';
import { servedSchema } from '../graphql/served-schema';
import type { Capacity } from '../services/capacity';
import type { Limits } from '../services/limits';
import { readJson } from './body';
import { EVENT_STREAM, type EventStreams } from './events';
import { refuse } from './failures';
import { stateOf } from './state';

const GONE = new DeskError('CANCELLED', 'The request has ended.');

function parametersOf(request: Request): Record<string, unknown> {
  if (request.method === 'POST') return request.body as Record<string, unknown>;
  const { searchParams } = new URL(request.url, 'http://localhost');
  // Written out again, so that no later reader of the URL finds another operation in it.
  request.url = `/?${searchParams.toString()}`;
  return { query: searchParams.get('query'), operationName: searchParams.get('operationName') };
}

/** Leaves anything malformed for Apollo to describe. */
function checkOperation(limits: Limits): RequestHandler {
  return (request, response, next) => {
    const { query, operationName } = parametersOf(request);
    if (typeof query !== 'string') return next();
    const { method, headers } = request;
    const state = stateOf(response);
    state.isStream = method === 'POST' && headers.accept === EVENT_STREAM;
    let document;
    try {
      document = parseWithin(query, limits);
    } catch (error) {
      return refuse(response, error, 400);
    }
    if (document instanceof GraphQLError) {
      // No stream would open, and its library would quote the text at fault whole.
      state.isStream = false;
      if (headers.accept === EVENT_STREAM) headers.accept = 'application/json';
      return next();
    }
    const operation = getOperationAST(document, operationName as string | undefined);
    if (!operation) return next();
    // Only a subscription is streamed to a GET, which any site can make a browser send.
    if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
      state.isStream = ['GET', 'POST'].includes(method) && headers.accept?.includes(EVENT_STREAM);
      if (!state.isStream)
        throw badInput(`A subscription needs the header "Accept: ${EVENT_STREAM}".`);
    }
    const known = servedSchema.getRootType(operation.operation)?.getFields() ?? {};
    const names = operation.selectionSet.selections.flatMap((node) =>
      node.kind === Kind.FIELD && node.name.value in known ? node.name.value : [],
    );
    state.fields = [...new Set(names)];
    next();
  };
}

/** Whatever the request still computes when its connection closes is stopped. */
function withBudget(capacity: Capacity): RequestHandler {
  return (_request, response, next) => {
    if (response.closed) return;
    const budget = capacity.requestBudget();
    response.once('close', () => budget.stop(GONE));
    budget.run(next);
  };
}

export function graphqlRoute(
  apollo: ApolloServer<Context>,
  events: EventStreams,
  capacity: Capacity,
  workers: Workers,
  contextOf: (response: Response) => Context,
): RequestHandler[] {
  const answer = expressMiddleware(apollo, {
    context: ({ res }) => Promise.resolve(contextOf(res)),
  });
  return [
    withBudget(capacity),
    readJson(capacity.limits, workers),
    checkOperation(capacity.limits),
    (request, response, next) =>
      (stateOf(response).isStream ? events.handle : answer)(request, response, next),
  ];
}
