// Routers that flood, route and forward, for a network given as plain data. It shares no code with the model.
//
// A network has `igp` ('isis' or 'ospf'), `routers`, `hops` and `prefixes`. Area 0 is level 2, or the backbone.
//   router: { labels, areas, overloadedIn: [topology], leaksDown }
//   hop:    { from, to, wire, area, metrics: { [topology]: metric }, label, endX }
//   prefix: { text, topology, owners: [{ router, metric }], index, noPhp }

const POP = 3;

export class Routers {
  #distances = new Map();

  constructor(network) {
    this.network = network;
    this.adverts = new Map(network.prefixes.map((prefix) => [prefix, []]));
    for (const prefix of network.prefixes) this.#flood(prefix);
  }

  #hopsIn(area, topology, goal) {
    const { hops, routers } = this.network;
    const carries = (to) => to === goal || !routers[to].overloadedIn.includes(topology);
    return hops.filter((hop) => hop.area === area && topology in hop.metrics && carries(hop.to));
  }

  /** Bellman and Ford. */
  distancesTo(goal, area, topology) {
    const key = `${goal} ${area} ${topology}`;
    if (!this.#distances.has(key)) {
      const distances = this.network.routers.map((_, router) =>
        router === goal ? 0 : Number.POSITIVE_INFINITY,
      );
      const hops = this.#hopsIn(area, topology, goal);
      for (const _ of distances)
        for (const { from, to, metrics } of hops)
          distances[from] = Math.min(distances[from], metrics[topology] + distances[to]);
      this.#distances.set(key, distances);
    }
    return this.#distances.get(key);
  }

  #isActiveBorder(router) {
    return (
      this.network.routers[router].areas.length > 1 &&
      this.network.hops.some(({ from, area, metrics }) => from === router && area === 0 && 0 in metrics)
    );
  }

  #preference(router, { area, passedOn }) {
    if (this.network.igp === 'isis') return area === 0 ? 2 : passedOn ? 3 : 1;
    if (!passedOn) return 1;
    return area !== 0 && this.#isActiveBorder(router) ? Number.POSITIVE_INFINITY : 2;
  }

  /** `hops` are `[hop, outgoing label]`. A prefix of the router's own has none. */
  route(router, prefix) {
    const { routers } = this.network;
    const { topology, index } = prefix;
    if (prefix.owners.some((owner) => owner.router === router)) return { metric: 0, hops: [], offers: [] };
    const heard = this.adverts
      .get(prefix)
      .filter((advert) => advert.router !== router && routers[router].areas.includes(advert.area))
      .map((advert) => ({
        advert,
        preference: this.#preference(router, advert),
        metric: advert.metric + this.distancesTo(advert.router, advert.area, topology)[router],
      }))
      .filter(({ preference, metric }) => Number.isFinite(preference + metric))
      .sort((a, b) => a.preference - b.preference || a.metric - b.metric);
    const offers = heard.filter(
      ({ preference, metric }) => preference === heard[0].preference && metric === heard[0].metric,
    );
    const hops = new Map();
    for (const { advert } of offers) {
      const distances = this.distancesTo(advert.router, advert.area, topology);
      for (const hop of this.#hopsIn(advert.area, topology, advert.router)) {
        if (hop.from !== router || hop.metrics[topology] + distances[hop.to] !== distances[router]) continue;
        const pops = hop.to === advert.router && !advert.passedOn && !prefix.noPhp;
        if (pops || !hops.has(hop))
          hops.set(hop, index === undefined ? undefined : pops ? POP : routers[hop.to].labels[index]);
      }
    }
    return heard[0] && { metric: heard[0].metric, hops: [...hops], offers };
  }

  /** Owners advertise, then borders pass up what they have in their areas, and then down what they have from above. */
  #flood(prefix) {
    const { routers, igp } = this.network;
    const adverts = this.adverts.get(prefix);
    for (const { router, metric } of prefix.owners) {
      const { areas } = routers[router];
      for (const area of igp === 'isis' ? areas : areas.slice(0, 1))
        adverts.push({ router, area, metric, passedOn: false });
      for (const area of igp === 'isis' ? [] : areas.slice(1))
        adverts.push({ router, area, metric, passedOn: true });
    }
    for (const isUpwards of [true, false]) {
      const passed = routers.flatMap(({ areas, overloadedIn, leaksDown }, router) => {
        const { metric, offers = [] } = (areas.length > 1 && this.route(router, prefix)) || {};
        if (offers.length === 0 || overloadedIn.includes(prefix.topology)) return [];
        if (isUpwards && offers[0].advert.passedOn) return [];
        const from = offers.map(({ advert }) => advert.area);
        const into = areas.filter((area) => !from.includes(area) && (area === 0) === isUpwards);
        return isUpwards || igp === 'ospf' || leaksDown
          ? into.map((area) => ({ router, area, metric, passedOn: true }))
          : [];
      });
      adverts.push(...passed);
    }
  }

  /** What a router does with the top of a stack: each branch is `[hop, stack]`, with no hop if it only pops. */
  #step(router, [top, ...rest]) {
    const { hops, prefixes, routers } = this.network;
    const adjacency = hops.find((hop) => hop.from === router && (hop.label === top || hop.endX === top));
    if (adjacency) return [[adjacency, rest]];
    const isLabel = typeof top === 'number';
    const prefix = prefixes.find(({ index, text }) =>
      isLabel
        ? index !== undefined && routers[router].labels[index] === top
        : top.startsWith(text.replace(/:\/.*/, '')),
    );
    const route = prefix && this.route(router, prefix);
    if (!route) return [];
    if (route.hops.length === 0) return isLabel || top.endsWith('::1') ? [[undefined, rest]] : [];
    if (!isLabel) return route.hops.map(([hop]) => [hop, [top, ...rest]]);
    if (route.hops.some(([, label]) => label === undefined)) return [];
    return route.hops.map(([hop, label]) => [hop, label === POP ? rest : [label, ...rest]]);
  }

  /** Every way that a packet with this stack can take: its hops, and where it `ends`, unless it is dropped or loops. */
  forward(router, stack, taken = []) {
    if (stack.length === 0) return [{ hops: taken, ends: router }];
    const branches = taken.length > 3 * this.network.routers.length ? [] : this.#step(router, stack);
    if (branches.length === 0) return [{ hops: taken }];
    return branches.flatMap(([hop, rest]) =>
      this.forward(hop?.to ?? router, rest, hop ? [...taken, hop] : taken),
    );
  }
}
