import type { Graph } from '@bgpls/api';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { Time } from '../controls/parts.tsx';
import type { Resource } from '../resource.ts';
import { hrefTo, NO_SELECTION, type View } from '../view.ts';

/** While another time loads, the map keeps the last one, so that it neither blinks nor moves. */
export function useShownGraph(
  { data, error }: Resource<Graph>,
  speaker: string | undefined,
): Graph | undefined {
  const shown = useRef<Graph>(undefined);
  if (data || error || shown.current?.speaker !== speaker) shown.current = data;
  return shown.current;
}

/** Says which time is on show, whenever that is not simply now. */
export function PastBanner({
  view,
  graph,
  answer,
}: {
  view: View;
  graph: Graph | undefined;
  answer: Resource<Graph>;
}): JSX.Element {
  const { at, compare } = view;
  return (
    <p class="banner past" role="status">
      {answer.error && !graph && `That time cannot be shown: ${answer.error.message}. `}
      {graph?.at && (
        <>
          The {graph.simulated && 'simulated '}past: <Time value={graph.at} />.{' '}
        </>
      )}
      {!answer.data && !answer.error && 'Loading… '}
      {graph?.gap && `Nothing was recorded then (${graph.gap.reason}), so this is the last that was known. `}
      {compare && (
        <>
          Compared with <Time value={compare} />. <a href={hrefTo({ compare: undefined })}>
            Stop comparing
          </a>{' '}
        </>
      )}
      {at && !compare && graph && (
        <>
          <a href={hrefTo({ ...NO_SELECTION, area: undefined, compare: at, at: undefined, tab: 'changes' })}>
            Compare
          </a>{' '}
        </>
      )}
      {at && <a href={hrefTo({ at: undefined })}>Back to now</a>}
    </p>
  );
}
