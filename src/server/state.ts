import type { Response } from 'express';
import type { GraphQLFormattedError } from 'graphql';
import type { Caller } from '../services/keys';

/** What the handlers of one HTTP request tell each other, and its line in the log. */
export interface RequestState {
  caller?: Caller;
  /** Why there is no caller. It is told only after the request has counted against the rate. */
  refusal?: unknown;
  /** The root fields asked for, by their names in the schema. */
  fields?: readonly string[];
  /** Whether the answer is a stream of server-sent events. */
  isStream?: boolean;
  errorCodes?: readonly string[];
}

export const stateOf = (response: Response): RequestState => response.locals;

/** Adds their codes to the request's line in the log, and to the metrics. */
export function noteErrors(state: RequestState, errors: readonly GraphQLFormattedError[]): void {
  const codes = errors.map(({ extensions }) => String(extensions?.code));
  state.errorCodes = [...new Set([...(state.errorCodes ?? []), ...codes])];
}
