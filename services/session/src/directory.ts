import { formatPrefix, type Prefix, parsePrefix, prefixContains } from '@bgpls/bgp';
import type { CollectorConfig, PeerSettings, SpeakerConfig } from '@bgpls/config';
import { hostPrefix } from '@bgpls/transport';
import type { PeerPlan } from './peer/plan.ts';
import type { Listener } from './transport/listener.ts';

interface Entry {
  prefix: Prefix;
  speaker: PeerPlan['speaker'];
  settings: PeerSettings;
}

function identity({ name, routerId, as, clusterId }: SpeakerConfig): PeerPlan['speaker'] {
  return { name, routerId, as, clusterId };
}

function dynamicEntries(speaker: SpeakerConfig): Entry[] {
  return speaker.dynamicNeighbors.flatMap(({ prefix: text, template }) => {
    const prefix = parsePrefix(text);
    return prefix ? [{ prefix, speaker: identity(speaker), settings: template }] : [];
  });
}

/** Who may be a peer under one configuration: its neighbours, and after them the longest dynamic prefix. */
export class Directory {
  readonly #neighbors = new Map<string, Entry>();
  readonly #ranges: Entry[];
  readonly #protectionFailures: Map<string, string>;

  /** Also gives the listener the peers' keys, as a peer whose key cannot be set must not start. */
  constructor({ speakers }: CollectorConfig, listener: Listener) {
    for (const speaker of speakers) {
      for (const { address, ...settings } of speaker.neighbors) {
        this.#neighbors.set(address, { prefix: hostPrefix(address), speaker: identity(speaker), settings });
      }
    }
    this.#ranges = speakers.flatMap(dynamicEntries).sort((a, b) => b.prefix.length - a.prefix.length);
    const entries = [...this.#ranges, ...this.#neighbors.values()];
    this.#protectionFailures = listener.protect(
      entries.map(({ prefix, settings }) => ({ prefix, protection: settings })),
    );
  }

  /** The addresses of the configured neighbours. */
  addresses(): Iterable<string> {
    return this.#neighbors.keys();
  }

  find(address: string): PeerPlan | undefined {
    const neighbor = this.#neighbors.get(address);
    const entry =
      neighbor ?? this.#ranges.find(({ prefix }) => prefixContains(formatPrefix(prefix), address));
    if (!entry) return undefined;
    const { speaker, settings, prefix } = entry;
    const protectionFailure = this.#protectionFailures.get(formatPrefix(prefix));
    return { speaker, address, dynamic: !neighbor, settings, protectionFailure };
  }
}
