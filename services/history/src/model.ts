import type { NodeRef } from '@bgpls/api';
import { isRepetition, isSameRoute, type Label, type RecordedChange } from '@bgpls/archive';
import type { WireRoute } from '@bgpls/client/wire';
import { TeGraph } from '@bgpls/graph';
import { identifyNode, type Network, networkOf, type Router, type Scope } from '@bgpls/graph/internal';

const KEPT_NAMES = 100_000;

export type Incoming = Pick<RecordedChange, 'time' | 'key' | 'after' | 'inGap'>;

/** Where a route is in the graph. */
export interface Place {
  kind: Label['kind'];
  near: Router;
  far?: Router;
  scope: Scope;
}

/** Hears of each true change, before and after the graph takes it. `place` is where it was, or else where it is now. */
export interface Witness {
  before(change: RecordedChange, place: Place): void;
  after(change: RecordedChange, place: Place): void;
}

/** One speaker's routes as the history has them, and their graph. */
export class Model {
  readonly graph = new TeGraph({ compact: true });
  /** Asking the graph for it would settle the wires at each change. */
  readonly #network = networkOf(this.graph);
  /** Of nodes that are no longer announced. */
  readonly #formerNames = new Map<string, string>();

  get network(): Network {
    return networkOf(this.graph);
  }

  route(key: string): WireRoute | undefined {
    return this.graph.route(key) as WireRoute | undefined;
  }

  routes(): Iterable<WireRoute> {
    return this.graph.routes() as Iterable<WireRoute>;
  }

  /** For routes that are no change. */
  async load(routes: Iterable<WireRoute>, turn: () => Promise<void> | undefined): Promise<void> {
    let count = 0;
    for (const route of routes) {
      this.graph.update(route.key, route);
      if (++count % 256 === 0) await turn();
    }
  }

  igpMetric(key: string): number | undefined {
    return this.#network.links.get(key)?.igpMetric;
  }

  reference(router: Router): NodeRef {
    return { id: router.id, name: this.#announcedName(router) || router.node.name };
  }

  area(router: Router, scope: Scope): string {
    const isHere = scope.level === 1 && this.#network.routers.get(router.id) === router;
    return isHere ? this.network.areas.title(router, scope) : scope.title;
  }

  /** Gives those that are true differences. They are labelled together, as a link may come before its routers. */
  apply(incoming: readonly Incoming[], witness: Witness): RecordedChange[] {
    const formerLabels = new Map<string, Label>();
    for (const { key, after } of incoming) {
      const place = after ? undefined : this.#placeOf(this.route(key));
      if (place) formerLabels.set(key, this.#label(place));
    }
    const applied: [RecordedChange, Place | undefined][] = [];
    for (const { time, key, after, inGap } of incoming) {
      const before = this.route(key);
      if (isSameRoute(before, after)) continue;
      const change: RecordedChange = { time, key, before, after, inGap, label: undefined, partial: false };
      applied.push([change, this.#applyOne(change, witness)]);
    }
    return applied.map(([change, place]) => {
      if (place) change.label = (!change.after && formerLabels.get(change.key)) || this.#label(place);
      return change;
    });
  }

  /** Gives its place, unless it only repeats what another producer says. */
  #applyOne(change: RecordedChange, witness: Witness): Place | undefined {
    const { key, before, after } = change;
    const was = this.#placeOf(before);
    if (was) witness.before(change, was);
    if (was?.kind === 'node' && !after) this.#keepName(was.near);
    let repeats = false;
    if (this.graph.hasSeveralProducers) {
      const reports = after ? this.graph.set(after) : this.graph.delete(key);
      const kind = (was ?? this.#placeOf(after))?.kind;
      repeats = reports.some((report) => report.kind === kind && isRepetition(this.graph, report));
    } else this.graph.update(key, after);
    const place = was ?? this.#placeOf(after);
    if (!place) return undefined;
    if (place.kind === 'node' && !(before && after))
      change.partial = (this.graph.node(place.near.id)?.routes.length ?? 0) > Number(after !== undefined);
    witness.after(change, place);
    return repeats ? undefined : place;
  }

  #placeOf(route: WireRoute | undefined): Place | undefined {
    if (!route) return undefined;
    const network = this.#network;
    const link = network.links.get(route.key);
    if (link) return { kind: 'link', near: link.from, far: link.to, scope: link.scope };
    const advert = network.prefixes.byKey.get(route.key);
    if (advert) return { kind: 'prefix', near: advert.owner.router, scope: advert.scope };
    const { nlri } = route.decoded;
    if (nlri.kind !== 'node') return undefined;
    const near = network.routers.get(identifyNode(nlri, nlri.local).id);
    return near && { kind: 'node', near, scope: network.scopeOf(nlri) };
  }

  #announcedName(router: Router): string {
    const isAnnounced = router.node.routes.length > 0 && this.#network.routers.get(router.id) === router;
    return isAnnounced ? this.#network.routers.displayName(router) : (this.#formerNames.get(router.id) ?? '');
  }

  #keepName(router: Router): void {
    if (this.#formerNames.size >= KEPT_NAMES) this.#formerNames.clear();
    this.#formerNames.set(router.id, this.#announcedName(router));
  }

  #label({ kind, near, far, scope }: Place): Label {
    const refer = (router: Router): NodeRef => ({ id: router.id, name: this.#announcedName(router) });
    return { kind, node: refer(near), far: far && refer(far), area: this.area(near, scope) };
  }
}
