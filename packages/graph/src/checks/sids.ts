import type { Area } from '../identity/areas.ts';
import { type Advert, capabilitiesIn, type Router } from '../lsdb/facts.ts';
import type { NodeState } from '../lsdb/node-state.ts';
import { indexOfLabel, labelOf, srgbSize } from '../lsdb/srgb.ts';
import { groupBy, obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { byId, compareText } from '../order.ts';
import { firstWhere } from '../sorted-set.ts';
import type { Finding } from './finding.ts';
import { idsOf, listed, routerNames } from './wording.ts';

const NAMED_READERS = 20;

interface Binding {
  readonly advert: Advert;
  readonly area: Area | undefined;
  readonly algorithm: number;
  readonly index: number;
  /** The prefix, with its algorithm. */
  readonly subject: string;
}

/** A router that turns an area's indexes into labels. */
interface Reader {
  readonly router: Router;
  readonly area: Area | undefined;
  readonly state: NodeState;
}

function bindingsOf({ prefixes, areas }: Network): Binding[] {
  const bindings: Binding[] = [];
  for (const advert of prefixes.byKey.values()) {
    const { prefix } = advert.destination;
    for (const { algorithm, index } of advert.sids) {
      const subject = algorithm === 0 ? prefix : `${prefix} in algorithm ${algorithm}`;
      if (index !== undefined)
        bindings.push({
          advert,
          area: areas.of(advert.owner.router, advert.scope),
          algorithm,
          index,
          subject,
        });
    }
  }
  return bindings;
}

function readersOf({ routers, areas }: Network): Reader[][] {
  return Array.from(routers.byId.values(), (router) =>
    router.scopes.flatMap((scope) => {
      const state = capabilitiesIn(router, scope);
      return state?.srgb.length ? [{ router, area: areas.of(router, scope), state }] : [];
    }),
  );
}

/** One binding for each value. Originals come first, so that a finding names the router where the SID is configured. */
function distinct(group: readonly Binding[], keyOf: (binding: Binding) => string | number): Binding[] {
  if (group.length < 2) return [...group];
  const isPassedOn = ({ advert: { origin } }: Binding): number =>
    Number(origin === 'leaked' || origin === 'external');
  const sorted = group.toSorted(
    (a, b) => isPassedOn(a) - isPassedOn(b) || compareText(a.advert.route.key, b.advert.route.key),
  );
  return [...groupBy(sorted, keyOf).values()].map(([first]) => first);
}

function igpKey({ advert: { scope, owner } }: Binding): string {
  return `${scope.igp} ${owner.router.node.asn}`;
}

class Clashes {
  readonly #network: Network;
  readonly #byArea = new Map<Area | undefined, Map<number, Binding[]>>();
  readonly #bindings: readonly Binding[];
  /** By the bindings concerned, as a leaked SID clashes again in each area. */
  readonly #found = new Map<string, Finding>();

  constructor(network: Network, bindings: readonly Binding[]) {
    this.#network = network;
    this.#bindings = bindings;
    for (const [area, inArea] of groupBy(bindings, (binding) => binding.area)) {
      this.#byArea.set(
        area,
        groupBy(inArea, ({ index }) => index),
      );
    }
  }

  find(readers: readonly Reader[][]): Iterable<Finding> {
    for (const byIndex of this.#byArea.values()) {
      for (const [index, group] of byIndex)
        this.#note(group, (users) => `SID index ${index} is given to ${users}`);
    }
    this.#atBorders(readers);
    const shared = this.#bindings.filter(
      ({ advert }) => advert.destination.adverts.length > 1 || advert.sids.length > 1,
    );
    for (const group of groupBy(
      shared,
      (each) => `${igpKey(each)} ${each.advert.topology} ${each.subject}`,
    ).values()) {
      const rivals = distinct(group, ({ index }) => index);
      const indexes = rivals.map((binding) => `${binding.index} (${this.#ownerOf(binding)})`);
      if (rivals.length > 1) this.#add(rivals, `${group[0].subject} has SID indexes ${listed(indexes)}`);
    }
    return this.#found.values();
  }

  /** A router in two areas or IGPs reads the SIDs of both, each through its SRGB there (RFC 8660 section 2.5). */
  #atBorders(readers: readonly Reader[][]): void {
    const numbers = new Map<Area | undefined, number>();
    const viewOf = ({ area, state }: Reader): string =>
      `${obtain(numbers, area, () => numbers.size)} ${JSON.stringify(state.srgb)}`;
    const pairs = readers
      .filter((own) => own.length > 1)
      .sort(([a], [b]) => compareText(a?.router.id ?? '', b?.router.id ?? ''))
      .flatMap((own) => own.flatMap((a, at) => own.slice(at + 1).map((b) => [a, b] as const)));
    for (const [pair] of groupBy(pairs, (each) => each.map(viewOf).sort().join()).values()) {
      const [few, many] = pair.toSorted((a, b) => this.#indexesIn(a).size - this.#indexesIn(b).size) as [
        Reader,
        Reader,
      ];
      for (const [index, group] of this.#indexesIn(few)) {
        const label = labelOf(few.state, index);
        const otherIndex = label === undefined ? undefined : indexOfLabel(many.state, label);
        const others = otherIndex === undefined ? undefined : this.#indexesIn(many).get(otherIndex);
        const name = (): string => this.#network.routers.displayName(few.router);
        if (others)
          this.#note(
            [...group, ...others],
            (users) => `${name()} gives the label ${label} to ${users}`,
            few.router,
          );
      }
    }
  }

  #indexesIn({ area }: Reader): ReadonlyMap<number, Binding[]> {
    return this.#byArea.get(area) ?? new Map();
  }

  #ownerOf({ advert }: Binding): string {
    return this.#network.routers.displayName(advert.owner.router);
  }

  #note(group: readonly Binding[], wording: (users: string) => string, reader?: Router): void {
    if (group.every(({ subject }) => subject === group[0]?.subject)) return;
    // The original of a SID that is passed on into this area may be in another.
    const originals = group.flatMap((binding) => this.#sameSid(binding));
    const rivals = distinct(originals, ({ subject }) => subject);
    this.#add(
      rivals,
      wording(listed(rivals.map((binding) => `${binding.subject} (${this.#ownerOf(binding)})`))),
      reader,
    );
  }

  #sameSid(binding: Binding): Binding[] {
    const { advert, index, algorithm } = binding;
    const binds = ({ scope, sids }: Advert): boolean =>
      scope.igp === advert.scope.igp &&
      sids.some((sid) => sid.index === index && sid.algorithm === algorithm);
    return advert.destination.adverts.filter(binds).map((other) => ({ ...binding, advert: other }));
  }

  #add(rivals: readonly Binding[], message: string, reader?: Router): void {
    const key = rivals
      .map(({ subject, index }) => `${subject} ${index}`)
      .sort()
      .join();
    const nodes = idsOf([...rivals.map(({ advert }) => advert.owner.router), ...(reader ? [reader] : [])]);
    obtain(
      this.#found,
      `${rivals[0]?.advert.owner.router.node.asn} ${key}`,
      (): Finding => ({
        check: 'prefix-sid-clash',
        severity: 'error',
        message,
        nodes,
        links: [],
      }),
    );
  }
}

/** An index must fit the SRGB of every router in the areas where it is advertised, not just its owner's. */
function* sidsOutsideSrgb(
  network: Network,
  bindings: readonly Binding[],
  readers: readonly Reader[],
): Iterable<Finding> {
  const sized = readers.map(({ router, area, state }) => ({ router, area, size: srgbSize(state) }));
  const smallestFirst = groupBy(
    sized.sort((a, b) => a.size - b.size || byId(a.router, b.router)),
    ({ area }) => area,
  );
  const tooSmallFor = ({ area, index }: Binding): number => {
    const inArea = smallestFirst.get(area) ?? [];
    return firstWhere(0, inArea.length, (at) => (inArea[at]?.size ?? 0) > index);
  };
  const outside = bindings.filter((binding) => tooSmallFor(binding) > 0);
  for (const group of groupBy(outside, (each) => `${igpKey(each)} ${each.subject} ${each.index}`).values()) {
    const [binding = group[0]] = distinct(group, () => 0);
    const count = tooSmallFor(binding);
    const named = (smallestFirst.get(binding.area) ?? [])
      .slice(0, Math.min(count, NAMED_READERS))
      .map(({ router }) => router);
    const owner = binding.advert.owner.router;
    const subject = `${binding.subject} (${network.routers.displayName(owner)})`;
    yield {
      check: 'sid-outside-srgb',
      severity: 'error',
      message: `SID index ${binding.index} of ${subject} is outside the SRGB of ${routerNames(network, named, count)}`,
      nodes: idsOf([owner, ...named]),
      links: [],
    };
  }
}

export function* sidFaults(network: Network): Iterable<Finding> {
  const [bindings, readers] = [bindingsOf(network), readersOf(network)];
  yield* new Clashes(network, bindings).find(readers);
  yield* sidsOutsideSrgb(network, bindings, readers.flat());
}
