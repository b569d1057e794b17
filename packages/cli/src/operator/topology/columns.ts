import type { Link, Node, Prefix } from '@bgpls/api';
import { formatBandwidth, formatPrefixSid, formatUnreserved } from '@bgpls/api/format';
import { type Column, notes } from '../terminal/table.ts';

export function formatted(value: number | undefined, format: (value: number) => string): string | undefined {
  return value === undefined ? undefined : format(value);
}

/** One unit and a fixed point, so that a column can be compared at a glance. */
function milliseconds(microseconds: number): string {
  return `${(microseconds / 1000).toFixed(3)} ms`;
}

/** An unnumbered interface has only an ID, and 0 says that even that is unknown. */
export function interfaceName(address: string | undefined, id: number | undefined): string | undefined {
  return address ?? (id ? `#${id}` : undefined);
}

export function srgbOf({ srgb }: Node): string[] {
  return srgb.map(({ first, last }) => `${first}-${last}`);
}

export const NODE_COLUMNS: Column<Node>[] = [
  { title: 'NAME', cell: (node) => node.name },
  { title: 'ROUTER ID', cell: (node) => node.routerIds[0] },
  { title: 'IGP ID', cell: (node) => node.igpId },
  { title: 'LINKS', align: 'right', cell: (node) => node.links },
  { title: 'PREFIXES', align: 'right', cell: (node) => node.prefixes },
  { title: 'SRGB', cell: (node) => srgbOf(node).join(',') },
  { title: 'AREAS', cell: (node) => node.areas.join(', ') },
  {
    title: 'NOTES',
    cell: (node) =>
      notes(
        node.kind === 'pseudonode' && 'pseudonode',
        node.overloaded && 'overloaded',
        node.stale && 'stale',
      ),
  },
];

export function linkColumns(wide = false): Column<Link>[] {
  const ifWide = (...columns: Column<Link>[]): Column<Link>[] => (wide ? columns : []);
  return [
    { title: 'FROM', cell: (link) => link.from.name },
    { title: 'TO', cell: (link) => link.to.name },
    { title: 'INTERFACE', cell: (link) => interfaceName(link.localAddress, link.localId) },
    ...ifWide({ title: 'FAR END', cell: (link) => interfaceName(link.remoteAddress, link.remoteId) }),
    { title: 'IGP', align: 'right', cell: (link) => link.igpMetric },
    { title: 'TE', align: 'right', cell: (link) => link.teMetric },
    { title: 'DELAY', align: 'right', cell: (link) => formatted(link.delay, milliseconds) },
    { title: 'BANDWIDTH', align: 'right', cell: (link) => formatted(link.maxBandwidth, formatBandwidth) },
    {
      title: 'UNRESERVED',
      align: 'right',
      cell: (link) => link.unreservedBandwidth && formatUnreserved(link.unreservedBandwidth),
    },
    ...ifWide(
      {
        title: 'RESERVABLE',
        align: 'right',
        cell: (link) => formatted(link.reservableBandwidth, formatBandwidth),
      },
      { title: 'GROUPS', cell: (link) => link.adminGroups.join(',') },
      { title: 'SRLGS', cell: (link) => link.srlgs.join(',') },
      { title: 'SIDS', cell: (link) => link.adjacencySids.join(',') },
    ),
    { title: 'AREA', cell: (link) => link.area },
    {
      title: 'NOTES',
      cell: (link) =>
        notes(
          link.topology > 0 && `topology ${link.topology}`,
          link.oneWay && 'one-way',
          link.doubtful && 'doubtful pairing',
          link.stale && 'stale',
        ),
    },
  ];
}

export const PREFIX_COLUMNS: Column<Prefix>[] = [
  { title: 'PREFIX', cell: (prefix) => prefix.prefix },
  { title: 'ROUTER', cell: (prefix) => prefix.node.name },
  { title: 'METRIC', align: 'right', cell: (prefix) => prefix.metric },
  { title: 'AREA', cell: (prefix) => prefix.area },
  { title: 'SIDS', cell: (prefix) => prefix.sids.map(formatPrefixSid).join(', ') },
  {
    title: 'NOTES',
    cell: (prefix) => notes(prefix.topology > 0 && `topology ${prefix.topology}`, prefix.stale && 'stale'),
  },
];
