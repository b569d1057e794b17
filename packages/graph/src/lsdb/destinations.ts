import { formatPrefix, maskAddress, type Prefix, parseAddress, parsePrefix } from '@bgpls/bgp';
import { SortedSet } from '../sorted-set.ts';
import type { Destination } from './facts.ts';

function keyOf({ address, length }: Prefix): string {
  return String.fromCharCode(address.length, ...address, length);
}

export function prefixOf({ key }: Destination): Prefix {
  return { address: Buffer.from(key.slice(1, -1), 'latin1'), length: lengthOf({ key }) };
}

export function lengthOf({ key }: Pick<Destination, 'key'>): number {
  return key.charCodeAt(key.length - 1);
}

export function isIpv6({ key }: Destination): boolean {
  return key.charCodeAt(0) === 16;
}

export function isHost(destination: Destination): boolean {
  return lengthOf(destination) === 8 * destination.key.charCodeAt(0);
}

/** A shorter prefix that holds interface addresses is likelier a summary than a subnet. */
export function mayBeSubnet(destination: Destination): boolean {
  return lengthOf(destination) >= (isIpv6(destination) ? 64 : 22);
}

export function contains(destination: Destination, address: Buffer): boolean {
  const length = lengthOf(destination);
  return keyOf({ address: maskAddress(Buffer.from(address), length), length }) === destination.key;
}

/** A string that was joined keeps its parts, at twice the memory. */
function flattened(text: string): string {
  return Buffer.from(text, 'latin1').toString('latin1');
}

function unadvertised(prefix: Prefix): Destination {
  return { key: keyOf(prefix), prefix: flattened(formatPrefix(prefix)), adverts: [] };
}

/** Every prefix that is advertised. The two default routes are always there, as the attached bit can make them. */
export class Destinations {
  readonly #byKey = new Map<string, Destination>();
  /** How many there are of each length, in both families. */
  readonly #ofLength = new Uint32Array(129);
  readonly sorted = new SortedSet(
    () => this.#byKey.values(),
    ({ key }) => key,
  );

  constructor() {
    for (const octets of [4, 16]) this.#add(unadvertised({ address: Buffer.alloc(octets), length: 0 }));
  }

  get size(): number {
    return this.#byKey.size;
  }

  all(): Iterable<Destination> {
    return this.#byKey.values();
  }

  /** A new one must be given an advertisement at once. Undefined for text that is no prefix. */
  obtain(text: string): Destination | undefined {
    const prefix = parsePrefix(text);
    return prefix && (this.#byKey.get(keyOf(prefix)) ?? this.#add(unadvertised(prefix)));
  }

  find(text: string): Destination | undefined {
    const prefix = parsePrefix(text);
    return prefix && this.#byKey.get(keyOf(prefix));
  }

  release(destination: Destination): void {
    if (destination.adverts.length > 0 || lengthOf(destination) === 0) return;
    this.sorted.remove(destination);
    this.#byKey.delete(destination.key);
    this.#count(destination, -1);
  }

  /** Those that hold an address or a whole prefix, the longest first. */
  covering(text: string): Destination[] {
    const host = parseAddress(text);
    const prefix = host ? { address: host, length: 8 * host.length } : parsePrefix(text);
    const found: Destination[] = [];
    for (let length = prefix?.length ?? 0; prefix && length >= 0; length--) {
      if (this.#ofLength[length] === 0) continue;
      const destination = this.#byKey.get(keyOf({ address: maskAddress(prefix.address, length), length }));
      if (destination) found.push(destination);
    }
    return found;
  }

  /** The longer prefixes inside one. */
  *within(outer: Destination): Iterable<Destination> {
    for (const inner of this.sorted.from(outer.key)) {
      if (!contains(outer, prefixOf(inner).address)) return;
      if (inner !== outer) yield inner;
    }
  }

  #count(destination: Destination, step: number): void {
    const length = lengthOf(destination);
    this.#ofLength[length] = (this.#ofLength[length] ?? 0) + step;
  }

  #add(destination: Destination): Destination {
    this.#byKey.set(destination.key, destination);
    this.#count(destination, 1);
    this.sorted.add(destination);
    return destination;
  }
}
