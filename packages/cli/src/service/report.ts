/** What a child of `bgpls up` tells it, over Node's message channel. */
export type ChildReport = { type: 'ready' } | { type: 'failed'; message: string };

export function reportToParent(report: ChildReport): Promise<void> {
  return new Promise((resolve) => {
    if (process.send && process.connected) process.send(report, () => resolve());
    else resolve();
  });
}
