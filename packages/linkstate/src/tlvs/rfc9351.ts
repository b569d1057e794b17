/** Flexible algorithms (RFC 9351). */
import {
  depending,
  extendedAdminGroup,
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
  worded,
} from '../codec/index.ts';
import type {
  FlexAlgoDefinition,
  FlexAlgoPrefixMetric,
  FlexAlgoUnsupported,
  LinkStateAttributes,
} from '../model/index.ts';
import { isOspf, protocolName } from '../protocol.ts';
import { asMetricType } from '../wording/forms.ts';

const { repeats } = rowsOf<LinkStateAttributes>('RFC 9351');
const { once, merges } = rowsOf<FlexAlgoDefinition>('RFC 9351');

const unsupported = struct<FlexAlgoUnsupported>(
  field('protocolId', worded(u8, { exact: protocolName })),
  depending(({ protocolId }) => field('types', list(isOspf(protocolId) ? u16 : u8))),
);

const inDefinition = table('Flexible Algorithm Definition', [
  once(1040, 'Exclude-Any Affinity', 'excludeAny', extendedAdminGroup, 'flex-algo-subtlvs'),
  once(1041, 'Include-Any Affinity', 'includeAny', extendedAdminGroup, 'flex-algo-subtlvs'),
  once(1042, 'Include-All Affinity', 'includeAll', extendedAdminGroup, 'flex-algo-subtlvs'),
  once(1043, 'Definition Flags', 'flags', octets(1), 'flex-algo-subtlvs'),
  merges(1045, 'Exclude SRLG', 'excludeSrlgs', u32, 'flex-algo-subtlvs'),
  once(1046, 'Unsupported Sub-TLVs', 'unsupported', unsupported, 'flex-algo-subtlvs'),
]);

const definition = struct<FlexAlgoDefinition>(
  field('algorithm', u8),
  field('metricType', worded(u8, asMetricType)),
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
