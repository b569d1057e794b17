import { type Flags, json, speaker } from '../flags.ts';

export const peerFlags = [speaker, json] as const satisfies Flags;

export const newPeerFlags = [
  {
    name: 'as',
    type: 'string',
    placeholder: 'number',
    description: "the peer's AS; the speaker's if left out",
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
  { name: 'md5-key', type: 'secret', description: 'the TCP MD5 key' },
  { name: 'description', type: 'string', placeholder: 'text', description: 'shown beside the peer' },
  {
    name: 'local-as',
    type: 'string',
    placeholder: 'number',
    description: "a new speaker's AS, if not the peer's",
  },
  { name: 'router-id', type: 'string', placeholder: 'address', description: "a new speaker's router ID" },
  {
    name: 'wait',
    type: 'integer',
    min: 1,
    placeholder: 'seconds',
    description: 'wait up to this long for the session',
  },
  ...peerFlags,
] as const satisfies Flags;
