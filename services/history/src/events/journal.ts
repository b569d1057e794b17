import { randomUUID } from 'node:crypto';
import type { NetworkEvent } from '@bgpls/api';
import { isoTime, type Note } from '@bgpls/archive';

/** An event that is about more things names only this many. */
export const MAX_NAMED = 32;

export type Particulars = Pick<NetworkEvent, 'kind' | 'text'> &
  Partial<Pick<NetworkEvent, 'count' | 'nodes' | 'links' | 'areas' | 'peer' | 'findings' | 'details'>>;

/** What one speaker's narrator has to write down: its events, and what it must still know after a restart. */
export class Journal {
  readonly #speaker: string;
  readonly #isSimulated: boolean;
  readonly #memory: Map<string, unknown>;
  readonly #changed = new Set<string>();
  #told = new Map<NetworkEvent, boolean>();

  constructor(speaker: string, memory: Map<string, unknown>, isSimulated: boolean) {
    this.#speaker = speaker;
    this.#memory = memory;
    this.#isSimulated = isSimulated;
  }

  /** Those told since the last `take`. They may still be added to. */
  get events(): NetworkEvent[] {
    return [...this.#told.keys()];
  }

  recall<Value>(prefix: string): Value[] {
    return [...this.#memory].flatMap(([key, value]) => (key.startsWith(prefix) ? (value as Value) : []));
  }

  /** The value is written as it is at the next `take`. */
  remember(key: string, value: object): void {
    this.#memory.set(key, value);
    this.#changed.add(key);
  }

  forget(key: string): void {
    if (this.#memory.delete(key)) this.#changed.add(key);
  }

  /** An event that has not been told yet. */
  begin(time: number, { nodes = [], links = [], areas = [], ...particulars }: Particulars): NetworkEvent {
    return {
      id: randomUUID(),
      revision: 0,
      speaker: this.#speaker,
      time: isoTime(time),
      updatedAt: isoTime(time),
      count: 1,
      ...particulars,
      nodes: [...new Map(nodes.map((node) => [node.id, node])).values()].slice(0, MAX_NAMED),
      links: links.slice(0, MAX_NAMED),
      areas: [...new Set(areas)].slice(0, MAX_NAMED),
      simulated: this.#isSimulated || undefined,
    };
  }

  tell(event: NetworkEvent, alert = true): void {
    if (!this.#told.has(event)) event.revision++;
    this.#told.set(event, alert || (this.#told.get(event) ?? false));
  }

  /** Events come first: should the rest be lost, one is told twice rather than never. */
  take(): Note[] {
    const events = [...this.#told]
      .sort(([a], [b]) => a.updatedAt.localeCompare(b.updatedAt))
      .map(([event, alert]) => ({ event: structuredClone(event), alert }));
    const entries = [...this.#changed].map((key) => ({ key, value: this.#memory.get(key) }));
    this.#told = new Map();
    this.#changed.clear();
    return [...events, ...entries];
  }

  /** For a checkpoint. */
  memory(): Note[] {
    return [...this.#memory].map(([key, value]) => ({ key, value }));
  }
}
