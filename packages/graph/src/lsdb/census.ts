import { obtain, tally } from '../multi-map.ts';
import { OspfRouteType } from './advert-state.ts';
import { isIpv6, lengthOf } from './destinations.ts';
import type { Advert, Link, Presence } from './facts.ts';
import type { NodeState } from './node-state.ts';
import { IPV6_TOPOLOGY, type Scope } from './scope.ts';

/** Something that some node states, and that bears on its whole scope or area. */
export type Trait =
  | 'member'
  | 'srgb'
  | 'srv6'
  | 'definition'
  | 'attached'
  | 'ipv6-topology'
  | 'application-attributes'
  | 'link-without-metric'
  | 'ipv4'
  | 'ipv6'
  /** A summary of the default route or an NSSA route, which only an area without external routes has. */
  | 'stub';

const NOBODY: ReadonlyMap<Presence, number> = new Map();

/** Which nodes have each trait in each scope, so that no question about a scope needs a scan. */
export class Census {
  readonly #scopes = new Map<Scope, Map<Trait, Map<Presence, number>>>();
  readonly #changed: (scope: Scope, trait: Trait, wholeScope: boolean) => void;

  /** `changed` hears when a node gains or loses a trait, and whether it was the scope's first or last with it. */
  constructor(changed: (scope: Scope, trait: Trait, wholeScope: boolean) => void) {
    this.#changed = changed;
  }

  holders(scope: Scope, trait: Trait): ReadonlyMap<Presence, number> {
    return this.#scopes.get(scope)?.get(trait) ?? NOBODY;
  }

  has(scope: Scope, trait: Trait): boolean {
    return this.holders(scope, trait).size > 0;
  }

  /** Gives whether the node gained or lost the trait. */
  count(scope: Scope, trait: Trait, holder: Presence, step: number): boolean {
    const traits = obtain(this.#scopes, scope, () => new Map<Trait, Map<Presence, number>>());
    const holders = obtain(traits, trait, () => new Map<Presence, number>());
    if (!tally(holders, holder, step)) return false;
    this.#changed(scope, trait, holders.size === Math.max(step, 0));
    if (trait === 'member' && holders.size === 0) this.#scopes.delete(scope);
    return true;
  }

  countState(state: NodeState, holder: Presence, step: number): void {
    const { scope } = state;
    if (state.srgb.length > 0) this.count(scope, 'srgb', holder, step);
    if (state.hasSrv6) this.count(scope, 'srv6', holder, step);
    if (state.definitions.length > 0) this.count(scope, 'definition', holder, step);
    if (state.attachedIn.length > 0) this.count(scope, 'attached', holder, step);
  }

  countLink(link: Link, step: number): void {
    const { scope, local } = link;
    if (link.external) return;
    if (link.topology === IPV6_TOPOLOGY) this.count(scope, 'ipv6-topology', local, step);
    if (link.hasApplicationAttributes) this.count(scope, 'application-attributes', local, step);
    if (link.igpMetric === undefined && !local.identity.pseudonode)
      this.count(scope, 'link-without-metric', local, step);
  }

  countAdvert(
    { scope, owner, destination, locatorAlgorithm, ospfRouteType = 0 }: Advert,
    step: number,
  ): void {
    if (scope.level === 1) this.count(scope, isIpv6(destination) ? 'ipv6' : 'ipv4', owner, step);
    if (locatorAlgorithm !== undefined) this.count(scope, 'srv6', owner, step);
    const isDefaultSummary = ospfRouteType === OspfRouteType.interArea && lengthOf(destination) === 0;
    if (isDefaultSummary || ospfRouteType >= OspfRouteType.nssa1) this.count(scope, 'stub', owner, step);
  }
}
