import { type DataObject, type DataValue, KeyedList, type Scalar } from '../tree/data.ts';
import type { Json, JsonObject, JsonScalar, LeafSchema, Members, Schema } from './nodes.ts';

function presentLeaf(schema: LeafSchema, value: JsonScalar): Scalar {
  return schema.present?.(value) ?? value;
}

function presentValue(schema: Schema, value: Json): DataValue | undefined {
  switch (schema.kind) {
    case 'leaf':
      return schema.secret ? undefined : presentLeaf(schema, value as JsonScalar);
    case 'leaf-list':
      return (value as JsonScalar[]).map((item) => presentLeaf(schema.item, item));
    case 'container':
      return present(schema.members, value as JsonObject);
    case 'list':
      return new KeyedList(
        schema.keys,
        (value as JsonObject[]).map((entry) => present(schema.members, entry)),
      );
  }
}

/** Validated data as a data tree, in the schema's order and without its secrets. */
export function present(members: Members, data: JsonObject): DataObject {
  const object: Record<string, DataValue | undefined> = {};
  for (const [member, schema] of Object.entries(members)) {
    const value = data[member];
    if (value !== undefined) object[member] = presentValue(schema, value);
  }
  return object;
}
