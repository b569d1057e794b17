import { execFile } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TestProcess, temporaryDirectory, waitFor } from '@bgpls/testkit';

/** Where FRR's programs are, vtysh among them or on the PATH. */
const PROGRAMS = process.env.BGPLS_TEST_FRR ?? '/usr/lib/frr';

/** FRR keeps state at fixed paths, and insists on its own group. `ip netns exec` gives each daemon private mounts. */
const ISOLATION = `
  for folder in /run /var/lib /var/tmp; do mount -t tmpfs none $folder; done
  mkdir /run/frr
  mount --bind . /run/frr
  mount --bind group /etc/group
  hostname "$0"
  exec "$@"`;

function program(name: string): string {
  return existsSync(join(PROGRAMS, name)) ? join(PROGRAMS, name) : name;
}

export async function ip(line: string): Promise<void> {
  await promisify(execFile)('ip', line.split(' '));
}

/** FRR's daemons in a network namespace of their own, which has no route out. */
export class FrrRouter {
  readonly namespace: string;
  readonly #name: string;
  readonly #directory = temporaryDirectory();
  readonly #daemons: TestProcess[] = [];

  constructor(name: string) {
    this.#name = name;
    this.namespace = `bgpls-${process.pid}-${name}`;
  }

  async start(daemons: string[]): Promise<void> {
    const cwd = this.#directory;
    const groups = readFileSync('/etc/group', 'utf8').replace(/^frr(vty)?:.*\n/gm, '');
    writeFileSync(join(cwd, 'group'), `${groups}frr:x:60101:root\nfrrvty:x:60102:root\n`);
    // An FRR that is only unpacked lacks its PAM file, which admits root, and vtysh would wait for a password.
    writeFileSync(join(cwd, 'vtysh.conf'), 'username root nopassword\n');
    for (const name of ['mgmtd', 'zebra', ...daemons]) {
      const flags = [
        '-u',
        'root',
        '-g',
        'root',
        '-P',
        '0',
        '--log',
        'stdout',
        '--log-level',
        'informational',
        '--vty_socket',
        cwd,
      ];
      const files = ['-z', join(cwd, 'zserv'), '-i', join(cwd, `${name}.pid`)];
      const shell = [
        'unshare',
        '--uts',
        'sh',
        '-ec',
        `echo started${ISOLATION}`,
        this.#name,
        program(name),
        ...flags,
        ...files,
      ];
      const daemon = new TestProcess(
        { command: 'ip', args: ['netns', 'exec', this.namespace, ...shell], cwd },
        /^started/,
      );
      this.#daemons.push(daemon);
      await daemon.restart();
      await waitFor(
        () => {
          if (!existsSync(join(cwd, `${name}.vty`))) throw new Error(daemon.logs());
          return true;
        },
        { what: `${name} to start`, timeoutMs: 20_000 },
      );
    }
  }

  /** Throws if FRR refuses a line. */
  async configure(lines: string): Promise<void> {
    const file = join(this.#directory, 'lines.conf');
    writeFileSync(file, lines);
    await this.vtysh('-f', file);
  }

  async vtysh(...args: string[]): Promise<string> {
    const place = ['--vty_socket', this.#directory, '--config_dir', this.#directory];
    return (await promisify(execFile)(program('vtysh'), [...place, ...args], { timeout: 60_000 })).stdout;
  }

  logs(): string {
    return this.#daemons.map((daemon) => daemon.logs()).join('\n');
  }

  async stop(): Promise<void> {
    await Promise.all(this.#daemons.map((daemon) => daemon.kill()));
    await ip(`netns delete ${this.namespace}`).catch(() => undefined);
  }
}
