/** Delay, loss and bandwidth use (RFC 8571). */
import {
  bandwidth,
  bitField,
  type Codec,
  field,
  rowsOf,
  struct,
  topBit,
  u24,
  worded,
} from '../codec/index.ts';
import type { DelayRange, Measurement, TrafficEngineering } from '../model/index.ts';
import { asDelay, shownAs } from '../wording/forms.ts';
import { formatDelay } from '../wording/units.ts';

const { once } = rowsOf<TrafficEngineering>('RFC 8571');

const anomalous = field('anomalous', topBit);
const microseconds = worded(u24, asDelay);
const paddedMicroseconds = worded(bitField(4, 24), asDelay);

const anomaly = (value: { anomalous: boolean }): string => (value.anomalous ? ' (anomalous)' : '');

/** RFC 8570 section 4.4: the unit is 0.000003 %. */
const formatLoss = (units: number): string => `${(units * 3) / 1e6} %`;

function measurement(format: (value: number) => string): Codec<Measurement> {
  return worded(struct<Measurement>(anomalous, field('value', worded(u24, shownAs(format)))), {
    brief: (measured) => format(measured.value) + anomaly(measured),
  });
}

const delayRange = worded(
  struct<DelayRange>(anomalous, field('min', microseconds), field('max', paddedMicroseconds)),
  {
    brief: (range) => `${formatDelay(range.min)} to ${formatDelay(range.max)}${anomaly(range)}`,
  },
);

export const trafficEngineeringRows = [
  once(1114, 'Unidirectional Link Delay', 'delay', measurement(formatDelay), 'link-delay'),
  once(1115, 'Min/Max Unidirectional Link Delay', 'delayRange', delayRange, 'link-min-max-delay'),
  once(1116, 'Unidirectional Delay Variation', 'delayVariation', paddedMicroseconds, 'delay-variation'),
  once(1117, 'Unidirectional Link Loss', 'loss', measurement(formatLoss), 'link-loss'),
  once(1118, 'Unidirectional Residual Bandwidth', 'residualBandwidth', bandwidth, 'residual-bandwidth'),
  once(1119, 'Unidirectional Available Bandwidth', 'availableBandwidth', bandwidth, 'available-bandwidth'),
  once(1120, 'Unidirectional Utilized Bandwidth', 'utilizedBandwidth', bandwidth, 'utilized-bandwidth'),
];
