import { createHash } from 'node:crypto';
import { type GraphNode, PrefixTable, type TeGraph } from '@bgpls/graph';

/** Holds the addresses that no router advertises, as a map must be complete (RFC 7285 section 11.2.2). */
const DEFAULT_PID = 'default';
const EVERYTHING = ['0.0.0.0/0', '::/0'];
const MAX_PID_LENGTH = 64;
const SUFFIX_LENGTH = 12;

export interface Pid {
  /** The ID of the node behind which its addresses lie. */
  readonly node: string | undefined;
  readonly addresses: { ipv4?: string[]; ipv6?: string[] };
}

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** RFC 7285 section 10.1 allows few characters, and reserves the dot. */
function plainName(node: GraphNode): string {
  return node.name.replace(/[^\w:-]/g, '-').slice(0, MAX_PID_LENGTH);
}

/** By node ID. Where names collide, each gets a suffix that depends on its own node alone. */
function pidNames(nodes: readonly GraphNode[]): Map<string, string> {
  const uses = new Map([[DEFAULT_PID, 1]]);
  for (const name of nodes.map(plainName)) uses.set(name, (uses.get(name) ?? 0) + 1);
  return new Map(
    nodes.map((node) => {
      const name = plainName(node);
      if (uses.get(name) === 1) return [node.id, name];
      const stem = name.slice(0, MAX_PID_LENGTH - SUFFIX_LENGTH - 1);
      return [node.id, `${stem}@${digest(node.id).slice(0, SUFFIX_LENGTH)}`];
    }),
  );
}

/** One PID for each node that owns a prefix. */
export class NetworkMap {
  readonly pids = new Map<string, Pid>();
  /** A digest of the content, so every instance of the service gives the same. */
  readonly tag: string;
  readonly #table: PrefixTable;
  readonly #names: Map<string, string>;

  constructor(graph: TeGraph) {
    this.#table = new PrefixTable(graph.prefixes());
    const { owners } = this.#table;
    const nodes = new Set([...owners.values()].flatMap(({ node }) => graph.node(node) ?? []));
    this.#names = pidNames([...nodes]);
    for (const prefix of [...new Set([...EVERYTHING, ...owners.keys()])].sort()) {
      const node = owners.get(prefix)?.node;
      const name = this.#nameOf(node);
      const pid = this.pids.get(name) ?? { node, addresses: {} };
      const family = prefix.includes(':') ? 'ipv6' : 'ipv4';
      pid.addresses[family] ??= [];
      pid.addresses[family].push(prefix);
      this.pids.set(name, pid);
    }
    this.tag = digest(JSON.stringify([...this.pids].map(([name, { addresses }]) => [name, addresses])));
  }

  /** The name of the PID that holds an address. */
  locate(address: string): string {
    return this.#nameOf(this.#table.match(address)?.node);
  }

  #nameOf(node: string | undefined): string {
    return (node && this.#names.get(node)) ?? DEFAULT_PID;
  }
}
