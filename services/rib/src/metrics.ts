import { Counter, Gauge, Histogram, type Registry } from '@bgpls/runtime';
import type { PeerState } from '@bgpls/store';

export class RibMetrics {
  readonly partitions: Gauge;
  readonly #routes: Gauge<'speaker'>;
  readonly #stalePaths: Gauge<'speaker'>;
  readonly lag: Gauge;
  readonly changes: Counter;
  readonly refusedBatches: Counter;
  readonly generations: Counter;
  readonly latency: Histogram;

  constructor(registry: Registry) {
    const named = (name: string, help: string): { name: string; help: string; registers: Registry[] } => ({
      name: `bgpls_rib_${name}`,
      help,
      registers: [registry],
    });
    const labelNames = ['speaker'] as const;
    this.partitions = new Gauge(named('partitions', 'Partitions that this instance owns'));
    this.#routes = new Gauge({ ...named('routes', 'Loc-RIB routes in those partitions'), labelNames });
    this.#stalePaths = new Gauge({ ...named('stale_paths', 'Stale paths in those partitions'), labelNames });
    this.lag = new Gauge(named('bus_lag_messages', 'Peer batches published and not yet applied'));
    this.changes = new Counter(named('changes_total', 'Loc-RIB changes published'));
    this.refusedBatches = new Counter(
      named('refused_batches_total', 'Duplicate, outdated or unreadable batches'),
    );
    this.generations = new Counter(named('generations_total', 'Times that a partition was published afresh'));
    this.latency = new Histogram({
      ...named('latency_seconds', "From a batch's first UPDATE until its changes are published"),
      buckets: [0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 1, 5, 30],
    });
  }

  countRoutes(peers: PeerState[]): void {
    this.#routes.reset();
    this.#stalePaths.reset();
    for (const speaker of new Set(peers.map((peer) => peer.speaker))) {
      const own = peers.filter((peer) => peer.speaker === speaker);
      this.#routes.set(
        { speaker },
        own.reduce((sum, { installed }) => sum + installed, 0),
      );
      this.#stalePaths.set(
        { speaker },
        own.reduce((sum, { paths, count }) => sum + paths - count, 0),
      );
    }
  }
}
