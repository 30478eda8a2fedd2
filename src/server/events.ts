import { ApolloServerErrorCode } from '@apollo/server/errors';
import type { RequestHandler, Response } from 'express';
import {
  execute,
  type ExecutionArgs,
  type ExecutionResult,
  GraphQLError,
  subscribe,
} from 'graphql';
import { createHandler } from 'graphql-sse/lib/use/express';
import { currentBudget, type RequestBudget } from '../compute/request-budget';
import type { Semaphore } from '../compute/semaphore';
import { abridge, DeskError } from '../core/common/errors';
import type { Context } from '../graphql/context';
import { describeError, firstErrors, storedBy } from '../graphql/errors';
import { documentErrors, MOST_REFUSALS, variablesToCoerce } from '../graphql/large-values';
import { servedSchema } from '../graphql/served-schema';
import { noteErrors, stateOf } from './state';

export const EVENT_STREAM = 'text/event-stream';

/** Apollo is not on this path, so the details of our own faults are kept back here. */
function masked(error: GraphQLError, context: Context): GraphQLError {
  const { originalError: cause, nodes, path } = error;
  const { message, extensions } =
    cause && !(cause instanceof GraphQLError)
      ? describeError(cause)
      : {
          message: abridge(error.message),
          extensions: { code: ApolloServerErrorCode.BAD_USER_INPUT },
        };
  return new GraphQLError(message, {
    nodes,
    path,
    extensions: { ...extensions, ...storedBy(context) },
  });
}

function withShortRefusals(args: ExecutionArgs): ExecutionArgs {
  const variableValues = variablesToCoerce(args, args.variableValues ?? {});
  return { ...args, variableValues, options: { maxCoercionErrors: MOST_REFUSALS } };
}

/** A failure of the stream, such as a revoked key, is its last event. */
async function* endingWithError(
  events: AsyncIterable<ExecutionResult>,
): AsyncGenerator<ExecutionResult, void, void> {
  try {
    yield* events;
  } catch (error) {
    yield { errors: [new GraphQLError('', { originalError: error as Error })] };
  }
}

const STOPPING = new DeskError('UNAVAILABLE', 'The server is stopping. Subscribe again shortly.');

/** GraphQL over server-sent events, one operation a connection, behind the same guards as the rest. */
export class EventStreams {
  private readonly open = new Set<RequestBudget | undefined>();

  constructor(
    private readonly places: Semaphore,
    private readonly contextOf: (response: Response) => Context,
  ) {}

  readonly handle: RequestHandler = async (request, response) => {
    // The library takes no list of types.
    request.headers.accept = EVENT_STREAM;
    const budget = currentBudget();
    const release = this.places.take();
    this.open.add(budget);
    const context = this.contextOf(response);
    const handler = createHandler({
      schema: servedSchema,
      authenticate: () => null,
      context: () => ({ ...context }),
      validate: documentErrors,
      execute: (args) => execute(withShortRefusals(args)),
      async subscribe(args) {
        const result = await subscribe(withShortRefusals(args));
        return Symbol.asyncIterator in result ? endingWithError(result) : result;
      },
      onNext: (_context, _request, result) => {
        const { errors: raised } = result as ExecutionResult;
        if (!raised) return undefined;
        const errors = firstErrors(raised).map((error) => masked(error, context));
        noteErrors(stateOf(response), errors);
        return { ...result, errors };
      },
    });
    response.once('finish', () => {
      // The library has refused the request itself, and opened no stream.
      if (response.statusCode >= 400)
        stateOf(response).errorCodes ??= [ApolloServerErrorCode.BAD_REQUEST];
    });
    try {
      // A proxy that buffers would hold the events back.
      await handler(request, response.set('X-Accel-Buffering', 'no'));
    } finally {
      this.open.delete(budget);
      release();
    }
  };

  endAll(): void {
    for (const budget of this.open) budget?.stop(STOPPING);
  }
}
