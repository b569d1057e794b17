import type { GraphEdge, Link, LinkPage, NodeRef } from '@bgpls/api';
import { formatBandwidth, formatUnreserved } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { NodeLink, Section } from '../controls/parts.tsx';
import { useResource } from '../resource.ts';
import { details, hrefTo } from '../view.ts';
import type { Page } from './page.ts';

/** Each costs a request. */
const MAX_LOST = 50;

/** The links that a node announces, after those that it has lost or that only the far end announces. */
export function NodeLinks({
  page,
  node,
  links,
}: {
  page: Page;
  node: NodeRef;
  links: Pick<LinkPage, 'items' | 'total'>;
}): JSX.Element | null {
  const announced = new Set(links.items.map(({ id }) => id));
  const isComplete = links.items.length === links.total;
  const lost = page.graph.edges.filter(
    ({ id, reverse = id, from, to, state }) =>
      (from === node.id || to === node.id) &&
      (state === 'down' || (state === 'one-way' && isComplete)) &&
      !announced.has(id) &&
      !announced.has(reverse),
  );
  const total = links.total + lost.length;
  if (total === 0) return null;
  const shown = links.items.length + Math.min(lost.length, MAX_LOST);
  const down = lost.filter(({ state }) => state === 'down').length;
  const count = shown < total ? `${shown} of ${total}` : `${total}`;
  return (
    <Section title="Links" note={down > 0 ? `${count} (${down} down)` : count}>
      <table aria-label="Links">
        <thead>
          <tr>
            <th>To</th>
            <th>Interface, area</th>
            <th class="number">Metric</th>
            <th class="number">Bandwidth</th>
          </tr>
        </thead>
        <tbody>
          {lost.slice(0, MAX_LOST).map((edge) => (
            <LostRow key={`${edge.id} ${edge.state}`} page={page} edge={edge} node={node} />
          ))}
          {links.items.map((link) => (
            <Row key={link.id} link={link} state={link.oneWay ? 'one-way' : undefined} />
          ))}
        </tbody>
      </table>
    </Section>
  );
}

function LostRow({ page, edge, node }: { page: Page; edge: GraphEdge; node: NodeRef }): JSX.Element | null {
  const { data } = useResource('GET /link', { speaker: page.speaker.name, id: edge.id }, 0);
  if (!data) return null;
  const own = [data.forward, data.reverse].find((direction) => direction?.link.from.id === node.id);
  return <Row link={own?.link ?? seenFromTheFarEnd(data.forward.link)} state={edge.state} />;
}

/** What one direction tells of the other, which was never announced. */
function seenFromTheFarEnd(link: Link): Link {
  return {
    ...link,
    from: link.to,
    to: link.from,
    localAddress: link.remoteAddress,
    localId: link.remoteId,
    igpMetric: undefined,
    maxBandwidth: undefined,
    unreservedBandwidth: undefined,
  };
}

export function interfaceOf({ localAddress, localId }: Pick<Link, 'localAddress' | 'localId'>): string {
  return localAddress ?? (localId === undefined ? 'no address' : `unnumbered ${localId}`);
}

export function scopeOf({ area, topology }: Link): string {
  return topology === 0 ? area : `${area}, topology ${topology}`;
}

function Row({ link, state }: { link: Link; state: GraphEdge['state'] }): JSX.Element {
  return (
    <tr class={state === 'down' ? 'lost' : undefined}>
      <td>
        <NodeLink node={link.to} />{' '}
        {state && <span class={`tag ${state === 'down' ? 'error' : 'warning'}`}>{state}</span>}{' '}
        {link.doubtful && <span class="tag warning">doubtful</span>}
      </td>
      <td>
        <a class="mono" href={hrefTo(details({ link: link.id }))}>
          {interfaceOf(link)}
        </a>
        <div class="aside">{scopeOf(link)}</div>
      </td>
      <td class="number">{link.igpMetric}</td>
      <td class="number">
        {link.maxBandwidth !== undefined && formatBandwidth(link.maxBandwidth)}
        {link.unreservedBandwidth && (
          <div
            class="aside"
            title={`Unreserved at priority 7. At all priorities: ${formatUnreserved(link.unreservedBandwidth)}`}
          >
            {formatBandwidth(link.unreservedBandwidth.at(-1) ?? 0)} free
          </div>
        )}
      </td>
    </tr>
  );
}
