import { createHash } from 'node:crypto';
import { errorMessage, type Logger, RateLimitedLog, Repeater, redactUrl, UserError } from '@bgpls/runtime';
import { type Client, clientMaker } from './client.ts';
import { evictionWarning, inspect } from './inspection.ts';
import type { StoreSettings } from './settings.ts';

const INSPECTION_MS = 1000;

/** Redis cannot be reached, or cannot serve now. The call may or may not have taken effect. */
export class StoreUnavailableError extends Error {
  override name = 'StoreUnavailableError';
}

export type Argument = string | number | Buffer;

export interface Script {
  lua: string;
  sha: string;
}

export function script(lua: string): Script {
  return { lua, sha: createHash('sha1').update(lua).digest('hex') };
}

/** One Redis deployment. Every access is a script on the keys of one hash tag, so a Cluster needs no special case. */
export class Connection {
  readonly #makeClient: () => Client;
  readonly #url: string;
  readonly #log: Logger;
  readonly #limited: RateLimitedLog;
  readonly #inspection: Repeater;
  #client: Client;
  /** Dialled beside a client that leads to a replica. */
  #candidate: Client | undefined;
  #isReplica = false;
  #wasAway = false;
  #closed = false;
  /** What is wrong, but does not stop the work. */
  warnings: string[] = [];

  constructor(settings: StoreSettings, log: Logger) {
    this.#url = redactUrl(settings.url);
    this.#log = log;
    this.#limited = new RateLimitedLog(log);
    const makeClient = clientMaker(settings);
    this.#makeClient = (): Client => {
      const client = makeClient(() => client === this.#client && this.#noteChange());
      return client;
    };
    this.#client = this.#makeClient();
    // A failure to answer is for the callers of `run` to tell.
    this.#inspection = new Repeater(
      INSPECTION_MS,
      () => this.#inspect(),
      () => {},
    );
  }

  /** Why Redis takes no writes, although it may answer reads. */
  get problem(): string | undefined {
    if (!this.#isReplica) return undefined;
    return `Redis at ${this.#url} is a read-only replica: the address must lead to the master`;
  }

  /** Waits for the first attempt only: an absent server is retried, and a refusal is the user's to mend. */
  async firstAttempt(): Promise<void> {
    await this.#client.firstAttempt;
    const { refusal } = this.#client;
    if (refusal) throw new UserError(`Redis at ${this.#url} refused ${refusal}`);
  }

  /** Strings in the reply come as buffers. */
  async run<Reply>({ lua, sha }: Script, keys: string[], args: Argument[] = []): Promise<Reply> {
    const client = this.#client;
    if (client.refusal) throw new StoreUnavailableError(`Redis at ${this.#url} refused ${client.refusal}`);
    const rest = [keys.length, ...keys, ...args];
    try {
      return (await client.redis.callBuffer('evalsha', [sha, ...rest]).catch((error: unknown) => {
        if (!errorMessage(error).startsWith('NOSCRIPT')) throw error;
        return client.redis.callBuffer('eval', [lua, ...rest]);
      })) as Reply;
    } catch (error) {
      const reason = client.isReady ? errorMessage(error) : (client.failure ?? 'not connected');
      if (client === this.#client && !client.redis.isCluster && /\bREADONLY\b/.test(reason)) {
        this.#noteRole(true);
        throw new StoreUnavailableError(this.problem);
      }
      throw new StoreUnavailableError(`Redis is unavailable: ${reason}`);
    }
  }

  close(): void {
    this.#closed = true;
    void this.#inspection.stop();
    this.#client.close();
    this.#candidate?.close();
  }

  #noteChange(): void {
    const { failure, refusal } = this.#client;
    const reason = refusal ? `it refused ${refusal}` : failure;
    if (reason) this.#limited.warn('redis', { url: this.#url, reason }, 'cannot reach Redis; retrying');
    else {
      if (this.#wasAway) this.#log.info({ url: this.#url }, 'connected to Redis');
      this.#inspection.soon();
    }
    this.#wasAway = reason !== undefined;
  }

  #noteRole(isReplica: boolean): void {
    if (isReplica === this.#isReplica) return;
    this.#isReplica = isReplica;
    if (isReplica) this.#log.warn(`${this.problem}; dialling it again`);
    else this.#log.info({ url: this.#url }, 'connected to a Redis master');
    this.#inspection.soon();
  }

  async #inspect(): Promise<void> {
    if (this.#client.refusal) return this.#redial();
    const { isReplica, evictionPolicies } = await inspect(this.#client);
    const warnings = evictionPolicies.flatMap((policy) => evictionWarning(policy) ?? []);
    for (const warning of warnings) if (!this.warnings.includes(warning)) this.#log.warn(warning);
    this.warnings = warnings;
    this.#noteRole(isReplica);
    if (isReplica) await this.#redial();
  }

  /** The address may lead elsewhere by now. Until it does, the old client serves the reads. */
  async #redial(): Promise<void> {
    if (this.#closed) return;
    const candidate = this.#makeClient();
    this.#candidate = candidate;
    try {
      await candidate.firstAttempt;
      if (candidate.refusal || (await inspect(candidate)).isReplica || this.#closed) return;
      [this.#client, this.#candidate] = [candidate, this.#client];
      this.#noteChange();
      this.#noteRole(false);
    } finally {
      this.#candidate.close();
      this.#candidate = undefined;
    }
  }
}
