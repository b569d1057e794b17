import { hostAndPort } from '@bgpls/runtime/base';
import { DEMO_SPEAKER } from '../seed/names.ts';
import type { UpSettings } from './flags.ts';

/** An address that reaches a listener from this machine. */
export function reachable(bind: string): string {
  return bind === '0.0.0.0' || bind === '::' ? '127.0.0.1' : bind;
}

function shellWord(text: string): string {
  return /^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function login({ user, password, usersFile }: UpSettings): { shown: string; curl: string } {
  if (password !== undefined) return { shown: `${user}, with the password you set`, curl: user };
  if (usersFile !== undefined) return { shown: `a user of ${usersFile}`, curl: 'USER' };
  return { shown: `${user} / admin`, curl: `${user}:admin` };
}

export function banner(settings: UpSettings, dataPath: string, subscriberFile: string | undefined): string {
  const { bgpBind, bgpPort, httpBind, httpPort, tlsCert, demo } = settings;
  const url = `${tlsCert ? 'https' : 'http'}://${hostAndPort(reachable(httpBind), httpPort)}`;
  const routes = `${url}/rests/data/bgp-rib:bgp-rib/rib=${DEMO_SPEAKER}/loc-rib`;
  const { shown, curl } = login(settings);
  const rows = [
    ['Web, RESTCONF', `${url}/`],
    ['Login', shown],
    [
      'Routers',
      `peer with ${bgpBind ? hostAndPort(bgpBind, bgpPort) : `port ${bgpPort} of any address of this machine`}`,
    ],
    ['PCEP', settings.pce && `port ${settings.pcepPort}, for routers within ${settings.pcc?.join(', ')}`],
    ['Subscribers', subscriberFile && `export BGPLS_NATS=$(cat ${shellWord(subscriberFile)})  # read-only`],
    ['Data', dataPath],
    ['Demo routes', demo && `curl -u ${shellWord(curl)} ${routes}`],
  ] as const;
  const lines = rows.filter(([, value]) => value).map(([label, value]) => `  ${label.padEnd(15)}${value}`);
  return ['', 'bgpls is ready. Ctrl-C stops it.', '', ...lines, ''].join('\n');
}
