import type { NextHop, NodeRef } from '@bgpls/api';
import { formatLabels } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { interfaceOf } from '../panels/node-links.tsx';
import { details, hrefTo } from '../view.ts';

/** Leads to the same lookup in another router's table. */
export function TableLink({ node }: { node: NodeRef }): JSX.Element {
  return (
    <a href={hrefTo({ node: node.id })}>
      <bdi>{node.name}</bdi>
    </a>
  );
}

export function NextHops({ hops }: { hops: NextHop[] }): JSX.Element {
  return (
    <ul class="next-hops">
      {hops.map((hop) => (
        <li key={`${hop.link} ${hop.node.id}`}>
          <TableLink node={hop.node} />{' '}
          <a
            class="mono aside"
            href={hrefTo(details({ link: hop.link }))}
            title={`Out of the interface ${interfaceOf(hop)}`}
          >
            {hop.address ?? `out of ${interfaceOf(hop)}`}
          </a>{' '}
          {hop.labels && (
            <span class="tag" title="The outgoing label">
              {formatLabels(hop.labels)}
            </span>
          )}
        </li>
      ))}
    </ul>
  );
}
