import type { GraphNode, GraphPrefix } from '../model.ts';
import { MultiMap } from '../multi-map.ts';
import { byId } from '../order.ts';
import type { Network } from '../structure/network.ts';
import type { Finding } from './finding.ts';
import { listed } from './wording.ts';

const NAMED_READERS = 20;

interface Binding {
  readonly prefix: GraphPrefix;
  readonly node: GraphNode;
  readonly algorithm: number;
  readonly index: number;
}

/** Originals come first, so that a finding names the router where the SID is configured. */
function bindings(network: Network): Binding[] {
  return [...network.vertices.presences.values()]
    .flatMap(({ prefixes, vertex: { node } }) =>
      [...prefixes.values()].flatMap((prefix) =>
        prefix.sids.flatMap(({ algorithm, index }) =>
          index === undefined ? [] : { prefix, node, algorithm, index },
        ),
      ),
    )
    .sort(
      (a, b) => Number(a.prefix.readvertised) - Number(b.prefix.readvertised) || byId(a.prefix, b.prefix),
    );
}

function subjectOf({ prefix, algorithm }: Binding): string {
  return algorithm === 0 ? prefix.prefix : `${prefix.prefix} in algorithm ${algorithm}`;
}

function distinct(all: readonly Binding[], keyOf: (binding: Binding) => string): Binding[] {
  const firsts = new Map<string, Binding>();
  for (const binding of all) if (!firsts.has(keyOf(binding))) firsts.set(keyOf(binding), binding);
  return [...firsts.values()];
}

/** The groups of bindings in one IGP that agree on one thing and differ in another. */
function* conflicts(
  all: readonly Binding[],
  agreeOn: (binding: Binding) => string,
  differIn: (binding: Binding) => string,
): Iterable<[Binding, ...Binding[]]> {
  const groups = new MultiMap<string, Binding>();
  for (const binding of all) groups.add(`${binding.prefix.domain} ${agreeOn(binding)}`, binding);
  for (const [, group] of groups.entries()) {
    const [first, ...others] = group.length > 1 ? distinct(group, differIn) : [];
    if (first && others.length > 0) yield [first, ...others];
  }
}

function clash(group: readonly Binding[], message: string): Finding {
  const nodes = [...new Set(group.map(({ node }) => node.id))];
  return { check: 'prefix-sid-clash', severity: 'error', message, nodes, links: [] };
}

export function* clashingSids(network: Network): Iterable<Finding> {
  const all = bindings(network);
  const indexOf = ({ index }: Binding): string => String(index);
  for (const group of conflicts(all, indexOf, subjectOf)) {
    const users = group.map((binding) => `${subjectOf(binding)} (${binding.node.name})`);
    yield clash(group, `SID index ${group[0].index} is given to ${listed(users)}`);
  }
  for (const group of conflicts(all, (each) => `${each.prefix.topology} ${subjectOf(each)}`, indexOf)) {
    const indexes = group.map(({ index, node }) => `${index} (${node.name})`);
    yield clash(group, `${subjectOf(group[0])} has SID indexes ${listed(indexes)}`);
  }
}

function srgbSize(node: GraphNode): number {
  return node.srgb.reduce((sum, { size }) => sum + size, 0);
}

/** An index must fit the SRGB of every router in the areas where it is advertised, not just its owner's. */
export function* sidsOutsideSrgb(network: Network): Iterable<Finding> {
  const smallestFirst = [...network.vertices.presences.values()]
    .map(({ node, vertex }) => ({ ...node, id: vertex.id, name: vertex.node.name }))
    .filter((node) => node.srgb.length > 0)
    .sort((a, b) => srgbSize(a) - srgbSize(b) || byId(a, b));
  const readers = new MultiMap<string, GraphNode>();
  for (const node of smallestFirst)
    for (const area of node.areas) readers.add(`${node.domain} ${area}`, node);

  const reported = new Set<string>();
  for (const binding of bindings(network)) {
    const { node: owner, prefix, index } = binding;
    const inArea = readers.get(`${prefix.domain} ${prefix.area}`);
    const fitting = inArea.findIndex((node) => srgbSize(node) > index);
    const tooSmall = fitting < 0 ? inArea : inArea.slice(0, fitting);
    const key = `${prefix.domain} ${subjectOf(binding)} ${index}`;
    if (tooSmall.length === 0 || reported.has(key)) continue;
    reported.add(key);
    const names = listed(tooSmall.map((node) => node.name));
    yield {
      check: 'sid-outside-srgb',
      severity: 'error',
      message: `SID index ${index} of ${subjectOf(binding)} (${owner.name}) is outside the SRGB of ${names}`,
      nodes: [...new Set([owner, ...tooSmall.slice(0, NAMED_READERS)].map((node) => node.id))],
      links: [],
    };
  }
}
