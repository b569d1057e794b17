/** Demands, and how the IGP spreads each over the links. */
import { NameError, resolveRouter } from '../identity/names.ts';
import type { Job } from '../job.ts';
import type { Link, Router } from '../lsdb/facts.ts';
import { groupBy, obtain } from '../multi-map.ts';
import type { Network } from '../network.ts';
import { forwardingTo, isDiverted, loopbackOf } from '../routing/forwarding.ts';
import type { Routing } from '../routing/routing.ts';
import { WhatIfError } from '../scenario/edits.ts';
import { linksOfHop } from '../spf/hop.ts';

const DEMANDS_A_TURN = 32;

export interface Demand {
  /** Routers' names. Traffic goes to the loopback of `to`, in this direction only. */
  readonly from: string;
  readonly to: string;
  /** Bit/s. */
  readonly bandwidth: number;
  /** Its line in a file, for messages. */
  readonly line?: number;
}

/** A demand between the IDs of two routers. */
export interface PlacedDemand extends Pick<Demand, 'from' | 'to' | 'bandwidth'> {
  readonly address: string | undefined;
}

export interface Flow {
  /** The share of the demand on each link. */
  readonly shares: ReadonlyMap<Link, number>;
  /** The share that does not arrive, and the first router at which some of it ends. */
  readonly lost: number;
  readonly lostAt?: Router;
  /** See `isDiverted`. */
  isDiverted(): boolean;
}

/** Throws a `WhatIfError` that says which demand is at fault. */
export function placeDemands(network: Network, demands: readonly Demand[]): PlacedDemand[] {
  const [routers, addresses] = [new Map<string, Router>(), new Map<Router, string | undefined>()];
  return demands.map(({ from, to, bandwidth, line }, at) => {
    const fault = (problem: string): WhatIfError =>
      new WhatIfError(`${line ? `line ${line}` : `demand ${at + 1}`}: ${problem}`);
    const [source, goal] = [from, to].map((name) => {
      try {
        const router = obtain(routers, name, () => resolveRouter(network, name));
        if (!router.pseudonode) return router;
      } catch (error) {
        throw error instanceof NameError ? fault(error.message) : error;
      }
      throw fault(`${JSON.stringify(name)} is a LAN, and no router`);
    }) as [Router, Router];
    if (!(bandwidth >= 0 && Number.isFinite(bandwidth))) throw fault(`${bandwidth} is no bandwidth`);
    return {
      from: source.id,
      to: goal.id,
      bandwidth,
      address: obtain(addresses, goal, () => loopbackOf(network, goal)),
    };
  });
}

/** Each router splits what it has equally among its next hops. A demand of a router that is gone has no flow. */
export function* spreading(
  routing: Routing,
  demands: readonly PlacedDemand[],
  take: (demand: PlacedDemand, flow: Flow | undefined) => void,
): Job<void> {
  const { routers } = routing.network;
  let done = 0;
  for (const [goalId, group] of groupBy(demands, ({ to }) => to)) {
    const goal = routers.get(goalId);
    const forwarding = forwardingTo(routing, goal, group[0].address);
    for (const demand of group) {
      if (++done % DEMANDS_A_TURN === 0) yield { done, total: demands.length };
      const source = goal && routers.get(demand.from);
      if (!source) {
        take(demand, undefined);
        continue;
      }
      const [shares, held] = [new Map<Link, number>(), new Map([[source, 1]])];
      const passed = forwarding.downstream(source).reverse();
      for (const router of passed) {
        const hops = forwarding.hops(router);
        const share = (held.get(router) ?? 0) / hops.length;
        if (hops.length > 0 || router === goal) held.delete(router);
        for (const hop of hops) {
          held.set(hop.to, (held.get(hop.to) ?? 0) + share);
          for (const link of linksOfHop(hop)) shares.set(link, (shares.get(link) ?? 0) + share);
        }
      }
      // What is still held had no next hop, or has come round a loop.
      const [lostAt] = held.keys();
      take(demand, {
        shares,
        lost: [...held.values()].reduce((sum, share) => sum + share, 0),
        lostAt,
        isDiverted: () =>
          passed.some((router) =>
            forwarding.hops(router).some((hop) => isDiverted(routing, demand.address, hop)),
          ),
      });
    }
  }
}
