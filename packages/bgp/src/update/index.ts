export { uint32 } from '../header.ts';
export { asPathLength } from './as-path.ts';
export {
  AttributeList,
  type AttributeOptions,
  type AttributeSpan,
  decodePathAttributes,
  hasAttribute,
  type MultiprotocolSpan,
} from './attribute-list.ts';
export { AttributeFlag, AttributeType } from './attribute-table.ts';
export * from './encode.ts';
export {
  type Fault,
  type FaultAction,
  type FaultCode,
  MAX_FAULTS_OF_A_KIND,
  mayReport,
  strongestFault,
  UpdateError,
} from './faults.ts';
export * from './message.ts';
export type * from './model.ts';
