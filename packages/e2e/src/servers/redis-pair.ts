import { startRedis, type TestServer, waitFor } from '@bgpls/testkit';
import { replicaIsInStep } from './clusters.ts';
import { redisCommand } from './redis-client.ts';
import { type Relay, startRelay } from './relay.ts';

/** A master and its replica behind one address, as a managed Redis is. */
export class RedisPair {
  readonly #relay: Relay;
  #replica: TestServer;
  master: TestServer;

  private constructor(master: TestServer, replica: TestServer, relay: Relay) {
    this.master = master;
    this.#replica = replica;
    this.#relay = relay;
  }

  static async start(): Promise<RedisPair> {
    const config = 'repl-diskless-sync-delay 0';
    const [master, replica] = await Promise.all([startRedis({ config }), startRedis({ config })]);
    return new RedisPair(master, replica, await startRelay(master.port));
  }

  get url(): string {
    return `redis://127.0.0.1:${this.#relay.port}`;
  }

  /** The two swap roles, and lose nothing. The address, and every open connection, still leads to the old master. */
  async demote(): Promise<void> {
    await this.#replicate();
    const old = this.master;
    await waitFor(async () => (await redisCommand(old, 'FAILOVER')) === 'OK');
    await waitFor(async () =>
      /role:slave[\s\S]*no-failover/.test(await redisCommand(old, 'INFO', 'replication')),
    );
    [this.master, this.#replica] = [this.#replica, old];
  }

  /** New connections reach the master. */
  moveAddress(): void {
    this.#relay.target = this.master.port;
  }

  /** The replica gets none of the writes from now on. */
  async stopReplication(): Promise<void> {
    await this.#replicate();
    await redisCommand(this.#replica, 'REPLICAOF', 'NO', 'ONE');
  }

  /** The master dies, and the replica takes its place with whatever it has. */
  async failOver(): Promise<void> {
    await this.master.kill();
    [this.master, this.#replica] = [this.#replica, this.master];
    this.moveAddress();
    await this.#replica.wipe();
  }

  async stop(): Promise<void> {
    this.#relay.stop();
    await Promise.all([this.master.stop(), this.#replica.stop()]);
  }

  async #replicate(): Promise<void> {
    await waitFor(() => redisCommand(this.#replica, 'REPLICAOF', '127.0.0.1', this.master.port));
    await replicaIsInStep(this.#replica);
  }
}
