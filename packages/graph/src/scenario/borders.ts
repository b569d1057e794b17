/**
 * What border routers would do about a change: pass prefixes on at their new cost, withdraw those that they have lost,
 * and clear the attached bit. Their policy is not in the feed, so it is inferred from what they do now.
 */
import { isIsis } from '@bgpls/linkstate';
import { isLeaked } from '../identity/ownership.ts';
import type { Job } from '../job.ts';
import { OspfRouteType } from '../lsdb/advert-state.ts';
import { isHost, lengthOf } from '../lsdb/destinations.ts';
import { type Advert, advertsOf, type Destination, type Router, stateIn } from '../lsdb/facts.ts';
import { NodeFlag, TopologyFlag } from '../lsdb/node-state.ts';
import { isCore, type Scope } from '../lsdb/scope.ts';
import type { GraphRoute } from '../model.ts';
import { groupBy } from '../multi-map.ts';
import type { Network } from '../network.ts';
import type { Offer } from '../routing/route.ts';
import { igpOf, Routing } from '../routing/routing.ts';
import { descriptorsIn, type Edits, madeUp, withAttributes } from './edits.ts';

const DESTINATIONS_A_TURN = 1024;
/** On a SID that is passed on: R and P of RFC 8667 section 2.1.1, and NP of RFC 8665 section 5. E is cleared. */
const SID_FLAGS = { isis: 0xa0, ospf: 0x40, explicitNull: 0x10 };
/** RFC 9552 section 5.3.3.1, and RFC 7794 section 2.1. */
const [UP_DOWN_BIT, READVERTISED] = [0x80, '40'];

/** What a border router does with one prefix. With no `leaks`, its policy holds the prefix back. */
interface Habit {
  readonly leaks: readonly GraphRoute[];
  readonly source: Pick<Offer, 'type' | 'metric'> | undefined;
  /** It summarises longer prefixes that the router reaches. */
  readonly isRange: boolean;
}

/** One router's border to one of its areas. */
interface Gate {
  readonly routerId: string;
  readonly into: Scope;
  readonly habits: Map<string, Habit>;
  passesAll: boolean;
}

function areasOf({ scopes, pseudonode }: Router): Scope[] {
  const areas =
    pseudonode || scopes.length < 2 ? [] : scopes.filter(({ level, ospfArea }) => level ?? ospfArea);
  return areas.filter((scope) => areas.some((other) => other !== scope && other.igp === scope.igp));
}

/** The route that a router could pass on into an area (RFC 2328 section 12.4.3, RFC 5302 section 3.3). */
function sourceFor(
  routing: Routing,
  router: Router,
  into: Scope,
  destination: Destination,
): Offer | undefined {
  const route = routing.routes(router, destination).find((each) => igpOf(each)?.igp === into.igp);
  const [offer] = route?.offers ?? [];
  if (!offer?.advert || route?.offers.some(({ advert }) => advert?.scope === into)) return undefined;
  if (offer.type === 'local') {
    const isNative = destination.adverts.some(
      (it) => it.scope === into && it.owner.router === router && !isLeaked(routing.network, it),
    );
    return isNative ? undefined : offer;
  }
  const passed = isCore(into) ? ['level-1', 'intra-area'] : ['level-2', 'intra-area', 'inter-area'];
  return passed.includes(offer.type) ? offer : undefined;
}

function hasComponent(routing: Routing, router: Router, into: Scope, range: Destination): boolean {
  if (isHost(range) || lengthOf(range) === 0) return false;
  for (const inner of routing.network.prefixes.destinations.within(range))
    if (sourceFor(routing, router, into, inner)) return true;
  return false;
}

function newLeak(
  network: Network,
  router: Router,
  into: Scope,
  { advert, metric }: Offer,
): GraphRoute | undefined {
  const local = descriptorsIn(network, router, into);
  const { nlri, path, linkState = {} } = (advert as Advert).route.decoded;
  if (!local || nlri.kind !== 'prefix') return undefined;
  const isis = isIsis(into.protocolId);
  const prefixSids = linkState.prefixSids?.map((sid) => ({
    ...sid,
    flags: (sid.flags & ~SID_FLAGS.explicitNull) | SID_FLAGS[isis ? 'isis' : 'ospf'],
  }));
  const marks = isis && { prefixAttributeFlags: READVERTISED, igpFlags: isCore(into) ? 0 : UP_DOWN_BIT };
  return madeUp({
    nlri: {
      ...nlri,
      protocolId: into.protocolId,
      local,
      ospfRouteType: isis ? undefined : OspfRouteType.interArea,
    },
    path,
    linkState: { ...linkState, prefixMetric: metric, prefixSids, ...marks },
  });
}

/** ISO 10589 section 7.2.9.2. */
function reachesAnotherArea({ adjacency }: Network, router: Router, level1: Scope): boolean {
  const own = stateIn(router, level1)?.areaAddresses ?? [];
  const reached = new Set([router]);
  for (const at of reached) {
    for (const { scope, to, answeredIn } of adjacency.linksFrom(at)) {
      if (scope.level !== 2 || scope.igp !== level1.igp || answeredIn.length === 0) continue;
      if (!to.pseudonode && !stateIn(to, scope)?.areaAddresses.some((address) => own.includes(address)))
        return true;
      reached.add(to);
    }
  }
  return false;
}

/** It is surveyed on the network as it is, and then asked about that network with changes. */
export class Borders {
  readonly #network: Network;
  readonly #only: readonly string[] | undefined;
  readonly #gates: Gate[] = [];
  /** The keys of the routes that are passed on. */
  readonly #leaks = new Set<string>();
  readonly #attached: { routerId: string; scope: Scope }[] = [];

  /** With `only`, other prefixes are left as they are. */
  constructor(network: Network, only?: readonly string[]) {
    this.#network = network;
    this.#only = only;
  }

  *surveying(): Job<this> {
    const network = this.#network;
    const borders = [...network.routers.byId.values()].filter((router) => areasOf(router).length > 0);
    for (const router of borders) {
      for (const advert of advertsOf(router))
        if (isLeaked(network, advert)) this.#leaks.add(advert.route.key);
      for (const scope of areasOf(router))
        if (stateIn(router, scope)?.attachedIn.length && reachesAnotherArea(network, router, scope))
          this.#attached.push({ routerId: router.id, scope });
      yield;
    }
    for (const isUpwards of [true, false]) {
      const routing = this.#routing(isUpwards);
      for (const router of borders)
        for (const into of areasOf(router))
          if (isCore(into) === isUpwards) yield* this.#surveyGate(routing, router, into);
    }
    return this;
  }

  /** Those into the backbone or level 2 must be applied before the others are asked for. */
  *leaking(isUpwards: boolean): Job<Edits> {
    const edits: Edits = new Map();
    const routing = this.#routing(isUpwards);
    for (const gate of this.#gates.filter(({ into }) => isCore(into) === isUpwards)) {
      const router = this.#network.routers.get(gate.routerId);
      let count = 0;
      for (const destination of router ? this.#destinations() : []) {
        this.#review(routing, router as Router, gate, destination, edits);
        if (++count % DESTINATIONS_A_TURN === 0) yield;
      }
      yield;
    }
    return edits;
  }

  detachments(): Edits {
    const edits: Edits = new Map();
    for (const { routerId, scope } of this.#attached) {
      const router = this.#network.routers.get(routerId);
      if (!router || reachesAnotherArea(this.#network, router, scope)) continue;
      for (const { route } of router.presences
        .flatMap(({ states }) => states)
        .filter((it) => it.scope === scope)) {
        const { nodeFlags = 0, topologies } = route.decoded.linkState ?? {};
        const cleared = topologies?.map(({ id, flags }) => ({ id, flags: flags & ~TopologyFlag.attached }));
        edits.set(
          route.key,
          withAttributes(route, { nodeFlags: nodeFlags & ~NodeFlag.attached, topologies: cleared }),
        );
      }
    }
    return edits;
  }

  /** No border router goes by what is passed on in the same direction, or further down. */
  #routing(isUpwards: boolean): Routing {
    const ignores = ({ route, scope }: Advert): boolean =>
      this.#leaks.has(route.key) && (isUpwards || !isCore(scope));
    return new Routing(this.#network, {}, { ignores });
  }

  #destinations(): Iterable<Destination> {
    const { destinations } = this.#network.prefixes;
    return this.#only?.flatMap((prefix) => destinations.find(prefix) ?? []) ?? destinations.all();
  }

  *#surveyGate(routing: Routing, router: Router, into: Scope): Job<void> {
    const passed = advertsOf(router).filter(
      ({ route, scope }) => scope === into && this.#leaks.has(route.key),
    );
    const byDestination = groupBy(passed, ({ destination }) => destination);
    const gate: Gate = {
      routerId: router.id,
      into,
      habits: new Map(),
      passesAll: !into.level || passed.length > 0,
    };
    let count = 0;
    for (const destination of this.#destinations()) {
      if (++count % DESTINATIONS_A_TURN === 0) yield;
      const leaks = byDestination.get(destination)?.map(({ route }) => route) ?? [];
      const offer = sourceFor(routing, router, into, destination);
      if (leaks.length === 0) gate.passesAll &&= !offer;
      if (leaks.length === 0 && !offer) continue;
      const source = offer && { type: offer.type, metric: offer.metric };
      gate.habits.set(destination.key, {
        leaks,
        source,
        isRange: !offer && hasComponent(routing, router, into, destination),
      });
    }
    if (passed.length > 0 || gate.passesAll) this.#gates.push(gate);
  }

  #review(
    routing: Routing,
    router: Router,
    { into, habits, passesAll }: Gate,
    destination: Destination,
    edits: Edits,
  ): void {
    const habit = habits.get(destination.key);
    if (habit ? habit.leaks.length === 0 : !passesAll) return;
    const offer = sourceFor(routing, router, into, destination);
    if (!habit) {
      const route = offer && newLeak(this.#network, router, into, offer);
      if (route) edits.set(route.key, route);
      return;
    }
    const { leaks, source, isRange } = habit;
    const isLost = source ? !offer : isRange && !hasComponent(routing, router, into, destination);
    for (const route of leaks) {
      if (isLost) edits.set(route.key, undefined);
      if (!source || !offer || offer.metric === source.metric) continue;
      const { prefixMetric, srv6Locators } = route.decoded.linkState ?? {};
      const kept =
        source.type === 'local' ? 0 : (prefixMetric ?? srv6Locators?.[0]?.metric ?? 0) - source.metric;
      edits.set(route.key, withAttributes(route, { prefixMetric: Math.max(0, offer.metric + kept) }));
    }
  }
}
