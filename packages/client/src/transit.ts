/** Statuses that come this close together were held up together, and count as one. */
const BURST_MS = 250;
/** About ten seconds' worth, after which a sender whose clock has stood still is believed again. */
const SAMPLES = 20;
const MAX_SENDERS = 256;

/** Tells how long a status was held up on its way, as in a frozen NATS, with no need for clocks to agree. */
export class Transit {
  readonly #senders = new Map<string, { offsets: number[]; sampledAt: number }>();

  /** When the status was sent, by our clock. The quickest of the sender's recent ones counts as instant. */
  sentAt(sender: string, clockMs: number, now: number): number {
    const known = this.#senders.get(sender) ?? { offsets: [], sampledAt: -Infinity };
    const { offsets } = known;
    if (now - known.sampledAt < BURST_MS) offsets.push(Math.min(offsets.pop() ?? Infinity, now - clockMs));
    else {
      known.sampledAt = now;
      if (offsets.push(now - clockMs) > SAMPLES) offsets.shift();
    }
    // The map is kept in the order of hearing, so that the first sender is one that is long gone.
    this.#senders.delete(sender);
    this.#senders.set(sender, known);
    const [oldest = ''] = this.#senders.keys();
    if (this.#senders.size > MAX_SENDERS) this.#senders.delete(oldest);
    return clockMs + Math.min(...offsets);
  }
}
