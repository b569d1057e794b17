import type { Family } from './family.ts';
import { uint16 } from './header.ts';
import { AttributeFlag, AttributeType, encodeAttribute, encodeUpdate } from './update/index.ts';

/** RFC 4724 section 2: an empty UPDATE for IPv4 unicast, and an empty MP_UNREACH_NLRI for any other family. */
export function encodeFamilyEndOfRib({ afi, safi }: Family): Buffer {
  if (afi === 1 && safi === 1) return encodeUpdate();
  const family = Buffer.concat([uint16(afi), Buffer.of(safi)]);
  return encodeUpdate(encodeAttribute(AttributeFlag.optional, AttributeType.mpUnreach, family));
}
