import { type Flags, json, speaker } from '../flags.ts';

export const peerFlags = [speaker, json] as const satisfies Flags;

const settingFlags = [
  {
    name: 'as',
    type: 'string',
    placeholder: 'number',
    description: "the peer's AS; by default the collector's own",
  },
  { name: 'passive', type: 'switch', description: 'wait for the peer to connect' },
  // Not `port`: Kubernetes sets BGPLS_PORT wherever there is a service named bgpls.
  { name: 'remote-port', type: 'port', description: "the peer's port, if not 179" },
  { name: 'local-address', type: 'string', placeholder: 'address', description: 'the address to dial from' },
  {
    name: 'hold-time',
    type: 'integer',
    max: 65_535,
    placeholder: 'seconds',
    description: 'the hold time to offer',
  },
  {
    name: 'max-routes',
    type: 'integer',
    min: 1,
    max: 0xffff_ffff,
    placeholder: 'count',
    description: 'end the session past this many routes, if not 2000000',
  },
  { name: 'md5-key', type: 'secret', description: 'the TCP MD5 key' },
  { name: 'description', type: 'string', placeholder: 'text', description: 'shown beside the peer' },
  {
    name: 'local-as',
    type: 'string',
    placeholder: 'number',
    description: "the collector's own AS, while this is its only peer",
  },
  {
    name: 'router-id',
    type: 'string',
    placeholder: 'address',
    description: "the collector's router ID, while this is its only peer",
  },
] as const satisfies Flags;

export const waitingFlags = [
  {
    name: 'wait',
    type: 'integer',
    min: 1,
    placeholder: 'seconds',
    description: 'wait up to this long for the session',
  },
  ...peerFlags,
] as const satisfies Flags;

export const newPeerFlags = [...settingFlags, ...waitingFlags] as const satisfies Flags;

/** The API's member for each flag that `--unset` takes. */
export const UNSETTABLE = {
  as: 'as',
  'remote-port': 'port',
  'local-address': 'localAddress',
  'hold-time': 'holdTime',
  'max-routes': 'maxRoutes',
  'md5-key': 'password',
  description: 'description',
} as const;

export const peerEditFlags = [
  ...settingFlags,
  { name: 'active', type: 'switch', description: 'dial the peer: the opposite of --passive' },
  {
    name: 'unset',
    type: 'list',
    placeholder: 'settings',
    choices: Object.keys(UNSETTABLE),
    description: 'give these their defaults again',
  },
  ...waitingFlags,
] as const satisfies Flags;

export const speakerListFlags = [json] as const satisfies Flags;

export const speakerEditFlags = [
  { name: 'as', type: 'string', placeholder: 'number', description: "the collector's own AS" },
  { name: 'router-id', type: 'string', placeholder: 'address', description: "the collector's router ID" },
  ...peerFlags,
] as const satisfies Flags;

export const speakerRemovalFlags = [
  { name: 'with-peers', type: 'switch', description: 'remove its peers too' },
  json,
] as const satisfies Flags;
