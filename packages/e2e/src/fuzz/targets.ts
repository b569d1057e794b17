import { frameMessage, HEADER_LENGTH, MessageType } from '@bgpls/bgp';
import { LAYOUTS } from '@bgpls/capture/testing';
import { encodeAnnouncement } from '@bgpls/linkstate';
import type { Format } from '@bgpls/restconf';
import { pick, type Random } from '@bgpls/simulator';
import { checkBounds, checkFile, checkPaste, checkStream, checkUpdate, type Outcome } from './checks.ts';
import { mutate } from './mutate.ts';
import { checkPcep } from './pcep.ts';
import { PLAIN_PATH, type Seeds } from './seeds.ts';

/** A damaged input, and what is asked of the parsers with it. */
export interface Trial {
  input: Buffer;
  check(): Outcome | Promise<Outcome>;
}

const FORMATS: Format[] = [
  { flavour: 'legacy', encoding: 'json' },
  { flavour: 'rfc8040', encoding: 'json' },
  { flavour: 'rfc8040', encoding: 'xml' },
];

/** Writing a document and parsing it back costs most of the time, so a quarter of the inputs go that far. */
function someFormat(random: Random): Format | undefined {
  return FORMATS[random(FORMATS.length * 4)];
}

function damaged(seeds: Buffer[], random: Random, keptLength = 0): Buffer {
  return mutate(pick(random, seeds).subarray(keptLength), pick(random, seeds), random);
}

/** Damages the value of a TLV or an NLRI, and keeps its length true, so that the damage is reached. */
function damagedValue(seeds: Buffer[], random: Random): Buffer {
  const seed = pick(random, seeds);
  const value = mutate(seed.subarray(4), pick(random, seeds), random);
  const bytes = Buffer.concat([(random(10) === 0 ? pick(random, seeds) : seed).subarray(0, 4), value]);
  bytes.writeUInt16BE(value.length, 2);
  return bytes;
}

function announcement(nlri: Buffer, tlvs: Buffer[], random: Random): Trial {
  const input = encodeAnnouncement({ nlri: [nlri], path: PLAIN_PATH, linkState: Buffer.concat(tlvs) });
  return { input, check: () => checkUpdate(input, {}, someFormat(random)) };
}

export const TARGETS = {
  update({ updates }, random) {
    const input = frameMessage(MessageType.update, damaged(updates, random, HEADER_LENGTH));
    const [twoOctetAs, addPath, attribute99, external] = [7, 8, 2, 4].map((odds) => random(odds) === 0);
    return {
      input,
      check: () => checkUpdate(input, { twoOctetAs, addPath, attribute99, external }, someFormat(random)),
    };
  },
  nlri: ({ nlris, tlvs }, random) => announcement(damagedValue(nlris, random), [pick(random, tlvs)], random),
  attribute: ({ nlris, tlvs }, random) =>
    announcement(pick(random, nlris), [damagedValue(tlvs, random), pick(random, tlvs)], random),
  bounds({ tlvs }, random) {
    const input = damagedValue(tlvs, random);
    return { input, check: () => checkBounds(input, random(8)) };
  },
  stream({ streams }, random) {
    const input = damaged(streams, random);
    return { input, check: () => checkStream(input, 1 + random(100)) };
  },
  pcep({ pcep }, random) {
    const input = Buffer.concat([pick(random, pcep).subarray(0, 4), damaged(pcep, random, 4)]);
    input.writeUInt16BE(input.length, 2);
    return { input, check: () => checkPcep(input) };
  },
  file({ files }, random) {
    const input = damaged(files, random);
    return { input, check: () => checkFile(input) };
  },
  tunnel({ tunnels }, random) {
    const input = damaged(tunnels, random);
    return { input, check: () => checkFile(input) };
  },
  paste({ pastes }, random) {
    const input = damaged(pastes, random);
    return { input, check: () => checkFile(input) };
  },
  /** The text is sound, and the message in it is not. */
  pastedMessage({ updates }, random) {
    const message = frameMessage(MessageType.update, damaged(updates, random, HEADER_LENGTH));
    const input = Buffer.from(pick(random, Object.values(LAYOUTS))(message, 0));
    return { input, check: () => checkPaste(input, message) };
  },
} satisfies Record<string, (seeds: Seeds, random: Random) => Trial>;
