import type { Digest } from '@bgpls/bus';
import { ByteMap } from '@bgpls/runtime';
import { pathChecksum, pathKey, splitPathKey } from '@bgpls/store';

/** Each look-up searches them all. Past this many, a refresh counts as part of the one before. */
const MAX_OPEN_REFRESHES = 4;

export interface HeldPath {
  nlri: Buffer;
  pathId: number;
  attributes: Buffer;
  rejected: boolean;
}

/** The session service's own copy of one peer's paths in one partition, from which a resync is made. */
export class PathTable {
  /** Attributes by `pathKey`. */
  #paths = new ByteMap();
  /** Paths from before each route refresh that the peer has not sent again, oldest first. */
  readonly #unconfirmed: ByteMap[] = [];
  /** How many of those a finished refresh has made obsolete. */
  #obsolete = 0;
  #sweep: Iterator<[Buffer, Buffer]> | undefined;
  readonly #rejected = new Set<string>();
  #count = 0;
  #checksum = 0;

  get size(): number {
    return this.#count;
  }

  get digest(): Digest {
    return { count: this.#count, checksum: this.#checksum };
  }

  get hasObsolete(): boolean {
    return this.#obsolete > 0;
  }

  set(nlri: Buffer, pathId: number, attributes: Buffer, rejected: boolean): void {
    const key = pathKey(nlri, pathId);
    const replaced = this.#paths.set(key, attributes) ?? this.#takeUnconfirmed(key);
    if (replaced) this.#discount(nlri, pathId, replaced);
    if (rejected) this.#rejected.add(key.toString('latin1'));
    this.#count++;
    this.#checksum = (this.#checksum + pathChecksum(nlri, pathId, attributes)) >>> 0;
  }

  delete(nlri: Buffer, pathId: number): boolean {
    const key = pathKey(nlri, pathId);
    const attributes = this.#paths.take(key) ?? this.#takeUnconfirmed(key);
    if (attributes) this.#discount(nlri, pathId, attributes);
    return attributes !== undefined;
  }

  /** RFC 7313 section 4. */
  beginRefresh(): void {
    if (this.#paths.size === 0 || this.#unconfirmed.length === MAX_OPEN_REFRESHES) return;
    this.#unconfirmed.push(this.#paths);
    this.#paths = new ByteMap();
  }

  endRefresh(): void {
    this.#obsolete = this.#unconfirmed.length;
  }

  /** Deletes and gives up to `limit` of the paths that a refresh did not bring again. */
  takeObsolete(limit: number): { nlri: Buffer; pathId: number }[] {
    const taken: { nlri: Buffer; pathId: number }[] = [];
    while (this.#obsolete > 0 && taken.length < limit) {
      this.#sweep ??= (this.#unconfirmed[0] as ByteMap).entries();
      const next = this.#sweep.next();
      if (next.done) {
        this.#sweep = undefined;
        this.#unconfirmed.shift();
        this.#obsolete--;
      } else {
        const path = splitPathKey(next.value[0]);
        this.delete(path.nlri, path.pathId);
        taken.push(path);
      }
    }
    return taken;
  }

  /** The table may change meanwhile. A path that stays untouched comes once, and none comes with an outdated value. */
  *all(): Generator<HeldPath> {
    for (const paths of [...this.#unconfirmed, this.#paths]) {
      for (const [key, attributes] of paths.entries()) {
        const { nlri, pathId } = splitPathKey(key);
        yield { nlri, pathId, attributes, rejected: this.#rejected.has(key.toString('latin1')) };
      }
    }
  }

  #takeUnconfirmed(key: Buffer): Buffer | undefined {
    for (const paths of this.#unconfirmed) {
      const attributes = paths.take(key);
      if (attributes) return attributes;
    }
    return undefined;
  }

  #discount(nlri: Buffer, pathId: number, attributes: Buffer): void {
    if (this.#rejected.size > 0) this.#rejected.delete(pathKey(nlri, pathId).toString('latin1'));
    this.#count--;
    this.#checksum = (this.#checksum - pathChecksum(nlri, pathId, attributes)) >>> 0;
  }
}
