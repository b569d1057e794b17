import type { StreamMessage } from '@bgpls/bus';

const RUN_BYTES = 512 * 1024;
const LIMIT_BYTES = 3 * RUN_BYTES;
/** A run this small never waits, so that a flooding peer does not hold up single changes elsewhere. */
const TRICKLE_BYTES = 32 * 1024;

/** Bounds what all partitions work on at once. The objects of more routes would outlive the young heap. */
export class Intake {
  readonly #waiting: { bytes: number; admit(): void }[] = [];
  #busyBytes = 0;

  /** Gives the messages to `apply` in runs, in order, each once there is room for it. */
  async feed(messages: StreamMessage[], apply: (run: StreamMessage[]) => Promise<void>): Promise<void> {
    for (let start = 0, end = 0; start < messages.length; start = end) {
      let bytes = 0;
      do bytes += messages[end++]?.data.length ?? 0;
      while (end < messages.length && bytes + (messages[end]?.data.length ?? 0) <= RUN_BYTES);
      await this.#withRoom(bytes, () => apply(messages.slice(start, end)));
    }
  }

  async #withRoom(bytes: number, work: () => Promise<void>): Promise<void> {
    if (bytes <= TRICKLE_BYTES) return work();
    await new Promise<void>((admit) => {
      this.#waiting.push({ bytes, admit });
      this.#admit();
    });
    try {
      await work();
    } finally {
      this.#busyBytes -= bytes;
      this.#admit();
    }
  }

  #admit(): void {
    for (let next = this.#waiting[0]; next; next = this.#waiting[0]) {
      if (this.#busyBytes > 0 && this.#busyBytes + next.bytes > LIMIT_BYTES) return;
      this.#waiting.shift();
      this.#busyBytes += next.bytes;
      next.admit();
    }
  }
}
