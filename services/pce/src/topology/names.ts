import { type GraphChange, type GraphNode, NameError, resolveNode, type TeGraph } from '@bgpls/client';

const MAX_NAMES = 100_000;

/** Remembers what names stand for, as a search for one that is no router ID may take in every link. */
export class Names {
  readonly graph: TeGraph;
  readonly #known = new Map<string, GraphNode | NameError>();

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

  note(change: GraphChange): void {
    if (change.kind === 'node') return void this.#known.clear();
    for (const element of [change.before, change.after]) {
      if (!element) continue;
      const addresses =
        'prefix' in element
          ? [element.prefix.split('/')[0]]
          : [element.localIpv4, element.remoteIpv4, element.localIpv6, element.remoteIpv6];
      for (const address of addresses) this.#known.delete(address ?? '');
    }
  }

  #lookUp(name: string): GraphNode | NameError {
    let found = this.#known.get(name);
    if (found) return found;
    try {
      found = resolveNode(this.graph, name);
    } catch (error) {
      if (!(error instanceof NameError)) throw error;
      found = error;
    }
    if (this.#known.size >= MAX_NAMES) this.#known.clear();
    this.#known.set(name, found);
    return found;
  }
}
