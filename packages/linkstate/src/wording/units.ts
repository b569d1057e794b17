// Bandwidths, delays and admin groups as people read and write them. It imports nothing, so that the page can use it.

const BANDWIDTH_PREFIXES = ['', 'k', 'M', 'G', 'T'];

export function formatBandwidth(bitsPerSecond: number): string {
  if (!Number.isFinite(bitsPerSecond)) return 'not a number';
  // Routers send 32-bit floats, so 10 Gbit/s may arrive a little short of it.
  const rounded = Number(bitsPerSecond.toPrecision(4));
  const power = Math.max(
    0,
    BANDWIDTH_PREFIXES.findLastIndex((_, index) => Math.abs(rounded) >= 1000 ** index),
  );
  return `${Number((rounded / 1000 ** power).toPrecision(4))} ${BANDWIDTH_PREFIXES[power]}bit/s`;
}

/** Reads `2500000`, `10G`, `2.5 Gbit/s` or `100 Mbps` as bit/s. */
export function parseBandwidth(text: string): number | undefined {
  const match = /^(\d+(?:\.\d+)?(?:e\d{1,2})?) *([kmgt]?)(?:bit\/s|bit|bps|b\/s|b)?$/i.exec(text.trim());
  if (!match) return undefined;
  const power = BANDWIDTH_PREFIXES.findIndex((prefix) => prefix.toLowerCase() === match[2]?.toLowerCase());
  return Number(match[1]) * 1000 ** power;
}

export function formatDelay(microseconds: number): string {
  return microseconds < 1000 ? `${microseconds} µs` : `${microseconds / 1000} ms`;
}

const MICROSECONDS: Record<string, number> = { '': 1, u: 1, µ: 1, μ: 1, m: 1000 };

/** Reads `2500`, `2500 us`, `2.5ms` or `0.1 s` as microseconds. */
export function parseDelay(text: string): number | undefined {
  const [, digits, unit, prefix = ''] =
    /^(\d+(?:\.\d+)?) *(([uµμm]?)s(?:ec)?)?$/.exec(text.trim().toLowerCase()) ?? [];
  return digits
    ? Math.round(Number(digits) * (unit && !prefix ? 1e6 : (MICROSECONDS[prefix] ?? 1)))
    : undefined;
}

/** The numbers of the bits that are set in an admin group, given as 32-bit words. */
export function groupNumbers(words: readonly number[] = []): number[] {
  const groups: number[] = [];
  words.forEach((word, position) => {
    for (let rest = word, bit = 0; rest !== 0; rest >>>= 1, bit++) {
      if (rest & 1) groups.push(32 * position + bit);
    }
  });
  return groups;
}
