import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { TestProcess, temporaryDirectory, waitFor } from '@bgpls/testkit';

/** FRR keeps state at fixed paths, and insists on its own group, so each daemon gets private mounts. */
const ISOLATION = `echo started
  for folder in /run /var/tmp; do mount -t tmpfs none $folder; done
  mkdir /run/frr
  mount --bind group /etc/group
  exec "$@"`;

/** FRR runs only as root, which any other user is in a user namespace. */
const AS_ROOT = process.getuid?.() === 0 ? [] : ['--map-root-user'];

/** FRR's pathd from Debian's package, unpacked in `root`. It dials only loopback. */
export class Pathd {
  readonly #root: string;
  readonly #directory = temporaryDirectory();
  readonly #env: NodeJS.ProcessEnv;
  readonly #zebra: TestProcess;
  readonly #pathd: TestProcess;

  constructor(root: string, configuration: string) {
    const cwd = this.#directory;
    const libraries = readdirSync(join(root, 'usr/lib'))
      .map((name) => join(root, 'usr/lib', name, 'frr'))
      .find(existsSync) as string;
    this.#root = root;
    // The libraries that it needs may be unpacked with it.
    const platform = basename(dirname(libraries));
    const folders = [libraries, join(root, 'usr/lib', platform), join(root, 'lib', platform)];
    this.#env = { ...process.env, LD_LIBRARY_PATH: folders.join(':') };
    const groups = readFileSync('/etc/group', 'utf8').replace(/^frr(vty)?:.*\n/gm, '');
    writeFileSync(join(cwd, 'group'), `${groups}frr:x:0:root\nfrrvty:x:0:root\n`);
    writeFileSync(join(cwd, 'vtysh.conf'), 'username root nopassword\n');
    // Without one, pathd waits 20 s for an IPv6 address before each session.
    writeFileSync(join(cwd, 'zebra.conf'), 'ipv6 router-id fc00::1\n');
    writeFileSync(join(cwd, 'pathd.conf'), configuration);
    const daemon = (name: string, namespaces: string[], ...more: string[]): TestProcess => {
      const flags = ['-u', 'root', '-g', 'root', '-P', '0', '--log', 'stdout', '--vty_socket', cwd, ...more];
      const files = [
        '-z',
        join(cwd, 'zserv'),
        '-i',
        join(cwd, `${name}.pid`),
        '-f',
        join(cwd, `${name}.conf`),
      ];
      const args = [
        ...AS_ROOT,
        ...namespaces,
        'sh',
        '-ec',
        ISOLATION,
        '-',
        join(root, 'usr/lib/frr', name),
        ...flags,
        ...files,
      ];
      return new TestProcess({ command: 'unshare', args, cwd, env: this.#env }, /^started/);
    };
    // pathd needs zebra only for labels, so zebra is kept away from the machine's routes.
    this.#zebra = daemon('zebra', ['--mount', '--net']);
    this.#pathd = daemon('pathd', ['--mount'], '--moduledir', join(libraries, 'modules'), '-M', 'pathd_pcep');
  }

  async start(): Promise<void> {
    await this.#start(this.#zebra, 'zebra');
    await this.#start(this.#pathd, 'pathd');
  }

  /** Without a goodbye. */
  async restart(): Promise<void> {
    await this.#pathd.kill();
    await this.#start(this.#pathd, 'pathd');
  }

  async show(what: string): Promise<string> {
    const args = [
      ...AS_ROOT,
      join(this.#root, 'usr/bin/vtysh'),
      '--vty_socket',
      this.#directory,
      '--config_dir',
      this.#directory,
      '-d',
      'pathd',
      '-c',
      `show ${what}`,
    ];
    return (await promisify(execFile)('unshare', args, { env: this.#env })).stdout;
  }

  logs(): string {
    return `${this.#zebra.logs()}\n${this.#pathd.logs()}`;
  }

  async stop(): Promise<void> {
    await Promise.all([this.#pathd.kill(), this.#zebra.kill()]);
  }

  async #start(daemon: TestProcess, name: string): Promise<void> {
    const socket = join(this.#directory, `${name}.vty`);
    rmSync(socket, { force: true });
    await daemon.restart();
    await waitFor(() => existsSync(socket) || Promise.reject(new Error(daemon.logs())), {
      timeoutMs: 20_000,
    });
  }
}
