import type { Flag } from '@bgpls/runtime/base';

type Flags = readonly Flag[];

const json = { name: 'json', type: 'switch', description: 'print JSON' } as const satisfies Flag;

const speaker = {
  name: 'speaker',
  type: 'string',
  placeholder: 'name',
  description: 'which speaker, if there are several',
} as const satisfies Flag;

const area = {
  name: 'area',
  type: 'string',
  placeholder: 'words',
  description: 'only this area or protocol, such as 0.0.0.1, "IS-IS L2" or OSPFv2',
} as const satisfies Flag;

export const statusFlags = [json] as const satisfies Flags;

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

export const listFlags = [
  {
    name: 'match',
    type: 'string',
    placeholder: 'text',
    description: 'only those with this in a name, ID, address, prefix or SID',
  },
  area,
  speaker,
  json,
] as const satisfies Flags;

export const linkFlags = [
  {
    name: 'wide',
    type: 'switch',
    description: 'also show far addresses, reservable bandwidth, groups, SRLGs and SIDs',
  },
  ...listFlags,
] as const satisfies Flags;

export const pathFlags = [
  {
    name: 'metric',
    type: 'string',
    placeholder: 'kind',
    choices: ['igp', 'te', 'delay', 'hops'],
    description: 'what to minimise, if not the IGP metric',
  },
  {
    name: 'bandwidth',
    type: 'string',
    placeholder: 'bit/s',
    description: 'must be unreserved on every link, such as 500M or 10G',
  },
  {
    name: 'priority',
    type: 'integer',
    max: 7,
    placeholder: '0-7',
    description: 'the priority of that bandwidth, if not 7',
  },
  { name: 'exclude-nodes', type: 'list', placeholder: 'routers', description: 'avoid these routers' },
  {
    name: 'exclude-links',
    type: 'list',
    placeholder: 'links',
    description: 'avoid these links: an interface address, or A--B',
  },
  { name: 'exclude-srlgs', type: 'list', placeholder: 'numbers', description: 'avoid links in these SRLGs' },
  {
    name: 'exclude-any',
    type: 'list',
    placeholder: 'bits',
    description: 'avoid links in any of these administrative groups',
  },
  {
    name: 'include-any',
    type: 'list',
    placeholder: 'bits',
    description: 'only links in at least one of these groups',
  },
  {
    name: 'include-all',
    type: 'list',
    placeholder: 'bits',
    description: 'only links in all of these groups',
  },
  {
    name: 'algorithm',
    type: 'integer',
    min: 128,
    max: 255,
    placeholder: '128-255',
    description: 'follow this flexible algorithm',
  },
  { name: 'topology', type: 'integer', max: 4095, placeholder: 'id', description: 'the multi-topology ID' },
  {
    name: 'max-paths',
    type: 'integer',
    min: 1,
    max: 64,
    placeholder: 'count',
    description: 'show up to this many equal-cost paths',
  },
  {
    name: 'disjoint',
    type: 'string',
    placeholder: 'kind',
    choices: ['link', 'srlg'],
    description: 'find two paths that share no link, or no SRLG either',
  },
  {
    name: 'dataplane',
    type: 'string',
    placeholder: 'kind',
    choices: ['sr-mpls', 'srv6', 'none'],
    description: 'the segments to give, if not MPLS labels',
  },
  speaker,
  json,
] as const satisfies Flags;

export const checkFlags = [
  { name: 'strict', type: 'switch', description: 'exit with 2 for warnings too' },
  speaker,
  json,
] as const satisfies Flags;

export const watchFlags = [
  {
    name: 'kind',
    type: 'string',
    placeholder: 'kind',
    choices: ['node', 'link', 'prefix'],
    description: 'only changes of this kind',
  },
  {
    name: 'match',
    type: 'string',
    placeholder: 'text',
    description: "only those with this in a router's name or a prefix",
  },
  speaker,
  { ...json, description: 'print one JSON event a line' },
] as const satisfies Flags;

export const exportFlags = [
  {
    name: 'format',
    type: 'string',
    placeholder: 'format',
    choices: ['json', 'graphml', 'dot', 'csv'],
    default: 'json',
    description: 'what to write',
  },
  {
    name: 'table',
    type: 'string',
    placeholder: 'table',
    choices: ['nodes', 'links', 'prefixes'],
    description: 'what the CSV lists, if not links',
  },
  area,
  speaker,
] as const satisfies Flags;
