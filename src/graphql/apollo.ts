import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { FormattedExecutionResult } from 'graphql';
import { pauseIfDue } from '../compute/event-loop';
import { logFault } from '../compute/log';
import type { Operation } from '../services/jobs/jobs';
import { answerText } from './answer-text';
import type { Context } from './context';
import { completeErrors, formatError } from './errors';
import { MOST_REFUSALS } from './large-values';
import { servedSchema } from './served-schema';

const ignore = (): void => {};

/** Each of these stages takes tens of milliseconds on an operation with hundreds of aliases. */
const pauseBetweenStages: ApolloServerPlugin<Context> = {
  requestDidStart: () =>
    pauseIfDue().then(() => ({
      validationDidStart: () => pauseIfDue().then(() => pauseIfDue),
      executionDidStart: pauseIfDue,
    })),
};

/** The same server answers over HTTP and inside the command, whatever NODE_ENV says. */
export async function startApollo(
  plugins: ApolloServerPlugin<Context>[] = [],
): Promise<ApolloServer<Context>> {
  const apollo = new ApolloServer<Context>({
    schema: servedSchema,
    // Apollo's own messages may quote a request.
    logger: { debug: ignore, info: ignore, warn: ignore, error: logFault },
    formatError,
    stringifyResult: answerText,
    validationOptions: { maxErrors: MOST_REFUSALS },
    executionOptions: { maxCoercionErrors: MOST_REFUSALS },
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      completeErrors,
      pauseBetweenStages,
      ...plugins,
    ],
  });
  await apollo.start();
  return apollo;
}

/** Runs an operation with no HTTP, and gives the answer that the server would send. */
export async function executeIn<Data>(
  apollo: ApolloServer<Context>,
  operation: Operation,
  contextValue: Context,
): Promise<FormattedExecutionResult<Data>> {
  const { body } = await apollo.executeOperation<Data>(operation, { contextValue });
  if (body.kind !== 'single') throw new Error('The answer came in several parts.');
  return body.singleResult;
}
