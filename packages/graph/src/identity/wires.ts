import { byTrust, type Link, type Router, runAlike, stateIn, type Wire } from '../lsdb/facts.ts';
import { isOverloaded } from '../lsdb/node-state.ts';
import { obtain } from '../multi-map.ts';
import { least } from '../order.ts';
import type { Adjacency } from '../view/adjacency.ts';
import { lanOfLink, pairIntoWires } from './same-wire.ts';

const NONE: readonly never[] = [];
const DEFAULT_TOPOLOGY = [0];

/** That of a link which has not been paired yet. */
export const NO_WIRE: Wire = { links: NONE, evidence: 0 };

/** An IS-IS pseudonode's links have no topology of their own, and serve all (RFC 5120 section 6). */
export function servesAllTopologies({ from, scope, topology }: Link): boolean {
  return from.pseudonode && scope.level !== undefined && topology === 0;
}

function leadsBack(link: Link, other: Link): boolean {
  if (other.from !== link.to || other.to !== link.from || other.from === other.to) return false;
  if (link.external || other.external) return link.external && other.external;
  const inTopology =
    link.topology === other.topology || servesAllTopologies(link) || servesAllTopologies(other);
  return link.scope === other.scope && inTopology;
}

/**
 * A link to another AS is often reported by its near end alone (RFC 9346 section 3.1, RFC 9086 section 5). In a fabric
 * of BGP routers, each of which reports itself, both ends count.
 */
export function isTwoWay({ reverse, external, scope, remote }: Link): boolean {
  return reverse !== undefined || (external && !(scope.family === 'bgp' && remote.states.length > 0));
}

/** The two directions repeat each other in part, and one copy of that is enough. */
function shareValues(link: Link, { localIpv4, localIpv6, srlgs }: Link): void {
  if (link.remoteIpv4 === localIpv4) link.remoteIpv4 = localIpv4;
  if (link.remoteIpv6 === localIpv6) link.remoteIpv6 = localIpv6;
  if (link.srlgs.length === srlgs.length && link.srlgs.every((srlg, at) => srlg === srlgs[at]))
    Object.assign(link, { srlgs });
}

/** Pairs links into wires when the result is needed, and only where something has changed. */
export class Wires {
  /** How many links only repeat another producer's. */
  copies = 0;
  readonly #adjacency: Adjacency;
  readonly #unsettled = new Set<Link>();
  readonly #unsettledLans = new Set<Router>();
  readonly #sharedLans = new Map<Router, Router>();

  constructor(adjacency: Adjacency) {
    this.#adjacency = adjacency;
  }

  /** For a link that has come or changed, or one of whose ends has. */
  touch(link: Link): void {
    this.#unsettled.add(link);
    if (link.from.pseudonode) this.#unsettledLans.add(link.from);
  }

  /** For a link that is about to be disconnected. */
  drop(link: Link): void {
    const isPaired = link.wire !== NO_WIRE;
    if (isPaired) for (const other of this.#bundleOf(link)) this.#unsettled.add(other);
    this.#unsettled.delete(link);
    if (link.from.pseudonode) this.#unsettledLans.add(link.from);
    if (lanOfLink(link)) this.#sharedLans.clear();
    this.#setRole(link, 'link');
    link.wire = NO_WIRE;
  }

  settle(): void {
    if (this.#unsettled.size === 0 && this.#unsettledLans.size === 0) return;
    for (const lan of this.#unsettledLans) {
      if (lan.presences.length > 0)
        for (const link of this.#adjacency.linksTo(lan)) this.#unsettled.add(link);
    }
    this.#unsettledLans.clear();
    const [numbers, memberships] = [new Map<Router, number>(), new Map<string, number>()];
    const lanMembers = (lan: Router): number =>
      obtain(numbers, lan, () => {
        const members = new Set(this.#adjacency.linksFrom(lan).map(({ to }) => to.slot));
        return obtain(memberships, [...members].sort().join() || lan.id, () => memberships.size);
      });
    for (const link of this.#unsettled) {
      const bundle = this.#bundleOf(link);
      const wires = pairIntoWires(bundle, lanMembers);
      const hasAdjacencies = bundle.filter(({ peering }) => peering === 'adjacency');
      for (const wire of wires) for (const each of wire.links) this.#cast(each, wire, hasAdjacencies);
      for (const each of bundle) this.#answer(each, bundle);
      if (lanOfLink(link)) this.#sharedLans.clear();
    }
    this.#unsettled.clear();
  }

  /** One pseudonode for all that stand for the same LAN, in different protocols or levels. */
  lanOf(pseudonode: Router): Router {
    if (!this.#sharedLans.has(pseudonode)) {
      const same = new Set([pseudonode]);
      for (const lan of same) {
        for (const { wire } of this.#adjacency.linksTo(lan))
          for (const link of wire.links) same.add(lanOfLink(link) ?? lan);
      }
      const first = [...same].reduce((a, b) => (a.id < b.id ? a : b));
      for (const lan of same) this.#sharedLans.set(lan, first);
    }
    return this.#sharedLans.get(pseudonode) as Router;
  }

  /** The links that could be one wire with this one: all between its ends, or all between its router and any LAN. */
  #bundleOf({ from, to }: Link): Link[] {
    if (from.pseudonode === to.pseudonode) return this.#adjacency.linksBetween(from, to);
    return this.#adjacency.linksAt(from.pseudonode ? to : from).filter(lanOfLink);
  }

  #setRole(link: Link, role: Link['role']): void {
    this.copies += Number(role === 'copy') - Number(link.role === 'copy');
    link.role = role;
  }

  #cast(link: Link, wire: Wire, peeringAdjacencies: readonly Link[]): void {
    link.wire = wire;
    const isBetterCopy = (other: Link): boolean =>
      other !== link &&
      runAlike(other, link) &&
      other.scope === link.scope &&
      other.topology === link.topology &&
      byTrust(other, link) < 0;
    const isSession = link.peering === 'session' && peeringAdjacencies.some(({ from }) => from === link.from);
    this.#setRole(link, wire.links.some(isBetterCopy) ? 'copy' : isSession ? 'session' : 'link');
  }

  #answer(link: Link, bundle: readonly Link[]): void {
    const isBack = (other: Link): boolean => other.role !== 'copy' && leadsBack(link, other);
    const distance = (other: Link): number =>
      2 * Number(other.scope.family !== link.scope.family) + Number(other.topology !== link.topology);
    const nearest = (links: readonly Link[]): Link | undefined =>
      least(links.filter(isBack), (a, b) => distance(a) - distance(b))[0];
    // A pseudonode has one link to a router, however many interfaces that router has on the LAN.
    link.reverse = nearest(link.wire.links) ?? (lanOfLink(link) ? nearest(bundle) : undefined);
    if (link.reverse) shareValues(link, link.reverse);
    if (servesAllTopologies(link)) {
      const hasOwn = (topology: number): boolean =>
        bundle.some(
          (other) => other.from === link.from && other.scope === link.scope && other.topology === topology,
        );
      const topologies = new Set(bundle.filter(isBack).map(({ topology }) => topology));
      link.answeredIn = [...topologies].filter((topology) => topology === 0 || !hasOwn(topology));
    } else if (link.reverse || bundle.some(isBack))
      link.answeredIn = link.topology === 0 ? DEFAULT_TOPOLOGY : [link.topology];
    else link.answeredIn = NONE;
    const isTransitRefused =
      !link.from.pseudonode && isOverloaded(stateIn(link.from, link.scope), link.topology);
    this.#adjacency.refresh(link, isTransitRefused);
    this.#unsettled.delete(link);
  }
}
