import type { Graph, LinkLoad, Loads } from '@bgpls/api';
import { formatBandwidth, formatCount, formatUtilisation } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Notice, Section } from '../controls/parts.tsx';
import { loadPaint } from '../map/paints.ts';
import { findEdge } from '../names.ts';
import { asError } from '../resource.ts';
import { goTo, hrefTo, type View } from '../view.ts';
import type { WhatIf } from './answers.ts';
import { DEMO_FILE, fileNameIn, fitsDemoDemands, keepFile } from './demands.ts';
import { choosing, More, Pair } from './parts.tsx';

const LINKS_SHOWN = 20;
const DEMANDS_SHOWN = 8;

export function DemandChoice({
  graph,
  view,
  whatIf: { file, lacksFile },
}: {
  graph: Graph;
  view: View;
  whatIf: WhatIf;
}): JSX.Element {
  const [refusal, setRefusal] = useState<{ view: View; message: string }>();
  const offersDemo = useMemo(() => fitsDemoDemands(graph), [graph]);
  const take = (input: HTMLInputElement): void => {
    const [chosen] = input.files ?? [];
    // So that the same file can be chosen again once it is corrected.
    input.value = '';
    if (!chosen) return;
    keepFile(chosen).then(
      (demands) => goTo({ demands }),
      (thrown) => setRefusal({ view, message: asError(thrown).message }),
    );
  };
  return (
    <>
      <p class="actions">
        <label class="button file-choice">
          {file ? 'Other demands…' : 'Load demands…'}
          <input type="file" onChange={({ currentTarget }) => take(currentTarget)} />
        </label>
        {offersDemo && !file && (
          <a class="button" href={hrefTo({ demands: DEMO_FILE.key })}>
            Use the demo’s demands
          </a>
        )}
        {view.demands && (
          <a class="button" href={hrefTo({ demands: undefined })}>
            Remove <bdi>{file?.name ?? fileNameIn(view.demands)}</bdi>
          </a>
        )}
      </p>
      {refusal?.view === view && <Notice tone="error">{refusal.message}</Notice>}
      {lacksFile && <p class="notice warning">A link does not hold its file of demands. Load it again.</p>}
    </>
  );
}

/** The utilisation, or the load where the capacity is not known. */
export function Fullness({ load, utilisation }: Pick<LinkLoad, 'load' | 'utilisation'>): JSX.Element {
  if (utilisation === undefined) return <>{load === undefined ? '–' : formatBandwidth(load)}</>;
  return (
    <span class="fullness" style={{ '--paint': `var(--${loadPaint(utilisation)})` }}>
      {formatUtilisation(utilisation)}
    </span>
  );
}

export function HowRead({ demands, notes }: Pick<Loads, 'demands' | 'notes'>): JSX.Element | null {
  if (demands === undefined) return null;
  return <p class="aside">{[formatCount(demands, 'demand'), ...notes].join('; ')}</p>;
}

export function LoadResult({ graph, loads }: { graph: Graph; loads: Loads }): JSX.Element {
  const { demands, totalUnrouted, unrouted, scenario } = loads;
  const used = loads.links.filter(({ load, before }) => load || before?.load);
  const overfull = used.filter(({ utilisation = 0 }) => utilisation > 1).length;
  return (
    <>
      <HowRead {...loads} />
      {demands === undefined && (
        <p class="muted">
          {used.length > 0 ? 'These are the loads that routers advertise.' : 'No router advertises a load.'} A
          file of demands is CSV, as a matrix or as rows of <code>from,to,bandwidth</code>, or JSON.
        </p>
      )}
      {overfull > 0 && (
        <p class="notice error">
          {formatCount(overfull, 'link direction is', 'link directions are')} over capacity.
        </p>
      )}
      {totalUnrouted > 0 && (
        <Section title={`${formatCount(totalUnrouted, 'demand has', 'demands have')} no route`}>
          <DemandParts parts={unrouted} total={totalUnrouted} heading="Lost" />
        </Section>
      )}
      {used.length > 0 && (
        <table aria-label="Fullest links">
          <thead>
            <tr>
              <th>Link</th>
              <th class="number">Load</th>
              {scenario && <th class="number">Before</th>}
              <th class="number">{scenario ? 'After' : 'Used'}</th>
            </tr>
          </thead>
          <tbody>
            {used.slice(0, LINKS_SHOWN).map((link) => (
              <tr key={link.id}>
                <td title={link.localAddress}>
                  <a href={findEdge(graph, link.id) && hrefTo(choosing({ link: link.id }))}>
                    <Pair {...link} />
                  </a>
                </td>
                <td class="number">{formatBandwidth(link.load ?? 0)}</td>
                {scenario && (
                  <td class="number">
                    <Fullness {...link.before} />
                  </td>
                )}
                <td class="number">
                  <Fullness utilisation={link.utilisation} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      <More shown={LINKS_SHOWN} total={used.length} />
    </>
  );
}

export function DemandParts({
  parts,
  total,
  heading,
}: {
  parts: Loads['unrouted'];
  /** Undefined where only the largest are known. */
  total?: number;
  heading: string;
}): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const shown = showsAll ? parts : parts.slice(0, DEMANDS_SHOWN);
  return (
    <>
      <table>
        <thead>
          <tr>
            <th>Demand</th>
            <th class="number">In all</th>
            <th class="number">{heading}</th>
          </tr>
        </thead>
        <tbody>
          {shown.map((demand, index) => (
            <tr key={index}>
              <td>
                <Pair {...demand} /> {demand.at && <span class="aside">ends at {demand.at.name}</span>}
              </td>
              <td class="number">{formatBandwidth(demand.bandwidth)}</td>
              <td class="number">{formatBandwidth(demand.part)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {shown.length < parts.length ? (
        <p class="actions">
          <button type="button" onClick={() => setShowsAll(true)}>
            Show {parts.length - shown.length} more
          </button>
        </p>
      ) : (
        <More shown={shown.length} total={total ?? 0} />
      )}
    </>
  );
}
