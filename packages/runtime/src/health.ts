import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { errorMessage, listenError } from './errors.ts';
import type { RunningService, ServiceContext } from './service.ts';

interface Answer {
  status: number;
  type: string;
  body: string;
}

function json(status: number, value: object): Answer {
  return { status, type: 'application/json', body: `${JSON.stringify(value)}\n` };
}

async function answer(path: string | undefined, { readiness, metrics }: ServiceContext): Promise<Answer> {
  switch (path) {
    case '/healthz':
      return json(200, { alive: true });
    case '/readyz': {
      const report = await readiness.report();
      return json(report.ready ? 200 : 503, report);
    }
    case '/metrics':
      return { status: 200, type: metrics.contentType, body: await metrics.metrics() };
    default:
      return json(404, { error: 'this port serves /healthz, /readyz and /metrics' });
  }
}

/** Serves `/healthz`, `/readyz` and `/metrics`, without login. Port 0 takes any free port. */
export async function startHealthServer(
  host: string,
  port: number,
  context: ServiceContext,
): Promise<RunningService & { port: number }> {
  const server = createServer(async (request, response) => {
    const { status, type, body } = await answer(request.url?.split('?')[0], context).catch((error: unknown) =>
      json(500, { error: errorMessage(error) }),
    );
    response.writeHead(status, { 'content-type': type }).end(body);
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw listenError(error, 'health checks', host, port);
  }
  return {
    port: (server.address() as AddressInfo).port,
    async stop(): Promise<void> {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
