import {
  type DecodedRoute,
  type LinkStateAttributes,
  type NodeDescriptors,
  Protocol,
} from '@bgpls/linkstate';
import {
  checkRouterCount,
  GIGABIT,
  IBGP_PATH,
  ISIS_AREA,
  IsisFlags,
  linkAddress,
  NETWORK_AS,
  routerId,
  routerName,
  srgb,
  systemId,
} from './numbering.ts';
import { mix, seededRandom } from './random.ts';

export interface WorkloadOptions {
  routers: number;
  /** The number of the first router. Workloads whose ranges do not overlap share no route, name, address or SID. */
  firstRouter?: number;
  /** Another seed gives the same routes, but other metrics and bandwidths on them. */
  seed?: number;
}

/** Each ring passes through all routers in another order, so the diameter grows with the logarithm of the size. */
const RINGS = 3;
const FIRST_ADJACENCY_LABEL = 600_000;
const ADJACENCY_LABELS = 400_000;
const MAX_ROUTER_NUMBER = 500_000;
const INSTANCE = { protocolId: Protocol.isisLevel2, identifier: '0' };

interface Ring {
  next: Uint32Array;
  previous: Uint32Array;
}

/** The first ring is in numerical order. */
function makeRing(size: number, ring: number): Ring {
  const order = Array.from({ length: size }, (_, index) => index);
  const random = seededRandom(ring);
  for (let i = size - 1; ring > 0 && i > 0; i--) {
    const j = random(i + 1);
    [order[i], order[j]] = [order[j] as number, order[i] as number];
  }
  const [next, previous] = [new Uint32Array(size), new Uint32Array(size)];
  order.forEach((router, index) => {
    const following = order[(index + 1) % size] as number;
    next[router] = following;
    previous[following] = router;
  });
  return { next, previous };
}

function descriptors(router: number): NodeDescriptors {
  return { as: NETWORK_AS, bgpLsId: 0, igpRouterId: systemId(router) };
}

function nodeRoute(router: number, indexes: number): DecodedRoute {
  return {
    nlri: { kind: 'node', ...INSTANCE, local: descriptors(router) },
    path: IBGP_PATH,
    linkState: {
      nodeName: routerName(router),
      isisAreas: [ISIS_AREA],
      localIpv4RouterIds: [routerId(router)],
      srCapabilities: srgb(IsisFlags.mplsIpv4, 16_000, indexes),
      srAlgorithms: [0, 1],
    },
  };
}

/** `end` is 0 or 1. Both ends agree on everything but the unreserved bandwidth and the label. */
function linkRoute(router: number, neighbor: number, link: number, end: number, seed: number): DecodedRoute {
  const value = (field: number, bound: number): number => mix(seed, link, field) % bound;
  const maxBandwidth = Math.fround((10 + value(0, 391)) * GIGABIT);
  const reservable = Math.fround(maxBandwidth * 0.8);
  const reserved = (1 + value(1 + end, 1000)) / 10_000;
  const label = FIRST_ADJACENCY_LABEL + ((link * 2 + end) % ADJACENCY_LABELS);
  return {
    nlri: {
      kind: 'link',
      ...INSTANCE,
      local: descriptors(router),
      remote: descriptors(neighbor),
      ipv4InterfaceAddress: linkAddress(link, end),
      ipv4NeighborAddress: linkAddress(link, 1 - end),
    },
    path: IBGP_PATH,
    linkState: {
      localIpv4RouterIds: [routerId(router)],
      remoteIpv4RouterIds: [routerId(neighbor)],
      adminGroup: 1 << value(3, 8),
      maxBandwidth,
      maxReservableBandwidth: reservable,
      unreservedBandwidth: [0, 1, 2, 3, 4, 5, 6, 7].map((p) => Math.fround(reservable * (1 - p * reserved))),
      teMetric: 1 + value(4, 1000),
      igpMetric: 1 + value(5, 1000),
      srlgs: [1 + value(6, 10_000), 100_000 + link],
      adjacencySids: [{ flags: IsisFlags.localLabel, weight: 0, label }],
    },
  };
}

function prefixRoute(router: number, prefix: string, linkState: LinkStateAttributes): DecodedRoute {
  const nlri = { kind: 'prefix', ...INSTANCE, local: descriptors(router), ipVersion: 4, prefix } as const;
  return { nlri, path: IBGP_PATH, linkState };
}

/**
 * The workload of the benchmarks: IS-IS level 2 with TE and SR, and for each router one node, six links and three
 * prefixes. Routes are made as they are asked for.
 */
export function* referenceWorkload(options: WorkloadOptions): Generator<DecodedRoute> {
  const { routers, firstRouter = 0, seed = 1 } = options;
  checkRouterCount(routers, 2);
  if (firstRouter + routers > MAX_ROUTER_NUMBER)
    throw new RangeError(`router numbers end at ${MAX_ROUTER_NUMBER}`);
  const rings = Array.from({ length: RINGS }, (_, ring) => makeRing(routers, ring));
  for (let index = 0; index < routers; index++) {
    const router = firstRouter + index;
    yield nodeRoute(router, firstRouter + routers + 1);
    for (const [ring, { next, previous }] of rings.entries()) {
      const after = firstRouter + (next[index] as number);
      const before = firstRouter + (previous[index] as number);
      yield linkRoute(router, after, router * RINGS + ring, 0, seed);
      yield linkRoute(router, before, before * RINGS + ring, 1, seed);
    }
    const prefixSids = [{ flags: IsisFlags.nodeSid, algorithm: 0, index: router + 1 }];
    yield prefixRoute(router, `${routerId(router)}/32`, {
      prefixMetric: mix(seed, router) % 100,
      prefixSids,
    });
    for (const link of [router * RINGS, router * RINGS + 1]) {
      yield prefixRoute(router, `${linkAddress(link, 0)}/31`, {
        prefixMetric: 1 + (mix(seed, link, 5) % 1000),
      });
    }
  }
}
