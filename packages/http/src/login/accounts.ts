import { createHash, timingSafeEqual } from 'node:crypto';
import { unwatchFile, watchFile } from 'node:fs';
import type { Logger } from '@bgpls/runtime';
import { errorMessage } from '@bgpls/runtime';
import type { LoginSettings } from './flags.ts';
import { verifyPassword } from './password-hash.ts';
import { readUsersFile, type User, type UserRecord } from './users-file.ts';

export const DEFAULT_PASSWORD = 'admin';

const RELOAD_POLL_MS = 1000;

function isSame(first: string, second: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text.normalize()).digest();
  return timingSafeEqual(digest(first), digest(second));
}

/** Who may log in: the one user of the settings, and those of the users file as it is now. */
export class Accounts {
  readonly #settings: LoginSettings;
  readonly #log: Logger;
  readonly #onChange: () => void;
  #users = new Map<string, UserRecord>();
  #hashing: Promise<unknown> = Promise.resolve();

  constructor(settings: LoginSettings, log: Logger, onChange: () => void) {
    this.#settings = settings;
    this.#log = log;
    this.#onChange = onChange;
    if (settings.usersFile === undefined) return;
    this.#users = readUsersFile(settings.usersFile).users;
    // Polling also sees a file that is replaced, as editors and Kubernetes do it.
    watchFile(settings.usersFile, { interval: RELOAD_POLL_MS, persistent: false }, this.#reload);
  }

  async verify(name: string, password: string): Promise<User | undefined> {
    const { user, usersFile } = this.#settings;
    const own = this.#settings.password ?? (usersFile === undefined ? DEFAULT_PASSWORD : undefined);
    if (own !== undefined && isSame(`${name}:${password}`, `${user}:${own}`)) return { name, role: 'admin' };
    if (usersFile === undefined) return undefined;
    const record = this.#users.get(name);
    // One at a time, so that guesses cannot fill the thread pool that also compresses responses.
    const verdict = this.#hashing.then(() => verifyPassword(password, record?.hash));
    this.#hashing = verdict.catch(() => undefined);
    return (await verdict) && record ? { name, role: record.role } : undefined;
  }

  close(): void {
    if (this.#settings.usersFile !== undefined) unwatchFile(this.#settings.usersFile, this.#reload);
  }

  readonly #reload = (): void => {
    try {
      this.#users = readUsersFile(this.#settings.usersFile ?? '').users;
      this.#onChange();
      this.#log.info({ users: this.#users.size }, 'reloaded the users file');
    } catch (error) {
      this.#log.error({ reason: errorMessage(error) }, 'the users file is not valid; keeping the last users');
    }
  };
}
