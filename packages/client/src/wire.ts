/** A subscription for a holder of very many routes, which keeps their wire bytes and decodes them on demand. */
import type { Route as BusRoute } from '@bgpls/bus';
import type { TeGraph } from '@bgpls/graph';
import { type DecodedRoute, decodeRoute } from '@bgpls/linkstate';
import { digestOf } from './mirror.ts';
import { type RouteMirror, Subscription } from './subscription.ts';
import type { Route, SubscribeOptions, SubscriptionEvent } from './types.ts';

/** Enough for all the routes of one router. More would outlive the young heap during a load. */
const KEPT_DECODED = 64;
const KEPT_SOURCES = 1024;
const LINK_STATE_ATTRIBUTE = 29;
const EXTENDED_LENGTH = 0x10;

/** What most routes have in common. */
export type Source = Pick<Required<BusRoute>, 'peer' | 'pathId' | 'stale' | 'twoOctetAs' | 'attribute99'> & {
  speaker: string;
  /** The path attributes before the link-state attribute. */
  head: string;
};

export class WireRoute implements Route {
  static readonly #recent: WireRoute[] = [];
  static #turn = 0;

  readonly key: string;
  /** The last snapshot that had it. */
  snapshot: number;
  /** The rest of its attributes. A string of octets takes a third of a buffer's memory. */
  readonly octets: string;
  readonly source: Source;
  #decoded: DecodedRoute | undefined;

  constructor(key: string, octets: string, source: Source, snapshot = 0) {
    this.key = key;
    this.snapshot = snapshot;
    this.octets = octets;
    this.source = source;
  }

  get speaker(): string {
    return this.source.speaker;
  }

  get peer(): string {
    return this.source.peer;
  }

  get pathId(): number {
    return this.source.pathId;
  }

  get stale(): boolean {
    return this.source.stale;
  }

  get nlri(): Buffer {
    return Buffer.from(this.key, 'base64');
  }

  get attributes(): Buffer {
    return Buffer.from(this.source.head + this.octets, 'latin1');
  }

  get digest(): string {
    return digestOf({ ...this.source, attributes: this.attributes });
  }

  get decoded(): DecodedRoute {
    return this.#decoded ?? this.decode(this.nlri, this.attributes);
  }

  /** For a caller that has its bytes at hand. */
  decode(nlri: Buffer, attributes: Buffer): DecodedRoute {
    const place = WireRoute.#turn++ % KEPT_DECODED;
    const oldest = WireRoute.#recent[place];
    if (oldest) oldest.#decoded = undefined;
    WireRoute.#recent[place] = this;
    this.#decoded = decodeRoute(nlri, attributes, this.source);
    return this.#decoded;
  }

  says(octets: string, source: Source): boolean {
    const { head } = this.source;
    const isSame =
      source.head === head ? octets === this.octets : source.head + octets === head + this.octets;
    return isSame && isSameSource(source, this.source);
  }
}

export function isSameSource(a: Source, b: Omit<Source, 'speaker' | 'head'>): boolean {
  return (
    a.peer === b.peer &&
    a.pathId === b.pathId &&
    a.stale === b.stale &&
    a.twoOctetAs === b.twoOctetAs &&
    a.attribute99 === b.attribute99
  );
}

/** RFC 4271 section 4.3. */
function linkStateOffset(attributes: Buffer): number {
  let at = 0;
  while (at + 4 <= attributes.length && attributes[at + 1] !== LINK_STATE_ATTRIBUTE) {
    const isExtended = (attributes.readUInt8(at) & EXTENDED_LENGTH) !== 0;
    at += isExtended ? 4 + attributes.readUInt16BE(at + 2) : 3 + attributes.readUInt8(at + 2);
  }
  return at;
}

/** Lets the routes of a peer share one `Source`. */
export class Sources {
  readonly #sources = new Map<string, Source>();

  of(speaker: string, received: Required<BusRoute>): Source {
    const { peer, pathId, stale, twoOctetAs, attribute99 } = received;
    const head = received.attributes.toString('latin1', 0, linkStateOffset(received.attributes));
    const known = this.#sources.get(peer);
    if (known?.head === head && known.speaker === speaker && isSameSource(known, received)) return known;
    const source = { speaker, head, peer, pathId, stale, twoOctetAs, attribute99 };
    if (this.#sources.size >= KEPT_SOURCES) this.#sources.clear();
    this.#sources.set(peer, source);
    return source;
  }
}

/** Has no table of its own: the graph's tells what the subscriber holds. */
class GraphMirror implements RouteMirror {
  readonly wireOnly = true;
  readonly #graph: TeGraph;
  readonly #sources = new Sources();
  #snapshot = 0;

  constructor(graph: TeGraph) {
    this.#graph = graph;
  }

  apply(speaker: string, received: Required<BusRoute>): SubscriptionEvent | undefined {
    const key = received.nlri.toString('base64');
    const held = this.#graph.route(key) as WireRoute | undefined;
    if (received.withdrawn) return held && { type: 'withdraw', route: held };
    const source = this.#sources.of(speaker, received);
    const octets = received.attributes.toString('latin1', source.head.length);
    if (held?.says(octets, source)) {
      held.snapshot = this.#snapshot;
      return undefined;
    }
    const route = new WireRoute(held?.key ?? key, octets, source, this.#snapshot);
    route.decode(received.nlri, received.attributes);
    return { type: 'route', route };
  }

  beginSnapshot(): void {
    this.#snapshot++;
  }

  *endSnapshot(): Generator<SubscriptionEvent> {
    for (const route of this.#graph.routes() as Iterable<WireRoute>)
      if (route.snapshot !== this.#snapshot) yield { type: 'withdraw', route };
  }
}

/** Each event must be applied to `graph`, which must be empty at first, before the next is taken. */
export function subscribeForGraph(
  graph: TeGraph,
  speaker: string,
  options: Omit<SubscribeOptions, 'filter' | 'resume'>,
): Subscription {
  return new Subscription({ ...options, filter: { speaker } }, new GraphMirror(graph));
}

/** For a subscriber that has its own use for the routes' bytes. It gets no route as an event. */
export function subscribeWith(mirror: RouteMirror, options: Omit<SubscribeOptions, 'resume'>): Subscription {
  return new Subscription(options, mirror);
}
