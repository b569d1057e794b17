import { randomInt } from 'node:crypto';

const SMALLEST_CHUNK = 1024;
const LARGEST_CHUNK = 256 * 1024;
/** Before each key and value: the entry's ID and their lengths. */
const HEADER = 12;
const NONE = -1;
/** Secret, so that a peer cannot choose keys that collide. */
const SEED = randomInt(2 ** 31);

/** Only ever appended to, so a view of it stays true. */
interface Chunk {
  bytes: Buffer;
  used: number;
  live: number;
}

function hashOf(key: Buffer): number {
  let hash = SEED;
  for (let at = 0; at < key.length; at++) {
    hash = Math.imul(hash ^ (key[at] as number), 0x5bd1_e995);
    hash ^= hash >>> 15;
  }
  return hash;
}

function sizeAt(bytes: Buffer, offset: number): number {
  return HEADER + bytes.readUInt32LE(offset + 4) + bytes.readUInt32LE(offset + 8);
}

function doubled(array: Int32Array): Int32Array {
  const larger = new Int32Array(2 * array.length);
  larger.set(array);
  return larger;
}

/**
 * A map from bytes to bytes, for tables of routes. It keeps them outside the JavaScript heap, where a million strings
 * would be copied and traced by every collection. Keys and values are copied in, and given out as views.
 */
export class ByteMap {
  #buckets: Int32Array = new Int32Array(8).fill(NONE);
  // By entry ID. `#next` chains a bucket's entries, and also the free IDs.
  #next: Int32Array = new Int32Array(8);
  #hashes: Int32Array = new Int32Array(8);
  #offsets: Int32Array = new Int32Array(8);
  readonly #chunks: (Chunk | undefined)[] = [];
  #free = NONE;
  #open: Chunk = { bytes: Buffer.alloc(0), used: 0, live: 0 };
  #liveBytes = 0;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** Gives the value that it replaces. */
  set(key: Buffer, value: Buffer): Buffer | undefined {
    const hash = hashOf(key);
    const found = this.#find(key, hash);
    const replaced = found === NONE ? undefined : this.#vacate(found);
    const id = found === NONE ? this.#add(hash) : found;
    const offset = this.#place(id, HEADER + key.length + value.length);
    const { bytes } = this.#open;
    bytes.writeUInt32LE(id, offset);
    bytes.writeUInt32LE(key.length, offset + 4);
    bytes.writeUInt32LE(value.length, offset + 8);
    bytes.set(key, offset + HEADER);
    bytes.set(value, offset + HEADER + key.length);
    return replaced;
  }

  /** Deletes the key, and gives its value. */
  take(key: Buffer): Buffer | undefined {
    const hash = hashOf(key);
    const id = this.#find(key, hash);
    if (id === NONE) return undefined;
    const next = this.#next;
    const bucket = hash & (this.#buckets.length - 1);
    let before = this.#buckets[bucket] as number;
    if (before === id) this.#buckets[bucket] = next[id] as number;
    else {
      while (next[before] !== id) before = next[before] as number;
      next[before] = next[id] as number;
    }
    next[id] = this.#free;
    this.#free = id;
    this.#size--;
    return this.#vacate(id);
  }

  /** The map may change meanwhile. A key that stays in it comes once, with its value of that moment. */
  *entries(): Generator<[key: Buffer, value: Buffer]> {
    for (let id = 0; id < this.#chunks.length; id++) {
      const bytes = this.#chunks[id]?.bytes;
      if (!bytes) continue;
      const offset = this.#offsets[id] as number;
      const keyEnd = offset + HEADER + bytes.readUInt32LE(offset + 4);
      yield [bytes.subarray(offset + HEADER, keyEnd), bytes.subarray(keyEnd, offset + sizeAt(bytes, offset))];
    }
  }

  #find(key: Buffer, hash: number): number {
    let id = this.#buckets[hash & (this.#buckets.length - 1)] as number;
    for (; id !== NONE; id = this.#next[id] as number) {
      if (this.#hashes[id] !== hash) continue;
      const { bytes } = this.#chunks[id] as Chunk;
      const start = (this.#offsets[id] as number) + HEADER;
      if (key.compare(bytes, start, start + bytes.readUInt32LE(start - 8)) === 0) break;
    }
    return id;
  }

  #add(hash: number): number {
    if (this.#size++ === this.#buckets.length) this.#grow();
    const id = this.#free === NONE ? this.#chunks.length : this.#free;
    if (id === this.#free) this.#free = this.#next[id] as number;
    this.#hashes[id] = hash;
    this.#link(id);
    return id;
  }

  #link(id: number): void {
    const bucket = (this.#hashes[id] as number) & (this.#buckets.length - 1);
    this.#next[id] = this.#buckets[bucket] as number;
    this.#buckets[bucket] = id;
  }

  /** Every ID is in use when this is called. */
  #grow(): void {
    this.#hashes = doubled(this.#hashes);
    this.#offsets = doubled(this.#offsets);
    this.#next = new Int32Array(this.#hashes.length);
    this.#buckets = new Int32Array(this.#hashes.length).fill(NONE);
    for (let id = 0; id < this.#chunks.length; id++) this.#link(id);
  }

  /** Reserves room for an entry in the open chunk, and gives its offset. */
  #place(id: number, size: number): number {
    while (this.#open.used + size > this.#open.bytes.length) {
      const full = this.#open;
      const usual = Math.min(LARGEST_CHUNK, SMALLEST_CHUNK + (this.#liveBytes >>> 2));
      this.#open = { bytes: Buffer.allocUnsafeSlow(Math.max(usual, size)), used: 0, live: 0 };
      this.#evacuateIfSparse(full);
    }
    const open = this.#open;
    this.#chunks[id] = open;
    this.#offsets[id] = open.used;
    open.used += size;
    open.live += size;
    this.#liveBytes += size;
    return open.used - size;
  }

  /** Gives up an entry's room, and gives the value that was there. */
  #vacate(id: number): Buffer {
    const chunk = this.#chunks[id] as Chunk;
    const offset = this.#offsets[id] as number;
    const size = sizeAt(chunk.bytes, offset);
    this.#chunks[id] = undefined;
    chunk.live -= size;
    this.#liveBytes -= size;
    if (chunk !== this.#open) this.#evacuateIfSparse(chunk);
    return chunk.bytes.subarray(offset + size - chunk.bytes.readUInt32LE(offset + 8), offset + size);
  }

  /** Moves what is left of a half-empty chunk, so that the map takes at most twice its content. */
  #evacuateIfSparse(chunk: Chunk): void {
    if (2 * chunk.live >= chunk.used) return;
    const { bytes, used } = chunk;
    for (let offset = 0; offset < used; offset += sizeAt(bytes, offset)) {
      const id = bytes.readUInt32LE(offset);
      if (this.#chunks[id] !== chunk || this.#offsets[id] !== offset) continue;
      const size = sizeAt(bytes, offset);
      this.#liveBytes -= size;
      const target = this.#place(id, size);
      bytes.copy(this.#open.bytes, target, offset, offset + size);
    }
  }
}
