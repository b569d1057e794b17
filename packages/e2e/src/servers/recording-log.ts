import type { Logger } from '@bgpls/runtime';

/** A logger that keeps its warnings, each as JSON. */
export function recordingLog(): { log: Logger; warnings: string[] } {
  const warnings: string[] = [];
  const log = {
    info(): void {},
    warn: (...parts: unknown[]): number => warnings.push(JSON.stringify(parts)),
  };
  return { log: log as unknown as Logger, warnings };
}
