import { createHmac, randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Logger } from '@bgpls/runtime';
import { RateLimitedLog, readText } from '@bgpls/runtime';
import { AccessError } from './access-error.ts';
import { Accounts } from './accounts.ts';
import { Allowance, remember } from './allowance.ts';
import type { LoginSettings } from './flags.ts';
import type { User } from './users-file.ts';

interface Attempt {
  source: string;
  name: string;
  password: string;
  /** A keyed hash of all three, under which the verdict is remembered. */
  id: string;
}

function unauthorized(message: string): AccessError {
  return new AccessError(401, message, { 'www-authenticate': 'Basic realm="bgpls", charset="UTF-8"' });
}

function refuseIfWaiting(waitMs: number): void {
  if (waitMs === 0) return;
  const seconds = String(Math.ceil(waitMs / 1000));
  throw new AccessError(429, `Too many failed logins from your address: try again in ${seconds} s`, {
    'retry-after': seconds,
  });
}

/** One IPv6 host can send from all of a /64. */
function sourceOf(address: string): string {
  if (!address.includes(':') || address.includes('.')) return address.replace(/^::ffff:/i, '');
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0');
  return `${[...head, ...zeros, ...tail].slice(0, 4).join(':')}::/64`;
}

/**
 * HTTP Basic with limits on failures. Every limit is for one source address, so a stranger elsewhere locks
 * nobody out. A verdict is remembered, so only the first request pays for the password hash.
 */
export class Logins {
  readonly #accounts: Accounts;
  readonly #log: RateLimitedLog;
  readonly #secret = randomBytes(32);
  readonly #verdicts = new Map<string, Promise<User | undefined>>();
  readonly #loginOfConnection = new WeakMap<object, string>();
  readonly #perSource = new Allowance(50, 3000);
  readonly #perUser = new Allowance(10, 30_000);
  /** Repeating one wrong password guesses nothing, so a forgotten script limits only itself. */
  readonly #perRepeat = new Allowance(10, 30_000);

  constructor(settings: LoginSettings, log: Logger) {
    this.#accounts = new Accounts(settings, log, () => this.#verdicts.clear());
    this.#log = new RateLimitedLog(log);
  }

  async login({ headers, socket }: IncomingMessage, address: string): Promise<User> {
    const attempt = this.#read(headers.authorization, sourceOf(address));
    const known = this.#verdicts.get(attempt.id);
    const user = await (known ?? this.#verify(attempt));
    if (!user) throw this.#failure(attempt);
    // Were a remembered password let in past the limit, guessing could go on at full speed.
    if (known && this.#loginOfConnection.get(socket) !== attempt.id) this.#checkLimits(attempt);
    this.#loginOfConnection.set(socket, attempt.id);
    return user;
  }

  close(): void {
    this.#accounts.close();
  }

  #read(header: string | undefined, source: string): Attempt {
    const encoded = /^Basic\s+(\S+)$/i.exec(header ?? '')?.[1];
    if (encoded === undefined) throw unauthorized('A login is required');
    const [name = '', ...rest] = readText(Buffer.from(encoded, 'base64')).normalize().split(':');
    const id = createHmac('sha256', this.#secret).update(`${source} ${encoded}`).digest('base64');
    return { source, name, password: rest.join(':'), id };
  }

  #checkLimits(attempt: Attempt): void {
    refuseIfWaiting(Math.max(this.#perSource.waitMs(attempt.source), this.#perUser.waitMs(userKey(attempt))));
  }

  #charge(attempt: Attempt, count: number): void {
    this.#perSource.use(attempt.source, count);
    this.#perUser.use(userKey(attempt), count);
  }

  /** Charges before the verdict, or any number of guesses sent at once would get through. */
  #verify(attempt: Attempt): Promise<User | undefined> {
    this.#checkLimits(attempt);
    this.#charge(attempt, 1);
    const verdict = this.#accounts.verify(attempt.name, attempt.password).then((user) => {
      if (user) this.#charge(attempt, -1);
      return user;
    });
    remember(this.#verdicts, attempt.id, verdict);
    return verdict;
  }

  #failure({ id, source }: Attempt): AccessError {
    // The name is not logged: people type their password there.
    this.#log.warn(source, { source }, 'failed login');
    refuseIfWaiting(this.#perRepeat.waitMs(id));
    this.#perRepeat.use(id);
    return unauthorized('The user name or the password is wrong');
  }
}

function userKey({ source, name }: Attempt): string {
  return `${source} ${name.slice(0, 64)}`;
}
