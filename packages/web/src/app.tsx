import type { Status } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { findingKey, useChecks, usePaths } from './answers.ts';
import { Header } from './header.tsx';
import { useComparison, withRemovals } from './history/comparison.ts';
import { PastBanner, useShownGraph } from './history/past.tsx';
import { Timeline } from './history/timeline.tsx';
import { type Live, useLive } from './live.ts';
import { MapPane } from './map/map-pane.tsx';
import { Sidebar } from './panels/sidebar.tsx';
import { usePolicies } from './policies/answers.ts';
import { useResource, useTicker } from './resource.ts';
import { useLookup } from './routing/lookup.ts';
import { useTheme } from './theme.ts';
import { useVisit } from './view.ts';
import { Welcome } from './welcome.tsx';
import { useWhatIf } from './what-if/answers.ts';
import { isImagined, WhatIfBanner } from './what-if/banner.tsx';
import { useSketch } from './what-if/sketch.ts';

const STATUS_MS = 2000;

export function App(): JSX.Element {
  const visit = useVisit();
  const { view } = visit;
  const [theme, toggleTheme] = useTheme();
  const [tick, refreshStatus] = useTicker(STATUS_MS);
  const { data: status, error: statusError } = useResource('GET /status', {}, tick);
  const speaker = status?.speakers.find(({ name }) => view.speaker === undefined || name === view.speaker);
  const events = useLive(speaker?.name);
  const live: Live =
    statusError && !speaker ? { ...events, state: 'disconnected', reason: statusError.message } : events;
  // Reading only once the events flow leaves no gap between the two.
  const scope = speaker && live.revision > 0 ? { speaker: speaker.name } : undefined;
  const drawing = useResource('GET /graph', scope, live.drawingRevision);
  const graph = useShownGraph(drawing, speaker?.name);
  const { data: history } = useResource('GET /history', {}, tick);
  const comparison = useComparison(view, scope?.speaker, live.revision);
  const diff = comparison.data;
  const drawn = useMemo(() => (graph && diff ? withRemovals(graph, diff) : graph), [graph, diff]);
  const isPast = Boolean(view.at ?? graph?.at);
  const paths = usePaths(visit, scope, live.revision);
  const lookup = useLookup(visit, scope?.speaker, live.revision);
  const checks = useChecks(view, graph, { revision: live.revision, tick });
  const policies = usePolicies(view, tick);
  const whatIf = useWhatIf(visit, graph, live.revision);
  const sketch = useSketch(graph, view, whatIf);
  const node = useResource(
    'GET /node',
    scope && view.node ? { ...scope, name: view.node } : undefined,
    live.revision,
  );
  const finding = useMemo(
    () => (view.finding ? checks.data?.findings.find((it) => findingKey(it) === view.finding) : undefined),
    [checks.data, view.finding],
  );
  const staleCount = graph?.staleRoutes ?? 0;
  const warning = warningOf(live, statusError, status, staleCount);
  const isEmpty =
    status && (!speaker || (!isPast && !view.compare && speaker.routes === 0 && graph?.nodes.length === 0));
  return (
    <>
      <Header
        status={status}
        speaker={speaker?.name}
        revision={live.revision}
        connection={isPast ? 'past' : speaker || !status || statusError ? live.state : undefined}
        isImagined={isImagined(whatIf)}
        isStale={staleCount > 0}
        theme={theme}
        onToggleTheme={toggleTheme}
      />
      {whatIf && graph && !isEmpty && <WhatIfBanner graph={graph} view={view} whatIf={whatIf} />}
      {(isPast || (view.compare && !warning)) && <PastBanner view={view} graph={graph} answer={drawing} />}
      {warning && !isPast && (
        <p class={`banner ${live.state}`} role="alert">
          {warning}
        </p>
      )}
      {isEmpty ? (
        <Welcome
          status={status}
          speaker={speaker}
          asked={view.speaker}
          tick={tick}
          onChange={refreshStatus}
        />
      ) : (
        <main class="workspace">
          <MapPane
            graph={drawn}
            visit={visit}
            answers={{
              paths: paths.error ? undefined : paths.data,
              trace: lookup.trace?.error ? undefined : lookup.trace?.data,
              finding,
              policy: isPast ? undefined : policies.chosen,
              diff,
              sketch,
              nodeId: node.data?.node.id,
            }}
            theme={theme}
          />
          {status && speaker && graph && (
            <Sidebar
              page={{
                status,
                speaker,
                graph,
                view,
                hasHistory: history?.available ?? false,
                comparison,
                revision: live.revision,
                tick,
                refreshStatus,
              }}
              visit={visit}
              resources={{ paths, checks, node, lookup, policies, whatIf }}
            />
          )}
        </main>
      )}
      {speaker && <Timeline speaker={speaker.name} history={history} view={view} tick={tick} />}
    </>
  );
}

function warningOf(
  live: Live,
  statusError: Error | undefined,
  status: Status | undefined,
  staleCount: number,
): string | undefined {
  if (live.state === 'disconnected')
    return `Disconnected. ${live.reason}. What you see may be out of date; trying again.`;
  if (live.state === 'out-of-date') return `The topology is out of date: ${live.reason}`;
  if (statusError) return `Peers and settings cannot be read: ${statusError.message}`;
  if (status?.sessionInstances.length === 0)
    return 'No session service is running, so no router can connect.';
  const fault = status?.health.find(({ severity }) => severity === 'error');
  if (fault) return `The ${fault.service} service has a fault: ${fault.message}`;
  if (staleCount === 0) return undefined;
  return `Stale: ${formatCount(staleCount, 'route is', 'routes are')} kept from a peer that is restarting or out of reach.`;
}
