/** The routers and prefixes that a change parts from the rest. */
import { isOwn } from '../identity/ownership.ts';
import { isHost } from '../lsdb/destinations.ts';
import { type Advert, advertsOf, type Link, type Router } from '../lsdb/facts.ts';
import { groupBy, tally } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId, compareText } from '../order.ts';
import { neighborsOf, piecesOf } from '../view/pieces.ts';

interface Flood {
  /** The flood that it has run into. */
  mergedInto?: Flood;
  readonly routers: Router[];
  readonly waiting: Router[];
}

function routersAmong(nodes: readonly Router[]): Router[] {
  return nodes.filter(({ pseudonode }) => !pseudonode);
}

/** The pieces that links make of a network. */
export class Pieces {
  readonly #numbers = new Map<string, number>();
  readonly #sizes = new Map<number | undefined, number>();

  constructor(network: Network) {
    const pieces = piecesOf(network);
    for (const { id, slot, pseudonode } of network.routers.byId.values()) {
      this.#numbers.set(id, pieces[slot] ?? -1);
      if (!pseudonode) tally(this.#sizes, pieces[slot], 1);
    }
  }

  /** How many routers its piece has. */
  sizeAt(id: string): number {
    return this.#sizes.get(this.#numbers.get(id)) ?? 0;
  }

  /** The routers of `after` outside the largest remainder of their piece. `ends` are the IDs of all that lost a link. */
  cutOffIn(after: Network, ends: Iterable<string>): Router[] {
    const origins = [...new Set(ends)].flatMap((id) => after.routers.get(id) ?? []).sort(byId);
    const kins = groupBy(origins, ({ id }) => this.#numbers.get(id));
    return [...kins.values()].flatMap((kin) => minorities(after, kin)).sort(byId);
  }
}

function leaderOf(flood: Flood): Flood {
  let leader = flood;
  while (leader.mergedInto) leader = leader.mergedInto;
  return leader;
}

/** Floods from all origins in turns. Where nothing is cut off they soon meet, and the rest is never visited. */
function minorities(network: Network, origins: readonly Router[]): Router[] {
  const owners = new Map(
    origins.map((router): [Router, Flood] => [router, { routers: [router], waiting: [router] }]),
  );
  let floods = [...owners.values()];
  const sizeOf = ({ routers }: Flood): number => routersAmong(routers).length;
  const isSettled = (): boolean => {
    const [open, another] = floods.filter(({ waiting }) => waiting.length > 0);
    return !open || (!another && floods.every((flood) => flood === open || sizeOf(flood) < sizeOf(open)));
  };
  while (!isSettled()) {
    for (const flood of floods) {
      if (flood.mergedInto) continue;
      for (const next of flood.waiting.splice(0).flatMap((router) => neighborsOf(network, router))) {
        const owner = owners.get(next);
        const other = owner && leaderOf(owner);
        if (other === flood) continue;
        if (other) other.mergedInto = flood;
        else owners.set(next, flood);
        for (const router of other?.routers ?? [next]) flood.routers.push(router);
        for (const router of other?.waiting ?? [next]) flood.waiting.push(router);
      }
    }
    floods = floods.filter(({ mergedInto }) => !mergedInto);
  }
  const largest = floods.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  return floods.flatMap((flood) => (flood === largest ? [] : routersAmong(flood.routers)));
}

/** The prefixes that only these routers have. What a failed router has just for its own sake goes without harm. */
export function prefixesCutOff(
  before: Network,
  after: Network,
  cutOff: readonly Router[],
  failed: readonly Router[],
): string[] {
  const lost = new Set(cutOff.map(({ id }) => id));
  const offers = (network: Network, advert: Advert): boolean =>
    isOwn(network, advert) || (advert.isReachability && advert.origin === 'external');
  const isItsOwnMeans = ({ destination, locatorAlgorithm, origin, owner }: Advert): boolean => {
    const onSubnet = (link: Link): boolean =>
      [link.localIpv4, link.localIpv6].some(
        (address) =>
          address && before.prefixes.destinations.covering(address).find((it) => !isHost(it)) === destination,
      );
    const { router } = owner;
    return (
      origin !== 'external' &&
      (isHost(destination) ||
        locatorAlgorithm !== undefined ||
        router.pseudonode ||
        before.adjacency.linksFrom(router).some(onSubnet))
    );
  };
  const atRisk = [
    ...cutOff.flatMap(advertsOf).filter((advert) => offers(after, advert)),
    ...failed.flatMap(advertsOf).filter((advert) => offers(before, advert) && !isItsOwnMeans(advert)),
  ];
  const isLost = ({ destination: { prefix } }: Advert): boolean =>
    !after.prefixes.destinations
      .find(prefix)
      ?.adverts.some((other) => offers(after, other) && !lost.has(other.owner.router.id));
  const destinations = atRisk.filter(isLost).map(({ destination }) => destination);
  return [...new Set(destinations.sort((a, b) => compareText(a.key, b.key)).map(({ prefix }) => prefix))];
}
