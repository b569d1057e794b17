/** The value of the link-state attribute (RFC 9552 section 5.3). */
import { Problem, Reader, tlvs, Writer } from './codec/index.ts';
import type { Layout } from './codec/layout.ts';
import type { LinkStateAttributes } from './model/index.ts';
import { problemIn } from './nlri.ts';
import { ATTRIBUTE_TABLE } from './tlvs/attribute.ts';

const attributeTlvs = tlvs(ATTRIBUTE_TABLE);

/** Reads what the reader spans, or gives the reason why it is malformed. */
export function readLinkState(reader: Reader, protocolId: number): LinkStateAttributes | Problem {
  const attributes: LinkStateAttributes = {};
  reader.protocolId = protocolId;
  return problemIn(attributeTlvs, reader, attributes) ?? attributes;
}

/** Undefined if the attribute is malformed. Some layouts depend on the protocol of the NLRI. */
export function decodeLinkStateAttributes(
  value: Buffer,
  protocolId: number,
  layout?: Layout,
): LinkStateAttributes | undefined {
  const attributes = readLinkState(new Reader(value, 0, value.length, layout), protocolId);
  return attributes instanceof Problem ? undefined : attributes;
}

export function encodeLinkStateAttributes(
  attributes: LinkStateAttributes,
  protocolId = 0,
  layout?: Layout,
): Buffer {
  const writer = new Writer(layout);
  writer.protocolId = protocolId;
  attributeTlvs.write(writer, attributes);
  return writer.finish();
}
