export type { LiveGraph as LiveTopology } from '@bgpls/graph';
export { TopologyUnavailableError, UnknownSpeakerError } from './errors.ts';
export { LiveTopologies } from './live-topologies.ts';
