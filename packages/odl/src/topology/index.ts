import type { LinkNlri, Nlri } from '@bgpls/linkstate';
import { type DataObject, StreamedList } from '@bgpls/restconf';
import { linkId, nodeId } from './identifiers.ts';
import { topologyLink } from './link.ts';
import { topologyNode } from './node.ts';
import { inKeyOrder, type NodeRoutes, type RouteOf, type TopologyRoute } from './routes.ts';
import { segments } from './segments.ts';

const PAGE_SIZE = 250;

type Change = 'add' | 'delete';

function isKind<K extends Nlri['kind']>(
  route: TopologyRoute,
  kind: K,
): route is RouteOf<Extract<Nlri, { kind: K }>> {
  return route.decoded.nlri.kind === kind;
}

function streamed<T>(
  key: string,
  entries: ReadonlyMap<string, T>,
  render: (id: string, entry: T) => DataObject | undefined,
): StreamedList {
  const entryOf = (id: string): DataObject | undefined => {
    const entry = entries.get(id);
    return entry && render(id, entry);
  };
  return new StreamedList({
    keys: [key],
    find: async ([id = '']) => entryOf(id),
    *pages(): Iterable<DataObject[]> {
      // A live iterator would give an entry twice if it left and came back during the read.
      const ids = [...entries.keys()];
      for (let first = 0; first < ids.length; first += PAGE_SIZE) {
        yield ids
          .slice(first, first + PAGE_SIZE)
          .map(entryOf)
          .filter((entry) => entry !== undefined);
      }
    },
  });
}

/**
 * OpenDaylight's link-state topology. It only files routes under identifiers: each entry is worked out
 * when it is read, so nothing can outlive the routes that it came from.
 */
export class TopologyProvider {
  readonly #routes = new Map<string, TopologyRoute>();
  readonly #nodes = new Map<string, NodeRoutes>();
  readonly #links = new Map<string, RouteOf<LinkNlri>[]>();
  /** The routes with a SID, each with the node whose segment it may be. */
  readonly #sidOwners = new Map<TopologyRoute, NodeRoutes>();

  set(route: TopologyRoute): void {
    this.delete(route.key);
    this.#routes.set(route.key, route);
    this.#file(route, 'add');
  }

  delete(key: string): void {
    const route = this.#routes.get(key);
    if (!route) return;
    this.#routes.delete(key);
    this.#file(route, 'delete');
  }

  types(): DataObject {
    return {
      'odl-bgp-topology-types:bgp-linkstate-topology': {},
      'network-topology-sr:topology-sr': this.#hasSegments() ? {} : undefined,
    };
  }

  nodes(): StreamedList {
    return streamed('node-id', this.#nodes, topologyNode);
  }

  links(): StreamedList {
    return streamed('link-id', this.#links, (id, [route]) => route && topologyLink(id, route));
  }

  #hasSegments(): boolean {
    const tried = new Set<NodeRoutes>();
    for (const node of this.#sidOwners.values()) {
      if (!tried.has(node) && segments(node).length > 0) return true;
      tried.add(node);
    }
    return false;
  }

  #file(route: TopologyRoute, change: Change): void {
    if (isKind(route, 'node')) {
      const { nlri } = route.decoded;
      this.#changeNode(nodeId(nlri, nlri.local), (node) => node.advertisements[change](route));
    } else if (isKind(route, 'prefix') && route.decoded.nlri.prefix !== undefined) {
      const { nlri, linkState } = route.decoded;
      const owner = this.#changeNode(nodeId(nlri, nlri.local), (node) => node.prefixes[change](route));
      if (linkState?.prefixSids) this.#fileSid(route, owner, change);
    } else if (isKind(route, 'link')) {
      this.#fileLink(route, change);
    }
  }

  #fileLink(route: RouteOf<LinkNlri>, change: Change): void {
    const { nlri, linkState } = route.decoded;
    const owner = this.#changeNode(nodeId(nlri, nlri.local), (node) => node.outgoing[change](route));
    this.#changeNode(nodeId(nlri, nlri.remote), (node) => node.incoming[change](route));
    if (linkState?.adjacencySids) this.#fileSid(route, owner, change);

    const id = linkId(nlri);
    const others = this.#links.get(id)?.filter((other) => other !== route) ?? [];
    const claimants = change === 'add' ? inKeyOrder([...others, route]) : others;
    if (claimants.length > 0) this.#links.set(id, claimants);
    else this.#links.delete(id);
  }

  #fileSid(route: TopologyRoute, owner: NodeRoutes, change: Change): void {
    if (change === 'add') this.#sidOwners.set(route, owner);
    else this.#sidOwners.delete(route);
  }

  #changeNode(id: string, change: (node: NodeRoutes) => void): NodeRoutes {
    const node = this.#nodes.get(id) ?? {
      advertisements: new Set(),
      prefixes: new Set(),
      outgoing: new Set(),
      incoming: new Set(),
    };
    change(node);
    const references =
      node.advertisements.size + node.prefixes.size + node.outgoing.size + node.incoming.size;
    if (references > 0) this.#nodes.set(id, node);
    else this.#nodes.delete(id);
    return node;
  }
}
