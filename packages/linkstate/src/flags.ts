/** Names for flag bits. IS-IS and OSPF put the same flag in different places, so many depend on the protocol. */
import type { Hex } from '@bgpls/bgp';
import { isIsis, isOspf, Protocol } from './protocol.ts';

export type Flags<Name extends string> = Record<Name, boolean>;

/** Names from the most significant bit down; null for a bit that has none. */
type Bits<Name extends string> = readonly (Name | null)[];

function named<const Name extends string>(bits: Bits<Name>, width = 8): (flags: number) => Flags<Name> {
  return (flags) => {
    const result = {} as Flags<Name>;
    let mask = 1 << (width - 1);
    for (const name of bits) {
      if (name !== null) result[name] = (flags & mask) !== 0;
      mask >>= 1;
    }
    return result;
  };
}

/** The result has only the flags that the protocol defines. */
function namedByProtocol<const Name extends string>(layouts: {
  isis: Bits<Name>;
  ospf: Bits<Name>;
  ospfV3?: Bits<Name>;
}): (flags: number, protocolId: number) => Partial<Flags<Name>> {
  const isis = named(layouts.isis);
  const ospfV2 = named(layouts.ospf);
  const ospfV3 = named(layouts.ospfV3 ?? layouts.ospf);
  return (flags, protocolId) => {
    if (isIsis(protocolId)) return isis(flags);
    if (!isOspf(protocolId)) return {};
    return protocolId === Protocol.ospfV3 ? ospfV3(flags) : ospfV2(flags);
  };
}

function fromFirstOctet<Rest extends unknown[], Result>(
  name: (flags: number, ...rest: Rest) => Result,
): (mask: Hex, ...rest: Rest) => Result {
  return (mask, ...rest) => name(Number.parseInt(mask.slice(0, 2) || '0', 16), ...rest);
}

export const nodeFlags = named(['overload', 'attached', 'external', 'abr', 'router', 'v6']);

export const mplsProtocolFlags = named(['ldp', 'rsvpTe']);

export const igpFlags = named(['isisUpDown', 'ospfNoUnicast', 'ospfLocalAddress', 'ospfPropagateNssa']);

export const srCapabilityFlags = namedByProtocol({ isis: ['mplsIpv4', 'mplsIpv6', 'srIpv6'], ospf: [] });

export const adjacencySidFlags = namedByProtocol({
  isis: ['addressFamily', 'backup', 'value', 'local', 'set', 'persistent'],
  ospf: ['backup', 'value', 'local', 'set', 'persistent'],
});

export const peerSidFlags = named(['value', 'local', 'backup', 'persistent']);

export const prefixSidFlags = namedByProtocol({
  isis: ['readvertisement', 'nodeSid', 'noPhp', 'explicitNull', 'value', 'local'],
  ospf: [null, 'noPhp', 'mappingServer', 'explicitNull', 'value', 'local'],
});

const ISIS_BINDING = ['addressFamily', 'mirrorContext', 'spread', 'leaked', 'attached'] as const;

export const rangeFlags = namedByProtocol({ isis: ISIS_BINDING, ospf: ['interArea'], ospfV3: [] });

export const bindingSidFlags = namedByProtocol({ isis: ISIS_BINDING, ospf: ['mirroring'] });

/** RFC 7794, RFC 7684 and RFC 5340, with the additions of RFC 8362, RFC 9088, RFC 9089, RFC 9352 and RFC 9513. */
export const prefixAttributeFlags = fromFirstOctet(
  namedByProtocol({
    isis: ['external', 'readvertisement', 'node', 'entropyLabel', 'anycast'],
    ospf: ['attach', 'node', 'entropyLabel'],
    ospfV3: ['anycast', 'entropyLabel', 'node', 'down', 'propagate', null, 'localAddress', 'noUnicast'],
  }),
);

export const srv6EndXFlags = named(['backup', 'set', 'persistent']);

export const standardApplications = fromFirstOctet(named(['rsvpTe', 'srPolicy', 'lfa', 'flexAlgo']));

export const candidatePathFlags = named(
  [
    'shutdown',
    'active',
    'backup',
    'evaluated',
    'valid',
    'onDemand',
    'delegated',
    'provisioned',
    'dropUponInvalid',
    'transit',
    'dropping',
  ],
  16,
);
