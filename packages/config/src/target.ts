import type { JsonObject, LeafSchema, ListSchema, Members, Schema } from '@bgpls/restconf';
import {
  findMember,
  PathReader,
  parseLeaf,
  quote,
  type ResourcePath,
  RestconfError,
  splitName,
} from '@bgpls/restconf';
import { CONFIG_SCHEMA } from './document.ts';

/** One node on the way from the root of the configuration to a request's target. */
export interface Step {
  member: string;
  schema: Schema;
  /** The key leaves, when the step is one entry of a list. */
  keys?: JsonObject;
}

export function membersBelow(step: Step | undefined): Members {
  if (!step) return CONFIG_SCHEMA;
  return 'members' in step.schema ? step.schema.members : {};
}

export function describeStep({ member, keys }: Step): string {
  const values = Object.values(keys ?? {}).map((value) => quote(String(value)));
  return [splitName(member).name, ...values.slice(-1)].join(' ');
}

function readKeys(schema: ListSchema, reader: PathReader): JsonObject | undefined {
  const values = reader.keys(schema.keys);
  if (!values) return undefined;
  return Object.fromEntries(
    schema.keys.map((key, index) => [
      key,
      parseLeaf(schema.members[key] as LeafSchema, values[index] ?? '', key),
    ]),
  );
}

/** Checks a URL against the schema. No steps means the whole datastore. */
export function resolveTarget(path: ResourcePath): Step[] {
  const reader = new PathReader(path);
  const steps: Step[] = [];
  for (let name = reader.next(); name; name = reader.next()) {
    const above = steps.at(-1);
    if (name.name === 'application-rib') {
      throw new RestconfError(
        'operation-not-supported',
        'Routes cannot be injected: bgpls only collects them',
      );
    }
    const [member, schema] = findMember(membersBelow(above), name, above ? splitName(above.member).name : '');
    steps.push({ member, schema, keys: schema.kind === 'list' ? readKeys(schema, reader) : undefined });
  }
  return steps;
}
