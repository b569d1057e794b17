/** Makes any name one token of a NATS subject or a Redis key: all but letters, digits, `-` and `_` is percent-encoded. */
export function escapeName(name: string): string {
  return name.replace(/[^\w-]+/g, (run) =>
    Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}
