import type { Family } from './family.ts';
import { uint16, uint32 } from './header.ts';
import { Notifications, ProtocolError } from './notification.ts';

export interface GracefulRestart {
  /** The R bit: the sender has restarted. */
  restarting: boolean;
  /** Seconds, up to 4095. */
  restartTime: number;
  /** None from a speaker that only helps. */
  families: (Family & { forwardingPreserved: boolean })[];
}

/** What an OPEN offers (RFC 5492). */
export interface Capabilities {
  /** RFC 4760. */
  families: Family[];
  /** RFC 2918. */
  routeRefresh?: boolean;
  /** RFC 8654. */
  extendedMessages?: boolean;
  /** RFC 4724. */
  gracefulRestart?: GracefulRestart;
  /** RFC 6793. */
  fourOctetAs?: number;
  /** RFC 7911. */
  addPath?: (Family & { send: boolean; receive: boolean })[];
  /** RFC 7313. */
  enhancedRouteRefresh?: boolean;
  /** Those that we do not know, or do not understand, in wire order. */
  unknown?: { code: number; value: Buffer }[];
}

interface CapabilityCodec {
  code: number;
  fits(length: number): boolean;
  /** Gives undefined for a value that is not understood. */
  decode(value: Buffer, known: Capabilities): Partial<Capabilities> | undefined;
  /** One value for each instance of the capability. */
  encode(capabilities: Capabilities): Buffer[];
}

const RESTART_BIT = 0x8000;
const MAX_RESTART_TIME = 0x0fff;
const FORWARDING_BIT = 0x80;
const RECEIVE_BIT = 1;
const SEND_BIT = 2;

/** Graceful restart and ADD-PATH both list an AFI, a SAFI and one octet of flags for each family. */
function decodeTuples(value: Buffer): { family: Family; flags: number }[] {
  return Array.from({ length: value.length / 4 }, (_, index) => ({
    family: { afi: value.readUInt16BE(index * 4), safi: value.readUInt8(index * 4 + 2) },
    flags: value.readUInt8(index * 4 + 3),
  }));
}

function encodeTuple({ afi, safi }: Family, flags: number): Buffer {
  return Buffer.concat([uint16(afi), Buffer.of(safi, flags)]);
}

function flag(
  code: number,
  name: 'routeRefresh' | 'extendedMessages' | 'enhancedRouteRefresh',
): CapabilityCodec {
  return {
    code,
    fits: (length) => length === 0,
    decode: () => ({ [name]: true }),
    encode: (capabilities) => (capabilities[name] ? [Buffer.alloc(0)] : []),
  };
}

const multiprotocol: CapabilityCodec = {
  code: 1,
  fits: (length) => length === 4,
  decode: (value, { families }) => ({
    families: [...families, { afi: value.readUInt16BE(0), safi: value.readUInt8(3) }],
  }),
  encode: ({ families }) => families.map(({ afi, safi }) => Buffer.concat([uint16(afi), Buffer.of(0, safi)])),
};

const gracefulRestart: CapabilityCodec = {
  code: 64,
  fits: (length) => length % 4 === 2,
  decode: (value) => ({
    gracefulRestart: {
      restarting: (value.readUInt16BE(0) & RESTART_BIT) !== 0,
      restartTime: value.readUInt16BE(0) & MAX_RESTART_TIME,
      families: decodeTuples(value.subarray(2)).map(({ family, flags }) => ({
        ...family,
        forwardingPreserved: (flags & FORWARDING_BIT) !== 0,
      })),
    },
  }),
  encode({ gracefulRestart: offer }) {
    if (!offer) return [];
    const head = (offer.restarting ? RESTART_BIT : 0) | Math.min(offer.restartTime, MAX_RESTART_TIME);
    const tuples = offer.families.map((each) =>
      encodeTuple(each, each.forwardingPreserved ? FORWARDING_BIT : 0),
    );
    return [Buffer.concat([uint16(head), ...tuples])];
  },
};

const fourOctetAs: CapabilityCodec = {
  code: 65,
  fits: (length) => length === 4,
  decode: (value) => ({ fourOctetAs: value.readUInt32BE(0) }),
  encode: ({ fourOctetAs: as }) => (as === undefined ? [] : [uint32(as)]),
};

const addPath: CapabilityCodec = {
  code: 69,
  fits: (length) => length % 4 === 0,
  decode(value, known) {
    const tuples = decodeTuples(value);
    // RFC 7911 section 4: with any other value, the capability is not understood.
    if (tuples.some(({ flags }) => flags === 0 || flags > (SEND_BIT | RECEIVE_BIT))) return undefined;
    const offers = tuples.map(({ family, flags }) => ({
      ...family,
      send: (flags & SEND_BIT) !== 0,
      receive: (flags & RECEIVE_BIT) !== 0,
    }));
    return { addPath: [...(known.addPath ?? []), ...offers] };
  },
  encode({ addPath: offers = [] }) {
    const tuples = offers.map((each) =>
      encodeTuple(each, (each.send ? SEND_BIT : 0) | (each.receive ? RECEIVE_BIT : 0)),
    );
    return tuples.length > 0 ? [Buffer.concat(tuples)] : [];
  },
};

const CODECS = [
  multiprotocol,
  flag(2, 'routeRefresh'),
  flag(6, 'extendedMessages'),
  gracefulRestart,
  fourOctetAs,
  addPath,
  flag(70, 'enhancedRouteRefresh'),
];

function decodeCapability(code: number, value: Buffer, known: Capabilities): Partial<Capabilities> {
  const codec = CODECS.find((each) => each.code === code);
  if (codec && !codec.fits(value.length)) {
    const reason = `capability ${code} cannot be ${value.length} octets long`;
    throw new ProtocolError(reason, Notifications.malformedOpen);
  }
  return (
    codec?.decode(value, known) ?? {
      unknown: [...(known.unknown ?? []), { code, value: Buffer.from(value) }],
    }
  );
}

/** Reads the values of all of an OPEN's Capabilities parameters. */
export function decodeCapabilities(parameters: Buffer[]): Capabilities {
  const capabilities: Capabilities = { families: [] };
  for (const parameter of parameters) {
    for (let offset = 0; offset < parameter.length; ) {
      const code = parameter.readUInt8(offset);
      const end = offset + 2 + (parameter[offset + 1] ?? 0);
      if (end > parameter.length) {
        throw new ProtocolError(`capability ${code} overruns its parameter`, Notifications.malformedOpen);
      }
      Object.assign(capabilities, decodeCapability(code, parameter.subarray(offset + 2, end), capabilities));
      offset = end;
    }
  }
  return capabilities;
}

export function encodeCapabilities(capabilities: Capabilities): Buffer {
  const known = CODECS.flatMap((codec) =>
    codec.encode(capabilities).map((value) => ({ code: codec.code, value })),
  );
  const all = [...known, ...(capabilities.unknown ?? [])];
  return Buffer.concat(all.flatMap(({ code, value }) => [Buffer.of(code, value.length), value]));
}
