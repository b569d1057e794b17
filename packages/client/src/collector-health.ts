import type { RibStatus } from '@bgpls/bus';

const SILENCE_MS = 3000;
/** A partition trails for a moment whenever a session comes up or goes down. */
const TRAILING_MS = 2000;

interface PartitionHealth {
  generation: number;
  heardAt: number;
  current: boolean;
  currentAt: number;
}

/** What the RIB instances have lately said of their partitions. */
export class CollectorHealth {
  #partitions = new Map<number, PartitionHealth>();
  partitionCount = 0;

  hear({ partitionCount, partitions }: RibStatus): void {
    const now = performance.now();
    if (partitionCount !== this.partitionCount) this.#partitions = new Map();
    this.partitionCount = partitionCount;
    for (const { partition, generation, current } of partitions) {
      const known = this.#partitions.get(partition);
      // An instance that has just lost the partition may speak once more.
      if (known && generation < known.generation && now - known.heardAt < SILENCE_MS) continue;
      const currentAt = current ? now : (known?.currentAt ?? -Infinity);
      this.#partitions.set(partition, { generation, heardAt: now, current, currentAt });
    }
  }

  generationOf(partition: number): number | undefined {
    return this.#partitions.get(partition)?.generation;
  }

  /** Why the Loc-RIB itself may be behind the routers. When `strict`, not even a moment's trailing passes. */
  problem(strict: boolean): string | undefined {
    const now = performance.now();
    const heard = [...this.#partitions.values()].filter(({ heardAt }) => now - heardAt < SILENCE_MS);
    if (heard.length === 0) return 'no RIB service is at work';
    if (heard.length < this.partitionCount) return 'some partitions have no RIB service at work';
    const trails = ({ current, currentAt, heardAt }: PartitionHealth): boolean =>
      strict ? !current : heardAt - currentAt > TRAILING_MS;
    return heard.some(trails) ? 'the Loc-RIB is catching up with the routers' : undefined;
  }
}
