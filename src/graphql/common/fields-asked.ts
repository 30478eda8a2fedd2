import {
  type FieldNode,
  getArgumentValues,
  getNamedType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  isObjectType,
} from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';

/** A field of a request, with those asked of it in turn. */
export interface AskedField {
  readonly name: string;
  /** The name of the type that it belongs to. */
  readonly owner: string;
  args(): Record<string, unknown>;
  fields(): AskedField[];
}

/** The fields asked of the one being resolved, through any fragments and directives. */
export function fieldsAsked(info: GraphQLResolveInfo): AskedField[] {
  const { schema, fragments, variableValues } = info;
  function fieldsOf(output: GraphQLOutputType, parents: readonly FieldNode[]): AskedField[] {
    const type = getNamedType(output);
    if (!isObjectType(type)) return [];
    const fields = collectSubfields(schema, fragments, variableValues, type, parents);
    return [...fields.values()].flatMap((nodes) => {
      const name = nodes[0].name.value;
      if (name === '__typename') return [];
      const field = type.getFields()[name];
      return {
        name,
        owner: type.name,
        args: () => getArgumentValues(field, nodes[0], variableValues),
        fields: () => fieldsOf(field.type, nodes),
      };
    });
  }
  return fieldsOf(info.returnType, info.fieldNodes);
}
