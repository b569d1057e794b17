import { hostname } from 'node:os';
import type { Logger } from 'pino';
import { Registry } from 'prom-client';
import { createLogger, type LoggerOptions } from './log.ts';
import { Readiness } from './readiness.ts';

export interface ServiceContext {
  log: Logger;
  metrics: Registry;
  readiness: Readiness;
  /** This process's name among the instances of its service. */
  instance: string;
}

export interface RunningService {
  stop(): Promise<void>;
}

export function createServiceContext(
  service: string,
  { instance = `${hostname()}-${process.pid}`, ...logging }: LoggerOptions & { instance?: string } = {},
): ServiceContext {
  return {
    log: createLogger(service, logging).child({ instance }),
    metrics: new Registry(),
    readiness: new Readiness(),
    instance,
  };
}
