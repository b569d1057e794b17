import type { Digest } from '@bgpls/bus';
import { pathChecksum, pathKey, splitPathKey } from '@bgpls/store';

/** Each look-up searches them all. Past this many, a refresh counts as part of the one before. */
const MAX_OPEN_REFRESHES = 4;

export interface HeldPath {
  nlri: Buffer;
  pathId: number;
  attributes: Buffer;
  rejected: boolean;
}

/** Bytes as Latin-1 strings, by `pathKey`: a Buffer for each would cost several times its content. */
type Paths = Map<string, string>;

/** The session service's own copy of one peer's paths in one partition, from which a resync is made. */
export class PathTable {
  #paths: Paths = new Map();
  /** Paths from before each route refresh that the peer has not sent again, oldest first. */
  readonly #unconfirmed: Paths[] = [];
  /** How many of those a finished refresh has made obsolete. */
  #obsolete = 0;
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
    const key = pathKey(nlri, pathId).toString('latin1');
    this.#remove(key, nlri, pathId);
    this.#paths.set(key, attributes.toString('latin1'));
    if (rejected) this.#rejected.add(key);
    this.#count++;
    this.#checksum = (this.#checksum + pathChecksum(nlri, pathId, attributes)) >>> 0;
  }

  delete(nlri: Buffer, pathId: number): boolean {
    return this.#remove(pathKey(nlri, pathId).toString('latin1'), nlri, pathId);
  }

  /** RFC 7313 section 4. */
  beginRefresh(): void {
    if (this.#paths.size === 0 || this.#unconfirmed.length === MAX_OPEN_REFRESHES) return;
    this.#unconfirmed.push(this.#paths);
    this.#paths = new Map();
  }

  endRefresh(): void {
    this.#obsolete = this.#unconfirmed.length;
  }

  /** Deletes and gives up to `limit` of the paths that a refresh did not bring again. */
  takeObsolete(limit: number): { nlri: Buffer; pathId: number }[] {
    const taken: { nlri: Buffer; pathId: number }[] = [];
    for (; this.#obsolete > 0; this.#obsolete--) {
      for (const key of this.#unconfirmed[0]?.keys() ?? []) {
        if (taken.length === limit) return taken;
        const path = splitPathKey(Buffer.from(key, 'latin1'));
        this.#remove(key, path.nlri, path.pathId);
        taken.push(path);
      }
      this.#unconfirmed.shift();
    }
    return taken;
  }

  /** The table may change meanwhile. A path that stays untouched comes once, and none comes with an outdated value. */
  *all(): Generator<HeldPath> {
    for (const paths of [...this.#unconfirmed, this.#paths]) {
      for (const [key, value] of paths) {
        const { nlri, pathId } = splitPathKey(Buffer.from(key, 'latin1'));
        yield { nlri, pathId, attributes: Buffer.from(value, 'latin1'), rejected: this.#rejected.has(key) };
      }
    }
  }

  #remove(key: string, nlri: Buffer, pathId: number): boolean {
    const paths = this.#paths.has(key) ? this.#paths : this.#unconfirmed.find((older) => older.has(key));
    if (!paths) return false;
    const attributes = Buffer.from(paths.get(key) ?? '', 'latin1');
    paths.delete(key);
    this.#rejected.delete(key);
    this.#count--;
    this.#checksum = (this.#checksum - pathChecksum(nlri, pathId, attributes)) >>> 0;
    return true;
  }
}
