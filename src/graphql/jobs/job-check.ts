import { getOperationAST, GraphQLError, type GraphQLSchema, OperationTypeNode } from 'graphql';
import { abridge, badField, listSome } from '../../core/common/errors';
import type { Operation } from '../../services/jobs/jobs';
import { checkMayWrite } from '../../services/keys';
import type { Context } from '../context';
import { documentErrors, variableErrors } from '../large-values';
import { parseWithin } from '../operation-limits';

/** Ten of them make one message. */
const LONGEST_FAULT = 480;

function refuse(argument: string, errors: readonly GraphQLError[]): never {
  const messages = errors.map(({ message }) => abridge(message, LONGEST_FAULT));
  throw badField(argument, `: ${listSome(messages, 10, ' ')}`);
}

/** Refuses now, while the client is there to be told, whatever could not start later. */
export function checkJob(
  schema: GraphQLSchema,
  { query, variables = {}, operationName }: Operation,
  { catalogue: { caller }, limits }: Context,
): void {
  const document = parseWithin(query, limits);
  if (document instanceof GraphQLError) refuse('query', [document]);
  const faults = documentErrors(schema, document);
  if (faults.length > 0) refuse('query', faults);
  const operation = getOperationAST(document, operationName);
  if (!operation) throw badField('operationName', 'must name one of the operations in query.');
  if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
    throw badField('query', ': a job is a query or a mutation, and this is a subscription.');
  }
  if (operation.operation === OperationTypeNode.MUTATION) checkMayWrite(caller, 'A mutation');
  const errors = variableErrors({ schema, document, operationName }, variables);
  if (errors.length > 0) refuse('variables', errors);
}
