export { type Capabilities, capabilitiesOf, faultInRouterOpen, type Open, openOf } from './capabilities.ts';
export { describeClose, describeError, Errors, errorMessageOf, type PcepError } from './errors.ts';
export { MalformedError } from './fields.ts';
export {
  type FsmEffect,
  type FsmEvent,
  type FsmState,
  type FsmTimer,
  type OpenCheck,
  transition,
} from './fsm.ts';
export { type ExcludedHop, Exclusion, type Hop, labelHops, labelsOf, type Nai, naiType } from './hops.ts';
export {
  decodeMessage,
  encodeMessage,
  type Message,
  MessageSplitter,
  PCEP_PORT,
  splitPaths,
  splitRequests,
  statedLength,
} from './message.ts';
export {
  AssociationType,
  endPoints,
  hasKnownClass,
  MetricType,
  type ObjectOf,
  OPERATIONAL_STATES,
  type PcepObject,
} from './objects.ts';
export {
  bindingTlv,
  colorObjects,
  DEFAULT_PREFERENCE,
  isPolicyAssociation,
  type PolicyAttributes,
  policyAttributesOf,
} from './policy.ts';
export { find } from './table.ts';
export { SetupType, type Tlv } from './tlvs.ts';
