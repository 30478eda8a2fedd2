import {
  defaultFieldResolver,
  type FieldNode,
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLResolveInfo,
  GraphQLString,
  isIntrospectionType,
  isLeafType,
  isListType,
  isObjectType,
} from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';
import { inOwnTurn, takeTurn } from '../compute/event-loop';
import { currentBudget } from '../compute/request-budget';
import { checkMayWrite } from '../services/keys';
import { JsonObjectScalar } from './common/json-object';
import type { Context } from './context';
import { isPending, locateInputs } from './input-paths';
import type { SwapQuoteType } from './pricing/swap-quote';
import { schema } from './schema';

// These guards wrap every field of the schema, so that a new one has them without asking.

type Field = GraphQLField<unknown, Context, unknown>;

/** They touch only jobs, and check the caller's rights to these themselves. */
const OPEN_TO_READ_KEYS = ['submitJob', 'cancelJob', 'deleteJob'];
const CHARACTERS_A_VALUE = 200;
/** Of a list's values, so many are written into the answer in one turn on the event loop. */
const VALUES_A_TURN = 1000;

function guardMutation(field: Field): void {
  const { name: operation, resolve = defaultFieldResolver } = field;
  field.resolve = (root, args, context, info) => {
    if (!OPEN_TO_READ_KEYS.includes(operation)) checkMayWrite(context.catalogue.caller, operation);
    currentBudget()?.signal.throwIfAborted();
    return resolve(root, args, context, info);
  };
}

/** However often a request repeats a field that computes, other requests are served meanwhile. */
function takeTurns(field: Field): void {
  const { name, resolve = defaultFieldResolver } = field;
  field.resolve = (root, args, context, info) => {
    const held = (root as Record<string, unknown> | undefined)?.[name];
    const isReady = held !== undefined && typeof held !== 'function';
    if (isReady) return resolve(root, args, context, info);
    return inOwnTurn(() => resolve(root, args, context, info));
  };
}

function checkQuoteSize(field: Field): void {
  const { resolve = defaultFieldResolver } = field;
  field.resolve = async (root, args, context, info) => {
    const quote = (await resolve(root, args, context, info)) as SwapQuoteType;
    await quote.checkFits(context, info);
    return quote;
  };
}

const widths = new WeakMap<readonly FieldNode[], number>();

/** How many values each item of a field gives. */
function widthOf(info: GraphQLResolveInfo): number {
  const { schema, fragments, variableValues, fieldNodes } = info;
  let width = widths.get(fieldNodes);
  if (width === undefined) {
    const type = getNamedType(info.returnType);
    width = isObjectType(type)
      ? collectSubfields(schema, fragments, variableValues, type, fieldNodes).size
      : 1;
    widths.set(fieldNodes, width);
  }
  return width;
}

function itemsIn(value: unknown): number {
  if (typeof value === 'string') return value.length / CHARACTERS_A_VALUE;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return 1;
  const list = value as unknown[];
  return typeof list[0] === 'object' ? list.length * itemsIn(list[0]) : list.length;
}

/** A long list of objects or of lists, as promises that settle a few at a time. */
function inParts(items: readonly unknown[], values: number): readonly unknown[] {
  if (values < VALUES_A_TURN / 10) return items;
  const size = Math.ceil((VALUES_A_TURN * items.length) / values);
  let turn: Promise<void>;
  return items.map((item, i) => (turn = i % size === 0 ? takeTurn() : turn).then(() => item));
}

/** Counts the values of an answer before they are built, which is what takes the memory. */
function countValues(field: Field): void {
  const type = getNullableType(field.type);
  if (isLeafType(type) && type !== GraphQLString && type !== JsonObjectScalar) return;
  const { resolve = defaultFieldResolver } = field;
  const isDivisible = isListType(type) && !isLeafType(getNullableType(type.ofType));
  function count(value: unknown, info: GraphQLResolveInfo): unknown {
    const [budget, values] = [currentBudget(), itemsIn(value) * widthOf(info)];
    budget?.answerWith(values);
    return budget && isDivisible && Array.isArray(value) ? inParts(value, values) : value;
  }
  field.resolve = (root, args, context, info) => {
    const value = resolve(root, args, context, info);
    return isPending(value) ? value.then((settled) => count(settled, info)) : count(value, info);
  };
}

export const servedSchema = schema;

for (const type of Object.values(servedSchema.getTypeMap())) {
  if (!isObjectType(type) || isIntrospectionType(type)) continue;
  for (const field of Object.values(type.getFields()) as Field[]) {
    if (getNamedType(field.type).name === 'SwapQuote') checkQuoteSize(field);
    locateInputs(field);
    takeTurns(field);
    countValues(field);
    if (type === servedSchema.getMutationType()) guardMutation(field);
  }
}
