import { type Flags, json, speaker } from '../flags.ts';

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
