import { PCEP_PORT } from '@bgpls/pcep';
import { type Piece, readPieces } from './byte-stream.ts';
import {
  type CaptureEntry,
  type CaptureWarning,
  type Direction,
  inInputOrder,
  type Position,
  warning,
} from './entry.ts';
import { isKnownLinkType, readFrame, type TcpSegment } from './frame.ts';
import { IpFragments } from './ip-fragments.ts';
import { checkCount } from './limits.ts';
import { beginsWithPcep, readPcepPieces } from './pcep.ts';

export interface Packet {
  kind: 'packet';
  linkType: number;
  frame: Buffer;
  position: Position;
  time?: number;
}

interface PlacedPiece extends Piece {
  /** In the stream. Unlike a sequence number it does not wrap, and it may be negative. */
  offset: number;
}

interface Stream {
  direction: Direction;
  pieces: PlacedPiece[];
  /** Of the first data byte, if the SYN was captured. */
  firstSequence?: number;
  lastSequence: number;
  lastOffset: number;
}

/** Sorts segments into streams, one for each direction of each connection. */
class Streams {
  readonly all: Stream[] = [];
  readonly #current = new Map<string, Stream>();

  add(segment: TcpSegment, { position, time }: Packet): void {
    const sequence = segment.syn ? (segment.sequence + 1) >>> 0 : segment.sequence;
    const stream = this.#streamOf(segment, sequence);
    if (segment.payload.length === 0) return;
    stream.lastOffset += (sequence - stream.lastSequence) | 0;
    stream.lastSequence = sequence;
    stream.pieces.push({ bytes: segment.payload, offset: stream.lastOffset, position, time });
  }

  #streamOf(segment: TcpSegment, sequence: number): Stream {
    const from = `${segment.source} ${segment.sourcePort}`;
    const to = `${segment.destination} ${segment.destinationPort}`;
    const known = this.#current.get(`${from} ${to}`);
    // A SYN with another sequence number starts a new connection on the same ports.
    if (known && (!segment.syn || known.firstSequence === sequence)) return known;
    const direction: Direction = {
      from: { address: segment.source, port: segment.sourcePort },
      to: { address: segment.destination, port: segment.destinationPort },
      reverse: this.#current.get(`${to} ${from}`)?.direction,
    };
    if (direction.reverse && !direction.reverse.reverse) direction.reverse.reverse = direction;
    else direction.reverse = undefined;
    const firstSequence = segment.syn ? sequence : undefined;
    const stream: Stream = { direction, pieces: [], firstSequence, lastSequence: sequence, lastOffset: 0 };
    this.#current.set(`${from} ${to}`, stream);
    this.all.push(stream);
    return stream;
  }
}

/** Stretches of a stream without a gap, with retransmitted bytes left out. */
function* contiguousRuns(stream: Stream): Generator<{ missing: number; pieces: Piece[] }> {
  const sorted = stream.pieces.sort((a, b) => a.offset - b.offset);
  let end = sorted[0]?.offset ?? 0;
  let run = { missing: 0, pieces: [] as Piece[] };
  let latest: Piece | undefined;
  for (const piece of sorted) {
    if (piece.offset + piece.bytes.length <= end) continue;
    if (piece.offset > end) {
      yield run;
      run = { missing: piece.offset - end, pieces: [] };
    }
    // The receiver could not read a segment before all earlier ones had arrived.
    if (!latest || piece.position.index > latest.position.index) latest = piece;
    const bytes = piece.bytes.subarray(Math.max(0, end - piece.offset));
    run.pieces.push({ bytes, position: latest.position, time: latest.time });
    end = piece.offset + piece.bytes.length;
  }
  yield run;
}

function readStream(stream: Stream, read: (pieces: Piece[]) => CaptureEntry[]): CaptureEntry[] {
  const entries: CaptureEntry[] = [];
  for (const { missing, pieces } of contiguousRuns(stream)) {
    const [first] = pieces;
    if (first && missing > 0) {
      const causes = 'dropped packets, or a snapshot length that is too short';
      entries.push(warning(first.position, `${missing} bytes of the TCP stream are missing (${causes})`));
    }
    for (const entry of read(pieces)) entries.push(entry);
  }
  return entries;
}

function readMessages(stream: Stream): CaptureEntry[] {
  const { direction } = stream;
  const { from, to } = direction;
  const readPcep = (): CaptureEntry[] => readStream(stream, (pieces) => readPcepPieces(pieces, direction));
  const entries = readStream(stream, (pieces) => readPieces(pieces, direction, 'last'));
  // BGP is told by its content, as collectors listen on any port. Other traffic is none of our business.
  if (from?.port === 179 || to?.port === 179 || entries.some(({ kind }) => kind === 'message'))
    return entries;
  const [first] = stream.pieces;
  const isPcep = from?.port === PCEP_PORT || to?.port === PCEP_PORT || (first && beginsWithPcep(first.bytes));
  return isPcep ? readPcep() : [];
}

/** Reassembles every TCP stream, and gives the BGP and PCEP messages in the order in which they became complete. */
export function readPackets(packets: Iterable<Packet | CaptureWarning>): CaptureEntry[] {
  const streams = new Streams();
  const fragments = new IpFragments();
  const entries: CaptureEntry[] = [];
  const unknownLinkTypes = new Set<number>();
  let count = 0;
  for (const packet of packets) {
    checkCount(++count, 'packets');
    if (packet.kind === 'warning') {
      entries.push(packet);
    } else if (isKnownLinkType(packet.linkType)) {
      const segment = readFrame(packet.linkType, packet.frame, fragments);
      if (segment) streams.add(segment, packet);
    } else if (!unknownLinkTypes.has(packet.linkType)) {
      unknownLinkTypes.add(packet.linkType);
      entries.push(warning(packet.position, `packets of link type ${packet.linkType} cannot be read`));
    }
  }
  for (const stream of streams.all) {
    for (const entry of readMessages(stream)) checkCount(entries.push(entry), 'messages');
  }
  return inInputOrder(entries);
}
