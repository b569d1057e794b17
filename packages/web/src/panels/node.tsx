import type { LinkPage, NodeDetail, PrefixPage } from '@bgpls/api';
import { formatBandwidth, formatPrefixSid } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { NodeLink, Pending, Section } from '../controls/parts.tsx';
import { pathEndName } from '../names.ts';
import { useResource } from '../resource.ts';
import { details, hrefTo } from '../view.ts';
import { AttributeTable, DetailsTitle } from './attributes.tsx';
import type { Page } from './page.ts';

const LISTED = 200;

export function NodePanel({ page, name }: { page: Page; name: string }): JSX.Element {
  const speaker = page.speaker.name;
  const detail = useResource('GET /node', { speaker, name }, page.revision);
  const links = useResource('GET /links', { speaker, node: name, limit: LISTED }, page.revision).data;
  const prefixes = useResource('GET /prefixes', { speaker, node: name, limit: LISTED }, page.revision).data;
  if (!detail.data) {
    return (
      <>
        <DetailsTitle>Router</DetailsTitle>
        <Pending resource={detail} />
      </>
    );
  }
  const { node, routes, srv6Sids } = detail.data;
  return (
    <>
      <DetailsTitle>
        <bdi>{node.name}</bdi>
      </DetailsTitle>
      <Summary node={node} end={pathEndName(page.graph, node)} />
      {links && links.total > 0 && <Links links={links} />}
      {prefixes && prefixes.total > 0 && <Prefixes prefixes={prefixes} marked={page.view.prefix} />}
      {srv6Sids.length > 0 && (
        <Section title="SRv6 SIDs">
          <p class="mono">{srv6Sids.join(', ')}</p>
        </Section>
      )}
      {routes.length === 0 && (
        <p class="notice neutral">Links or prefixes name this node, but it is not announced itself.</p>
      )}
      {routes.map((route, index) => (
        <Section key={index} title="Attributes" note={route.area}>
          <AttributeTable columns={[{ heading: undefined, attributes: route.attributes }]} />
        </Section>
      ))}
    </>
  );
}

function Summary({ node, end }: { node: NodeDetail['node']; end: string }): JSX.Element {
  return (
    <>
      <p class="mono muted">{[...new Set([...node.routerIds, node.igpId])].join(' · ')}</p>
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
          <a class="button" href={hrefTo({ tab: 'path', from: end })}>
            Path from here
          </a>
          <a class="button" href={hrefTo({ tab: 'path', to: end })}>
            Path to here
          </a>
        </p>
      )}
    </>
  );
}

function countNote({ items, total }: LinkPage | PrefixPage): string {
  return items.length < total ? `the first ${items.length} of ${total}` : `${total}`;
}

function Links({ links }: { links: LinkPage }): JSX.Element {
  return (
    <Section title="Links" note={countNote(links)}>
      <table>
        <thead>
          <tr>
            <th>To</th>
            <th>Interface</th>
            <th class="number">Metric</th>
            <th class="number">Bandwidth</th>
          </tr>
        </thead>
        <tbody>
          {links.items.map((link) => (
            <tr key={link.id}>
              <td>
                <NodeLink node={link.to} /> {!link.reverse && <span class="tag warning">one-way</span>}
              </td>
              <td class="mono">
                <a href={hrefTo(details({ link: link.id }))}>
                  {link.localAddress ?? `unnumbered ${link.localId ?? ''}`}
                </a>
              </td>
              <td class="number">{link.igpMetric}</td>
              <td class="number">
                {link.maxBandwidth === undefined ? '' : formatBandwidth(link.maxBandwidth)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Section>
  );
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
                {hasSeveralAreas && <div class="muted">{area}</div>}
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
