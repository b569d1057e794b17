import { ensureServers, LOOPBACK, prepareNats, prepareRedis, reservePort } from '@bgpls/servers';
import type { Backend, ServerKind } from './backend.ts';
import { containerBackend, hasContainers } from './containers.ts';
import { removeDirectory, temporaryDirectory } from './machine.ts';
import { TestProcess } from './process.ts';

export interface TestServerOptions {
  /** For clusters, whose members must know each other's ports first. Take it from `freePort`. */
  port?: number;
  /** More lines for the configuration file. It may name local files and ports, so the server is spawned. */
  config?: string;
  /** Runs Redis as a Sentinel, which `config` must give a master. */
  sentinel?: boolean;
}

export interface TestServer {
  readonly url: string;
  readonly port: number;
  readonly runsAs: 'container' | 'process';
  /** SIGKILL. The data stays. */
  kill(): Promise<void>;
  /** Kills the server if it runs, and starts it on the same port with its data. */
  restart(): Promise<void>;
  /** As `restart`, but it comes back empty. */
  wipe(): Promise<void>;
  /** SIGSTOP: connections stay open, and nothing answers. */
  pause(): Promise<void>;
  resume(): Promise<void>;
  /** Ends the server for good, and removes its data. */
  stop(): Promise<void>;
}

async function processBackend(kind: ServerKind, port: number, options: TestServerOptions): Promise<Backend> {
  await ensureServers([`${kind}-server`], (message) => process.stderr.write(`${message}\n`));
  const directory = temporaryDirectory();
  const launch = await (kind === 'nats' ? prepareNats : prepareRedis)({ ...options, directory, port });
  const server = new TestProcess(launch, launch.readyLine);
  await server.restart();
  return {
    restart: () => server.restart(),
    kill: () => server.kill(),
    pause: () => server.pause(),
    resume: () => server.resume(),
    async destroy(): Promise<void> {
      await server.kill();
      await removeDirectory(directory);
    },
  };
}

async function startServer(kind: ServerKind, options: TestServerOptions): Promise<TestServer> {
  const port = options.port ?? (await reservePort());
  const inContainer = options.config === undefined && (await hasContainers());
  const create = (): Promise<Backend> =>
    inContainer ? containerBackend(kind, port) : processBackend(kind, port, options);
  let backend = await create();
  return {
    url: `${kind}://${LOOPBACK}:${port}`,
    port,
    runsAs: inContainer ? 'container' : 'process',
    kill: () => backend.kill(),
    restart: () => backend.restart(),
    async wipe(): Promise<void> {
      await backend.destroy();
      backend = await create();
    },
    pause: async () => backend.pause(),
    resume: async () => backend.resume(),
    stop: () => backend.destroy(),
  };
}

/** A real nats-server with JetStream: in a container where an engine and the images are there, else spawned. */
export function startNats(options: Omit<TestServerOptions, 'sentinel'> = {}): Promise<TestServer> {
  return startServer('nats', options);
}

/** A real redis-server with its append-only file on, run as `startNats` describes. */
export function startRedis(options: TestServerOptions = {}): Promise<TestServer> {
  return startServer('redis', options);
}
