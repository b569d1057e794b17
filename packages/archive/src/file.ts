/** A saved history: a line of text, each record after its length in four octets, a length of 0, and the SHA-256 of all that. */
import { createHash } from 'node:crypto';
import { HistoryError, readSummary } from './record.ts';

const MAGIC = Buffer.from('bgpls history\n');
const MAX_RECORD_BYTES = 1024 * 1024;
const DIGEST_BYTES = 32;

export async function* writeFile(records: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const hash = createHash('sha256').update(MAGIC);
  const framed = (record: Buffer): Buffer => {
    const frame = Buffer.concat([Buffer.alloc(4), record]);
    frame.writeUInt32BE(record.length);
    hash.update(frame);
    return frame;
  };
  yield MAGIC;
  for await (const record of records) yield framed(record);
  yield framed(Buffer.alloc(0));
  yield hash.digest();
}

function refusal(reason: string): HistoryError {
  return new HistoryError('unreadable', `the file ${reason}`);
}

/** The records of a file. Only at its end is it known to be sound. */
export async function* readFile(source: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  const [chunks, hash] = [source[Symbol.asyncIterator](), createHash('sha256')];
  let held = Buffer.alloc(0);
  const take = async (length: number, ifShort = 'is cut short'): Promise<Buffer> => {
    while (held.length < length) {
      const { done, value } = await chunks.next();
      if (done) throw refusal(ifShort);
      held = Buffer.concat([held, value]);
    }
    const taken = held.subarray(0, length);
    held = held.subarray(length);
    hash.update(taken);
    return taken;
  };
  const foreign = 'is not one that bgpls history export wrote';
  if (!(await take(MAGIC.length, foreign)).equals(MAGIC)) throw refusal(foreign);
  for (let count = 0; ; count++) {
    const length = (await take(4)).readUInt32BE();
    if (length === 0 && count > 0) break;
    if (length === 0 || length > MAX_RECORD_BYTES) throw refusal('is damaged');
    const record = await take(length);
    if (readSummary(record).type !== 'begin' && count === 0)
      throw refusal('does not begin with a checkpoint');
    yield record;
  }
  if (
    !hash
      .copy()
      .digest()
      .equals(await take(DIGEST_BYTES))
  )
    throw refusal('is damaged: its checksum is wrong');
  if (held.length > 0 || !(await chunks.next()).done) throw refusal('goes on after its end');
}
