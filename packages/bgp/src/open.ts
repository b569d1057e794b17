import { formatIpv4, ipv4ToNumber } from './address.ts';
import { type Capabilities, decodeCapabilities, encodeCapabilities } from './capabilities.ts';
import { frameMessage, HEADER_LENGTH, MessageType, uint16, uint32 } from './header.ts';
import { Notifications, ProtocolError } from './notification.ts';
import { AS_TRANS } from './update/as-path.ts';

/** RFC 4271 section 4.2. */
export interface Open {
  /** The sender's real AS: that of the four-octet capability where there is one. */
  as: number;
  holdTime: number;
  /** Dotted, like an IPv4 address. */
  bgpId: string;
  capabilities: Capabilities;
}

const VERSION = 4;
const CAPABILITIES_PARAMETER = 2;
/** In place of the first parameter's type, it announces two-octet lengths (RFC 9072). */
const EXTENDED_LENGTH = 255;

const Offset = { version: HEADER_LENGTH, as: 20, holdTime: 22, bgpId: 24, parametersLength: 28 } as const;

function malformed(reason: string): ProtocolError {
  return new ProtocolError(reason, Notifications.malformedOpen);
}

/** The value whose length field, `size` octets long, is at `offset`. */
function lengthPrefixed(bytes: Buffer, offset: number, size: number): Buffer {
  const start = offset + size;
  if (start > bytes.length || start + bytes.readUIntBE(offset, size) > bytes.length) {
    throw malformed('the optional parameters overrun the OPEN');
  }
  return bytes.subarray(start, start + bytes.readUIntBE(offset, size));
}

function capabilityParameters(message: Buffer): Buffer[] {
  const extended =
    message[Offset.parametersLength] !== 0 && message[Offset.parametersLength + 1] === EXTENDED_LENGTH;
  const lengthSize = extended ? 2 : 1;
  const lengthOffset = Offset.parametersLength + (extended ? 2 : 0);
  const parameters = lengthPrefixed(message, lengthOffset, lengthSize);
  if (lengthOffset + lengthSize + parameters.length < message.length) {
    throw malformed('the OPEN goes on after its optional parameters');
  }
  const values: Buffer[] = [];
  for (let offset = 0; offset < parameters.length; ) {
    const type = parameters.readUInt8(offset);
    const value = lengthPrefixed(parameters, offset + 1, lengthSize);
    if (type !== CAPABILITIES_PARAMETER) {
      throw new ProtocolError(
        `optional parameter ${type} is unknown`,
        Notifications.unsupportedOptionalParameter,
      );
    }
    values.push(value);
    offset += 1 + lengthSize + value.length;
  }
  return values;
}

/** Checks syntax only, and throws a ProtocolError. Whether the values suit a session is for `negotiate`. */
export function decodeOpen(message: Buffer): Open {
  if (message.length <= Offset.parametersLength) {
    throw new ProtocolError('the OPEN is too short', Notifications.badMessageLength, uint16(message.length));
  }
  const version = message.readUInt8(Offset.version);
  if (version !== VERSION) {
    throw new ProtocolError(
      `BGP version ${version} is not supported`,
      Notifications.unsupportedVersion,
      uint16(VERSION),
    );
  }
  const capabilities = decodeCapabilities(capabilityParameters(message));
  return {
    as: capabilities.fourOctetAs ?? message.readUInt16BE(Offset.as),
    holdTime: message.readUInt16BE(Offset.holdTime),
    bgpId: formatIpv4(message, Offset.bgpId),
    capabilities,
  };
}

function encodeParameters(capabilities: Buffer): Buffer[] {
  const { length } = capabilities;
  if (length === 0) return [Buffer.of(0)];
  if (length + 2 <= 0xff) return [Buffer.of(length + 2, CAPABILITIES_PARAMETER, length), capabilities];
  const head = [Buffer.of(0xff, EXTENDED_LENGTH), uint16(length + 3)];
  return [...head, Buffer.of(CAPABILITIES_PARAMETER), uint16(length), capabilities];
}

/** An AS above 65535 reaches the peer only in `capabilities.fourOctetAs`. */
export function encodeOpen({ as, holdTime, bgpId, capabilities }: Open): Buffer {
  return frameMessage(
    MessageType.open,
    Buffer.of(VERSION),
    uint16(as > 0xffff ? AS_TRANS : as),
    uint16(holdTime),
    uint32(ipv4ToNumber(bgpId)),
    ...encodeParameters(encodeCapabilities(capabilities)),
  );
}
