import { isDeepStrictEqual } from 'node:util';
import { type Json, type JsonObject, type Members, parseBody, splitName } from '@bgpls/restconf';
import { applyEdit } from './apply.ts';
import type { CollectorConfig } from './collector-config.ts';
import { CONFIG_SCHEMA, type ConfigDocument } from './document.ts';
import { bindDatastore, datastoreEdit } from './edit.ts';
import { standInPasswords } from './passwords.ts';
import { resolveConfig } from './resolve.ts';
import { sessionSettings } from './session-settings.ts';

/** Containers that only wrap what people name. */
const UNSPOKEN = new Set([
  'network-instances',
  'network-instance',
  'protocols',
  'bgp',
  'config',
  'network-topology',
]);
const WORDS = new Map([
  ['protocol', 'speaker'],
  ['neighbor', 'peer'],
]);

function below(path: string, word: string): string {
  return path === '' ? word : `${path}, ${word}`;
}

function entriesByName(keys: readonly string[], entries: Json | undefined): Map<string, JsonObject> {
  // A speaker's identifier is always the same.
  const nameOf = (entry: JsonObject): string =>
    keys.flatMap((key) => (key === 'identifier' ? [] : entry[key])).join(' ');
  return new Map(((entries ?? []) as JsonObject[]).map((entry) => [nameOf(entry), entry]));
}

function* differences(
  members: Members,
  before: JsonObject,
  after: JsonObject,
  path: string,
): Generator<string> {
  for (const [member, schema] of Object.entries(members)) {
    const [old, next] = [before[member], after[member]];
    if (isDeepStrictEqual(old, next)) continue;
    const { name } = splitName(member);
    if (schema.kind === 'container') {
      const wrapsList = Object.values(schema.members).every(({ kind }) => kind === 'list');
      const isMark = Object.keys(schema.members).length === 0;
      if (isMark) yield `${next ? 'set' : 'unset'} ${below(path, name)}`;
      const inner = UNSPOKEN.has(name) || wrapsList ? path : below(path, name);
      yield* differences(schema.members, (old ?? {}) as JsonObject, (next ?? {}) as JsonObject, inner);
    } else if (schema.kind === 'list') {
      const [olds, nexts] = [entriesByName(schema.keys, old), entriesByName(schema.keys, next)];
      for (const key of new Set([...olds.keys(), ...nexts.keys()])) {
        const keyless = Object.fromEntries(
          Object.entries(schema.members).filter(([it]) => !schema.keys.includes(it)),
        );
        const inner = UNSPOKEN.has(name) ? path : below(path, `${WORDS.get(name) ?? name} ${key}`);
        if (inner !== path && !(olds.has(key) && nexts.has(key)))
          yield `${nexts.has(key) ? 'add' : 'remove'} ${inner}`;
        else yield* differences(keyless, olds.get(key) ?? {}, nexts.get(key) ?? {}, inner);
      }
    } else if (next === undefined) yield `unset ${below(path, name)}`;
    else if (schema.kind === 'leaf' && schema.secret) yield `set ${below(path, name)}`;
    else {
      const instead = old === undefined ? '' : `, from ${JSON.stringify(old)}`;
      yield `set ${below(path, name)} to ${JSON.stringify(next)}${instead}`;
    }
  }
}

/** By address, all that decides whether a neighbour's session goes on. */
function sessions({ speakers }: CollectorConfig): Map<string, { password?: string; rest: object }> {
  const entries = speakers.flatMap(({ name, as, routerId, clusterId, neighbors }) =>
    neighbors
      .filter(({ enabled, linkState }) => enabled && linkState)
      .map((neighbor) => {
        const { password, ...settings } = sessionSettings(neighbor);
        return [neighbor.address, { password, rest: { name, as, routerId, clusterId, settings } }] as const;
      }),
  );
  return new Map(entries);
}

function* effects(before: CollectorConfig, after: CollectorConfig): Generator<string> {
  const [olds, nexts] = [sessions(before), sessions(after)];
  for (const [address, old] of olds) {
    const next = nexts.get(address);
    if (!next) yield `end the session with ${address}`;
    else if (!isDeepStrictEqual(old.rest, next.rest) || !old.password !== !next.password)
      yield `restart the session with ${address}`;
    else if (old.password !== next.password)
      yield `restart the session with ${address}, if that is a new key`;
  }
  for (const address of nexts.keys()) if (!olds.has(address)) yield `start a session with ${address}`;
}

/**
 * What an import would do, a line for each change and then for each session that it touches. It throws as the import
 * would. `exported` is the present configuration as a client reads it, and so without its passwords.
 */
export function previewImport(exported: Buffer, update: ConfigDocument, merge: boolean): string[] {
  const stored = bindDatastore(parseBody(exported));
  standInPasswords(stored);
  const { document } = applyEdit(stored, datastoreEdit(update, merge));
  return [
    ...differences(CONFIG_SCHEMA, stored as JsonObject, document as JsonObject, ''),
    ...effects(resolveConfig(stored), resolveConfig(document)),
  ];
}
