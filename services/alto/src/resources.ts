/** The information resources of RFC 7285 section 11. */
import { COST_METRICS, COST_MODES, type CostQuery, type CostType, costTable, type Place } from './costs.ts';
import { invalidValue } from './errors.ts';
import { digest, type NetworkMap, type Pid } from './network-map.ts';
import {
  costMapFilter,
  type Endpoint,
  endpointCostParameters,
  endpointPropertyParameters,
  networkMapFilter,
  PID_PROPERTY,
  readRequest,
} from './requests.ts';
import type { View } from './topology.ts';

const NETWORK_MAP = 'network-map';
const FILTERED_COST_MAP = '/costmap/filtered';
/** Each source takes one search of the graph. */
const MAX_SOURCES = 1000;

interface Question extends View {
  readonly body: Buffer;
  readonly clientAddress: string;
  readonly maxCosts: number;
}

export interface Answer {
  readonly meta: { vtag?: { 'resource-id': string; tag: string }; [member: string]: unknown };
  readonly [member: string]: unknown;
}

export interface Resource {
  readonly id: string;
  /** Its entry in the directory. With `accepts` it is a POST, else a GET. */
  readonly entry: {
    uri: string;
    'media-type': string;
    accepts?: string;
    capabilities?: object;
    uses?: string[];
  };
  answer(question: Question): Answer | Promise<Answer>;
}

export function mediaType(name: string): string {
  return `application/alto-${name}+json`;
}

const COST_TYPES = COST_MODES.flatMap((mode) =>
  Object.entries(COST_METRICS).map(([metric, { description }]) => ({
    name: `${mode.slice(0, 3)}-${metric.replace('priv:', '')}`,
    type: { 'cost-mode': mode, 'cost-metric': metric } as CostType,
    description,
  })),
);

const COST_CAPABILITIES = { 'cost-constraints': true, 'cost-type-names': COST_TYPES.map(({ name }) => name) };

function versionTag(map: NetworkMap): { 'resource-id': string; tag: string } {
  return { 'resource-id': NETWORK_MAP, tag: map.tag };
}

/** No names means all, and a name that is not in the map is ignored (section 11.3.1.6). */
function selectPids(map: NetworkMap, names: readonly string[]): [string, Pid][] {
  const wanted = new Set(names);
  return [...map.pids].filter(([name]) => wanted.size === 0 || wanted.has(name));
}

function networkMap(map: NetworkMap, names: readonly string[], types: readonly string[]): Answer {
  const groups = selectPids(map, names).map(([name, { addresses }]) => [
    name,
    Object.fromEntries(
      Object.entries(addresses).filter(([type]) => types.length === 0 || types.includes(type)),
    ),
  ]);
  return { meta: { vtag: versionTag(map) }, 'network-map': Object.fromEntries(groups) };
}

function limitedCosts(
  { graph, maxCosts }: Question,
  query: CostQuery,
  field: string,
  advice: string,
): Promise<object> {
  const [sources, destinations] = [query.sources, query.destinations].map(
    (places) => places.filter(([, node]) => node !== undefined).length,
  ) as [number, number];
  if (sources * destinations <= maxCosts && sources <= MAX_SOURCES) return costTable(graph, query);
  const limits = `the limits are ${maxCosts} costs and ${MAX_SOURCES} sources`;
  throw invalidValue(
    field,
    `${sources} sources by ${destinations} destinations is too many: ${limits}. ${advice}`,
  );
}

async function costMap(question: Question, request: ReturnType<typeof costMapFilter.parse>): Promise<Answer> {
  const { map } = question;
  const places = (names: string[]): Place[] => selectPids(map, names).map(([name, { node }]) => [name, node]);
  const { 'cost-type': type, constraints, pids } = request;
  const query = { type, constraints, sources: places(pids.srcs), destinations: places(pids.dsts) };
  const advice = `Ask for fewer PIDs with the filtered cost map, POST ${FILTERED_COST_MAP}`;
  const costs = await limitedCosts(question, query, 'pids', advice);
  return { meta: { 'dependent-vtags': [versionTag(map)], 'cost-type': type }, 'cost-map': costs };
}

function fullCostMap({ name, type }: (typeof COST_TYPES)[number]): Resource {
  const id = `cost-map-${name}`;
  return {
    id,
    entry: {
      uri: `/costmap/${name.replace('-', '/')}`,
      'media-type': mediaType('costmap'),
      capabilities: { 'cost-type-names': [name] },
      uses: [NETWORK_MAP],
    },
    async answer(question): Promise<Answer> {
      const answer = await costMap(question, {
        'cost-type': type,
        constraints: [],
        pids: { srcs: [], dsts: [] },
      });
      return {
        ...answer,
        meta: { ...answer.meta, vtag: { 'resource-id': id, tag: digest(JSON.stringify(answer)) } },
      };
    },
  };
}

async function endpointCosts(question: Question): Promise<Answer> {
  const { map, clientAddress: address } = question;
  const { 'cost-type': type, constraints, endpoints } = readRequest(endpointCostParameters, question.body);
  if (endpoints.srcs.length + endpoints.dsts.length === 0) {
    throw invalidValue('endpoints', 'endpoints: srcs and dsts must not both be empty');
  }
  // An empty list stands for the client itself (section 11.5.1.3).
  const client = { name: `ipv${address.includes(':') ? 6 : 4}:${address}`, address };
  const places = (listed: Endpoint[]): Place[] =>
    (listed.length > 0 ? listed : [client]).map((each) => [
      each.name,
      map.pids.get(map.locate(each.address))?.node,
    ]);
  const query = { type, constraints, sources: places(endpoints.srcs), destinations: places(endpoints.dsts) };
  const costs = await limitedCosts(question, query, 'endpoints', 'Ask for fewer endpoints');
  return { meta: { 'cost-type': type }, 'endpoint-cost-map': costs };
}

function endpointProperties({ map, body }: Question): Answer {
  const { endpoints } = readRequest(endpointPropertyParameters, body);
  const properties = endpoints.map(({ name, address }) => [name, { [PID_PROPERTY]: map.locate(address) }]);
  return {
    meta: { 'dependent-vtags': [versionTag(map)] },
    'endpoint-properties': Object.fromEntries(properties),
  };
}

export const RESOURCES: readonly Resource[] = [
  {
    id: NETWORK_MAP,
    entry: { uri: '/networkmap', 'media-type': mediaType('networkmap') },
    answer: ({ map }) => networkMap(map, [], []),
  },
  {
    id: 'filtered-network-map',
    entry: {
      uri: '/networkmap/filtered',
      'media-type': mediaType('networkmap'),
      accepts: mediaType('networkmapfilter'),
      uses: [NETWORK_MAP],
    },
    answer({ map, body }): Answer {
      const filter = readRequest(networkMapFilter, body);
      return networkMap(map, filter.pids, filter['address-types']);
    },
  },
  ...COST_TYPES.map(fullCostMap),
  {
    id: 'filtered-cost-map',
    entry: {
      uri: FILTERED_COST_MAP,
      'media-type': mediaType('costmap'),
      accepts: mediaType('costmapfilter'),
      capabilities: COST_CAPABILITIES,
      uses: [NETWORK_MAP],
    },
    answer: (question) => costMap(question, readRequest(costMapFilter, question.body)),
  },
  {
    id: 'endpoint-cost',
    entry: {
      uri: '/endpointcost/lookup',
      'media-type': mediaType('endpointcost'),
      accepts: mediaType('endpointcostparams'),
      capabilities: COST_CAPABILITIES,
    },
    answer: endpointCosts,
  },
  {
    id: 'endpoint-property',
    entry: {
      uri: '/endpointprop/lookup',
      'media-type': mediaType('endpointprop'),
      accepts: mediaType('endpointpropparams'),
      capabilities: { 'prop-types': [PID_PROPERTY] },
    },
    answer: endpointProperties,
  },
];

/** Its URIs are relative (section 9.2.2), so it holds behind a proxy too. */
export const DIRECTORY = {
  meta: {
    'cost-types': Object.fromEntries(
      COST_TYPES.map(({ name, type, description }) => [name, { ...type, description }]),
    ),
    'default-alto-network-map': NETWORK_MAP,
  },
  resources: Object.fromEntries(RESOURCES.map(({ id, entry }) => [id, entry])),
};
