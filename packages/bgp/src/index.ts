export * from './address.ts';
export type { Capabilities } from './capabilities.ts';
export { encodeFamilyEndOfRib } from './end-of-rib.ts';
export { type Family, isLinkState, LINK_STATE_FAMILY } from './family.ts';
export type { CloseReason, FsmEffect, FsmEvent, FsmSettings, FsmState, FsmTimer } from './fsm/model.ts';
export { collisionSurvivor, linkStateRestart, type Negotiated } from './fsm/negotiate.ts';
export { transition } from './fsm/transition.ts';
export {
  encodeKeepalive,
  frameMessage,
  HEADER_LENGTH,
  MAX_MESSAGE_LENGTH,
  MessageType,
  messageType,
} from './header.ts';
export {
  decodeNotification,
  describeNotification,
  encodeNotification,
  type Notification,
  Notifications,
  ProtocolError,
  shutdownMessage,
  withShutdownMessage,
} from './notification.ts';
export { decodeOpen, encodeOpen, type Open } from './open.ts';
export {
  decodeRouteRefresh,
  encodeRouteRefresh,
  RefreshSubtype,
  type RouteRefresh,
} from './route-refresh.ts';
export { MessageSplitter } from './splitter.ts';
export * from './update/index.ts';
