import type { GraphNode, NodeDetail, PrefixPage } from '@bgpls/api';
import { formatPrefixSid } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { NodeLink, Pending, Section } from '../controls/parts.tsx';
import { findNode, nodesNamed } from '../names.ts';
import { type Resource, useResource } from '../resource.ts';
import { type Lookup, showsRoutes } from '../routing/lookup.ts';
import { RoutingTable } from '../routing/routing-table.tsx';
import { details, hrefTo } from '../view.ts';
import { AttributeTable, DetailsTitle } from './attributes.tsx';
import { EvidenceList } from './evidence.tsx';
import { NodeLinks } from './node-links.tsx';
import type { Page } from './page.ts';

const LISTED = 200;

export function NodePanel({
  page,
  name,
  detail,
  lookup,
}: {
  page: Page;
  name: string;
  detail: Resource<NodeDetail>;
  lookup: Lookup;
}): JSX.Element {
  const drawn = findNode(page.graph, detail.data?.node.id ?? name);
  if (!detail.data && drawn?.state === 'down') return <LostNode page={page} node={drawn} />;
  if (!detail.data) {
    const namesakes = nodesNamed(page.graph, name);
    return (
      <>
        <DetailsTitle>Router</DetailsTitle>
        {namesakes.length > 1 ? <Namesakes nodes={namesakes} /> : <Pending resource={detail} />}
      </>
    );
  }
  const { node } = detail.data;
  const isDown = drawn?.state === 'down';
  const hasTable = node.kind === 'router' && !isDown;
  const showsTable = hasTable && showsRoutes(page.view);
  return (
    <>
      <DetailsTitle>
        <bdi>{node.name}</bdi>
      </DetailsTitle>
      <Summary node={node} />
      {isDown && <LossNotice node={drawn} />}
      {hasTable && (
        <p class="switch">
          <a href={hrefTo(details({ node: name }))} aria-current={!showsTable}>
            Announced
          </a>
          <a href={hrefTo({ show: 'routes' })} aria-current={showsTable}>
            Routing table
          </a>
        </p>
      )}
      {showsTable ? (
        <RoutingTable page={page} lookup={lookup} />
      ) : (
        <Announced page={page} detail={detail.data} isDown={isDown} />
      )}
    </>
  );
}

function Announced({
  page,
  detail,
  isDown,
}: {
  page: Page;
  detail: NodeDetail;
  isDown: boolean;
}): JSX.Element {
  const { node, routes, srv6Sids, evidence } = detail;
  const query = { speaker: page.speaker.name, node: node.id, limit: LISTED };
  const links = useResource('GET /links', query, page.revision).data;
  const prefixes = useResource('GET /prefixes', query, page.revision).data;
  return (
    <>
      {links && <NodeLinks page={page} node={node} links={links} />}
      {prefixes && prefixes.total > 0 && <Prefixes prefixes={prefixes} marked={page.view.prefix} />}
      {srv6Sids.length > 0 && (
        <Section title="SRv6 SIDs">
          <p class="mono">{srv6Sids.join(', ')}</p>
        </Section>
      )}
      {routes.length === 0 && node.kind === 'router' && !isDown && (
        <p class="notice neutral">Links or prefixes name this node, but it is not announced itself.</p>
      )}
      <EvidenceList title="Why this is one router" evidence={evidence} />
      {routes.map((route, index) => (
        <Section key={index} title="Attributes" note={route.area}>
          <AttributeTable columns={[{ heading: undefined, attributes: route.attributes }]} />
        </Section>
      ))}
    </>
  );
}

function Namesakes({ nodes }: { nodes: GraphNode[] }): JSX.Element {
  return (
    <>
      <p class="muted">Several routers have that name.</p>
      <ul>
        {nodes.map((node) => (
          <li key={node.id}>
            <NodeLink node={node} />
          </li>
        ))}
      </ul>
    </>
  );
}

function LostNode({ page, node }: { page: Page; node: GraphNode }): JSX.Element {
  return (
    <>
      <DetailsTitle>
        <bdi>{node.name}</bdi>
      </DetailsTitle>
      <LossNotice node={node} />
      <NodeLinks page={page} node={node} links={{ items: [], total: 0 }} />
    </>
  );
}

function LossNotice({ node }: { node: GraphNode }): JSX.Element {
  return <p class="notice error">Down: this {node.pseudonode ? 'LAN' : 'router'} is no longer announced.</p>;
}

function Summary({ node }: { node: NodeDetail['node'] }): JSX.Element {
  return (
    <>
      <p class="mono muted">
        {[...new Set([...node.routerIds, node.igpId])].filter((id) => id !== node.name).join(' · ')}
      </p>
      <p class="tags">
        {node.kind === 'pseudonode' && <span class="tag">LAN</span>}
        {node.overloaded && <span class="tag warning">overloaded</span>}
        {node.stale && <span class="tag warning">stale</span>}
        {node.areas.map((area) => (
          <span key={area} class="tag">
            {area}
          </span>
        ))}
      </p>
      {node.kind === 'router' && (
        <p class="actions">
          <a class="button" href={hrefTo({ tab: 'path', from: node.name })}>
            Path from here
          </a>
          <a class="button" href={hrefTo({ tab: 'path', to: node.name })}>
            Path to here
          </a>
        </p>
      )}
    </>
  );
}

function countNote({ items, total }: PrefixPage): string {
  return items.length < total ? `the first ${items.length} of ${total}` : `${total}`;
}

function Prefixes({ prefixes, marked }: { prefixes: PrefixPage; marked: string | undefined }): JSX.Element {
  const hasSeveralAreas = new Set(prefixes.items.map(({ area }) => area)).size > 1;
  return (
    <Section title="Prefixes" note={countNote(prefixes)}>
      <table>
        <thead>
          <tr>
            <th>Prefix</th>
            <th class="number">Metric</th>
            <th class="number">SID</th>
          </tr>
        </thead>
        <tbody>
          {prefixes.items.map(({ id, prefix, area, metric, sids }) => (
            <tr key={id} class={prefix === marked ? 'marked' : undefined}>
              <td>
                <span class="mono">{prefix}</span>
                {hasSeveralAreas && <div class="aside">{area}</div>}
              </td>
              <td class="number">{metric}</td>
              <td class="number">
                {sids.map((sid) => (
                  <div key={sid.algorithm}>{formatPrefixSid(sid)}</div>
                ))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
}
