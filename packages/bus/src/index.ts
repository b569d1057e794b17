export { type Bus, openBus, type PeerCommand } from './bus.ts';
export { type BusSettings, BusUnavailableError } from './connection.ts';
export { decodeDecodedRoute, encodeDecodedRoute } from './decoded-route/index.ts';
export * from './messages.ts';
export { decodedBytes, withdrawalOf } from './route.ts';
export type { StreamMessage, StreamReader } from './stream-reader.ts';
export type { Stream, StreamLimits, StreamState } from './streams.ts';
export { peerSubject, peerSubjectsOf, resetSubject, ribSubject } from './subjects.ts';
export { SubscriberBus } from './subscriber.ts';
