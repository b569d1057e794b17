import type { Status } from '@bgpls/api';
import type { GatewayContext } from './context.ts';

type Parts = Omit<GatewayContext, 'topologies'>;

/** The gateway's check that sums up the other services' problems. */
const COLLECTOR = 'collector';

/** What the other services have posted, and those of them that are not there to post anything. */
async function problemsElsewhere({ store }: Parts): Promise<Status['health']> {
  const [posted, { instances }, ribs] = await Promise.all([
    store.problems.read(),
    store.sessions.view(),
    store.ribs.count(),
  ]);
  const missing = [
    {
      service: 'session',
      count: instances.length,
      message: 'no session service is running, so no peer can connect',
    },
    { service: 'rib', count: ribs, message: 'no RIB service is at work, so the Loc-RIB stands still' },
  ].filter(({ count }) => count === 0);
  return [
    ...posted.sort((a, b) => a.service.localeCompare(b.service) || a.instance.localeCompare(b.instance)),
    ...missing.map(({ service, message }) => ({
      service,
      check: 'running',
      severity: 'error' as const,
      message,
    })),
  ];
}

/** The gateway is ready for as long as it can read Redis. All else is a warning, as reads say when they are old. */
export function addHealthChecks(parts: Parts): void {
  const { readiness, store, bus, configuration } = parts;
  // Whatever keeps the gateway from reading Redis is told once, by the first check.
  const ifReadable = (check: () => Promise<string | undefined>) => async (): Promise<string | undefined> => {
    const [unreadable, problem] = await Promise.all([store.problem(), check().catch(() => undefined)]);
    return unreadable ? undefined : problem;
  };
  readiness.add('store', () => store.problem());
  readiness.warn(
    'redis',
    ifReadable(() => store.writeProblem()),
  );
  readiness.warn('redis-memory', () => store.memoryProblem());
  readiness.warn(
    'configuration',
    ifReadable(() => configuration.loss()),
  );
  readiness.warn('redis-settings', () => store.warning());
  readiness.warn('nats', () => bus.problem());
  readiness.warn(
    COLLECTOR,
    ifReadable(async () => {
      const errors = (await problemsElsewhere(parts)).filter(({ severity }) => severity === 'error');
      return (
        [...new Set(errors.map(({ service, message }) => `${service}: ${message}`))].join('; ') || undefined
      );
    }),
  );
}

/** This gateway's own problems, and then the rest of the collector's. */
export async function collectorHealth(parts: Parts): Promise<Status['health']> {
  const { readiness, instance } = parts;
  const [own, others] = await Promise.all([readiness.problems(), problemsElsewhere(parts)]);
  const told = own.filter(({ check }) => check !== COLLECTOR && check !== 'process');
  return [...told.map((problem) => ({ service: 'gateway', instance, ...problem })), ...others];
}
