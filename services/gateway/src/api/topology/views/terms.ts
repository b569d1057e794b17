// What nodes, links and prefixes can be found by.
import { type GraphNode, labelOf } from '@bgpls/graph';
import { type Advert, type Link, type Router, sidsOfLink } from '@bgpls/graph/internal';

export type Term = [name: string, value: string | undefined];

export function nodeTerms(node: GraphNode, presences: Router['presences'] = []): Term[] {
  const terms: Term[] = [['name', node.name]];
  for (const id of node.routerIds) terms.push(['router ID', id]);
  terms.push(['IGP ID', node.igpId]);
  for (const { srv6Sids } of presences) for (const { sid } of srv6Sids) terms.push(['SRv6 SID', sid]);
  return terms;
}

export function linkTerms(
  link: Partial<Pick<Link, 'localIpv4' | 'localIpv6' | 'name'>> & Pick<Link, 'sids'>,
): Term[] {
  const terms: Term[] = [
    ['address', link.localIpv4],
    ['address', link.localIpv6],
    ['name', link.name],
  ];
  for (const sid of sidsOfLink(link)) terms.push(['adjacency SID', sid]);
  return terms;
}

export function prefixTerms({ destination, sids, owner }: Advert): Term[] {
  const terms: Term[] = [['prefix', destination.prefix]];
  for (const { index, label } of sids) {
    const ownLabel = index === undefined ? label : labelOf(owner.router.node, index);
    terms.push(['SID index', index?.toString()], ['SID label', ownLabel?.toString()]);
  }
  return terms;
}
