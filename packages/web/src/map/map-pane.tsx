import type { Graph } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { IconButton } from '../controls/icon-button.tsx';
import { NodeLink } from '../controls/parts.tsx';
import { showsRoutes } from '../routing/lookup.ts';
import type { Theme } from '../theme.ts';
import { details, goTo, NO_SELECTION, useNote, type View, type Visit } from '../view.ts';
import { choosing } from '../what-if/parts.tsx';
import { WHAT_IF_TAB } from '../what-if/scenario.ts';
import { type Answers, emphasisOf } from './emphasis.ts';
import { Legend } from './legend.tsx';
import { useLayout } from './saved-layout.ts';
import { TopologyMap } from './topology-map.ts';

interface Props {
  graph: Graph;
  visit: Visit;
  answers: Answers;
  theme: Theme;
}

const ZOOM_STEP = 1.6;
const PAN_STEP = 0.2;
const LISTED_WITHOUT_WEBGL = 500;
const OVER_THE_MAP = '.map-tools, .legend';

const KEYS: Record<string, (map: TopologyMap) => void> = {
  ArrowLeft: (map) => map.pan(-PAN_STEP, 0),
  ArrowRight: (map) => map.pan(PAN_STEP, 0),
  ArrowUp: (map) => map.pan(0, PAN_STEP),
  ArrowDown: (map) => map.pan(0, -PAN_STEP),
  '+': (map) => map.zoom(ZOOM_STEP),
  '=': (map) => map.zoom(ZOOM_STEP),
  '-': (map) => map.zoom(1 / ZOOM_STEP),
  '0': (map) => map.fit(),
  Escape: () => goTo({ ...NO_SELECTION, area: undefined }),
};

export function MapPane({
  graph,
  ...props
}: Omit<Props, 'graph'> & { graph: Graph | undefined }): JSX.Element {
  const [hasWebGl, setHasWebGl] = useState(true);
  return (
    <section class="map" aria-label="Topology">
      {!graph && !props.visit.view.at && <p class="map-note">Loading the topology…</p>}
      {graph && hasWebGl && (
        <Canvas key={graph.speaker} graph={graph} {...props} onFailure={() => setHasWebGl(false)} />
      )}
      {graph && !hasWebGl && <RouterList graph={graph} />}
    </section>
  );
}

function Canvas({ graph, visit, answers, theme, onFailure }: Props & { onFailure: () => void }): JSX.Element {
  const { view } = visit;
  const container = useRef<HTMLDivElement>(null);
  const [map, setMap] = useState<TopologyMap>();
  const [resizes, setResizes] = useState(0);
  const [layout, arrangeAnew] = useLayout(graph);
  const emphasis = useMemo(
    () => emphasisOf(graph, view, answers),
    [
      graph,
      view,
      answers.paths,
      answers.trace,
      answers.finding,
      answers.policy,
      answers.sketch,
      answers.diff,
      answers.nodeId,
    ],
  );
  const latest = useRef({ graph, view });
  latest.current = { graph, view };

  useEffect(() => {
    if (!container.current) return;
    try {
      const created = new TopologyMap(container.current, () => [...document.querySelectorAll(OVER_THE_MAP)], {
        node: (id) => goTo(viewAfterClick(latest.current.graph, latest.current.view, id)),
        resize: () => setResizes((count) => count + 1),
        edge: (link) =>
          goTo(latest.current.view.tab === WHAT_IF_TAB ? choosing({ link }) : details({ link })),
        background: () => goTo({ ...NO_SELECTION, area: undefined }),
      });
      setMap(created);
      return () => created.destroy();
    } catch (error) {
      console.warn('The map cannot be drawn', error);
      onFailure();
    }
  }, []);
  useEffect(() => map?.draw(graph, layout, emphasis), [map, graph, layout, emphasis, theme, resizes]);
  // The camera follows what the user asks for, never a change in the network.
  const viewpoint = useNote(visit, 'viewpoint', () => map?.viewpoint);
  useEffect(() => {
    if (map && !(viewpoint && map.returnTo(viewpoint))) map.reveal(emphasis.nodes);
  }, [map, visit, layout.arrangement]);
  // What was asked for may come later: a path, or a router of a table that is still loading.
  const revealed = useRef<Visit>(undefined);
  useEffect(() => {
    if (!map || emphasis.nodes.size === 0 || revealed.current === visit) return;
    revealed.current = visit;
    if (!viewpoint) map.reveal(emphasis.nodes);
  }, [map, visit, emphasis]);

  const description = useMemo(() => describe(graph), [graph]);
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = KEYS[event.key];
    if (!map || !action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(map);
  };
  return (
    <>
      <div
        ref={container}
        class="canvas"
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the map takes keys, which is what its role declares
        tabIndex={0}
        aria-label={description}
        onKeyDown={onKeyDown}
      />
      <div class="map-tools">
        <IconButton icon="plus" label="Zoom in" onClick={() => map?.zoom(ZOOM_STEP)} />
        <IconButton icon="minus" label="Zoom out" onClick={() => map?.zoom(1 / ZOOM_STEP)} />
        <IconButton icon="fit" label="Show everything" onClick={() => map?.fit()} />
        <IconButton icon="arrange" label="Arrange anew" onClick={arrangeAnew} />
      </div>
      <Legend graph={graph} chosen={view.area} sketch={answers.sketch} />
    </>
  );
}

/** With the path panel open, clicks pick the source and the destination in turn. A routing table follows the click. */
function viewAfterClick(graph: Graph, view: View, id: string): View {
  if (view.tab === WHAT_IF_TAB) return choosing({ node: id });
  const node = graph.nodes.find((it) => it.id === id);
  if (!node || node.pseudonode) return details({ node: id });
  if (view.tab !== 'path') return showsRoutes(view) ? { node: id } : details({ node: id });
  const { name } = node;
  if (!view.from?.trim()) return { from: name };
  return view.to?.trim() ? { from: name, to: undefined } : { to: name };
}

function describe({ nodes, edges }: Graph): string {
  const routers = nodes.filter(({ pseudonode, state }) => !pseudonode && state !== 'down').length;
  const down = edges.filter(({ state }) => state === 'down').length;
  const counts = `${formatCount(routers, 'router')} and ${formatCount(edges.length - down, 'link')}`;
  return `Map of ${counts}${down > 0 ? `, ${down} down` : ''}. Arrow keys move it; plus and minus zoom.`;
}

function RouterList({ graph }: { graph: Graph }): JSX.Element {
  const routers = useMemo(() => {
    const { compare } = new Intl.Collator('en', { numeric: true });
    return graph.nodes.filter(({ pseudonode }) => !pseudonode).sort((a, b) => compare(a.name, b.name));
  }, [graph]);
  return (
    <div class="router-list">
      <p class="notice neutral">
        The map needs WebGL 2, which this browser does not offer. Everything else works.
        {routers.length > LISTED_WITHOUT_WEBGL &&
          ` These are the first ${LISTED_WITHOUT_WEBGL} routers; search finds the rest.`}
      </p>
      <ul aria-label="Routers">
        {routers.slice(0, LISTED_WITHOUT_WEBGL).map((node) => (
          <li key={node.id}>
            <NodeLink node={node} /> {node.state && <span class="tag warning">{node.state}</span>}
          </li>
        ))}
      </ul>
    </div>
  );
}
