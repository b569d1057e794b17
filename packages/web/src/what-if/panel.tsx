// Every control shows the view and writes to it, and holds nothing of its own.
import { SCENARIO_ROWS } from '@bgpls/api/scenario-parts';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { IconButton } from '../controls/icon-button.tsx';
import { edgeTitles, findEdge, findNode } from '../names.ts';
import type { Page } from '../panels/page.ts';
import { goTo, hrefTo, NO_SELECTION, typeInto } from '../view.ts';
import { QUESTIONS, type WhatIf } from './answers.ts';
import { ChosenLink } from './chosen-link.tsx';
import { ChosenRouter } from './chosen-router.tsx';
import { FailuresResult } from './failures.tsx';
import { ImpactResult } from './impact.tsx';
import { DemandChoice, LoadResult } from './loads.tsx';
import { Answer, Switch } from './parts.tsx';
import { assumedIn, NO_SCENARIO, replacing } from './scenario.ts';

interface Props {
  page: Page;
  whatIf: WhatIf;
}

const MOMENTS = { after: 'After', before: 'Before' };

export function WhatIfPanel({ page, whatIf }: Props): JSX.Element {
  const { question } = whatIf;
  return (
    <div class="what-if">
      <Chosen page={page} whatIf={whatIf} />
      <ScenarioForm {...page} />
      <Switch label="Question" field="ask" options={QUESTIONS} chosen={question} />
      {question !== 'impact' && <DemandChoice graph={page.graph} view={page.view} whatIf={whatIf} />}
      <Result page={page} whatIf={whatIf} />
    </div>
  );
}

function Chosen({ page, whatIf }: Props): JSX.Element {
  const { graph, view } = page;
  const edge = view.link ? findEdge(graph, view.link) : undefined;
  const node = !edge && view.node ? findNode(graph, view.node) : undefined;
  const chosen = edge ?? node;
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    // In a narrow window that would scroll the map away.
    const panel = card.current?.closest('.panel');
    if (panel) panel.scrollTop = 0;
  }, [chosen?.id]);
  if (!chosen)
    return <p class="muted">Click a router or a link on the map to fail it, or to change its metric.</p>;
  return (
    <article ref={card} class="peer" aria-label="Chosen">
      <div class="title">
        <h2>{edge ? edgeTitles(graph)(edge) : node?.name}</h2>
        <IconButton icon="close" label="Close" onClick={() => goTo(NO_SELECTION)} />
      </div>
      {chosen.state === 'down' ? (
        <p class="muted">It really is down.</p>
      ) : (
        <>
          {edge && <ChosenLink key={edge.id} page={page} edge={edge} whatIf={whatIf} />}
          {node && <ChosenRouter page={page} node={node} whatIf={whatIf} />}
        </>
      )}
    </article>
  );
}

function ScenarioForm({ graph, view }: Page): JSX.Element {
  const assumed = assumedIn(graph, view);
  return (
    <>
      <details>
        <summary>Type a scenario</summary>
        <div class="fields">
          {SCENARIO_ROWS.map(([part, { label, placeholder, description }]) => (
            <label key={part} class="field" title={description}>
              <span>{label}</span>
              <input
                type="text"
                placeholder={placeholder}
                autocomplete="off"
                spellcheck={false}
                value={view[part] ?? ''}
                onInput={({ currentTarget }) => typeInto(part, currentTarget.value)}
              />
            </label>
          ))}
        </div>
        <p class="aside">
          Put commas between several. A link is <code>A--B</code> or an interface address.
        </p>
      </details>
      {assumed.length > 0 && (
        <section>
          <div class="row">
            <h3>What if</h3>
            <a href={hrefTo(NO_SCENARIO)}>Clear</a>
          </div>
          <ul class="assumed" aria-label="Scenario">
            {assumed.map(({ part, value, sentence }) => (
              <li key={`${part} ${value}`}>
                {sentence}
                <IconButton
                  icon="close"
                  label={`Do not assume that ${sentence}`}
                  onClick={() => goTo({ [part]: replacing(view, part, [value]) })}
                />
              </li>
            ))}
          </ul>
        </section>
      )}
    </>
  );
}

function Result({ page: { graph, view }, whatIf }: Props): JSX.Element | null {
  const { question, scenario, file, lacksFile, showsBefore } = whatIf;
  if (question === 'impact') {
    if (!scenario) return <p class="muted">Assume something to see what is cut off and what moves.</p>;
    return <Answer run={whatIf.impact}>{(impact) => <ImpactResult impact={impact} view={view} />}</Answer>;
  }
  if (lacksFile) return null;
  if (question === 'failures')
    return (
      <Answer run={whatIf.failures}>{(ranking) => <FailuresResult graph={graph} ranking={ranking} />}</Answer>
    );
  return (
    <>
      {scenario && (
        <Switch label="Loads" field="loads" options={MOMENTS} chosen={showsBefore ? 'before' : 'after'} />
      )}
      {scenario && !showsBefore && !file ? (
        <p class="muted">
          Loads under a scenario need demands: routers advertise only the loads that there are.
        </p>
      ) : (
        <Answer run={whatIf.loads}>{(loads) => <LoadResult graph={graph} loads={loads} />}</Answer>
      )}
    </>
  );
}
