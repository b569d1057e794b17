import { listenError, shutdownSignal, UserError, whenAborted } from '@bgpls/runtime/base';
import { ensureServers, LOOPBACK, type ServerName, tryListen } from '@bgpls/servers';
import { toVariables } from '../settings/flags.ts';
import { banner, reachable } from './banner.ts';
import { DataDirectory } from './data-directory.ts';
import { SERVICE_FLAGS, sharedFlags, type UpSettings } from './flags.ts';
import { Output } from './output.ts';
import { privateNats, privateRedis } from './private-servers.ts';
import type { Program } from './supervised.ts';
import { ownProgram, Supervisor } from './supervisor.ts';

// A start that takes longer is waiting for something, and the log says for what.
const QUIET_START_MS = 8000;
const DEMO_PCCS = '127.0.0.0/8';

/** The services would find a taken port too, but only after everything else had been fetched and started. */
async function checkPorts({
  httpBind,
  httpPort,
  bgpBind = '0.0.0.0',
  bgpPort,
  pce,
  pcepBind = '0.0.0.0',
  pcepPort,
}: UpSettings): Promise<void> {
  for (const [purpose, host, port] of [
    ['HTTP (--http-port)', httpBind, httpPort],
    ['BGP (--bgp-port)', bgpBind, bgpPort],
    ...(pce ? [['PCEP (--pcep-port)', pcepBind, pcepPort] as const] : []),
  ] as const) {
    await tryListen(host, port).catch((error: unknown) => {
      throw listenError(error, purpose, host, port);
    });
  }
}

function childProgram(command: string, settings: UpSettings, variables: Record<string, string>): Program {
  return ownProgram(command, { ...toVariables(sharedFlags, settings), ...variables });
}

async function startServices(
  supervisor: Supervisor,
  settings: UpSettings,
  data: DataDirectory,
): Promise<void> {
  const ports = {
    session: await data.port('session'),
    rib: await data.port('rib'),
    ...(!settings.withoutHistory && { history: await data.port('history') }),
    ...(settings.pce && { pce: await data.port('pce') }),
  };
  const service = (name: keyof typeof SERVICE_FLAGS, variables: Record<string, string>): Program =>
    childProgram(name, settings, { ...toVariables(SERVICE_FLAGS[name], settings), ...variables });
  const metrics = Object.values(ports).map((port) => `http://${LOOPBACK}:${port}/metrics`);
  // Two stages at once: the RIB service stops after the session service, whose last batches it must still store.
  await Promise.all([
    supervisor.start({ rib: service('rib', { BGPLS_HEALTH_PORT: String(ports.rib) }) }),
    supervisor.start({
      session: service('session', { BGPLS_HEALTH_PORT: String(ports.session) }),
      ...(ports.pce && { pce: service('pce', { BGPLS_HEALTH_PORT: String(ports.pce) }) }),
      gateway: service('gateway', { BGPLS_INCLUDE_METRICS: metrics.join() }),
      history: ports.history ? service('history', { BGPLS_HEALTH_PORT: String(ports.history) }) : undefined,
    }),
  ]);
}

/** Gives the banner once all is ready. */
async function startStack(supervisor: Supervisor, given: UpSettings, output: Output): Promise<string> {
  const data = await DataDirectory.open(given.dataDir, given.demo);
  await checkPorts(given);
  const needed = (['nats', 'redis'] as const).filter((name) => given[name] === undefined);
  await ensureServers(
    needed.map((name): ServerName => `${name}-server`),
    (message) => output.say(message),
  );

  const nats = needed.includes('nats') ? await privateNats(data) : undefined;
  const redis = needed.includes('redis') ? await privateRedis(data, output) : undefined;
  await supervisor.start({ nats: nats?.launch, redis: redis?.launch });

  const settings = { ...given, nats: nats?.url ?? given.nats, redis: redis?.url ?? given.redis };
  if (settings.config !== undefined) {
    await supervisor.runOnce(
      'config',
      childProgram('load-config', settings, { BGPLS_CONFIG: settings.config }),
    );
  }
  await startServices(supervisor, settings, data);
  if (settings.demo) {
    const target = {
      BGPLS_BGP_HOST: reachable(settings.bgpBind ?? LOOPBACK),
      BGPLS_BGP_PORT: String(settings.bgpPort),
      ...toVariables(SERVICE_FLAGS.pce, settings),
      BGPLS_PCE_HOST: settings.pce ? reachable(settings.pcepBind ?? LOOPBACK) : '',
    };
    await supervisor.start({ demo: childProgram('demo', settings, target) });
  }
  return banner(settings, data.path, nats?.subscriberFile);
}

/** Runs a whole stack until a signal stops it. */
export async function up(given: UpSettings): Promise<never> {
  const { demo, bgpBind = LOOPBACK, pcepBind = LOOPBACK, pcc = [] } = given;
  const settings = demo ? { ...given, bgpBind, pcepBind, pcc: [...pcc, DEMO_PCCS] } : given;
  if (settings.pce && !settings.pcc?.length)
    throw new UserError('--pce needs to know which routers may connect, as in --pcc 10.0.0.0/24');
  const stopping = whenAborted(shutdownSignal());
  const output = new Output(settings.logLevel, settings.logFormat);
  const supervisor = new Supervisor(output);
  const quietStart = setTimeout(() => output.release(), QUIET_START_MS);
  try {
    const ready = await Promise.race([startStack(supervisor, settings, output), stopping]);
    output.release();
    if (ready) output.say(ready);
    await stopping;
    output.write('up', { level: 'info', msg: 'stopping' });
  } finally {
    clearTimeout(quietStart);
    await supervisor.stop();
  }
  process.exit(0);
}
