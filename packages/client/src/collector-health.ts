import type { RibStatus } from '@bgpls/bus';
import { MAX_LAG_MS } from '@bgpls/runtime/base';
import { Transit } from './transit.ts';

const SILENCE_MS = 3000;
/** A partition trails for a moment whenever a session comes up or goes down. */
const TRAILING_MS = 2000;

interface PartitionHealth {
  generation: number;
  heardAt: number;
  current: boolean;
  currentAt: number;
  /** By `heardAt`, the change stream held all that the routers had sent until this time. */
  provedUntil: number;
  problem: string;
}

/** What the RIB instances have lately said of their partitions. */
export class CollectorHealth {
  #partitions = new Map<number, PartitionHealth>();
  readonly #transit = new Transit();
  #excuse: { problem: string; heardAt: number } | undefined;
  partitionCount = 0;

  hear({ partitionCount, partitions, problem: excuse, sender, clockMs = 0 }: RibStatus): void {
    const now = performance.now();
    if (partitionCount !== this.partitionCount) this.#partitions = new Map();
    this.partitionCount = partitionCount;
    const sentAt = sender ? this.#transit.sentAt(sender, clockMs, now) : now;
    if (excuse) this.#excuse = { problem: excuse, heardAt: now };
    for (const { partition, generation, current, lagMs, problem } of partitions) {
      const known = this.#partitions.get(partition);
      // An instance that has just lost the partition may speak once more.
      if (known && generation < known.generation && now - known.heardAt < SILENCE_MS) continue;
      const currentAt = current ? now : (known?.currentAt ?? -Infinity);
      const earlier = known?.generation === generation ? known.provedUntil : -Infinity;
      const provedUntil = current ? Math.max(earlier, sentAt - lagMs) : earlier;
      this.#partitions.set(partition, { generation, heardAt: now, current, currentAt, provedUntil, problem });
    }
  }

  generationOf(partition: number): number | undefined {
    return this.#partitions.get(partition)?.generation;
  }

  /** The change stream now holds all that the routers had sent until this time. */
  get provedUntil(): number {
    if (this.#partitions.size < Math.max(1, this.partitionCount)) return -Infinity;
    return Math.min(...[...this.#partitions.values()].map(({ provedUntil }) => provedUntil));
  }

  /** Why the Loc-RIB itself may be behind the routers. When `strict`, not even a moment's trailing passes. */
  problem(strict: boolean): string | undefined {
    const now = performance.now();
    const heard = [...this.#partitions.values()].filter(({ heardAt }) => now - heardAt < SILENCE_MS);
    const excuse = this.#excuse && now - this.#excuse.heardAt < 2 * SILENCE_MS && this.#excuse.problem;
    if (heard.length < this.partitionCount && excuse) return excuse;
    if (heard.length === 0) return 'no RIB service is at work';
    if (heard.length < this.partitionCount) return 'some partitions have no RIB service at work';
    const trails = ({ current, currentAt, heardAt }: PartitionHealth): boolean =>
      strict ? !current : heardAt - currentAt > TRAILING_MS;
    if (!heard.some(trails) && now - this.provedUntil <= MAX_LAG_MS) return undefined;
    return heard.find(({ problem }) => problem)?.problem ?? 'the Loc-RIB is catching up with the routers';
  }
}
