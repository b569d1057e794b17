import { errorMessage, type Logger, UserError } from '@bgpls/runtime';
import { ConfigStore } from './config.ts';
import { Connection, StoreUnavailableError, script } from './connection.ts';
import { RibRegistry, SessionRegistry } from './instances.ts';
import { CONTROL_KEYS } from './keys.ts';
import { LUA_EVEN_IF_FULL } from './lua.ts';
import { Partition } from './partition.ts';
import { PartitionLease } from './partition-lease.ts';
import { PceRegistry } from './pce.ts';
import { ProblemBoard } from './problems.ts';
import { RouteReader } from './routes.ts';
import type { StoreSettings } from './settings.ts';

const FORMAT_VERSION = 1;
const DEFAULT_PARTITIONS = 16;

const ENSURE_FORMAT = script(`${LUA_EVEN_IF_FULL}
if redis.call('EXISTS', KEYS[1]) == 0 then
  write_even_if_full(KEYS[1])
  redis.call('HSET', KEYS[1], 'version', ARGV[1], 'partitions', ARGV[2])
end
return redis.call('HMGET', KEYS[1], 'version', 'partitions')
`);

const PROBE = script(`${LUA_EVEN_IF_FULL} return write_even_if_full(KEYS[1])`);

export const STORE_FULL =
  'Redis is at its maxmemory, so new routes are held back until there is room; changes and withdrawals go on';

export class Store {
  readonly #connection: Connection;
  readonly #partitionsIfNew: number;
  #partitions: Partition[] | undefined;
  readonly config: ConfigStore;
  readonly sessions: SessionRegistry;
  readonly ribs: RibRegistry;
  readonly routes: RouteReader;
  readonly problems: ProblemBoard;
  readonly pces: PceRegistry;

  constructor(connection: Connection, partitionsIfNew: number, log: Logger) {
    this.#connection = connection;
    this.#partitionsIfNew = partitionsIfNew;
    this.config = new ConfigStore(connection, log);
    this.problems = new ProblemBoard(connection);
    this.pces = new PceRegistry(connection);
    this.sessions = new SessionRegistry(connection);
    this.ribs = new RibRegistry(connection);
    this.routes = new RouteReader(() => this.partitions(), this.sessions);
  }

  /** Their number is fixed when the store is created. */
  async partitions(): Promise<Partition[]> {
    return this.#partitions ?? this.checkFormat();
  }

  /** Known once `partitions` has answered, and so before `watchConfig` gives a configuration. */
  get partitionCount(): number {
    if (!this.#partitions) throw new StoreUnavailableError('Redis has not been reached yet');
    return this.#partitions.length;
  }

  /** Refuses a store that this program cannot use, and records the format in a new or wiped one. */
  async checkFormat(): Promise<Partition[]> {
    const args = [FORMAT_VERSION, this.#partitions?.length ?? this.#partitionsIfNew];
    const reply = await this.#connection.run<Buffer[]>(ENSURE_FORMAT, [CONTROL_KEYS.format], args);
    const [version, length = 0] = reply.map(Number);
    if (version !== FORMAT_VERSION) {
      throw new UserError(
        `the data in Redis has format version ${version}, and this bgpls reads version ${FORMAT_VERSION}: upgrade bgpls`,
      );
    }
    this.#partitions ??= Array.from({ length }, (_, index) => new Partition(this.#connection, index));
    if (this.#partitions.length !== length) {
      throw new UserError(`the store was created anew with ${length} partitions: restart this service`);
    }
    return this.#partitions;
  }

  /** A readiness check: why the store cannot be read now, if it cannot. */
  problem(): Promise<string | undefined> {
    return this.checkFormat().then(() => undefined, errorMessage);
  }

  /** A readiness check: why the store takes no writes now, as on a replica or with a full disk, if it takes none. */
  writeProblem(): Promise<string | undefined> {
    return this.#connection.run(PROBE, [CONTROL_KEYS.format]).then(() => undefined, errorMessage);
  }

  /** A readiness check. In a Redis Cluster it speaks of one master, and the partitions' owners of the others. */
  async memoryProblem(): Promise<string | undefined> {
    const full = await this.#connection.run(PROBE, [CONTROL_KEYS.format]).catch(() => 0);
    return full === 1 ? STORE_FULL : undefined;
  }

  /** What is wrong with the server's settings, if anything. */
  warning(): string | undefined {
    return this.#connection.warnings.join('; ') || undefined;
  }

  /** Gives `undefined` while another owner holds the partition. */
  acquire(partition: Partition): Promise<PartitionLease | undefined> {
    return PartitionLease.acquire(this.#connection, partition);
  }

  close(): void {
    this.#connection.close();
  }
}

/** Succeeds while Redis is away, and keeps trying. A bad URL, a refused login and a newer format are `UserError`s. */
export async function openStore(settings: StoreSettings, log: Logger): Promise<Store> {
  const connection = new Connection(settings, log);
  const store = new Store(connection, settings.partitions ?? DEFAULT_PARTITIONS, log);
  try {
    await connection.firstAttempt();
    await store.checkFormat();
  } catch (error) {
    if (error instanceof StoreUnavailableError) return store;
    store.close();
    throw error;
  }
  return store;
}
