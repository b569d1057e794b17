import { RestconfError } from '../errors.ts';

const MAX_BODY_DEPTH = 64;

/** An XML element or a JSON member, before any schema is applied. A JSON array gives a node for each item. */
export interface BodyNode {
  name: string;
  module: string | undefined;
  /** Undefined for a JSON object. */
  text: string | undefined;
  isJsonNumber?: boolean;
  /** A JSON `null` or `[]`: the name must be right, but there is no value. */
  isVoid?: boolean;
  children: BodyNode[];
}

export function malformed(message: string): RestconfError {
  return new RestconfError('malformed-message', message);
}

export function checkDepth(depth: number): void {
  if (depth > MAX_BODY_DEPTH) throw malformed(`The body is nested more than ${MAX_BODY_DEPTH} levels deep`);
}
