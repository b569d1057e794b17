/** The areas of each scope. NLRIs name neither an IS-IS area nor, always, an AS, so links and addresses must tell. */
import { DisjointSets } from '../disjoint-sets.ts';
import type { Census, Trait } from '../lsdb/census.ts';
import { type Link, type Router, stateIn } from '../lsdb/facts.ts';
import { areaTitle, type Scope } from '../lsdb/scope.ts';
import type { AlgorithmDefinition } from '../model.ts';
import { groupBy, obtain } from '../multi-map.ts';
import { compareText } from '../order.ts';
import type { Adjacency } from '../view/adjacency.ts';

/** The routers that share one link-state database. An object lasts until its scope's areas may have changed. */
export interface Area {
  readonly scope: Scope;
  readonly title: string;
  /** The area addresses of a level 1 area's routers, sorted. */
  readonly addresses: readonly string[];
}

interface Partition {
  areaOf(router: Router): Area | undefined;
  readonly traits: Map<Trait, Set<Area | undefined>>;
  readonly definitions: Map<number, Map<Area | undefined, AlgorithmDefinition>>;
}

/** Routers that share one of these are in one area, whether or not links join them. */
function marksOf(router: Router, scope: Scope): string[] {
  const addresses = scope.level === 1 ? (stateIn(router, scope)?.areaAddresses ?? []) : [''];
  return addresses.map((address) => `${router.node.asn} ${address}`);
}

/** Numeric order, for dotted decimal and dotted hex alike. */
function sortableId(igpId: string): string {
  return igpId.replace(/[\da-f]+/g, (part) => part.padStart(4, '0'));
}

export class Areas {
  readonly #census: Census;
  readonly #adjacency: Adjacency;
  readonly #changed: () => void;
  readonly #partitions = new Map<Scope, Partition>();

  constructor(census: Census, adjacency: Adjacency, changed: () => void) {
    this.#census = census;
    this.#adjacency = adjacency;
    this.#changed = changed;
  }

  /** Undefined if the router is not in the scope. */
  of(router: Router, scope: Scope): Area | undefined {
    return router.scopes.includes(scope) ? this.#partition(scope).areaOf(router) : undefined;
  }

  title(router: Router, scope: Scope): string {
    return (scope.level === 1 && this.of(router, scope)?.title) || scope.title;
  }

  /** Whether any router of this router's area has a trait. */
  has(router: Router, scope: Scope, trait: Trait): boolean {
    if (!this.#census.has(scope, trait)) return false;
    const { areaOf, traits } = this.#partition(scope);
    const holders = (): Router[] => [...this.#census.holders(scope, trait).keys()].map((it) => it.router);
    return obtain(traits, trait, () => new Set(holders().map(areaOf))).has(areaOf(router));
  }

  /** In each area the highest priority wins, and then the highest system ID or router ID (RFC 9350 section 5.3). */
  definition(router: Router, scope: Scope, algorithm: number): AlgorithmDefinition | undefined {
    if (!this.#census.has(scope, 'definition')) return undefined;
    const { areaOf, definitions } = this.#partition(scope);
    const elect = (): Map<Area | undefined, AlgorithmDefinition> => {
      const offers = [...this.#census.holders(scope, 'definition').keys()].flatMap(
        ({ router: definer, identity }) => {
          const definition = stateIn(definer, scope)?.definitions.find(
            (each) => each.algorithm === algorithm,
          );
          return definition ? [{ definition, area: areaOf(definer), id: sortableId(identity.igpId) }] : [];
        },
      );
      offers.sort((a, b) => a.definition.priority - b.definition.priority || compareText(a.id, b.id));
      return new Map(offers.map(({ area, definition }) => [area, definition]));
    };
    return obtain(definitions, algorithm, elect).get(areaOf(router));
  }

  /** A node has joined or left the scope, or has changed what it says there. */
  forget(scope: Scope): void {
    if (this.#partitions.delete(scope)) this.#changed();
  }

  forgetTrait(scope: Scope, trait: Trait): void {
    if (this.#partitions.get(scope)?.traits.delete(trait)) this.#changed();
  }

  /** A link has come or gone. That matters only where nothing else puts its ends in one area. */
  noteLink({ from, to, scope, external }: Link): void {
    if (external || !this.#partitions.has(scope)) return;
    const theirs = marksOf(to, scope);
    if (!marksOf(from, scope).some((mark) => theirs.includes(mark))) this.forget(scope);
  }

  #partition(scope: Scope): Partition {
    return obtain(this.#partitions, scope, () => ({
      areaOf: this.#part(scope),
      traits: new Map(),
      definitions: new Map(),
    }));
  }

  #part(scope: Scope): Partition['areaOf'] {
    const members = Array.from(this.#census.holders(scope, 'member').keys(), ({ router }) => router);
    if (scope.level !== 1 && members.every(({ node }) => node.asn === members[0]?.node.asn)) {
      const whole = { scope, title: scope.title, addresses: [] };
      return () => whole;
    }
    const sets = new DisjointSets<Router | string>();
    for (const router of members) {
      for (const mark of marksOf(router, scope)) sets.join(mark, router);
      for (const link of this.#adjacency.linksFrom(router))
        if (link.scope === scope && !link.external) sets.join(router, link.to);
    }
    const areas = new Map<Router, Area>();
    for (const routers of groupBy(members, (router) => sets.find(router)).values()) {
      const stated =
        scope.level === 1 ? routers.flatMap((router) => stateIn(router, scope)?.areaAddresses ?? []) : [];
      const addresses = [...new Set(stated)].sort();
      const area = { scope, title: areaTitle(scope, addresses[0]), addresses };
      for (const router of routers) areas.set(router, area);
    }
    return (router) => areas.get(router);
  }
}
