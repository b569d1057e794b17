/** Links and routers that go and return. Changes are noted as they come, and judged together a moment later. */
import type { NodeRef } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { RecordedChange } from '@bgpls/archive';
import { groupBy, isTwoWay, type Link, type Router } from '@bgpls/graph/internal';
import type { Model, Place } from '../model.ts';
import type { Feeds } from './feeds.ts';
import { age, type Incident, transition } from './incident.ts';
import type { Journal } from './journal.ts';
import { describeWire } from './wires.ts';

/** After a router's return, its links have this long to follow before each is a loss of its own. */
const GRACE_MS = 30_000;

/** One wire: both its directions, in every protocol, level and topology. */
export interface LinkOutage extends Incident {
  /** For each direction in each of those, the routes that report it. The link is whole while each has one. */
  readonly ways: string[][];
  readonly ends: NodeRef[];
  /** For a router's link to a LAN, its own address or interface ID there. */
  readonly attachment?: string;
  /** The key of the router's outage that takes it in. */
  within?: string;
}

interface RouterOutage extends Incident {
  /** In each of its IGPs. */
  readonly ids: string[];
  /** Its own announcement went, and not only its links. */
  withdrawn: boolean;
  hadLinks: boolean;
}

/** What has happened to one of them since it was last judged. */
interface Suspicion {
  /** The times at which it went and returned, in turn. */
  flips: number[];
  /** Whose path it was when it went. */
  peer: string;
  /** It went with a feed, so nothing is known of it until that is back. */
  unseen?: boolean;
}

function attachmentOf({ wire }: Link): string | undefined {
  const own = wire.links.find(({ from, to }) => to.pseudonode && !from.pseudonode);
  const name = own?.localIpv4 ?? own?.localIpv6 ?? own?.localId;
  return own && name !== undefined ? `${own.from.id} ${name}` : undefined;
}

export class Outages {
  readonly #model: Model;
  readonly #journal: Journal;
  readonly #links = new Set<LinkOutage>();
  readonly #linkByRoute = new Map<string, LinkOutage>();
  readonly #routerById = new Map<string, RouterOutage>();
  readonly #suspectLinks = new Map<LinkOutage, Suspicion>();
  readonly #suspectRouters = new Map<RouterOutage, Suspicion>();
  /** For a router that is down: when a route of it last came. */
  readonly #heardAt = new Map<RouterOutage, number>();

  constructor(model: Model, journal: Journal) {
    this.#model = model;
    this.#journal = journal;
    for (const outage of journal.recall<LinkOutage>('link ')) this.#keepLink(outage);
    for (const outage of journal.recall<RouterOutage>('router ')) this.#keepRouter(outage);
  }

  get downLinks(): LinkOutage[] {
    return [...this.#links].filter(({ down }) => down);
  }

  /** Whether a route that comes is a return. */
  knows({ key }: RecordedChange, { kind, near }: Place): boolean {
    return kind === 'link' ? this.#linkByRoute.has(key) : this.#routerById.has(near.id);
  }

  /** Before the graph loses the route, while it still knows its wire. */
  noteWithdrawal({ key, time, before }: RecordedChange, { kind, near }: Place): void {
    if (kind === 'link' && !this.#linkByRoute.has(key))
      this.#keepLink(this.#newLink(this.#model.network.links.get(key) as Link));
    if (kind !== 'node' || near.pseudonode) return;
    const outage = this.#routerById.get(near.id) ?? this.#keepRouter(this.#newRouter(near));
    this.#suspectRouters.set(outage, { flips: [time], peer: before?.peer ?? '' });
  }

  /** After the graph has gained or lost the route. */
  noteChange({ key, time, before, after }: RecordedChange, { near, far }: Place): void {
    for (const end of after && this.#routerById.size > 0 ? [near, far] : []) {
      const router = end && this.#routerById.get(end.id);
      if (router?.down) this.#heardAt.set(router, time);
    }
    const outage = this.#linkByRoute.get(key);
    if (!outage) return;
    const suspicion = this.#suspectLinks.get(outage) ?? { flips: [], peer: '' };
    this.#suspectLinks.set(outage, suspicion);
    const seemedDown = outage.down !== (suspicion.flips.length % 2 === 1);
    if (seemedDown === this.#isWhole(outage)) suspicion.flips.push(time);
    if (before && !seemedDown) suspicion.peer = before.peer;
  }

  /** The peers whose routes have gone since the last judgement, with the time. */
  *losers(): Iterable<[peer: string, time: number]> {
    for (const suspects of [this.#suspectLinks, this.#suspectRouters])
      for (const { peer, flips, unseen } of suspects.values())
        if (peer && !unseen) yield [peer, flips.at(-1) ?? 0];
  }

  judge(feeds: Feeds, now: number): void {
    const links = this.#due(this.#suspectLinks, feeds, now, (outage) => !this.#isWhole(outage));
    const routers = this.#due(this.#suspectRouters, feeds, now, (outage) => !this.#isAnnounced(outage));
    const fallen = [...links].filter(([outage, flips]) => flips.length > 0 && !this.#isWhole(outage));
    const lostAt = groupBy(
      fallen.flatMap(([outage, flips]) =>
        outage.ends.map(({ id }) => ({ id, outage, time: flips[0] ?? now })),
      ),
      ({ id }) => id,
    );
    for (const [id, lost] of lostAt) {
      const router = this.#model.network.routers.get(id);
      if (lost.length < 2 || !router || router.pseudonode || this.#hasLinks(router)) continue;
      const outage = this.#routerById.get(id) ?? this.#keepRouter(this.#newRouter(router));
      if (!outage.down) routers.set(outage, [lost[0].time]);
    }
    for (const [outage, [time = now]] of routers) {
      const lost = outage.ids.flatMap((id) => lostAt.get(id) ?? []);
      this.#judgeRouter(
        outage,
        Math.min(time, ...lost.map((link) => link.time)),
        lost.map((link) => link.outage),
      );
    }
    for (const [outage, time] of this.#heardAt) {
      const router = this.#routerOf(outage);
      const isBack =
        router &&
        (!outage.withdrawn || this.#isAnnounced(outage)) &&
        (!outage.hadLinks || this.#hasLinks(router));
      if (isBack) transition(this.#journal, outage, false, time);
    }
    this.#heardAt.clear();
    for (const [outage, flips] of links) this.#judgeLink(outage, flips);
  }

  /** What follows from time alone. */
  age(now: number): void {
    const routers = new Map([...this.#routerById.values()].map((outage) => [outage.key, outage]));
    for (const outage of this.#links) {
      if (this.#suspectLinks.has(outage)) continue;
      const router = outage.within === undefined ? undefined : routers.get(outage.within);
      if (outage.within && !router?.down && now - (router?.since ?? 0) > GRACE_MS) {
        outage.within = this.#downEnd(outage)?.key;
        if (!outage.within && router) transition(this.#journal, outage, true, outage.since);
        if (!outage.within && !router) this.#dropLink(outage);
      } else if (age(this.#journal, outage, now)) this.#dropLink(outage);
    }
    for (const outage of routers.values()) {
      if (this.#suspectRouters.has(outage) || !age(this.#journal, outage, now)) continue;
      for (const id of outage.ids) this.#routerById.delete(id);
      this.#journal.forget(outage.key);
    }
  }

  /** Takes those that can be judged. Of one that was out of sight, only its state on the feed's return counts. */
  #due<Outage extends Incident>(
    suspects: Map<Outage, Suspicion>,
    feeds: Feeds,
    now: number,
    isDown: (outage: Outage) => boolean,
  ): Map<Outage, number[]> {
    const due = new Map<Outage, number[]>();
    for (const [outage, suspicion] of suspects) {
      const isHidden = suspicion.peer !== '' && !feeds.tellsLosses(suspicion.peer);
      suspicion.unseen ||= isHidden;
      if (isHidden && isDown(outage)) continue;
      suspects.delete(outage);
      if (!suspicion.unseen) due.set(outage, suspicion.flips);
      else if (isDown(outage) !== outage.down) due.set(outage, [now]);
    }
    return due;
  }

  #judgeRouter(outage: RouterOutage, time: number, links: LinkOutage[]): void {
    const router = this.#routerOf(outage);
    const isCutOff = links.length > 1 && !(router && this.#hasLinks(router));
    const withdrawn = !this.#isAnnounced(outage) && (outage.withdrawn || !isCutOff || !router);
    if (outage.down || (!isCutOff && this.#isAnnounced(outage))) return;
    Object.assign(outage, { withdrawn, hadLinks: links.length > 0 });
    outage.remark = links.length > 0 ? `with ${formatCount(links.length, 'link')}` : undefined;
    const [itself] = outage.about.nodes ?? [];
    outage.about.nodes = [...(itself ? [itself] : []), ...links.flatMap(({ ends }) => ends)];
    outage.about.links = links.flatMap(({ ways }) => ways.flat());
    transition(this.#journal, outage, true, time);
    // Its event has them, within bounds.
    Object.assign(outage.about, { nodes: itself && [itself], links: [] });
  }

  #judgeLink(outage: LinkOutage, flips: number[]): void {
    if (!this.#isWhole(outage) && !outage.down && this.#hasMoved(outage)) {
      this.#dropLink(outage);
      return;
    }
    for (const time of flips) {
      const within = outage.down ? outage.within : this.#downEnd(outage)?.key;
      if (!within) transition(this.#journal, outage, !outage.down, time);
      else {
        const down = !outage.down;
        Object.assign(outage, { down, since: time, event: undefined, within: down ? within : undefined });
        this.#journal.remember(outage.key, outage);
      }
    }
  }

  #downEnd({ ends }: LinkOutage): RouterOutage | undefined {
    return ends.map(({ id }) => this.#routerById.get(id)).find((router) => router?.down);
  }

  /** A LAN's pseudonode changes with its designated router, and all its links with it. */
  #hasMoved({ attachment, ends }: LinkOutage): boolean {
    if (attachment === undefined) return false;
    const { routers, adjacency } = this.#model.network;
    return ends.some(({ id }) => {
      const router = routers.get(id);
      const links = router ? adjacency.linksFrom(router) : [];
      return links.some(
        (link) =>
          attachmentOf(link) === attachment && isTwoWay(link) && !this.#linkByRoute.has(link.route.key),
      );
    });
  }

  #isWhole({ ways }: LinkOutage): boolean {
    return ways.every((keys) => keys.some((key) => this.#model.route(key)));
  }

  #routerOf({ ids }: RouterOutage): Router | undefined {
    const found = ids.flatMap((id) => this.#model.network.routers.get(id) ?? []);
    return found.find(({ node }) => node.routes.length > 0) ?? found[0];
  }

  #isAnnounced(outage: RouterOutage): boolean {
    return (this.#routerOf(outage)?.node.routes.length ?? 0) > 0;
  }

  #hasLinks(router: Router): boolean {
    return this.#model.network.adjacency.linksFrom(router).some(isTwoWay);
  }

  #newLink(link: Link): LinkOutage {
    const links = link.wire.links.filter(({ route }) => !this.#linkByRoute.has(route.key));
    const byWay = groupBy(links, ({ scope, topology, from }) => `${scope.title} ${topology} ${from.id}`);
    const ways = [...byWay.values()].map((reports) => reports.map(({ route }) => route.key));
    const { ends, areas, title } = describeWire(this.#model, link);
    return {
      key: `link ${link.route.key}`,
      title: `Link ${title}`,
      about: { kind: 'link-down', nodes: ends, links: ways.flat(), areas, details: { title } },
      down: false,
      since: 0,
      ways,
      ends,
      attachment: attachmentOf(link),
    };
  }

  #newRouter(router: Router): RouterOutage {
    const node = this.#model.reference(router);
    const areas = [...new Set(router.scopes.map((scope) => this.#model.area(router, scope)))];
    return {
      key: `router ${router.id}`,
      title: `Router ${node.name}${areas.length > 0 ? ` (${areas.join(', ')})` : ''}`,
      about: { kind: 'router-down', nodes: [node], areas },
      down: false,
      since: 0,
      ids: [...new Set([router.id, ...router.presences.map(({ identity }) => identity.id)])],
      withdrawn: router.node.routes.length > 0,
      hadLinks: false,
    };
  }

  #keepLink(outage: LinkOutage): void {
    this.#links.add(outage);
    for (const key of outage.ways.flat()) this.#linkByRoute.set(key, outage);
  }

  #dropLink(outage: LinkOutage): void {
    this.#links.delete(outage);
    for (const key of outage.ways.flat()) this.#linkByRoute.delete(key);
    this.#journal.forget(outage.key);
  }

  #keepRouter(outage: RouterOutage): RouterOutage {
    for (const id of outage.ids) this.#routerById.set(id, outage);
    return outage;
  }
}
