import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { MetricType } from '@bgpls/pcep';
import { whenAborted } from '@bgpls/runtime/base';
import { DEMO_ROUTERS } from './network.ts';
import { routerId, routerName } from './numbering.ts';
import { SimulatedPcc } from './pcc.ts';

const RECONNECT_MS = 1000;

interface DemoPce {
  host: string;
  port: number;
  password?: string;
  signal: AbortSignal;
}

async function play(
  router: number,
  localAddress: string | undefined,
  { host, port, password, signal }: DemoPce,
): Promise<void> {
  const pcc = new SimulatedPcc({ routerId: routerId(router), localAddress });
  const far = (router + DEMO_ROUTERS / 2 - 1) % DEMO_ROUTERS;
  const metricType = router % 2 === 0 ? MetricType.igp : MetricType.te;
  pcc.add({
    name: `${routerName(router)}-to-${routerName(far)}`,
    destination: routerId(far),
    labels: [],
    attributes: [{ kind: 'metric', metricType, value: 0 }],
  });
  const stopped = whenAborted(signal);
  while (!signal.aborted) {
    const session = await pcc.connect(port, host, password).catch(() => undefined);
    await Promise.race([session?.closed, stopped]);
    await sleep(RECONNECT_MS, undefined, { signal }).catch(() => undefined);
  }
  pcc.close();
}

/** Each router of the demo delegates one path to a PCE, until the signal aborts. */
export async function runDemoPccs(pce: DemoPce): Promise<void> {
  // Each needs an address of its own, and only Linux has more than one on loopback.
  const hasAddresses = pce.host.startsWith('127.') && process.platform === 'linux';
  const routers = hasAddresses ? Array.from({ length: DEMO_ROUTERS }, (_, router) => router) : [1];
  setMaxListeners(4 * DEMO_ROUTERS, pce.signal);
  await Promise.all(
    routers.map((router) => play(router, hasAddresses ? `127.0.1.${router + 1}` : undefined, pce)),
  );
}
