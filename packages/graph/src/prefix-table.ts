import { formatPrefix, maskAddress, parseAddress, parsePrefix } from '@bgpls/bgp';
import type { GraphPrefix } from './model.ts';
import { compareText } from './order.ts';

function betterOwner(a: GraphPrefix, b: GraphPrefix): GraphPrefix {
  const order =
    Number(a.readvertised) - Number(b.readvertised) ||
    (a.metric ?? 0) - (b.metric ?? 0) ||
    compareText(a.node, b.node);
  return order <= 0 ? a : b;
}

/** Which node each address lies behind. It is a snapshot, and does not follow the graph. */
export class PrefixTable {
  /** By canonical prefix. Of several advertisers an originator wins, then the lowest metric, then the lowest ID. */
  readonly owners = new Map<string, GraphPrefix>();

  constructor(prefixes: Iterable<GraphPrefix>) {
    for (const prefix of prefixes) {
      const parsed = parsePrefix(prefix.prefix);
      if (!parsed || prefix.unrouted) continue;
      const text = formatPrefix(parsed);
      this.owners.set(text, betterOwner(this.owners.get(text) ?? prefix, prefix));
    }
  }

  /** The longest prefix that holds an IPv4 or IPv6 address. */
  match(text: string): GraphPrefix | undefined {
    const address = parseAddress(text);
    for (let length = 8 * (address?.length ?? 0); address && length >= 0; length--) {
      const owner = this.owners.get(formatPrefix({ address: maskAddress(address, length), length }));
      if (owner) return owner;
    }
    return undefined;
  }
}
