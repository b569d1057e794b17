// Wording that the gateway, the page and the commands share.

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

/** The two largest units, as in `3 h 12 min`. */
export function formatDuration(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  const [minutes, hours] = [Math.floor(seconds / 60), Math.floor(seconds / 3600)];
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours > 0) return `${hours} h ${minutes % 60} min`;
  return minutes > 0 ? `${minutes} min` : `${seconds} s`;
}

/** `1 router`, `1,200 routers`. */
export function formatCount(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

export function formatPrefixSid({
  index,
  label,
  algorithm,
}: {
  index?: number;
  label?: number;
  algorithm: number;
}): string {
  const value = index === undefined ? `label ${label}` : `index ${index}`;
  return algorithm === 0 ? value : `${value} (algorithm ${algorithm})`;
}
