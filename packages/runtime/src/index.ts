export type { Logger } from 'pino';
export { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
export * from './base.ts';
export { ByteMap } from './byte-map.ts';
export { startHealthServer } from './health.ts';
export { createLogger, RateLimitedLog } from './log.ts';
export { type Problem, Readiness, type ReadinessReport, registerReadinessMetrics } from './readiness.ts';
export { createServiceContext, type RunningService, type ServiceContext } from './service.ts';
