import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { REPOSITORY } from './machine.ts';
import { TestProcess } from './process.ts';

export interface CliOptions {
  /** Added to this process's variables, less any `BGPLS_*` of the developer's own. */
  env?: Record<string, string>;
  /** The command to run in place of this checkout's build, such as an installed `bgpls`. */
  command?: [string, ...string[]];
  cwd?: string;
}

export interface CliResult {
  code: number | string;
  stdout: string;
  stderr: string;
}

/** The bundle, which `npm test` builds first: tests run what is shipped. */
const BUILT = [process.execPath, join(REPOSITORY, 'bin/bgpls.js')] as const;

function environment(added?: Record<string, string>): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('BGPLS_'));
  return { ...Object.fromEntries(inherited), ...added };
}

export function cliProcess(
  args: string[],
  readyLine: RegExp,
  { env, cwd, command }: CliOptions,
): TestProcess {
  const [program, ...leading] = command ?? BUILT;
  return new TestProcess(
    { command: program, args: [...leading, ...args], env: environment(env), cwd },
    readyLine,
  );
}

/** Runs `bgpls` to its end. A failure is a result too. */
export function runCli(
  args: string[],
  options: CliOptions & { input?: string | Buffer } = {},
): Promise<CliResult> {
  const [program, ...leading] = options.command ?? BUILT;
  const settings = { env: environment(options.env), cwd: options.cwd, maxBuffer: 2 ** 28 };
  return new Promise((resolve) => {
    const { stdin } = execFile(program, [...leading, ...args], settings, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? error?.signal ?? 0, stdout, stderr }),
    );
    // A command that ends without reading its input breaks the pipe.
    stdin?.on('error', () => undefined).end(options.input);
  });
}

/** One service as a process of its own. It resolves once the service is ready. */
export async function startService(
  name: 'session' | 'rib' | 'gateway' | 'history' | 'alto' | 'pce',
  args: string[],
  options: CliOptions = {},
): Promise<TestProcess> {
  const service = cliProcess([name, ...args], /"msg":"ready"/, options);
  await service.restart();
  return service;
}
