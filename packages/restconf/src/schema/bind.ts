import type { BodyNode } from '../body/node.ts';
import { type ErrorTag, quote, RestconfError } from '../errors.ts';
import { isKnownModule, type QualifiedName, splitName } from '../modules.ts';
import type { Json, JsonObject, JsonScalar, LeafSchema, ListSchema, Members, Schema } from './nodes.ts';

function refusal(tag: ErrorTag, path: string, problem: string): RestconfError {
  return new RestconfError(tag, path === '' ? problem : `${path}: ${problem}`, { path: path || '/' });
}

/**
 * Names are unique among their siblings, so any module that we know will do: clients leave prefixes
 * out, and let an element inherit its parent's namespace.
 */
export function findMember(
  members: Members,
  { module, name }: QualifiedName,
  path: string,
): [string, Schema] {
  const found = Object.entries(members).find(([member]) => member === name || member.endsWith(`:${name}`));
  if (!found) {
    const names = Object.keys(members).map((member) => splitName(member).name);
    const hint = names.length > 0 ? `; expected ${names.join(', ')}` : '';
    throw refusal('unknown-element', path, `Unknown element ${quote(name)}${hint}`);
  }
  if (module !== undefined && !isKnownModule(module)) {
    throw refusal(
      'unknown-element',
      path,
      `${quote(name)} is in an unknown module or namespace, ${quote(module)}`,
    );
  }
  return found;
}

export function parseLeaf(
  schema: LeafSchema,
  text: string,
  path: string,
  isJsonNumber?: boolean,
): JsonScalar {
  const value = schema.parse(schema.secret ? text : text.trim(), isJsonNumber);
  if (value !== undefined) return value;
  throw refusal(
    'invalid-value',
    path,
    `${schema.secret ? 'The value' : quote(text)} must be ${schema.expected}`,
  );
}

function bindLeaf(schema: LeafSchema, node: BodyNode, path: string): JsonScalar {
  if (node.text === undefined || node.children.length > 0) {
    throw refusal('invalid-value', path, `This is a leaf: it must be ${schema.expected}`);
  }
  return parseLeaf(schema, node.text, path, node.isJsonNumber);
}

/** Shell line continuations leave backslashes between the elements of pasted XML. */
const BLANK = /^[\s\\]*$/;

function bindObject(members: Members, node: BodyNode, path: string): JsonObject {
  if (!BLANK.test(node.text ?? '')) throw refusal('bad-element', path, 'This holds other nodes, not text');
  return bindMembers(members, node.children, path);
}

export function entryId(keys: readonly string[], entry: JsonObject): string {
  return JSON.stringify(keys.map((key) => entry[key]));
}

/** `known` holds the keys that the URL gives, which the body may then leave out. */
export function bindEntry(
  schema: ListSchema,
  node: BodyNode,
  path: string,
  known: JsonObject = {},
): JsonObject {
  const entry = { ...known, ...bindObject(schema.members, node, path) };
  for (const key of schema.keys) {
    if (entry[key] === undefined) throw refusal('missing-element', path, `The key ${key} is missing`);
    if (known[key] !== undefined && known[key] !== entry[key]) {
      const problem = `${key} is ${quote(String(entry[key]))} in the body, but ${quote(String(known[key]))} in the URL`;
      throw refusal('invalid-value', path, problem);
    }
  }
  return entry;
}

function bindList(schema: ListSchema, nodes: BodyNode[], path: string): JsonObject[] {
  const entries = new Map<string, JsonObject>();
  for (const node of nodes) {
    const entry = bindEntry(schema, node, path);
    const id = schema.keys.length > 0 ? entryId(schema.keys, entry) : `${entries.size}`;
    if (entries.has(id)) throw refusal('bad-element', path, `The entry ${id} is given twice`);
    entries.set(id, entry);
  }
  return [...entries.values()];
}

/** The value that these nodes, all of one name, stand for. */
export function bindValue(schema: Schema, nodes: BodyNode[], path: string): Json {
  if (schema.kind === 'list') return bindList(schema, nodes, path);
  if (schema.kind === 'leaf-list')
    return [...new Set(nodes.map((node) => bindLeaf(schema.item, node, path)))];
  const [node, repeat] = nodes;
  if (!node || repeat) throw refusal('bad-element', path, 'This must be given exactly once');
  return schema.kind === 'leaf' ? bindLeaf(schema, node, path) : bindObject(schema.members, node, path);
}

/** An RFC 8040 read has OpenConfig's `state` beside `config`, and must be fit to write back. */
function isState(node: BodyNode): boolean {
  return node.children.length > 0 && (node.name === 'state' || node.children.every(isState));
}

/** Validates nodes against the members of their parent, and gives them in canonical form. */
export function bindMembers(members: Members, nodes: readonly BodyNode[], path: string): JsonObject {
  const groups = new Map<string, { schema: Schema; nodes: BodyNode[] }>();
  for (const node of nodes) {
    if (isState(node)) continue;
    const [member, schema] = findMember(members, node, path);
    if (node.isVoid) continue;
    const group = groups.get(member) ?? { schema, nodes: [] };
    group.nodes.push(node);
    groups.set(member, group);
  }
  return Object.fromEntries(
    [...groups].map(([member, group]) => [
      member,
      bindValue(group.schema, group.nodes, `${path}/${splitName(member).name}`),
    ]),
  );
}

/** Kept apart from binding, as the body of a merge need not repeat what is already there. */
export function checkMandatory(members: Members, data: JsonObject, path: string): void {
  for (const [member, schema] of Object.entries(members)) {
    const value = data[member];
    if (schema.kind === 'leaf' && schema.mandatory && value === undefined) {
      throw refusal('missing-element', path, `${member} is missing`);
    }
    if (value === undefined || schema.kind === 'leaf' || schema.kind === 'leaf-list') continue;
    for (const each of [value].flat()) {
      checkMandatory(schema.members, each as JsonObject, `${path}/${splitName(member).name}`);
    }
  }
}

/** The validated members of an RPC's `input`, which may be left out when it would be empty. */
export function bindInput(members: Members, body: readonly BodyNode[]): JsonObject {
  const input = (bindMembers({ input: { kind: 'container', members } }, body, '').input ?? {}) as JsonObject;
  checkMandatory(members, input, '/input');
  return input;
}
