import type { CheckedInput, LinkPage, NodePage, PrefixPage } from '@bgpls/api';
import {
  type Advert,
  advertsOf,
  compareText,
  isCopy,
  type Link,
  type Network,
  orderOf,
  type Router,
  resolveRouter,
  type Scope,
} from '@bgpls/graph/internal';
import type { Topology } from '../../model/topology.ts';
import { type Listing, paging } from './paging.ts';
import { areaFilter, scopesOf } from './views/areas.ts';
import { linkTerms, nodeTerms, prefixTerms, type Term } from './views/terms.ts';

type Query = CheckedInput<'GET /nodes'>;

interface Kind<Element, Item> extends Listing<Element, Item> {
  from(start: string): Iterable<Element>;
  ofRouter(router: Router): Element[];
  isIn(element: Element, isInArea: (router: Router, scope: Scope) => boolean): boolean;
  terms(element: Element): Term[];
}

function sortedBy<Element>(elements: readonly Element[], keyOf: (element: Element) => string): Element[] {
  if (elements.length < 2) return [...elements];
  const keyed = elements.map((element) => ({ element, key: keyOf(element) }));
  return keyed.sort((a, b) => compareText(a.key, b.key)).map(({ element }) => element);
}

function filtered<Element, Item>(
  network: Network,
  { node, area, match }: Query,
  kind: Kind<Element, Item>,
): Listing<Element, Item> {
  if (!node && !area && !match) return kind;
  const own = node ? sortedBy(kind.ofRouter(resolveRouter(network, node)), kind.keyOf) : undefined;
  const [isInArea, text] = [area && areaFilter(network, area), match?.toLowerCase()];
  const keeps = (element: Element): boolean =>
    (!isInArea || kind.isIn(element, isInArea)) &&
    (!text || kind.terms(element).some(([, value]) => value?.toLowerCase().includes(text)));
  return {
    ...kind,
    size: undefined,
    *from(start) {
      for (const element of own ?? kind.from(start)) yield keeps(element) ? element : undefined;
    },
  };
}

function lister<Element, Item>(
  kindIn: (topology: Topology, network: Network) => Kind<Element, Item>,
): Lister<Omit<NodePage, 'items'> & { items: Item[] }> {
  return async (topology, query, signal) => {
    const page = await topology.jobs.run(() => {
      const { network } = topology;
      return paging(query, filtered(network, query, kindIn(topology, network)));
    }, signal);
    return { ...topology.heading, ...page };
  };
}

type Lister<Page> = (topology: Topology, query: Query, signal: AbortSignal) => Promise<Page>;

export const listNodes: Lister<NodePage> = lister(({ viewer }, { routers }) => ({
  size: routers.byId.size,
  from: (start) => routers.sorted.from(start),
  ofRouter: (router) => [router],
  keyOf: orderOf,
  isIn: (router: Router, isInArea) => scopesOf(router).some((scope) => isInArea(router, scope)),
  terms: ({ node, presences }) => nodeTerms(node, presences),
  view: (router) => viewer.node(router),
}));

export const listLinks: Lister<LinkPage> = lister(({ viewer }, network) => {
  const ofRouter = (router: Router): Link[] =>
    network.adjacency.linksFrom(router).filter(({ role }) => role !== 'copy');
  const placeAtRouter = ({ to, route }: Link): string => orderOf(to) + route.key;
  const nameOf = ({ id }: Router): string => viewer.reference(id).name;
  return {
    size: network.links.size - network.wires.copies,
    *from(start) {
      // A router's place is its name and its ID, each with a zero after it.
      for (const router of network.routers.sorted.from(start.split('\0', 2).join('\0')))
        yield* sortedBy(ofRouter(router), placeAtRouter);
    },
    ofRouter,
    keyOf: (link: Link) => orderOf(link.from) + placeAtRouter(link),
    isIn: ({ from, scope }, isInArea) => isInArea(from, scope),
    terms: (link) => [
      ...linkTerms(link),
      ['ends', `${nameOf(link.from)} → ${nameOf(link.to)}`],
      ['neighbour', link.remoteIpv4],
      ['neighbour', link.remoteIpv6],
    ],
    view: (link) => viewer.link(network.describeLink(link)),
  };
});

export const listPrefixes: Lister<PrefixPage> = lister(({ viewer }, network) => {
  const { prefixes, hasSeveralProducers } = network;
  const originals = (adverts: Advert[]): Advert[] =>
    hasSeveralProducers ? adverts.filter((advert) => !isCopy(advert)) : adverts;
  const keyOf = ({ destination, owner, route }: Advert): string =>
    destination.key + orderOf(owner.router) + route.key;
  return {
    size: hasSeveralProducers ? undefined : prefixes.byKey.size,
    *from(start) {
      // A destination's key begins with the length of its address, and ends with that of its prefix.
      for (const { adverts } of prefixes.destinations.sorted.from(start.slice(0, start.charCodeAt(0) + 2)))
        yield* sortedBy(originals(adverts), keyOf);
    },
    ofRouter: (router) => originals(advertsOf(router)),
    keyOf,
    isIn: ({ owner, scope }, isInArea) => isInArea(owner.router, scope),
    terms: (advert) => [...prefixTerms(advert), ['origin', viewer.reference(advert.owner.router.id).name]],
    view: (advert) => viewer.prefix(network.describePrefix(advert)),
  };
});
