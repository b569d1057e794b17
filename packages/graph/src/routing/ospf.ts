/** OSPF's choice between routes: RFC 2328 section 16 with RFC1583Compatibility off, and RFC 3101 for NSSAs. */

import type { Assumptions } from '../assumptions.ts';
import { isLeaked, isOwn } from '../identity/ownership.ts';
import { OspfRouteType } from '../lsdb/advert-state.ts';
import { isHost } from '../lsdb/destinations.ts';
import type { Advert, Router } from '../lsdb/facts.ts';
import { BACKBONE, type Scope } from '../lsdb/scope.ts';
import type { Assumption } from '../model.ts';
import { obtain } from '../multi-map.ts';
import { compareNumbers, compareText, least, naturalKey } from '../order.ts';
import type { IgpView } from './igp-view.ts';
import type { Exit, Offer } from './route.ts';
import type { RouteType } from './route-types.ts';

const LS_INFINITY = 0xff_ffff;
const Preference = { intraArea: 1, interArea: 2, external1: 3, external2: 4 };
const EXTERNAL_TYPES = new Map<number, RouteType>([
  [OspfRouteType.external1, 'external-1'],
  [OspfRouteType.external2, 'external-2'],
  [OspfRouteType.nssa1, 'nssa-1'],
  [OspfRouteType.nssa2, 'nssa-2'],
]);

/** The way to an AS boundary router or to a forwarding address. */
interface InternalPath {
  readonly cost: number;
  readonly exits: readonly Exit[];
  /** It stays in one area that is not the backbone, which section 16.4.1 prefers whatever it costs. */
  readonly isPreferred: boolean;
  readonly attachedGateway?: string;
  readonly assumption?: Assumption;
}

/** Whose route is wanted, in which IGP, topology and algorithm. */
interface Seeker {
  readonly router: Router;
  readonly igp: string;
  readonly topology: number;
  readonly algorithm: number;
}

function isBackbone({ ospfArea }: Scope): boolean {
  return ospfArea === BACKBONE;
}

/** External routes have no area, and make their router a member of none. */
export function ospfAreasOf({ scopes }: Router, igp: string): Scope[] {
  const own = scopes.filter((scope) => scope.igp === igp);
  return own.some(({ ospfArea }) => ospfArea) ? own.filter(({ ospfArea }) => ospfArea) : own;
}

export class Ospf {
  readonly #view: IgpView;
  readonly #assumptions: Assumptions;
  readonly #summaryAreas = new Map<string, Scope[]>();
  readonly #borders = new Map<Scope, Router[]>();
  readonly #boundaryPaths = new Map<string, InternalPath | undefined>();

  constructor(view: IgpView, assumptions: Assumptions) {
    this.#view = view;
    this.#assumptions = assumptions;
  }

  /** Where the producer gives no route type, the area and the other advertisements must tell. */
  routeTypeOf(advert: Advert): number {
    const { ospfRouteType, scope, owner } = advert;
    if (ospfRouteType) return ospfRouteType;
    if (!ospfAreasOf(owner.router, scope.igp).includes(scope)) return OspfRouteType.external2;
    return isLeaked(this.#view.network, advert) ? OspfRouteType.interArea : OspfRouteType.intraArea;
  }

  offer(router: Router, advert: Advert, algorithm: number): Offer | undefined {
    const routeType = this.routeTypeOf(advert);
    const seeker = { router, igp: advert.scope.igp, topology: advert.topology, algorithm };
    const type = EXTERNAL_TYPES.get(routeType);
    return type
      ? this.#external(seeker, advert, type)
      : this.#internal(seeker, advert, routeType === OspfRouteType.interArea);
  }

  /** Sections 16.1 and 16.2. */
  #internal(
    { router, igp, topology, algorithm }: Seeker,
    advert: Advert,
    isSummary: boolean,
  ): Offer | undefined {
    const { scope, owner } = advert;
    if (!(isSummary ? this.#areasForSummaries(router, igp) : router.scopes).includes(scope)) return undefined;
    const added = isSummary
      ? this.#view.foreignMetric(router, scope, advert, algorithm)
      : (advert.metric ?? 0);
    if (added === undefined || added >= LS_INFINITY) return undefined;
    const paths = this.#view.paths(scope, topology, algorithm);
    const metric = paths.cost(router, owner.router) + added;
    if (metric === Number.POSITIVE_INFINITY) return undefined;
    const order = [isSummary ? Preference.interArea : Preference.intraArea, metric];
    const exits = [{ router: owner.router, scope, paths }];
    return { type: isSummary ? 'inter-area' : 'intra-area', metric, order, algorithm, advert, exits };
  }

  /** A border router heeds only the backbone's summaries, while it has a neighbour there (RFC 3509 section 2.2). */
  #areasForSummaries(router: Router, igp: string): Scope[] {
    return obtain(this.#summaryAreas, `${router.slot} ${igp}`, () => {
      const areas = ospfAreasOf(router, igp);
      const links = areas.length > 1 ? this.#view.network.adjacency.linksFrom(router) : [];
      const isActive = links.some(
        ({ scope, answeredIn }) => scope.igp === igp && isBackbone(scope) && answeredIn.length > 0,
      );
      return isActive ? areas.filter(isBackbone) : areas;
    });
  }

  /** Section 16.4, and RFC 3101 section 2.5. */
  #external(seeker: Seeker, advert: Advert, type: RouteType): Offer | undefined {
    const { router, igp, algorithm } = seeker;
    const isNssa = type.startsWith('nssa');
    const areas = isNssa
      ? router.scopes.filter((scope) => scope === advert.scope)
      : this.#externalAreas(router, igp);
    const boundary = advert.owner.router;
    const toBoundary = isNssa
      ? this.#withinAreas(seeker, boundary, areas)
      : this.#toBoundary(seeker, boundary);
    const gateway = advert.forwardingAddress;
    const path = toBoundary && gateway ? this.#toAddress(seeker, gateway, areas, isNssa) : toBoundary;
    const added =
      path && this.#view.foreignMetric(router, path.exits[0]?.scope ?? advert.scope, advert, algorithm);
    if (!path || added === undefined || added >= LS_INFINITY) return undefined;
    const { cost, exits, isPreferred, attachedGateway, assumption } = path;
    const isType2 = type.endsWith('2');
    const metric = isType2 ? added : cost + added;
    const order = isType2
      ? [Preference.external2, added, Number(!isPreferred), cost]
      : [Preference.external1, 0, Number(!isPreferred), metric];
    return { type, metric, order, algorithm, advert, exits, attachedGateway, assumption };
  }

  /** BGP-LS does not say which areas are stubs, into which no external route is flooded. */
  #externalAreas(router: Router, igp: string): Scope[] {
    const { areas } = this.#view.network;
    return ospfAreasOf(router, igp).filter((scope) => isBackbone(scope) || !areas.has(router, scope, 'stub'));
  }

  #withinAreas(
    { router, topology, algorithm }: Seeker,
    goal: Router,
    areas: readonly Scope[],
  ): InternalPath | undefined {
    const found = areas.flatMap((scope) => {
      const paths = this.#view.paths(scope, topology, algorithm);
      const cost = goal.scopes.includes(scope) ? paths.cost(router, goal) : Number.POSITIVE_INFINITY;
      return Number.isFinite(cost)
        ? [{ cost, isPreferred: !isBackbone(scope), exits: [{ router: goal, scope, paths }] as const }]
        : [];
    });
    // Among equals, the largest area ID (section 16.4, step 3).
    const areaOf = ({ exits }: (typeof found)[number]): string => naturalKey(exits[0].scope.area);
    found.sort(
      (a, b) =>
        Number(b.isPreferred) - Number(a.isPreferred) || a.cost - b.cost || compareText(areaOf(b), areaOf(a)),
    );
    return found[0];
  }

  #toBoundary(seeker: Seeker, boundary: Router): InternalPath | undefined {
    const { router, igp, topology, algorithm } = seeker;
    const key = `${router.slot} ${boundary.slot} ${igp} ${topology} ${algorithm}`;
    return obtain(this.#boundaryPaths, key, () => {
      const areas = this.#externalAreas(router, igp);
      if (areas.length > 0)
        return (
          this.#withinAreas(seeker, boundary, areas) ??
          this.#throughBorders(seeker, boundary, areas) ??
          this.#byRouterId(seeker, boundary, areas)
        );
      for (const scope of ospfAreasOf(router, igp)) {
        const area = this.#view.network.areas.title(router, scope);
        this.#assumptions.add(
          'stub-area',
          `${area} has a default summary or NSSA routes, so it is taken to get no external routes`,
        );
      }
      return undefined;
    });
  }

  /** BGP-LS carries no ASBR-summary LSAs, so they are worked out as each border router would originate them. */
  #throughBorders(seeker: Seeker, boundary: Router, areas: readonly Scope[]): InternalPath | undefined {
    const { router, igp, topology, algorithm } = seeker;
    const heeded = this.#areasForSummaries(router, igp).filter((scope) => areas.includes(scope));
    const ways = heeded.flatMap((scope) =>
      this.#bordersOf(scope).flatMap((border) => {
        const paths = this.#view.paths(scope, topology, algorithm);
        const onward =
          border === router ? undefined : this.#summarised({ ...seeker, router: border }, boundary, scope);
        const cost = onward === undefined ? Number.POSITIVE_INFINITY : paths.cost(router, border) + onward;
        return Number.isFinite(cost) ? [{ cost, exit: { router: border, scope, paths } }] : [];
      }),
    );
    const best = least(ways, (a, b) => a.cost - b.cost);
    return best[0] && { cost: best[0].cost, exits: best.map(({ exit }) => exit), isPreferred: false };
  }

  /** The cost that a border router advertises into an area for a boundary router, if it does (section 12.4.3). */
  #summarised(border: Seeker, boundary: Router, into: Scope): number | undefined {
    const areas = this.#externalAreas(border.router, border.igp);
    const heedsBackbone = this.#areasForSummaries(border.router, border.igp).every(isBackbone);
    const direct = heedsBackbone ? this.#withinAreas(border, boundary, areas) : undefined;
    const path =
      direct ??
      (heedsBackbone && !isBackbone(into) ? this.#throughBorders(border, boundary, areas) : undefined);
    return path?.exits.every(({ scope }) => scope !== into) ? path.cost : undefined;
  }

  #bordersOf(scope: Scope): Router[] {
    return obtain(this.#borders, scope, () => {
      const members = new Set(
        Array.from(this.#view.network.census.holders(scope, 'member').keys(), ({ router }) => router),
      );
      return [...members].filter(
        (router) => router.scopes.length > 1 && ospfAreasOf(router, scope.igp).length > 1,
      );
    });
  }

  /** Where the feed lacks the boundary router's area, a summary of its router ID is the only trace of the way to it. */
  #byRouterId(seeker: Seeker, boundary: Router, areas: readonly Scope[]): InternalPath | undefined {
    const { network } = this.#view;
    if (ospfAreasOf(boundary, seeker.igp).some((scope) => areas.includes(scope))) return undefined;
    const name = network.routers.displayName(boundary);
    const summaries = boundary.node.routerIds.flatMap((id) =>
      network.prefixes.destinations.covering(id).filter(isHost),
    );
    const path = this.#best(
      seeker,
      summaries.flatMap(({ adverts }) => adverts),
      areas,
      false,
    );
    const message = `the feed lacks an area on the way to the boundary router ${name}, so`;
    if (path)
      return {
        ...path,
        assumption: { kind: 'missing-area', message: `${message} the cost to its router ID stands in` },
      };
    if (!boundary.scopes.some(({ ospfArea }) => ospfArea)) {
      this.#assumptions.add('missing-area', `${message} its external routes are left out`);
    }
    return undefined;
  }

  #toAddress(
    seeker: Seeker,
    address: string,
    areas: readonly Scope[],
    intraAreaOnly: boolean,
  ): InternalPath | undefined {
    const { network } = this.#view;
    for (const { adverts } of network.prefixes.destinations.covering(address)) {
      const path = this.#best(seeker, adverts, areas, intraAreaOnly);
      if (!path) continue;
      const isOwnSubnet = ({ owner: { router } }: Advert): boolean =>
        router === seeker.router ||
        (router.pseudonode && network.adjacency.linksBetween(seeker.router, router).length > 0);
      const isAttached = adverts.some((advert) => isOwnSubnet(advert) && isOwn(network, advert));
      return isAttached ? { ...path, attachedGateway: address } : path;
    }
    return undefined;
  }

  #best(
    seeker: Seeker,
    adverts: readonly Advert[],
    areas: readonly Scope[],
    intraAreaOnly: boolean,
  ): InternalPath | undefined {
    const offers = adverts.flatMap((advert) => {
      if (!advert.isReachability || advert.topology !== seeker.topology || !areas.includes(advert.scope))
        return [];
      const routeType = this.routeTypeOf(advert);
      const isSummary = routeType === OspfRouteType.interArea;
      const counts = isSummary
        ? !intraAreaOnly && advert.owner.router !== seeker.router
        : routeType === OspfRouteType.intraArea;
      return (counts && this.#internal(seeker, advert, isSummary)) || [];
    });
    const best = least(offers, (a, b) => compareNumbers(a.order, b.order));
    const exits = best.flatMap((offer) => offer.exits);
    const isPreferred = best[0]?.type === 'intra-area' && exits.some(({ scope }) => !isBackbone(scope));
    return best[0] && { cost: best[0].metric, exits, isPreferred };
  }
}
