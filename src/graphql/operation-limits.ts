import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  GraphQLError,
  Kind,
  parse,
  type SelectionSetNode,
} from 'graphql';
import { DeskError } from '../core/common/errors';
import type { Limits } from '../services/limits';

/** Of brackets, in a document or in JSON, and of fragments. The parsers call themselves for each. */
export const MAX_NESTING = 100;
const TOKENS_A_FIELD = 40;
/** Errors quote names, and the path of each holds its aliases. */
const LONGEST_NAME = 500;
/** Validation compares each pair of repeats of a field, arguments included, in about this unit. */
const MAX_CHARACTERS_COMPARED = 2e6;
const CHARACTERS_A_FIELD = 20;
/** An alias can repeat the whole schema there, and the count of values does not see it. */
const INTROSPECTION_ALIAS = 25;

function tooMuch(complaint: string, remedy: string, flag?: string): DeskError {
  const orRaise = flag ? `, or start the server with a higher ${flag}` : '';
  return new DeskError('LIMIT_EXCEEDED', `The operation ${complaint}. ${remedy}${orRaise}.`);
}

/** Reads the text with no tree, and counts comments too: the parser keeps an object for each. */
function checkTokens(query: string, { maxFields, maxDepth }: Limits): void {
  const [mostTokens, mostNesting] = [maxFields * TOKENS_A_FIELD, Math.max(maxDepth, MAX_NESTING)];
  const token = /"""|#[^\n\r]*|\w+|[^\s,.]/g;
  let [tokens, nesting] = [0, 0];
  for (let match = token.exec(query); match; match = token.exec(query)) {
    const [text] = match;
    if (text[0] === '"') token.lastIndex = endOfString(query, token.lastIndex, text);
    else if (text === '{' || text === '[') nesting++;
    else if (text === '}' || text === ']') nesting--;
    else if (text[0] !== '#' && text.length > LONGEST_NAME) {
      throw tooMuch(
        `has a name or a number of over ${LONGEST_NAME} characters`,
        'Put a text in quotes',
      );
    }
    if (nesting > mostNesting) {
      throw tooMuch(`has brackets nested more than ${mostNesting} deep`, 'Flatten it');
    }
    if (++tokens > mostTokens) {
      throw tooMuch(`has more than ${mostTokens} tokens`, 'Split it', '--max-fields');
    }
  }
}

function endOfString(query: string, start: number, quote: string): number {
  for (let at = query.indexOf(quote, start); at >= 0; at = query.indexOf(quote, at)) {
    let backslashes = 0;
    while (query[at - backslashes - 1] === '\\') backslashes++;
    at += quote.length;
    // In a block string a backslash does not escape another.
    if (quote === '"' ? backslashes % 2 === 0 : backslashes === 0) return at;
  }
  return query.length;
}

/** Walks a document as the executor would, fragments spread, and stops at the first limit passed. */
class Survey {
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  private readonly reached = new Set<FragmentDefinitionNode>();
  private selections = 0;
  private aliases = 0;
  private compared = 0;

  constructor(
    private readonly document: DocumentNode,
    private readonly limits: Limits,
  ) {}

  check(): void {
    const { definitions } = this.document;
    const fragments = definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
    for (const fragment of fragments) this.fragments.set(fragment.name.value, fragment);
    for (const node of definitions) {
      if (node.kind === Kind.OPERATION_DEFINITION) this.visit([node.selectionSet], 1, 1);
    }
    // Validation reads the unused ones too, before it refuses them.
    for (const node of fragments)
      if (!this.reached.has(node)) this.visit([node.selectionSet], 1, 1);
  }

  private visit(sets: readonly SelectionSetNode[], depth: number, aliasWeight: number): void {
    const { maxDepth, maxAliases } = this.limits;
    if (depth > maxDepth) {
      throw tooMuch(`is more than ${maxDepth} fields deep`, 'Ask for less', '--max-depth');
    }
    const byName = new Map<string, FieldNode[]>();
    for (const set of sets) this.collect(set, byName, []);
    for (const [name, fields] of byName) {
      if (fields.length > 1) this.countRepeats(name, fields);
      const weight = /^__(schema|type)$/.test(fields[0].name.value)
        ? INTROSPECTION_ALIAS
        : aliasWeight;
      if (fields[0].alias && (this.aliases += weight) > maxAliases) {
        throw tooMuch(`has more than ${maxAliases} aliases`, 'Split it', '--max-aliases');
      }
      const inner = fields.flatMap(({ selectionSet }) => selectionSet ?? []);
      if (inner.length > 0) this.visit(inner, depth + 1, weight);
    }
  }

  private collect(
    { selections }: SelectionSetNode,
    byName: Map<string, FieldNode[]>,
    within: readonly FragmentDefinitionNode[],
  ): void {
    const { maxFields } = this.limits;
    if (within.length > MAX_NESTING) {
      throw tooMuch(`has fragments nested more than ${MAX_NESTING} deep`, 'Flatten it');
    }
    for (const node of selections) {
      if (++this.selections > maxFields) {
        const complaint = `has more than ${maxFields} fields, once its fragments are spread`;
        throw tooMuch(complaint, 'Split it', '--max-fields');
      }
      if (node.kind === Kind.FIELD) {
        const name = (node.alias ?? node.name).value;
        if (!byName.get(name)?.push(node)) byName.set(name, [node]);
      } else if (node.kind === Kind.INLINE_FRAGMENT) {
        this.collect(node.selectionSet, byName, within);
      } else {
        const fragment = this.fragments.get(node.name.value);
        if (!fragment || within.includes(fragment)) continue;
        this.reached.add(fragment);
        this.collect(fragment.selectionSet, byName, [...within, fragment]);
      }
    }
  }

  private countRepeats(name: string, fields: readonly FieldNode[]): void {
    for (const { arguments: given = [] } of fields) {
      const characters = (given.at(-1)?.loc?.end ?? 0) - (given[0]?.loc?.start ?? 0);
      this.compared += (fields.length - 1) * (CHARACTERS_A_FIELD + characters);
    }
    if (this.compared <= MAX_CHARACTERS_COMPARED) return;
    throw tooMuch(`repeats the field ${name.slice(0, 100)} too often`, 'Ask for it once');
  }
}

/** Throws if a document is too large to be validated and run. A syntax error is returned. */
export function parseWithin(query: string, limits: Limits): DocumentNode | GraphQLError {
  try {
    checkTokens(query, limits);
    const document = parse(query);
    new Survey(document, limits).check();
    return document;
  } catch (error) {
    if (error instanceof GraphQLError) return error;
    throw error;
  }
}
