import type { Encoding } from '../tree/data.ts';
import { decodeBody } from './charset.ts';
import { parseJson } from './json.ts';
import { type BodyNode, malformed } from './node.ts';
import { parseXml } from './xml.ts';

export type { BodyNode } from './node.ts';

/** What the sender says about a body. A file says nothing, and is known by its first character. */
export interface BodyType {
  encoding?: Encoding;
  charset?: string;
}

/** The top-level nodes of an XML or JSON body: none if it is blank. */
export function parseBody(bytes: Buffer, { encoding, charset }: BodyType = {}): BodyNode[] {
  const text = decodeBody(bytes, charset);
  const first = text.trimStart()[0];
  if (first === undefined) return [];
  if (encoding === 'json' && first === '<') throw malformed('The body is XML, but Content-Type says JSON');
  if (encoding === 'xml' && first === '{') throw malformed('The body is JSON, but Content-Type says XML');
  return encoding === 'xml' || first === '<' ? parseXml(text) : parseJson(text);
}
