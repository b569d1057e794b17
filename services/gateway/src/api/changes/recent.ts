import { isRepetition, isReportedOtherwise } from '@bgpls/archive';
import type { GraphChange, GraphLink, GraphNode, LiveGraph, TeGraph } from '@bgpls/graph';
import { networkOf } from '@bgpls/graph/internal';

export interface Entry {
  time: number;
  change: GraphChange;
}

interface Lost<Element> {
  time: number;
  element: Element;
}

/** Also how far a reader of the event stream may fall behind. */
export const KEPT_CHANGES = 10_000;
/** For how long a drawing shows what was lost. */
export const LOSS_MS = 15 * 60_000;
/** A router ID that more routers have is a template's. */
const MOST_NAMESAKES = 8;

/** The latest withdrawn nodes or links, as they were last announced. */
class Losses<Element extends { id: string }> {
  readonly #byId = new Map<string, Lost<Element>>();

  update(time: number, before: Element | undefined, after: Element | undefined): void {
    if (after) this.#byId.delete(after.id);
    else if (before) this.#byId.set(before.id, { time, element: before });
    if (this.#byId.size > 2 * KEPT_CHANGES) {
      for (const id of [...this.#byId.keys()].slice(0, KEPT_CHANGES)) this.#byId.delete(id);
    }
  }

  get(id: string): Lost<Element> | undefined {
    return this.#byId.get(id);
  }

  since(time: number): Element[] {
    return [...this.#byId.values()].flatMap((lost) => (lost.time > time ? lost.element : []));
  }
}

/** A topology's latest changes and losses, in memory. Recording is cheap: nothing is put in words until it is read. */
export class RecentChanges {
  readonly since = Date.now();
  readonly lostNodes = new Losses<GraphNode>();
  readonly lostLinks = new Losses<GraphLink>();
  /** Those that only links or prefixes named. They are kept for their names. */
  readonly #lostMentions = new Losses<GraphNode>();
  readonly #graph: TeGraph;
  readonly #entries: Entry[] = [];
  readonly #now: () => number;
  #count = 0;
  #emptiedAt = 0;

  constructor(topology: LiveGraph, now: () => number) {
    this.#now = now;
    this.#graph = topology.graph;
    topology.listen((event) => {
      if (event.type === 'change') this.#record(event.change);
      // When every route goes, the feed was lost, and not the routers.
      if (this.#graph.counts.routes === 0) this.#emptiedAt = now();
    });
  }

  /** The number that the next change will have. */
  get count(): number {
    return this.#count;
  }

  /** The number of the oldest change that is kept. */
  get oldest(): number {
    return Math.max(0, this.#count - KEPT_CHANGES);
  }

  entry(number: number): Entry | undefined {
    return number >= this.oldest && number < this.#count ? this.#entries[number % KEPT_CHANGES] : undefined;
  }

  /** A node that is gone, or no longer announced, as it was last known. */
  formerNode(id: string): GraphNode | undefined {
    return (this.lostNodes.get(id) ?? this.#lostMentions.get(id))?.element;
  }

  /** The losses that a drawing should still show. */
  recentLosses(): { nodes: GraphNode[]; links: GraphLink[] } {
    const since = Math.max(this.#now() - LOSS_MS, this.#emptiedAt);
    const nodes = this.lostNodes.since(since);
    const lastLost = new Map(nodes.flatMap((node) => node.routerIds.map((id) => [id, node] as const)));
    const present = (id: string): string => this.#standIn(id, lastLost);
    return {
      nodes: nodes.filter(({ id }) => present(id) === id),
      links: this.lostLinks
        .since(since)
        .map((link) => ({ ...link, from: present(link.from), to: present(link.to) }))
        .filter((element) => !isReportedOtherwise(this.#graph, element))
        .filter(({ from, to }) => [from, to].every((id) => this.#graph.node(id) ?? this.formerNode(id))),
    };
  }

  /** A router that is in several IGPs may live on, or have been lost last, under its ID in another of them. */
  #standIn(id: string, lastLost: ReadonlyMap<string, GraphNode>): string {
    const live = this.#graph.node(id);
    const known = this.formerNode(id);
    if (live?.routes.length || !known) return live?.id ?? id;
    const { byName } = networkOf(this.#graph).routers;
    const others = known.routerIds
      .flatMap((routerId) => [
        ...(byName.count(routerId) <= MOST_NAMESAKES ? byName.get(routerId).map(({ node }) => node) : []),
        lastLost.get(routerId) ?? [],
      ])
      .flat();
    const isSame = ({ domain, routes, asn, name, hostname }: GraphNode): boolean =>
      domain !== known.domain &&
      routes.length > 0 &&
      (asn ?? known.asn) === (known.asn ?? asn) &&
      (!hostname || !known.hostname || name === known.name);
    return others.find(isSame)?.id ?? live?.id ?? id;
  }

  #record(reported: GraphChange): void {
    const time = this.#now();
    if (reported.kind === 'node') this.#lostMentions.update(time, reported.before, reported.after);
    if (isRegrouping(reported)) return;
    if (isRepetition(this.#graph, reported)) {
      if (reported.kind === 'link' && reported.after) this.lostLinks.update(time, undefined, reported.after);
      return;
    }
    const change =
      reported.kind === 'node'
        ? { ...reported, before: announced(reported.before), after: announced(reported.after) }
        : reported;
    if (!change.before && !change.after) return;
    if (change.kind === 'node') this.lostNodes.update(time, change.before, change.after);
    if (change.kind === 'link') this.lostLinks.update(time, change.before, change.after);
    this.#entries[this.#count++ % KEPT_CHANGES] = { time, change };
  }
}

/** Two nodes turned out to be one router, or the reverse. Nothing happened in the network. */
function isRegrouping(change: GraphChange): boolean {
  return change.kind === 'node'
    ? change.mergedInto !== undefined
    : change.before?.route === change.after?.route;
}

/** The graph also has nodes that links or prefixes merely name. Their coming and going is no news. */
function announced(node: GraphNode | undefined): GraphNode | undefined {
  return node?.routes.length ? node : undefined;
}
