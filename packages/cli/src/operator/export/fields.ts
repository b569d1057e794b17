// The columns of the CSV, and the attributes in GraphML.
import type { Link, Node, Prefix } from '@bgpls/api';
import { formatPrefixSid } from '@bgpls/api/format';
import { srgbOf } from '../topology/columns.ts';

export type Value = string | number | boolean | undefined;

export interface Field<Item> {
  name: string;
  /** As GraphML names it. */
  type: 'string' | 'long' | 'double' | 'boolean';
  value(item: Item): Value;
}

type PlainMember<Item> = string &
  { [Name in keyof Item]-?: Item[Name] extends Value | (string | number)[] ? Name : never }[keyof Item];

function members<Item>(type: Field<Item>['type'], ...names: PlainMember<Item>[]): Field<Item>[] {
  return names.map((name) => ({
    name,
    type,
    value: (item) => (Array.isArray(item[name]) ? item[name].join(' ') : (item[name] as Value)),
  }));
}

function text<Item>(name: string, value: (item: Item) => string): Field<Item> {
  return { name, type: 'string', value };
}

export const NODE_FIELDS: Field<Node>[] = [
  ...members<Node>('string', 'name', 'kind', 'routerIds', 'igpId'),
  text('areas', (node) => node.areas.join(', ')),
  text('srgb', (node) => srgbOf(node).join(' ')),
  ...members<Node>('long', 'as', 'links', 'prefixes'),
  ...members<Node>('boolean', 'overloaded', 'stale'),
  ...members<Node>('string', 'id'),
];

export const LINK_FIELDS: Field<Link>[] = [
  text('from', (link) => link.from.name),
  text('to', (link) => link.to.name),
  ...members<Link>('string', 'area', 'localAddress', 'remoteAddress'),
  ...members<Link>('long', 'localId', 'remoteId', 'topology', 'igpMetric', 'teMetric', 'delay'),
  ...members<Link>('double', 'maxBandwidth', 'reservableBandwidth'),
  ...members<Link>('string', 'adminGroups', 'srlgs', 'adjacencySids'),
  { name: 'oneWay', type: 'boolean', value: (link) => link.oneWay },
  ...members<Link>('boolean', 'stale'),
  text('fromId', (link) => link.from.id),
  text('toId', (link) => link.to.id),
  text('unreservedBandwidth', (link) => link.unreservedBandwidth?.join(' ') ?? ''),
];

export const PREFIX_FIELDS: Field<Prefix>[] = [
  ...members<Prefix>('string', 'prefix'),
  text('node', (prefix) => prefix.node.name),
  ...members<Prefix>('string', 'area'),
  ...members<Prefix>('long', 'topology', 'metric'),
  text('sids', (prefix) => prefix.sids.map(formatPrefixSid).join(', ')),
  ...members<Prefix>('boolean', 'stale'),
  text('nodeId', (prefix) => prefix.node.id),
];
