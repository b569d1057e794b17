import type { CheckedInput, SearchHit, SearchResult } from '@bgpls/api';
import { canonicalAddress, formatPrefix, parsePrefix } from '@bgpls/bgp';
import {
  type Advert,
  compareText,
  indexOfLabel,
  isCopy,
  type Job,
  lengthOf,
  type Network,
  naturalKey,
  obtain,
  type Scope,
  sidTexts,
} from '@bgpls/graph/internal';
import { scanning } from '../../model/jobs.ts';
import type { Topology } from '../../model/topology.ts';
import { linkTerms, nodeTerms, prefixTerms, type Term } from './views/terms.ts';

/** How well a term fits, best first. Among covering prefixes the longest is best. */
const Fit = { exact: 0, foreignLabel: 1, covers: 2, starts: 200, contains: 201 };
const KIND_ORDER = { node: 0, prefix: 1, link: 2 };

interface Match {
  fit: number;
  name: string;
  value: string;
}

type Subject = Pick<SearchHit, 'kind' | 'id' | 'down'> & { node: string; title(): string };

class Needle {
  readonly #text: string;
  readonly #canonical: string;

  constructor(query: string) {
    const prefix = parsePrefix(query);
    this.#text = query.toLowerCase();
    this.#canonical = canonicalAddress(query) ?? (prefix ? formatPrefix(prefix) : this.#text);
  }

  #fit(value: string): number | undefined {
    const text = value.toLowerCase();
    if (text === this.#text || text === this.#canonical) return Fit.exact;
    const at = text.indexOf(this.#text);
    if (at < 0) return undefined;
    return at === 0 ? Fit.starts : Fit.contains;
  }

  /** `rival` is a match that was found in another way. */
  best(terms: Term[], rival?: Match): Match | undefined {
    let best = rival;
    for (const [name, value] of terms) {
      const fit = value === undefined ? undefined : this.#fit(value);
      if (fit !== undefined && fit < (best?.fit ?? Infinity)) best = { fit, name, value: value ?? '' };
    }
    return best;
  }
}

/** Keeps the best hits, in memory that does not grow with the number offered. */
class Hits {
  total = 0;
  readonly #limit: number;
  #entries: { key: string; match: Match; subject: Subject }[] = [];
  #cutoff = { key: '\uffff', fit: Infinity };

  constructor(limit: number) {
    this.#limit = limit;
  }

  offer(match: Match | undefined, subjectOf: () => Subject): void {
    if (!match) return;
    this.total++;
    if (match.fit > this.#cutoff.fit) return;
    const subject = subjectOf();
    const key = `${String.fromCharCode(match.fit, KIND_ORDER[subject.kind])}${naturalKey(match.value)}\0${subject.id}`;
    if (key > this.#cutoff.key || this.#entries.push({ key, match, subject }) <= 2 * this.#limit) return;
    const last = this.sorted().at(-1);
    if (last) this.#cutoff = { key: last.key, fit: last.match.fit };
  }

  sorted(): { key: string; match: Match; subject: Subject }[] {
    this.#entries = this.#entries.sort((a, b) => compareText(a.key, b.key)).slice(0, this.#limit);
    return this.#entries;
  }
}

/** The prefixes that cover an address, and those whose SID has this label at any router of their IGP. */
function* indirectMatches({ prefixes, routers }: Network, query: string): Job<Map<Advert, Match>> {
  const matches = new Map<Advert, Match>();
  for (const destination of prefixes.destinations.covering(query)) {
    const match = {
      fit: Fit.covers + 128 - lengthOf(destination),
      name: 'prefix',
      value: destination.prefix,
    };
    for (const advert of destination.adverts) matches.set(advert, match);
  }
  const readers = new Map<Scope['igp'], Set<number>>();
  yield* scanning(/^\d{1,7}$/.test(query) ? routers.byId.values() : [], (router) => {
    for (const state of router.presences.flatMap(({ states }) => states)) {
      const index = indexOfLabel(state, Number(query));
      const seen = obtain(readers, state.scope.igp, () => new Set<number>());
      if (index === undefined || seen.has(index)) continue;
      seen.add(index);
      const match = {
        fit: Fit.foreignLabel,
        name: `SID label at ${routers.displayName(router)}`,
        value: query,
      };
      for (const advert of prefixes.bySidIndex.get(index))
        if (advert.scope.igp === state.scope.igp) matches.set(advert, match);
    }
  });
  return matches;
}

function* searching(topology: Topology, { q, kind, limit }: CheckedInput<'GET /search'>): Job<SearchResult> {
  const { viewer, network, recent } = topology;
  const [needle, hits] = [new Needle(q), new Hits(limit)];
  const nameOf = (id: string): string => viewer.reference(id).name;
  const node = (id: string, down?: true): Subject => ({
    kind: 'node',
    id,
    node: id,
    down,
    title: () => nameOf(id),
  });
  const link = (id: string, from: string, to: string, down?: true): Subject => ({
    kind: 'link',
    id,
    node: from,
    down,
    title: () => `${nameOf(from)} → ${nameOf(to)}`,
  });
  const lost = recent.recentLosses();
  if ((kind ?? 'node') === 'node') {
    const lostIds = new Set(lost.nodes.map(({ id }) => id));
    yield* scanning(network.routers.byId.values(), (router) => {
      if (!lostIds.has(router.id))
        hits.offer(needle.best(nodeTerms(router.node, router.presences)), () => node(router.id));
    });
    for (const each of lost.nodes) hits.offer(needle.best(nodeTerms(each)), () => node(each.id, true));
  }
  if ((kind ?? 'prefix') === 'prefix') {
    const indirect = yield* indirectMatches(network, q);
    yield* scanning(network.prefixes.byKey.values(), (advert) => {
      const match = needle.best(prefixTerms(advert), indirect.get(advert));
      const { route, owner, destination } = advert;
      if (match && !isCopy(advert))
        hits.offer(match, () => ({
          kind: 'prefix',
          id: route.key,
          node: owner.router.id,
          title: () => destination.prefix,
        }));
    });
  }
  if ((kind ?? 'link') === 'link') {
    yield* scanning(network.links.values(), (each) => {
      if (each.role !== 'copy')
        hits.offer(needle.best(linkTerms(each)), () => link(each.route.key, each.from.id, each.to.id));
    });
    yield* scanning(lost.links, ({ id, from, to, localIpv4, localIpv6, route }) => {
      const attributes = route.decoded.linkState ?? {};
      const terms = linkTerms({
        localIpv4,
        localIpv6,
        name: attributes.linkName,
        sids: sidTexts(attributes),
      });
      hits.offer(needle.best(terms), () => link(id, from, to, true));
    });
  }
  return {
    ...topology.heading,
    total: hits.total,
    hits: hits.sorted().map(({ subject, match: { name, value } }) => ({
      ...subject,
      title: subject.title(),
      node: viewer.reference(subject.node),
      matched: { name, value },
    })),
  };
}

export function search(
  topology: Topology,
  query: CheckedInput<'GET /search'>,
  signal: AbortSignal,
): Promise<SearchResult> {
  return topology.jobs.run(() => searching(topology, query), signal);
}
