import { type DestinationStream, type Logger, pino } from 'pino';

export interface LoggerOptions {
  /** A pino level, or `silent`; `info` by default. */
  level?: string;
  /** Standard output by default. */
  destination?: DestinationStream;
}

/** A logger that writes one JSON object a line. */
export function createLogger(service: string, { level = 'info', destination }: LoggerOptions = {}): Logger {
  return pino(
    {
      level,
      base: { service },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      // ioredis attaches the failed command to its errors, and that may be HELLO with the password.
      redact: ['password', '*.password', 'req.headers.authorization', 'err.command.args'],
    },
    destination,
  );
}

const MAX_TRACKED_KEYS = 1000;

/** Logs each key at most once an interval, so that a peer or an outage cannot flood the log. */
export class RateLimitedLog {
  readonly #log: Logger;
  readonly #intervalMs: number;
  readonly #recent = new Map<string, { loggedAt: number; suppressed: number }>();

  constructor(log: Logger, intervalMs = 10_000) {
    this.#log = log;
    this.#intervalMs = intervalMs;
  }

  info(key: string, fields: object, message: string): void {
    this.#write('info', key, fields, message);
  }

  warn(key: string, fields: object, message: string): void {
    this.#write('warn', key, fields, message);
  }

  error(key: string, fields: object, message: string): void {
    this.#write('error', key, fields, message);
  }

  #write(level: 'info' | 'warn' | 'error', key: string, fields: object, message: string): void {
    const now = performance.now();
    const last = this.#recent.get(key);
    if (last && now - last.loggedAt < this.#intervalMs) {
      last.suppressed++;
      return;
    }
    this.#recent.delete(key);
    if (!this.#makeRoom(now)) return;
    this.#recent.set(key, { loggedAt: now, suppressed: 0 });
    this.#log[level](last?.suppressed ? { ...fields, suppressed: last.suppressed } : fields, message);
  }

  /** The map is in order of last use. While it is full of recent keys, new keys are a flood too. */
  #makeRoom(now: number): boolean {
    if (this.#recent.size < MAX_TRACKED_KEYS) return true;
    const [oldest] = this.#recent;
    return (
      oldest !== undefined && now - oldest[1].loggedAt >= this.#intervalMs && this.#recent.delete(oldest[0])
    );
  }
}
