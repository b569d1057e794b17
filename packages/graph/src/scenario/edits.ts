/** The routes that a producer would withdraw or change if a scenario came true. */
import type { DecodedRoute, LinkStateAttributes, NodeDescriptors } from '@bgpls/linkstate';
import { parseBandwidth } from '@bgpls/linkstate/units';
import { resolveLinks, resolveRouter, splitEnds } from '../identity/names.ts';
import { isOwn } from '../identity/ownership.ts';
import { isHost, mayBeSubnet } from '../lsdb/destinations.ts';
import { advertsOf, type Link, type Router, stateIn, twinsOf, type Wire } from '../lsdb/facts.ts';
import { linkOf } from '../lsdb/link-state.ts';
import { NodeFlag, TopologyFlag } from '../lsdb/node-state.ts';
import { isCore, type Scope } from '../lsdb/scope.ts';
import type { GraphRoute } from '../model.ts';
import type { Network } from '../network.ts';
import type { Scenario } from './parts.ts';

/** RFC 5305 section 3, and RFC 6987 section 2, by which an OSPF router keeps transit away. */
const MAX_METRIC = { isis: 0xff_ffff, ospf: 0xffff };
/** Far from those of real interfaces. */
const FIRST_NEW_INTERFACE = 0x7f00_0000;
const NO_PATH: DecodedRoute['path'] = { origin: 'igp', asPath: [] };

/** A scenario or a demand that cannot be understood, or a question that is too large. */
export class WhatIfError extends Error {
  override readonly name = 'WhatIfError';
}

/** By key. `undefined` withdraws a route. */
export type Edits = Map<string, GraphRoute | undefined>;

export function withAttributes(
  { key, stale, decoded }: GraphRoute,
  changed: LinkStateAttributes,
): GraphRoute {
  return { key, stale, decoded: { ...decoded, linkState: { ...decoded.linkState, ...changed } } };
}

export function madeUp(decoded: DecodedRoute): GraphRoute {
  return {
    key: Buffer.from(`scenario ${JSON.stringify(decoded.nlri)}`).toString('base64'),
    stale: false,
    decoded,
  };
}

/** How a producer names a router in a scope. */
export function descriptorsIn(
  { adjacency }: Network,
  router: Router,
  scope: Scope,
): NodeDescriptors | undefined {
  const source = stateIn(router, scope) ?? adjacency.linksFrom(router).find((link) => link.scope === scope);
  const nlri = source?.route.decoded.nlri;
  return nlri && ('local' in nlri ? nlri.local : linkOf(nlri)?.link.local);
}

/** An interface that goes down takes its subnet along. */
function withdrawSubnet(network: Network, { from, localIpv4, localIpv6 }: Link, edits: Edits): void {
  for (const address of [localIpv4, localIpv6]) {
    if (!address || from.node.routerIds.includes(address)) continue;
    for (const destination of network.prefixes.destinations.covering(address).filter(mayBeSubnet)) {
      const own = destination.adverts.filter(
        (advert) => advert.owner.router === from && isOwn(network, advert),
      );
      for (const { route } of own) edits.set(route.key, undefined);
      if (own.length > 0 && !isHost(destination)) break;
    }
  }
}

export function failureEdits(network: Network, routers: readonly Router[], wires: readonly Wire[]): Edits {
  const edits: Edits = new Map();
  const attached = routers.flatMap((router) => network.adjacency.linksAt(router).map(({ wire }) => wire));
  for (const link of [...new Set([...wires, ...attached])].flatMap(({ links }) => links)) {
    edits.set(link.route.key, undefined);
    withdrawSubnet(network, link, edits);
  }
  for (const router of routers) {
    const stated = router.presences.flatMap(({ states, srv6Sids }) => [...states, ...srv6Sids]);
    for (const { route } of [...stated, ...advertsOf(router)]) edits.set(route.key, undefined);
  }
  return edits;
}

/** A LAN may have a pseudonode in each protocol and level. */
export function failedRouters(network: Network, { failNodes = [] }: Scenario): Router[] {
  const named = failNodes.map((name) => resolveRouter(network, `${name}`));
  const lans = new Set(named.filter(({ pseudonode }) => pseudonode).map((lan) => network.wires.lanOf(lan)));
  const others = lans.size > 0 ? [...network.routers.byId.values()] : [];
  return [
    ...new Set([...named, ...others.filter((it) => it.pseudonode && lans.has(network.wires.lanOf(it)))]),
  ];
}

/** A name that fits nothing would pass for a change without effect. */
function namedLinks(network: Network, name: string): readonly Link[] {
  const links = resolveLinks(network, name);
  if (links.length === 0) throw new WhatIfError(`there is no link ${JSON.stringify(name)}`);
  return links;
}

function wiresAtRisk(network: Network, srlg: string | number): Wire[] {
  const number = /^\s*\d+\s*$/.test(`${srlg}`) ? Number(srlg) : Number.NaN;
  const links = [...network.links.values()].filter(({ srlgs }) => srlgs.includes(number));
  if (links.length === 0) throw new WhatIfError(`no link is in the SRLG ${JSON.stringify(srlg)}`);
  return links.map(({ wire }) => wire);
}

class Editor {
  readonly #network: Network;
  readonly edits: Edits;

  constructor(network: Network, edits: Edits) {
    this.#network = network;
    this.edits = edits;
  }

  /** What is down stays down. */
  #change(route: GraphRoute, changed: LinkStateAttributes): void {
    const current = this.edits.has(route.key) ? this.edits.get(route.key) : route;
    if (current) this.edits.set(route.key, withAttributes(current, changed));
  }

  #checkMetric(metric: number, { level }: Scope): number {
    const most = level ? MAX_METRIC.isis : MAX_METRIC.ospf;
    if (metric >= 1 && metric <= most) return metric;
    throw new WhatIfError(`a metric in ${level ? 'IS-IS' : 'OSPF'} is from 1 to ${most}, and not ${metric}`);
  }

  overload(name: string): void {
    const router = resolveRouter(this.#network, name);
    if (router.pseudonode)
      throw new WhatIfError(`${JSON.stringify(name)} is a LAN, which cannot be overloaded`);
    const states = router.presences.flatMap((presence) => presence.states).filter(({ scope }) => scope.level);
    const links = this.#network.adjacency.linksFrom(router);
    if (links.some(({ scope }) => scope.level && !stateIn(router, scope)))
      throw new WhatIfError(
        `the feed has no node route of ${JSON.stringify(name)} to set the overload bit in`,
      );
    for (const { route, scope } of states) {
      const { nodeFlags = 0, topologies = [] } = route.decoded.linkState ?? {};
      const ids = new Set([
        ...topologies.map(({ id }) => id),
        ...links.filter((it) => it.scope === scope).map((it) => it.topology),
      ]);
      const flagsOf = (id: number): number =>
        (topologies.find((each) => each.id === id)?.flags ?? 0) | TopologyFlag.overload;
      this.#change(route, {
        nodeFlags: nodeFlags | NodeFlag.overload,
        topologies: [...ids].map((id) => ({ id, flags: flagsOf(id) })),
      });
    }
    for (const { route, scope } of links)
      if (scope.ospfArea) this.#change(route, { igpMetric: MAX_METRIC.ospf });
  }

  setMetric(text: string): void {
    const [, name, digits] = /^(.+)=\s*(\d+)$/s.exec(text.trim()) ?? [];
    if (!name)
      throw new WhatIfError(`${JSON.stringify(text)} is not of the form LINK=METRIC, as in r1--r2=50`);
    const links = namedLinks(this.#network, name).filter(
      ({ from, scope }) => !from.pseudonode && scope.isIgp,
    );
    if (links.length === 0)
      throw new WhatIfError(`the link ${JSON.stringify(name)} has no IGP metric of its own`);
    for (const { route, scope } of links.flatMap(twinsOf))
      this.#change(route, { igpMetric: this.#checkMetric(Number(digits), scope) });
  }

  /** It is in the backbone or level 2 if both ends are, and else in an area that they share. */
  addLink(text: string, number: number): void {
    const network = this.#network;
    const [, name = '', digits, speed] = /^(.+)=\s*(\d+)\s*(?:@(.+))?$/s.exec(text.trim()) ?? [];
    const [ends, bandwidth] = [
      splitEnds(network, name),
      speed === undefined ? undefined : parseBandwidth(speed),
    ];
    if (!ends || (speed !== undefined && !bandwidth))
      throw new WhatIfError(
        `${JSON.stringify(text)} is not of the form A--B=METRIC, as in r1--r2=10 or r1--r2=10@100G`,
      );
    const [a, b] = ends;
    const shared = a.scopes.filter(
      (it) => (it.level ?? it.ospfArea) && network.areas.of(a, it) === network.areas.of(b, it),
    );
    const scope = shared.find(isCore) ?? shared[0];
    const [near, far] = scope ? ends.map((end) => descriptorsIn(network, end, scope)) : [];
    if (!scope || !near || !far || a === b || a.pseudonode || b.pseudonode)
      throw new WhatIfError(
        `a new link needs two routers that share an area, and ${JSON.stringify(name)} are not`,
      );
    const topologiesOf = (end: Router): number[] =>
      network.adjacency.linksFrom(end).flatMap((link) => (link.scope === scope ? link.topology : []));
    const ports = [FIRST_NEW_INTERFACE + 2 * number, FIRST_NEW_INTERFACE + 2 * number + 1] as const;
    const linkState = {
      igpMetric: this.#checkMetric(Number(digits), scope),
      maxBandwidth: bandwidth && bandwidth / 8,
    };
    for (const topology of new Set([0, ...topologiesOf(a).filter((id) => topologiesOf(b).includes(id))])) {
      const common = {
        kind: 'link',
        protocolId: scope.protocolId,
        identifier: scope.instance,
        multiTopologyId: topology || undefined,
      } as const;
      for (const nlri of [
        { ...common, local: near, remote: far, linkIds: { local: ports[0], remote: ports[1] } },
        { ...common, local: far, remote: near, linkIds: { local: ports[1], remote: ports[0] } },
      ]) {
        const route = madeUp({ nlri, path: NO_PATH, linkState });
        this.edits.set(route.key, route);
      }
    }
  }
}

/** Throws a `NameError` or a `WhatIfError`. */
export function editsFor(network: Network, scenario: Scenario): Edits {
  const { failLinks = [], failSrlgs = [], overload = [], setMetric = [], addLink = [] } = scenario;
  const wires = [
    ...failLinks.flatMap((name) => namedLinks(network, `${name}`).map(({ wire }) => wire)),
    ...failSrlgs.flatMap((srlg) => wiresAtRisk(network, srlg)),
  ];
  const failed = failedRouters(network, scenario);
  const editor = new Editor(network, failureEdits(network, failed, wires));
  for (const text of setMetric) editor.setMetric(`${text}`);
  for (const name of overload) editor.overload(`${name}`);
  for (const [number, text] of addLink.entries()) {
    editor.addLink(`${text}`, number);
    if (splitEnds(network, `${text}`.replace(/=[^=]*$/, ''))?.some((end) => failed.includes(end)))
      throw new WhatIfError(`the new link ${JSON.stringify(text)} ends at a router that is down`);
  }
  return editor.edits;
}
