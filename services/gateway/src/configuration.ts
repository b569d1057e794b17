import { isDeepStrictEqual } from 'node:util';
import type { Bus } from '@bgpls/bus';
import { applyEdit, type CollectorConfig, configTree, type Edit, resolveConfig } from '@bgpls/config';
import { type DataObject, RestconfError } from '@bgpls/restconf';
import { Counter, type Logger, type ServiceContext } from '@bgpls/runtime';
import { CONFIG_LOST, type ConfigWatch, type Store, type StoredConfig, watchConfig } from '@bgpls/store';

/** Each failed attempt means that another gateway's write succeeded. */
const MAX_ATTEMPTS = 100;

/** One revision of the configuration, in both of its forms. */
export interface Revision {
  number: number;
  /** As clients read it. */
  tree: DataObject;
  /** As the services act on it. */
  resolved: CollectorConfig;
}

function warningsOf({ speakers }: CollectorConfig): { message: string; fields: object }[] {
  const ignored = 'these settings are stored, but bgpls does not act on them';
  return speakers.flatMap(({ name: speaker, ignoredSettings, neighbors }) => [
    ...(ignoredSettings.length > 0
      ? [{ message: ignored, fields: { speaker, settings: ignoredSettings } }]
      : []),
    ...neighbors.flatMap(({ address, ignoredSettings: settings, enabled, linkState }) => [
      ...(settings.length > 0 ? [{ message: ignored, fields: { speaker, address, settings } }] : []),
      ...(enabled && !linkState
        ? [
            {
              message: 'this neighbour lacks the family LINKSTATE, so it opens no session',
              fields: { speaker, address },
            },
          ]
        : []),
    ]),
  ]);
}

/** Reads and changes the stored configuration. Every read asks Redis, so any gateway sees any other's writes. */
export class Configuration {
  readonly #store: Store;
  readonly #bus: Bus;
  readonly #log: Logger;
  readonly #watch: ConfigWatch;
  readonly #writes: Counter;
  #current: Revision = { number: 0, tree: {}, resolved: resolveConfig(undefined) };
  #warned = new Set<string>();
  #lastWrite: Promise<unknown> = Promise.resolve();

  constructor(store: Store, bus: Bus, { log, metrics }: ServiceContext) {
    this.#store = store;
    this.#bus = bus;
    this.#log = log;
    this.#writes = new Counter({
      name: 'bgpls_config_writes_total',
      help: 'Changes of the configuration made through this gateway',
      registers: [metrics],
    });
    this.#watch = watchConfig(store, log, (stored) => this.#warnOnce(this.#adopt(stored).resolved));
    bus.onConfigAnnounced(this.#watch.refresh);
  }

  async read(): Promise<Revision> {
    return this.#adopt(await this.#store.config.read());
  }

  async resolved(): Promise<CollectorConfig> {
    return (await this.read()).resolved;
  }

  /** Set while this gateway may lack the configuration: it started after a loss that is not yet repaired. */
  async loss(): Promise<string | undefined> {
    if ((await this.read()).number !== 0) return undefined;
    const { instances } = await this.#store.sessions.view();
    return instances.some(({ configLost }) => configLost) ? CONFIG_LOST : undefined;
  }

  /** Applies an edit to the newest revision, all or nothing. `precondition` may refuse that revision. */
  write(edit: Edit, precondition?: (revision: number) => void): Promise<{ created: boolean }> {
    // In turn, so that this gateway's own writes do not keep undoing each other's attempts.
    const written = this.#lastWrite.then(() => this.#compareAndSet(edit, precondition));
    this.#lastWrite = written.catch(() => undefined);
    return written;
  }

  stop(): Promise<void> {
    return this.#watch.stop();
  }

  async #compareAndSet(edit: Edit, precondition?: (revision: number) => void): Promise<{ created: boolean }> {
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const stored = await this.#store.config.read();
      precondition?.(stored.revision);
      const { document, created } = applyEdit(stored.document, edit);
      if (isDeepStrictEqual(document, stored.document)) return { created };
      if ((await this.#store.config.write(document, stored.revision)) === undefined) continue;
      this.#writes.inc();
      this.#bus.announceConfig();
      return { created };
    }
    throw new RestconfError('in-use', 'Other writes kept coming first, and nothing was changed: try again');
  }

  #adopt({ revision, document }: StoredConfig): Revision {
    if (revision !== this.#current.number) {
      this.#current = { number: revision, tree: configTree(document), resolved: resolveConfig(document) };
    }
    return this.#current;
  }

  #warnOnce(config: CollectorConfig): void {
    const warnings = new Map(warningsOf(config).map((warning) => [JSON.stringify(warning), warning]));
    for (const [id, { fields, message }] of warnings) {
      if (!this.#warned.has(id)) this.#log.warn(fields, message);
    }
    this.#warned = new Set(warnings.keys());
  }
}
