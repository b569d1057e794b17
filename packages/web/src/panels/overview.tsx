import type { Checks, Graph } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { Section } from '../controls/parts.tsx';
import { edgeTitles } from '../names.ts';
import { useResource } from '../resource.ts';
import { details, hrefTo, type View } from '../view.ts';
import { ChangeList } from './changes.tsx';
import type { Page } from './page.ts';

const LISTED = 6;

interface Concern {
  tone: 'error' | 'warning';
  text: string;
  view?: View;
}

export function Overview({ page, checks }: { page: Page; checks: Checks | undefined }): JSX.Element {
  const { speaker, graph } = page;
  const changes = useResource('GET /changes', { speaker: speaker.name, limit: LISTED }, page.revision);
  const summary = useMemo(() => summarize(graph), [graph]);
  const concerns = [
    ...summary.losses,
    ...peerConcerns(page),
    ...healthConcerns(page),
    ...checkConcerns(checks),
  ];
  const lacksLinks = graph.edges.length === 0 && summary.routers > 1;
  return (
    <>
      <dl class="figures">
        <Figure label="Routers" value={summary.routers} />
        <Figure label="Links" value={summary.links} />
        <Figure label="Routes" value={speaker.routes} />
        <Figure label="Peers up" value={`${speaker.establishedPeers}/${speaker.peers}`} />
      </dl>
      <Section title="Needs attention">
        {lacksLinks && (
          <p class="notice warning">
            The peers send routers but no links. Many send a link only if traffic engineering is enabled on
            its interface; in FRR that is <code>link-params</code>.
          </p>
        )}
        {concerns.length === 0 && !lacksLinks && checks && (
          <p class="notice good">Nothing. Every peer is up and every check passes.</p>
        )}
        <ul class="concerns">
          {concerns.map(({ tone, text, view }) => (
            <li key={view?.link ?? view?.node ?? text} class={tone}>
              {view ? <a href={hrefTo(view)}>{text}</a> : <p>{text}</p>}
            </li>
          ))}
        </ul>
      </Section>
      <Section title="Latest changes">
        <ChangeList changes={changes} />
      </Section>
    </>
  );
}

function Figure({ label, value }: { label: string; value: number | string }): JSX.Element {
  return (
    <div>
      <dt>{label}</dt>
      <dd>{value.toLocaleString('en-US')}</dd>
    </div>
  );
}

function summarize(graph: Graph): { routers: number; links: number; losses: Concern[] } {
  const titleOf = edgeTitles(graph);
  const routers = graph.nodes.filter(({ pseudonode }) => !pseudonode);
  const lostRouters = routers.filter(({ state }) => state === 'down');
  const lostLinks = graph.edges.filter(({ state }) => state === 'down');
  const losses = [
    ...lostRouters.map(({ id, name }) => ({ text: `Router ${name} is gone`, view: details({ node: id }) })),
    ...lostLinks.map((edge) => ({ text: `Link ${titleOf(edge)} is down`, view: details({ link: edge.id }) })),
  ];
  const rest = losses.length - LISTED;
  if (rest > 1)
    losses.splice(LISTED, rest, {
      text: `${formatCount(rest, 'more loss', 'more losses')}`,
      view: { tab: 'changes' },
    });
  return {
    routers: routers.length - lostRouters.length,
    links: graph.edges.length - lostLinks.length,
    losses: losses.map((loss) => ({ tone: 'error', ...loss })),
  };
}

function peerConcerns({ speaker }: Page): Concern[] {
  const down = speaker.peers - speaker.establishedPeers;
  if (down === 0) return [];
  return [
    {
      tone: 'warning',
      text: `${formatCount(down, 'peer is', 'peers are')} not established`,
      view: { tab: 'peers' },
    },
  ];
}

function healthConcerns({ status }: Page): Concern[] {
  return status.health.map(({ severity, message }) => ({ tone: severity, text: message }));
}

function checkConcerns(checks: Checks | undefined): Concern[] {
  return (checks?.checks ?? [])
    .filter(({ errors, warnings }) => errors + warnings > 0)
    .sort((a, b) => Math.sign(b.errors) - Math.sign(a.errors))
    .map(({ title, errors, warnings }) => ({
      tone: errors > 0 ? 'error' : 'warning',
      text: `${title}: ${(errors + warnings).toLocaleString('en-US')}`,
      view: { tab: 'checks' },
    }));
}
