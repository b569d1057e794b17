/** Flexible algorithms (RFC 9351). */
import {
  depending,
  field,
  list,
  octets,
  reserved,
  rowsOf,
  struct,
  table,
  tlvs,
  u8,
  u16,
  u32,
  words,
} from '../codec/index.ts';
import type {
  FlexAlgoDefinition,
  FlexAlgoPrefixMetric,
  FlexAlgoUnsupported,
  LinkStateAttributes,
} from '../model/index.ts';
import { isOspf } from '../protocol.ts';

const { repeats } = rowsOf<LinkStateAttributes>('RFC 9351');
const { once, merges } = rowsOf<FlexAlgoDefinition>('RFC 9351');

const unsupported = struct<FlexAlgoUnsupported>(
  field('protocolId', u8),
  depending(({ protocolId }) => field('types', list(isOspf(protocolId) ? u16 : u8))),
);

const inDefinition = table('Flexible Algorithm Definition', [
  once(1040, 'Exclude-Any Affinity', 'excludeAny', words, 'flex-algo-subtlvs'),
  once(1041, 'Include-Any Affinity', 'includeAny', words, 'flex-algo-subtlvs'),
  once(1042, 'Include-All Affinity', 'includeAll', words, 'flex-algo-subtlvs'),
  once(1043, 'Definition Flags', 'flags', octets(1), 'flex-algo-subtlvs'),
  merges(1045, 'Exclude SRLG', 'excludeSrlgs', u32, 'flex-algo-subtlvs'),
  once(1046, 'Unsupported Sub-TLVs', 'unsupported', unsupported, 'flex-algo-subtlvs'),
]);

const definition = struct<FlexAlgoDefinition>(
  field('algorithm', u8),
  field('metricType', u8),
  field('calculationType', u8),
  field('priority', u8),
  tlvs(inDefinition),
);

const prefixMetric = struct<FlexAlgoPrefixMetric>(
  field('algorithm', u8),
  field('flags', u8),
  reserved(2),
  field('metric', u32),
);

export const nodeRows = [
  repeats(
    1039,
    'Flexible Algorithm Definition',
    'flexAlgoDefinitions',
    definition,
    'segment-routing/flex-algo-definition',
  ),
];

export const prefixRows = [
  repeats(
    1044,
    'Flexible Algorithm Prefix Metric',
    'flexAlgoPrefixMetrics',
    prefixMetric,
    'flex-algo-prefix-metric',
  ),
];
