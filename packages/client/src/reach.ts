/** Longer than a replica can be out of its leader's hearing and still count as current. */
const SETTLE_MS = 4000;

/**
 * How far one reader has come in the change stream. Its filter hides messages, so past the last delivery only the
 * server can say that nothing is left. A replica says so even of messages that it has stored and not yet applied.
 */
export class Reach {
  /** Oldest first. */
  #unsettled: { sequence: number; at: number }[] = [];
  /** Good for this reader, which would still get such a message. */
  level: number;
  /** Good for another reader to start after. */
  certain: number;
  /** The `level` at which the stream was last seen to have dropped nothing that was still to come. */
  confirmed: number;

  constructor(sequence: number) {
    this.level = sequence;
    this.certain = sequence;
    this.confirmed = sequence;
  }

  /** The sequence was delivered, or a stream that has no replicas had nothing left up to it. */
  prove(sequence: number): void {
    this.level = Math.max(this.level, sequence);
    this.certain = Math.max(this.certain, sequence);
  }

  /** A replica had nothing left up to the sequence, and was current at `askedAt`. */
  presume(sequence: number, askedAt: number): void {
    this.level = Math.max(this.level, sequence);
    const isSettled = ({ at }: { at: number }): boolean => askedAt - at > SETTLE_MS;
    this.prove(this.#unsettled.findLast(isSettled)?.sequence ?? 0);
    this.#unsettled = this.#unsettled.filter((entry) => !isSettled(entry));
    this.#unsettled.push({ sequence, at: performance.now() });
  }
}
