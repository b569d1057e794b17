import type { JsonObject } from '@bgpls/restconf';
import { splitName } from '@bgpls/restconf';
import { LINKSTATE } from './openconfig.ts';

const FAMILY = 'afi-safis/afi-safi=LINKSTATE';

/** Settings that take effect, and as `path=value` those that only ask for what we do anyway. */
const HONOURED = new Set([
  'neighbor-address',
  'peer-group-name',
  'dynamic-neighbors',
  'provisional-as',
  'automatic-topology',
  ...[
    'as',
    'router-id',
    'route-reflector-cluster-id',
    'neighbor-address',
    'peer-group-name',
    'peer-group',
    'peer-as',
    'local-as',
    'peer-type',
    'auth-password',
    'description',
    'enabled',
    'ttl-security',
    'max-prefixes',
    'prefix-limit-restart-time',
    'shutdown-message',
    'pin',
    'route-flap-damping=false',
    'send-community=NONE',
  ].map((leaf) => `config/${leaf}`),
  'timers/config/connect-retry',
  'timers/config/hold-time',
  'transport/config/passive-mode',
  'transport/config/local-address',
  'transport/config/remote-port',
  'graceful-restart/config',
  'add-paths/config/receive',
  'error-handling/config/treat-as-withdraw=true',
  'logging-options/config/log-neighbor-state-changes=true',
  'ebgp-multihop/config/enabled=true',
  'route-reflector/config/route-reflector-client=false',
  'as-path-options/config/replace-peer-as=false',
  `${FAMILY}/afi-safi-name`,
  `${FAMILY}/config`,
  `${FAMILY}/receive`,
  `${FAMILY}/send-max=0`,
  `${FAMILY}/graceful-restart/config/enabled`,
]);

function ignoredInFamily(family: JsonObject, path: string): string[] {
  const identity = String(family['afi-safi-name']);
  const entry = `${path}=${splitName(identity).name}`;
  return identity === LINKSTATE ? ignoredSettings(family, `${entry}/`) : [entry];
}

/** The paths in a neighbour, a peer group or `global` that are stored, but have no effect. */
export function ignoredSettings(data: object, above = ''): string[] {
  return Object.entries(data as JsonObject).flatMap(([member, value]) => {
    const path = above + splitName(member).name;
    if (HONOURED.has(path)) return [];
    if (typeof value !== 'object') return HONOURED.has(`${path}=${value}`) ? [] : [path];
    if (!Array.isArray(value)) return ignoredSettings(value, `${path}/`);
    return member === 'afi-safi'
      ? value.flatMap((each) => ignoredInFamily(each as JsonObject, path))
      : [path];
  });
}
