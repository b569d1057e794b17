export { type Capture, loadCapture, readCapture } from './capture.ts';
export { type DecodedEntry, type DecodedMessage, type DecodedUpdate, decodeCapture } from './decode.ts';
export { describePosition, type Endpoint } from './entry.ts';
export { findRecordings, type Recording } from './recording.ts';
