/** Delay, loss and bandwidth use (RFC 8571). */
import { bandwidth, bitField, field, rowsOf, struct, topBit, u24 } from '../codec/index.ts';
import type { DelayRange, Measurement, TrafficEngineering } from '../model/index.ts';

const { once } = rowsOf<TrafficEngineering>('RFC 8571');

const anomalous = field('anomalous', topBit);
const low24 = bitField(4, 24);
const measurement = struct<Measurement>(anomalous, field('value', u24));
const delayRange = struct<DelayRange>(anomalous, field('min', u24), field('max', low24));

export const trafficEngineeringRows = [
  once(1114, 'Unidirectional Link Delay', 'delay', measurement, 'link-delay'),
  once(1115, 'Min/Max Unidirectional Link Delay', 'delayRange', delayRange, 'link-min-max-delay'),
  once(1116, 'Unidirectional Delay Variation', 'delayVariation', low24, 'delay-variation'),
  once(1117, 'Unidirectional Link Loss', 'loss', measurement, 'link-loss'),
  once(1118, 'Unidirectional Residual Bandwidth', 'residualBandwidth', bandwidth, 'residual-bandwidth'),
  once(1119, 'Unidirectional Available Bandwidth', 'availableBandwidth', bandwidth, 'available-bandwidth'),
  once(1120, 'Unidirectional Utilized Bandwidth', 'utilizedBandwidth', bandwidth, 'utilized-bandwidth'),
];
