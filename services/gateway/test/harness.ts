import { createServiceContext } from '@bgpls/runtime';
import { freePort, GatewayClient, startNats, startRedis } from '@bgpls/testkit';
import { startGateway } from '../src/index.ts';

export const LEGACY_PROTOCOLS =
  '/restconf/config/openconfig-network-instance:network-instances/network-instance/global-bgp/openconfig-network-instance:protocols';
export const DATASTORE = '/rests/data?content=config';

/** Real servers and gateways in this process. No session service runs, so no neighbour is ever dialled. */
export async function startServers() {
  const [nats, redis] = await Promise.all([startNats(), startRedis()]);
  const running = [];
  return {
    redis,
    async gateway(settings = {}) {
      const logs = [];
      const context = createServiceContext('gateway', { destination: { write: (line) => logs.push(line) } });
      const httpPort = await freePort();
      const defaults = { httpPort, httpBind: '127.0.0.1', user: 'admin', maxBodyBytes: 1024 * 1024 };
      const servers = { nats: { url: nats.url }, redis: { url: redis.url } };
      const service = await startGateway({ ...defaults, ...servers, ...settings }, context);
      running.push(service);
      const client = new GatewayClient(`http://127.0.0.1:${httpPort}`, settings.password);
      return Object.assign(client, { port: httpPort, logs: () => logs.join(''), stop: service.stop });
    },
    async stop() {
      await Promise.all(running.map((service) => service.stop()));
      await Promise.all([nats.stop(), redis.stop()]);
    },
  };
}

/** The status of a refusal, with the members of its one RESTCONF error. */
export async function refusal(pending) {
  const response = await pending;
  const [error] = (await response.json()).errors.error;
  return {
    status: response.status,
    type: error['error-type'],
    tag: error['error-tag'],
    message: error['error-message'],
  };
}
