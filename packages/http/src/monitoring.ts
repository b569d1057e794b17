import { Counter, Histogram, type Registry, type ServiceContext } from '@bgpls/runtime';
import type { FastifyInstance } from 'fastify';

export function countRequests(app: FastifyInstance, metrics: Registry): void {
  const requests = new Counter({
    name: 'bgpls_http_requests_total',
    help: 'HTTP requests; the status is "broken" if the response was not finished',
    labelNames: ['method', 'route', 'status'],
    registers: [metrics],
  });
  const durations = new Histogram({
    name: 'bgpls_http_request_duration_seconds',
    help: 'Time from an HTTP request to the end of its response',
    labelNames: ['route'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
    registers: [metrics],
  });
  app.addHook('onRequest', async ({ method, routeOptions }, { raw }) => {
    // The route's pattern, not the URL: a client must not be able to make new series.
    const route = routeOptions.url ?? 'none';
    const stopTimer = durations.startTimer({ route });
    raw.once('close', () => {
      requests.inc({ method, route, status: raw.writableFinished ? raw.statusCode : 'broken' });
      if (raw.writableFinished) stopTimer();
    });
  });
}

export function registerHealth(app: FastifyInstance, { metrics, readiness }: ServiceContext): void {
  app.get('/healthz', { config: { open: true } }, async () => ({ alive: true }));
  app.get('/readyz', { config: { open: true } }, async (_request, reply) => {
    const report = await readiness.report();
    return reply.code(report.ready ? 200 : 503).send(report);
  });
  app.get('/metrics', async (_request, reply) =>
    reply.type(metrics.contentType).send(await metrics.metrics()),
  );
}
