import { arc, graphOf, prefix, route, srgb } from './lab.ts';

const LEVEL_1 = { protocolId: 1 };

/** FRR's test topology as a producer would report it. */
export function isisGraph({ nodes, links }) {
  const ids = Object.fromEntries(
    nodes.map(({ name, systemId, pseudonode }) => [
      name,
      pseudonode ? `${systemId}.0${pseudonode}` : systemId,
    ]),
  );
  const familyOf = (text) => ({ ...LEVEL_1, topology: text.includes(':') ? 2 : undefined });
  const sidsOf = (to, { adjSid: label }) =>
    label && !to.includes('.') ? { adjacencySids: [{ flags: 0x30, weight: 0, label }] } : {};
  return graphOf(
    nodes.map(({ name, srgb: block, prefixes = [] }) => [
      route(
        'node',
        ids[name],
        LEVEL_1,
        {},
        { nodeName: name, srCapabilities: block && srgb([block.base, block.size]) },
      ),
      ...prefixes.map(({ prefix: text, metric, sidIndex }) => {
        const prefixSids = sidIndex ? [{ flags: 0x40, algorithm: 0, index: sidIndex }] : undefined;
        return prefix(ids[name], text, { prefixMetric: metric, prefixSids }, familyOf(text));
      }),
    ]),
    links.map(({ from, to, metric, ipv4, ipv6 }, number) =>
      [ipv4 && '.', ipv6 && ':'].filter(Boolean).map((family) =>
        arc(
          ids[from],
          ids[to],
          { igpMetric: metric, ...sidsOf(to, family === '.' ? ipv4 : ipv6) },
          familyOf(family),
          {
            linkIds: { local: number + 1, remote: 0 },
          },
        ),
      ),
    ),
  );
}
