import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOOPBACK, reservePort } from '@bgpls/servers';
import type { ConnectOptions, SimulatedPeer } from '@bgpls/simulator';
import { type CliOptions, cliProcess } from './cli.ts';
import { GatewayClient } from './gateway.ts';
import { temporaryDirectory } from './machine.ts';
import type { TestProcess } from './process.ts';
import { waitFor } from './wait.ts';

export interface StackOptions extends CliOptions {
  /** More arguments for `bgpls up`, such as `--demo`. */
  args?: string[];
  dataDir?: string;
  /** 127.0.0.1 by default. */
  bgpBind?: string;
}

interface Placement {
  httpPort: number;
  bgpPort: number;
  dataDir: string;
}

/** A real `bgpls up` on loopback. */
export class Stack extends GatewayClient {
  readonly process: TestProcess;
  readonly httpPort: number;
  readonly bgpPort: number;
  readonly dataDir: string;

  constructor({ httpPort, bgpPort, dataDir }: Placement, options: StackOptions) {
    super(`http://${LOOPBACK}:${httpPort}`, options.env?.BGPLS_PASSWORD);
    this.httpPort = httpPort;
    this.bgpPort = bgpPort;
    this.dataDir = dataDir;
    const ports = [
      '--http-port',
      `${httpPort}`,
      '--bgp-port',
      `${bgpPort}`,
      '--bgp-bind',
      options.bgpBind ?? LOOPBACK,
    ];
    const args = ['up', '--data-dir', dataDir, '--log-format', 'json', ...ports, ...(options.args ?? [])];
    this.process = cliProcess(args, /^bgpls is ready/, options);
  }

  /** The private NATS, with the read-only credentials. */
  get subscriberUrl(): string {
    return readFileSync(join(this.dataDir, 'subscriber.url'), 'utf8').trim();
  }

  /** The private NATS, with the services' credentials. */
  get natsUrl(): string {
    const { natsPassword, natsPort } = this.#privateState();
    return `nats://bgpls:${natsPassword}@${LOOPBACK}:${natsPort}`;
  }

  get redisUrl(): string {
    const { redisPassword, redisPort } = this.#privateState();
    return `redis://:${redisPassword}@${LOOPBACK}:${redisPort}`;
  }

  /** The log of all its processes, a JSON object a line, and the banner. */
  logs(): string {
    return this.process.logs();
  }

  /** The latest process of each child: `nats`, `redis`, `session`, `rib`, `gateway`, `history` and `demo`. */
  pids(): Record<string, number> {
    const started = this.logs().matchAll(/"msg":"started (\w+)","pid":(\d+)/g);
    return Object.fromEntries([...started].map(([, name, pid]) => [name, Number(pid)]));
  }

  /** Connects from `localAddress`, again and again while the session service has yet to hear of that neighbour. */
  async connectPeer(localAddress: string, options: Partial<ConnectOptions> = {}): Promise<SimulatedPeer> {
    // Loaded here, as most users of the test kit need no codec.
    const { SimulatedPeer } = await import('@bgpls/simulator');
    return waitFor(() => SimulatedPeer.connect({ port: this.bgpPort, localAddress, ...options }), {
      what: `a session from ${localAddress}`,
      intervalMs: 50,
    });
  }

  /** Stops it gracefully, and starts it with the same ports and data. */
  async restart(): Promise<void> {
    await this.process.stop();
    await this.process.restart();
  }

  stop(): Promise<void> {
    return this.process.stop();
  }

  #privateState(): Record<string, string | number> {
    return JSON.parse(readFileSync(join(this.dataDir, 'private.json'), 'utf8'));
  }
}

/** Resolves at the ready banner. */
export async function startStack(options: StackOptions = {}): Promise<Stack> {
  const dataDir = options.dataDir ?? temporaryDirectory();
  const stack = new Stack({ httpPort: await reservePort(), bgpPort: await reservePort(), dataDir }, options);
  await stack.process.restart();
  return stack;
}
