import {
  type DocumentNode,
  getOperationAST,
  getVariableValues,
  type GraphQLError,
  type GraphQLSchema,
  validate,
  visit,
} from 'graphql';
import { abridge } from '../core/common/errors';

// GraphQL quotes a whole input in each error about it, and compares it with every name that it
// might be a slip for. So it is shown an abridged copy first. A copy that it refuses takes the place
// of the request, and the errors are about that copy. Any other copy is dropped.

/** Of those found before an operation runs. */
export const MOST_REFUSALS = 20;
const LONGEST_VALUE = 500;
/** More than any input type has fields. */
const MOST_KEYS = 100;

type Variables = Readonly<Record<string, unknown>>;

/** The value itself, if nothing in it is large. */
function abridged(value: unknown, mostKeys = MOST_KEYS): unknown {
  if (typeof value === 'string') return abridge(value, LONGEST_VALUE);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => abridged(item));
    return items.every((item, i) => item === value[i]) ? value : items;
  }
  const given = value as Variables;
  const keys = Object.keys(given);
  const kept = keys
    .slice(0, mostKeys)
    .map((key) => [abridge(key, LONGEST_VALUE), abridged(given[key])] as const);
  const isWhole = keys.every((key, i) => kept[i]?.[0] === key && kept[i][1] === given[key]);
  return isWhole ? value : Object.fromEntries(kept);
}

function abridgedLiterals(document: DocumentNode): DocumentNode {
  return visit(document, {
    StringValue: (node) =>
      node.value.length > LONGEST_VALUE
        ? { ...node, value: abridge(node.value, LONGEST_VALUE) }
        : undefined,
  });
}

/** The document, or an abridged copy that validation is sure to refuse. */
export function documentToValidate(schema: GraphQLSchema, document: DocumentNode): DocumentNode {
  const copy = abridgedLiterals(document);
  if (copy === document) return document;
  return validate(schema, copy, undefined, { maxErrors: 1 }).length > 0 ? copy : document;
}

export function documentErrors(
  schema: GraphQLSchema,
  document: DocumentNode,
): readonly GraphQLError[] {
  const options = { maxErrors: MOST_REFUSALS };
  return validate(schema, documentToValidate(schema, document), undefined, options);
}

interface Execution {
  readonly schema: GraphQLSchema;
  readonly document: DocumentNode;
  readonly operationName?: string | null;
}

function errorsIn(execution: Execution, variables: Variables, maxErrors: number) {
  const { schema, document, operationName } = execution;
  const definitions = getOperationAST(document, operationName)?.variableDefinitions ?? [];
  return getVariableValues(schema, definitions, variables, { maxErrors }).errors ?? [];
}

/** The variables, or an abridged copy that the executor is sure to refuse. */
export function variablesToCoerce(execution: Execution, variables: Variables): Variables {
  const copy = abridged(variables, Infinity) as Variables;
  return copy !== variables && errorsIn(execution, copy, 1).length > 0 ? copy : variables;
}

export function variableErrors(
  execution: Execution,
  variables: Variables,
): readonly GraphQLError[] {
  return errorsIn(execution, variablesToCoerce(execution, variables), MOST_REFUSALS);
}
