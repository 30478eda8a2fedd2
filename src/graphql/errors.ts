import type { ApolloServerPlugin } from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { logFault } from '../compute/log';
import { abridge, DeskError } from '../core/common/errors';
import type { StoredChange } from '../services/catalogue';
import type { Context } from './context';
import { documentToValidate, variablesToCoerce } from './large-values';
import { MOST_LOCATED, refusedInput } from './refused-inputs';

/** A user's error as it is. Any other is logged, and the client learns nothing of the code. */
export function describeError(error: unknown): GraphQLFormattedError {
  if (error instanceof DeskError) {
    const { code, message, problems, inputPath } = error;
    return {
      message,
      extensions: { code, ...(problems && { problems }), ...(inputPath && { inputPath }) },
    };
  }
  logFault(error);
  return {
    message: 'The request failed for a reason of our own. The server log has the details.',
    extensions: { code: 'INTERNAL_SERVER_ERROR' },
  };
}

const REFUSED_BY_EXECUTOR =
  /^(Argument ".*" (of non-null type|has invalid value)|Too many errors processing variables)/;

export function formatError(given: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  const formatted = { ...given, message: abridge(given.message) };
  // Apollo's own codes mark faults in the operation, which it already describes well.
  if (formatted.extensions?.code !== 'INTERNAL_SERVER_ERROR') return formatted;
  // So does the executor, for a null variable in a place that takes none, and after too many faults.
  if (REFUSED_BY_EXECUTOR.test(formatted.message)) {
    return { ...formatted, extensions: { ...formatted.extensions, code: 'BAD_USER_INPUT' } };
  }
  const { message, extensions } = describeError(unwrapResolverError(error));
  return { ...formatted, message, extensions: { ...formatted.extensions, ...extensions } };
}

/** An error takes all of a mutation's data with it, so it says what the request had stored. */
export function storedBy({ catalogue: { stored } }: Context): { stored?: StoredChange[] } {
  return stored.length > 0 ? { stored } : {};
}

const MOST_ERRORS = 100;

/** The first errors, then one that counts the others. */
export function firstErrors(errors: readonly GraphQLError[]): GraphQLError[] {
  if (errors.length <= MOST_ERRORS) return [...errors];
  const originalError = new DeskError(
    'LIMIT_EXCEEDED',
    `The answer has ${errors.length} errors, and lists the first ${MOST_ERRORS}. Mend these, ` +
      'or ask for fewer fields at once.',
  );
  const rest = new GraphQLError(originalError.message, {
    originalError,
    extensions: { code: originalError.code },
  });
  return [...errors.slice(0, MOST_ERRORS), rest];
}

/** Keeps the errors few and short, and adds to each what only the whole request knows. */
export const completeErrors: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    Promise.resolve({
      validationDidStart(request) {
        Object.assign(request, { document: documentToValidate(request.schema, request.document) });
        return Promise.resolve();
      },
      didResolveOperation({ schema, document, request }) {
        const { operationName, variables = {} } = request;
        request.variables = variablesToCoerce({ schema, document, operationName }, variables);
        return Promise.resolve();
      },
      didEncounterErrors({ errors, schema, document, request: { variables }, contextValue }) {
        // Apollo formats this very list next.
        (errors as GraphQLError[]).splice(0, Infinity, ...firstErrors(errors));
        for (const [i, error] of errors.entries()) {
          const isRefusal = document && !error.path && i < MOST_LOCATED;
          const inputPath = isRefusal && refusedInput({ schema, document, variables }, error);
          Object.assign(error.extensions, storedBy(contextValue), inputPath && { inputPath });
        }
        return Promise.resolve();
      },
    }),
};
