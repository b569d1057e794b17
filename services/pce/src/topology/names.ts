import { canonicalAddress } from '@bgpls/bgp';
import { type GraphChange, type GraphNode, NameError, resolveNode, type TeGraph } from '@bgpls/client';

const MAX_NAMES = 100_000;
/** An address can come to name a router in rarer ways than `addressesIn` knows. */
const STRANGER_MS = 60_000;

function addressesIn(element: GraphChange['after']): readonly (string | undefined)[] {
  if (!element) return [];
  if ('routerIds' in element) return element.routerIds;
  if ('prefix' in element) return element.prefix.split('/', 1);
  return [element.localIpv4, element.remoteIpv4, element.localIpv6, element.remoteIpv6];
}

/** Remembers what names stand for, as the search for an address that is no router ID may take in every link. */
export class Names {
  readonly graph: TeGraph;
  readonly #known = new Map<string, GraphNode | NameError>();
  /** Addresses that no router has, such as those of a management network. They outlast the changes of nodes. */
  readonly #strangers = new Map<string, { error: NameError; until: number }>();

  constructor(graph: TeGraph) {
    this.graph = graph;
  }

  /** Throws a `NameError`. */
  require(name: string): GraphNode {
    const found = this.#lookUp(name);
    if (found instanceof NameError) throw found;
    return found;
  }

  find(name: string): GraphNode | undefined {
    const found = this.#lookUp(name);
    return found instanceof NameError ? undefined : found;
  }

  note({ kind, before, after }: GraphChange): void {
    if (kind === 'node') this.#known.clear();
    for (const address of [...addressesIn(before), ...addressesIn(after)]) {
      this.#known.delete(address ?? '');
      this.#strangers.delete(address ?? '');
    }
  }

  #lookUp(name: string): GraphNode | NameError {
    const stranger = this.#strangers.get(name);
    const known = stranger && stranger.until > performance.now() ? stranger.error : this.#known.get(name);
    if (known) return known;
    for (const names of [this.#known, this.#strangers]) if (names.size >= MAX_NAMES) names.clear();
    try {
      const node = resolveNode(this.graph, name);
      this.#known.set(name, node);
      return node;
    } catch (error) {
      if (!(error instanceof NameError)) throw error;
      // Spread out, so that they are not all searched for again in one turn.
      const until = performance.now() + STRANGER_MS * (1 + Math.random());
      if (error.kind === 'unknown' && canonicalAddress(name) === name)
        this.#strangers.set(name, { error, until });
      else this.#known.set(name, error);
      return error;
    }
  }
}
