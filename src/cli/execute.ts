import type { FormattedExecutionResult } from 'graphql';
import type { Catalogue } from '../desk/catalogue';

export interface Operation {
  readonly query: string;
  readonly variables?: Record<string, unknown>;
  readonly operationName?: string;
}

/** Runs an operation in this process, exactly as the server would. */
export async function execute<Data>(
  catalogue: Catalogue,
  operation: Operation,
): Promise<FormattedExecutionResult<Data>> {
  // Loaded here, so that --help and the commands that need no API start at once.
  const { startApollo } = await import('../api/apollo.js');
  const apollo = await startApollo();
  try {
    const { body } = await apollo.executeOperation<Data>(operation, {
      contextValue: { catalogue },
    });
    if (body.kind !== 'single') throw new Error('The answer came in several parts.');
    return body.singleResult;
  } finally {
    await apollo.stop();
  }
}
