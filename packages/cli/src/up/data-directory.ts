import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { errorCode, errorMessage, UserError } from '@bgpls/runtime/base';
import { reservePort } from '@bgpls/servers';
import { lockDirectory } from './lock.ts';

const STATE_FILE = 'private.json';

/** Node's own recursive `mkdir` loops for ever where a file system answers ENOENT to a new name, as /proc does. */
function makeDirectory(path: string): void {
  if (!existsSync(dirname(path))) makeDirectory(dirname(path));
  try {
    mkdirSync(path, { mode: 0o700 });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

/** The folder of one stack. It remembers ports and passwords, so that a subscriber's URL outlasts a restart. */
export class DataDirectory {
  readonly path: string;
  readonly #state: Record<string, unknown>;

  private constructor(path: string) {
    this.path = path;
    try {
      this.#state = { ...JSON.parse(readFileSync(join(path, STATE_FILE), 'utf8')) };
    } catch {
      // Nothing in it is irreplaceable: the servers' configuration is written anew from it at each start.
      this.#state = {};
    }
  }

  /** Creates and locks the folder. A demo gets a temporary one by default, and so leaves a real stack's alone. */
  static async open(given: string | undefined, demo: boolean): Promise<DataDirectory> {
    let path = resolve(given ?? join(process.env.XDG_DATA_HOME || join(homedir(), '.local/share'), 'bgpls'));
    try {
      if (demo && given === undefined) {
        path = mkdtempSync(join(tmpdir(), 'bgpls-demo-'));
        process.once('exit', () => rmSync(path, { recursive: true, force: true }));
      }
      makeDirectory(path);
      await lockDirectory(path);
    } catch (error) {
      throw error instanceof UserError
        ? error
        : new UserError(`cannot keep data in ${path}: ${errorMessage(error)}`);
    }
    return new DataDirectory(path);
  }

  /** The port of the last run if it is still free, else a new one. */
  async port(name: string): Promise<number> {
    const last = this.#state[`${name}Port`];
    return this.#remember(`${name}Port`, await reservePort(typeof last === 'number' ? last : undefined));
  }

  password(name: string): string {
    const last = this.#state[`${name}Password`];
    return this.#remember(
      `${name}Password`,
      typeof last === 'string' ? last : randomBytes(24).toString('hex'),
    );
  }

  /** Replaces a file, at once, with one that only this user can read. Returns its path. */
  writeSecret(name: string, content: string): string {
    const path = join(this.path, name);
    try {
      rmSync(`${path}.new`, { force: true });
      writeFileSync(`${path}.new`, `${content}\n`, { mode: 0o600, flag: 'wx' });
      renameSync(`${path}.new`, path);
    } catch (error) {
      throw new UserError(`cannot write ${path}: ${errorMessage(error)}`);
    }
    return path;
  }

  #remember<T>(key: string, value: T): T {
    if (this.#state[key] !== value) {
      this.#state[key] = value;
      this.writeSecret(STATE_FILE, JSON.stringify(this.#state, undefined, 2));
    }
    return value;
  }
}
