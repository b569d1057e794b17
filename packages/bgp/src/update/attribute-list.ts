/** Reads a list of path attributes, in any order, with the checks of RFC 7606. */
import { formatIpv4, formatIpv6 } from '../address.ts';
import { LINK_STATE_FAMILY } from '../family.ts';
import { AS_TRANS, mergeAs4Path } from './as-path.ts';
import {
  ATTRIBUTE_ROWS,
  AttributeFlag,
  type AttributeRow,
  AttributeType,
  type PathDraft,
} from './attribute-table.ts';
import {
  type Fault,
  type FaultAction,
  type FaultCode,
  mayReport,
  sessionReset,
  UpdateError,
} from './faults.ts';
import type { Aggregator, AsPathSegment, PathAttributes } from './model.ts';

export interface AttributeOptions {
  /** The peer lacks the four-octet AS capability. */
  twoOctetAs?: boolean;
  /** Type 99 is read as the link-state attribute where there is no type 29. */
  attribute99?: boolean;
  /** The peer is in another AS. */
  external?: boolean;
}

/** Where one attribute lies: its header at `start`, and its value from `value` to `end`. */
export interface AttributeSpan {
  type: number;
  flags: number;
  start: number;
  value: number;
  end: number;
}

/** MP_REACH_NLRI or MP_UNREACH_NLRI, whose NLRIs run from `nlri` to `end`. */
export interface MultiprotocolSpan {
  attribute: AttributeSpan;
  isLinkState: boolean;
  nlri: number;
}

const ROWS = Array.from({ length: 256 }, (_, type) => ATTRIBUTE_ROWS.find((row) => row.type === type));
const CATEGORY = AttributeFlag.optional | AttributeFlag.transitive;
const NEXT_HOP_LENGTHS = [4, 16, 32, 0];

export class AttributeList implements PathDraft {
  readonly asWidth: 2 | 4;
  readonly path: PathAttributes = { origin: 'incomplete', asPath: [] };
  readonly faults: Fault[] = [];
  /** The types that were present, each once. */
  readonly types: number[] = [];
  as4Path: AsPathSegment[] | undefined;
  as4Aggregator: Aggregator | undefined;
  reach: MultiprotocolSpan | undefined;
  unreach: MultiprotocolSpan | undefined;
  linkState: AttributeSpan | undefined;
  /** Attributes that mean nothing from an eBGP peer. */
  foreign: AttributeSpan[] | undefined;
  private earlyLinkState: AttributeSpan | undefined;
  private readonly bytes: Buffer;
  private readonly options: AttributeOptions;

  constructor(bytes: Buffer, start: number, end: number, options: AttributeOptions) {
    this.bytes = bytes;
    this.options = options;
    this.asWidth = options.twoOctetAs ? 2 : 4;
    for (let at = start; at < end; ) {
      const attribute = this.spanAt(at, end);
      if (!attribute) break;
      this.read(attribute);
      at = attribute.end;
    }
    if (this.earlyLinkState) this.readEarlyLinkState(this.earlyLinkState);
    if (this.asWidth === 2) this.mergeAs4();
  }

  /** Ends the session, with the attribute as the NOTIFICATION's data. */
  reset(
    code: FaultCode,
    subcode: number,
    attribute: AttributeSpan,
    reason: string,
    offset = attribute.start,
  ): void {
    if (!mayReport(this.faults, code, 'session-reset')) return;
    const data = this.bytes.subarray(attribute.start, attribute.end);
    this.faults.push(sessionReset(code, offset, `attribute ${attribute.type}`, reason, subcode, data));
  }

  private report(code: FaultCode, action: FaultAction, attribute: AttributeSpan, reason: string): void {
    if (!mayReport(this.faults, code, action)) return;
    this.faults.push({ code, action, offset: attribute.start, path: `attribute ${attribute.type}`, reason });
  }

  private spanAt(start: number, limit: number): AttributeSpan | undefined {
    const attribute = attributeAt(this.bytes, start, limit);
    if (attribute.end <= limit) return attribute;

    // RFC 7606 section 4, and section 3j if the attribute is one that holds NLRIs.
    const cut = { ...attribute, end: limit };
    const reason = 'the attribute runs past the end of the path attributes';
    if (isMultiprotocol(cut.type)) this.reset('attribute-overrun', UpdateError.attributeLength, cut, reason);
    else this.report('attribute-overrun', 'treat-as-withdraw', cut, reason);
    return undefined;
  }

  private read(attribute: AttributeSpan): void {
    const { type } = attribute;
    const row = ROWS[type];
    if (row?.internal && this.options.external) {
      this.foreign ??= [];
      this.foreign.push(attribute);
      this.report('attribute-not-for-ebgp', 'attribute-discard', attribute, `${row.name} came over eBGP`);
    } else if (this.types.includes(type)) {
      this.readRepeat(attribute);
    } else {
      this.types.push(type);
      if (row) this.readOrdinary(attribute, row);
      else if (isMultiprotocol(type)) this.readMultiprotocol(attribute);
      else if (type === AttributeType.linkState) this.readLinkState(attribute);
      else if (type === AttributeType.earlyLinkState) this.earlyLinkState = attribute;
      else this.readUnrecognized(attribute);
    }
  }

  /** RFC 7606 section 3g. */
  private readRepeat(attribute: AttributeSpan): void {
    const reason = 'the attribute appears more than once';
    if (!isMultiprotocol(attribute.type)) {
      this.report('attribute-repeated', 'attribute-discard', attribute, `${reason}; the first counts`);
    } else if (mayReport(this.faults, 'attribute-repeated', 'session-reset')) {
      const path = `attribute ${attribute.type}`;
      this.faults.push(
        sessionReset('attribute-repeated', attribute.start, path, reason, UpdateError.attributeList),
      );
    }
  }

  private readOrdinary(attribute: AttributeSpan, row: AttributeRow): void {
    if ((attribute.flags & CATEGORY) !== row.flags) {
      this.report(
        'attribute-flags',
        row.onError,
        attribute,
        `${row.name} has the wrong optional or transitive bit`,
      );
    } else if (!row.read(this.bytes, attribute.value, attribute.end, this)) {
      const misplaced = this.asWidth === 4 && row.name.startsWith('AS4_');
      const problem = misplaced
        ? 'came from a peer with four-octet AS numbers'
        : 'has a wrong length or value';
      this.report('attribute-malformed', row.onError, attribute, `${row.name} ${problem}`);
    }
  }

  /** RFC 7606 sections 5.3 and 7.11. */
  private readMultiprotocol(attribute: AttributeSpan): void {
    const { bytes } = this;
    const { value, end } = attribute;
    const isReach = attribute.type === AttributeType.mpReach;
    const nlri = isReach ? value + 5 + (bytes[value + 3] ?? 0) : value + 3;
    if ((attribute.flags & CATEGORY) !== AttributeFlag.optional) {
      this.reset(
        'attribute-flags',
        UpdateError.attributeFlags,
        attribute,
        'it must be optional and non-transitive',
      );
    } else if (nlri > end) {
      this.reset(
        'attribute-malformed',
        UpdateError.optionalAttribute,
        attribute,
        'it ends before its NLRIs begin',
      );
    } else {
      const isLinkState =
        bytes.readUInt16BE(value) === LINK_STATE_FAMILY.afi && bytes[value + 2] === LINK_STATE_FAMILY.safi;
      if (isReach) this.reach = { attribute, isLinkState, nlri };
      else this.unreach = { attribute, isLinkState, nlri };
      if (isReach && isLinkState) this.readNextHop(attribute, value + 4, nlri - value - 5);
    }
  }

  private readNextHop(attribute: AttributeSpan, at: number, length: number): void {
    if (!NEXT_HOP_LENGTHS.includes(length)) {
      const reason = `the next hop has ${length} octets, not 4, 16 or 32`;
      this.reset('attribute-malformed', UpdateError.optionalAttribute, attribute, reason);
    } else if (length > 0) {
      this.path.nextHop = length === 4 ? formatIpv4(this.bytes, at) : formatIpv6(this.bytes, at);
      if (length === 32) this.path.linkLocalNextHop = formatIpv6(this.bytes, at + 16);
    }
  }

  /** Real routers set the transitive bit, so only a missing optional bit costs the routes. */
  private readLinkState(attribute: AttributeSpan): void {
    this.linkState = attribute;
    if (!(attribute.flags & AttributeFlag.optional)) {
      this.report(
        'attribute-flags',
        'treat-as-withdraw',
        attribute,
        'the link-state attribute is not marked optional',
      );
    } else if (attribute.flags & AttributeFlag.transitive) {
      this.report('attribute-flags', 'accept', attribute, 'the link-state attribute is marked transitive');
    }
  }

  private readEarlyLinkState(attribute: AttributeSpan): void {
    if (this.options.attribute99 && !this.linkState) {
      this.readLinkState(attribute);
      return;
    }
    this.readUnrecognized(attribute);
    if (this.linkState) return;
    const advice = 'set iana-linkstate-attribute-type to false to read it as the link-state attribute';
    this.report('attribute-99', 'accept', attribute, `attribute 99 is not decoded; ${advice}`);
  }

  private readUnrecognized(attribute: AttributeSpan): void {
    const { type, flags, value, end } = attribute;
    this.path.unrecognized ??= [];
    this.path.unrecognized.push({
      type,
      flags: flags & (CATEGORY | AttributeFlag.partial),
      value: this.bytes.toString('hex', value, end),
    });
    if (flags & AttributeFlag.optional) return;
    const reason = 'an unknown attribute is marked well-known';
    this.reset('attribute-not-recognized', UpdateError.unrecognizedWellKnown, attribute, reason);
  }

  /** RFC 6793 section 4.2.3. */
  private mergeAs4(): void {
    const { path, as4Path, as4Aggregator } = this;
    if (as4Aggregator && path.aggregator) {
      if (path.aggregator.as !== AS_TRANS) return;
      path.aggregator = as4Aggregator;
    }
    if (as4Path) path.asPath = mergeAs4Path(path.asPath, as4Path);
  }
}

/** Its `end` lies past `limit` if the header or the value does not fit. */
function attributeAt(bytes: Buffer, start: number, limit: number): AttributeSpan {
  const flags = bytes[start] ?? 0;
  const type = start + 1 < limit ? (bytes[start + 1] ?? 0) : 0;
  const value = start + (flags & AttributeFlag.extendedLength ? 4 : 3);
  if (value > limit) return { type, flags, start, value, end: value };
  const high = value - start === 4 ? (bytes[start + 2] ?? 0) : 0;
  return { type, flags, start, value, end: value + (high << 8) + (bytes[value - 1] ?? 0) };
}

/** Whether a stored route has an attribute of that type. Nothing is decoded. */
export function hasAttribute(attributes: Buffer, type: number): boolean {
  for (let at = 0; at < attributes.length; ) {
    const attribute = attributeAt(attributes, at, attributes.length);
    if (attribute.type === type) return true;
    at = attribute.end;
  }
  return false;
}

function isMultiprotocol(type: number): boolean {
  return type === AttributeType.mpReach || type === AttributeType.mpUnreach;
}

/** The ordinary attributes of a stored route. A discarded attribute is skipped; it never throws. */
export function decodePathAttributes(attributes: Buffer, options: AttributeOptions = {}): PathAttributes {
  return new AttributeList(attributes, 0, attributes.length, options).path;
}
