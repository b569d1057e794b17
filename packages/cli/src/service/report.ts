/** What a child of `bgpls up` tells it, over Node's message channel. */
export type ChildReport = { type: 'ready' | 'alive' } | { type: 'failed'; message: string };

/** Once a child has been ready, `up` keeps asking whether it is alive. */
export function reportToParent(report: ChildReport): Promise<void> {
  if (report.type === 'ready') {
    process.on('message', () => void reportToParent({ type: 'alive' }));
    process.channel?.unref();
  }
  return new Promise((resolve) => {
    if (process.send && process.connected) process.send(report, () => resolve());
    else resolve();
  });
}
