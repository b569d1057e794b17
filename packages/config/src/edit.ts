import type { BodyNode, Json, JsonObject, Members, Schema } from '@bgpls/restconf';
import {
  bindEntry,
  bindMembers,
  bindValue,
  entryId,
  findMember,
  RestconfError,
  splitName,
} from '@bgpls/restconf';
import { CONFIG_SCHEMA, type ConfigDocument, releaseAutomaticTopology } from './document.ts';
import { describeStep, membersBelow, type Step } from './target.ts';

/** A checked change, which can be tried on one revision after another. It changes its argument. */
export interface Edit {
  /** The node that is written. */
  target: Step[];
  /** Says whether the target was created. */
  apply(document: ConfigDocument): { created: boolean };
}

function entriesAt(parent: JsonObject, step: Step): JsonObject[] {
  return (parent[step.member] ?? []) as JsonObject[];
}

function valueAt(parent: JsonObject, step: Step): Json | undefined {
  if (!step.keys) return parent[step.member];
  const keys = Object.entries(step.keys);
  return entriesAt(parent, step).find((entry) => keys.every(([key, value]) => entry[key] === value));
}

/** Creates, replaces or, with no value, removes a node. A replaced entry keeps its place. */
function setValue(parent: JsonObject, step: Step, value: Json | undefined): void {
  let member = value;
  if (step.keys) {
    const entries: (Json | undefined)[] = [...entriesAt(parent, step)];
    const index = entries.indexOf(valueAt(parent, step));
    entries[index < 0 ? entries.length : index] = value;
    member = entries.filter((entry) => entry !== undefined);
  }
  if (member === undefined || (Array.isArray(member) && member.length === 0)) delete parent[step.member];
  else parent[step.member] = member;
}

function absent(step: Step): RestconfError {
  return new RestconfError('data-missing', `There is no ${describeStep(step)}`);
}

/** Containers are made on the way. List entries are not: a mistyped address must not make a neighbour. */
function descend(document: ConfigDocument, steps: readonly Step[]): JsonObject {
  let parent = document as JsonObject;
  for (const step of steps) {
    if (valueAt(parent, step) === undefined) {
      if (step.schema.kind === 'list' && !step.schema.implicit) throw absent(step);
      setValue(parent, step, { ...step.keys });
    }
    parent = valueAt(parent, step) as JsonObject;
  }
  return parent;
}

function mergeMembers(members: Members, old: JsonObject, update: JsonObject): JsonObject {
  const merged = { ...old };
  for (const [member, schema] of Object.entries(members)) {
    const value = update[member];
    if (value !== undefined) merged[member] = mergeValues(schema, old[member], value);
  }
  return merged;
}

/** RFC 8040 section 4.6.1. */
function mergeValues(schema: Schema, old: Json | undefined, update: Json): Json {
  if (old === undefined || schema.kind === 'leaf') return update;
  if (schema.kind === 'leaf-list') return [...new Set([old, update].flat())];
  if (!Array.isArray(old)) return mergeMembers(schema.members, old as JsonObject, update as JsonObject);
  const keys = 'keys' in schema ? schema.keys : [];
  const entries = new Map<string, JsonObject>();
  for (const entry of [old, update].flat() as JsonObject[]) {
    const id = entryId(keys, entry);
    entries.set(id, mergeMembers(schema.members, entries.get(id) ?? {}, entry));
  }
  return [...entries.values()];
}

function onlyNode(body: readonly BodyNode[]): BodyNode {
  const [node, ...others] = body;
  if (!node) throw new RestconfError('malformed-message', 'The request needs a body');
  if (others.length > 0) {
    throw new RestconfError(
      'malformed-message',
      'The body must hold one node; PATCH their parent to add several',
    );
  }
  return node;
}

/** The body of a PUT or PATCH is the target itself. */
function bindTarget(step: Step, body: readonly BodyNode[]): Json {
  const { member, schema, keys } = step;
  const path = `/${splitName(member).name}`;
  for (const node of body) findMember({ [member]: schema }, node, '');
  if (schema.kind === 'list' && keys) return bindEntry(schema, onlyNode(body), path, keys);
  const nodes = body.filter((node) => !node.isVoid);
  return bindValue(schema, nodes.length === 0 ? [onlyNode(nodes)] : nodes, path);
}

/** A whole datastore, with or without the `data` node around it. */
export function bindDatastore(body: readonly BodyNode[]): ConfigDocument {
  if (body.length === 0) throw new RestconfError('malformed-message', 'The configuration is empty');
  const nodes = body.flatMap((node) => (node.name === 'data' && !node.text ? node.children : [node]));
  return bindMembers(CONFIG_SCHEMA, nodes, '') as ConfigDocument;
}

export function datastoreEdit(update: ConfigDocument, merge: boolean): Edit {
  return {
    target: [],
    apply(document) {
      const root = document as JsonObject;
      const next = mergeMembers(CONFIG_SCHEMA, merge ? root : {}, structuredClone(update) as JsonObject);
      for (const member of Object.keys(root)) delete root[member];
      Object.assign(root, next);
      return { created: false };
    },
  };
}

/** An edit that gives `step` the value that `change` makes of the old one. */
function nodeEdit(above: Step[], step: Step, change: (old: Json | undefined) => Json | undefined): Edit {
  return {
    target: [...above, step],
    apply(document) {
      const parent = descend(document, above);
      const old = valueAt(parent, step);
      const value = structuredClone(change(old));
      if (above.at(-1)?.keys?.[step.member] !== undefined && value !== old) {
        throw new RestconfError('invalid-value', `${step.member} is a key: it cannot be changed or deleted`);
      }
      setValue(parent, step, value);
      return { created: old === undefined };
    },
  };
}

/** POST: the body is a new child of the target. */
export function createEdit(target: Step[], body: readonly BodyNode[]): Edit {
  const node = onlyNode(body);
  const parent = target.at(-1);
  if (parent?.schema.kind === 'list' && !parent.keys) {
    throw new RestconfError(
      'invalid-value',
      `A new ${describeStep(parent)} is posted to the parent of that list`,
    );
  }
  const [member, schema] = findMember(membersBelow(parent), node, '');
  const step: Step = { member, schema };
  let value = bindTarget(step, body);
  if (schema.kind === 'list') {
    const [entry = {}] = value as JsonObject[];
    step.keys = Object.fromEntries(schema.keys.map((key) => [key, entry[key]]));
    value = entry;
  }
  const creation = nodeEdit(target, step, (old) => {
    if (old !== undefined) throw new RestconfError('data-exists', `The ${describeStep(step)} already exists`);
    return value;
  });
  return {
    target: creation.target,
    apply(document) {
      if (releaseAutomaticTopology(document, step.keys?.['topology-id']))
        setValue(descend(document, target), step, undefined);
      return creation.apply(document);
    },
  };
}

/** PUT. */
export function replaceEdit(target: Step[], body: readonly BodyNode[]): Edit {
  const step = target.at(-1);
  if (!step) return datastoreEdit(bindDatastore(body), false);
  const value = bindTarget(step, body);
  return nodeEdit(target.slice(0, -1), step, () => value);
}

/** PATCH. It does not create a list entry that is its target (RFC 8040 section 4.6). */
export function mergeEdit(target: Step[], body: readonly BodyNode[]): Edit {
  const step = target.at(-1);
  if (!step) return datastoreEdit(bindDatastore(body), true);
  const value = bindTarget(step, body);
  return nodeEdit(target.slice(0, -1), step, (old) => {
    if (old === undefined && step.keys) throw absent(step);
    return mergeValues(step.schema, old, value);
  });
}

/** DELETE. */
export function deleteEdit(target: Step[]): Edit {
  const step = target.at(-1);
  if (!step) {
    throw new RestconfError('operation-not-supported', 'The datastore itself cannot be deleted', {
      status: 405,
    });
  }
  return nodeEdit(target.slice(0, -1), step, (old) => {
    if (old === undefined && !('shipped' in step.schema)) throw absent(step);
    return undefined;
  });
}
