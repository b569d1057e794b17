import type { Graph } from '@bgpls/api';
import { useMemo, useRef, useState } from 'preact/hooks';
import { type Layout, updateLayout } from '../layout/layout.ts';
import { loadSaved, save } from '../saved.ts';

type SavedPosition = [id: string, x: number, y: number, neighborhood?: number | null];

/** The graph's layout, which the browser remembers across reloads, and a function that arranges it anew. */
export function useLayout(graph: Graph): [Layout, () => void] {
  const key = `layout.${graph.speaker}`;
  const [round, setRound] = useState(0);
  const latest = useRef(useMemo(() => loadLayout(key), [key]));
  const layout = useMemo(() => {
    const updated = updateLayout(graph, latest.current, Date.now());
    if (updated !== latest.current) saveLayout(key, updated);
    latest.current = updated;
    return updated;
  }, [graph, round]);
  const arrangeAnew = (): void => {
    latest.current = undefined;
    setRound(round + 1);
  };
  return [layout, arrangeAnew];
}

function saveLayout(key: string, { positions, arrangement }: Layout): void {
  const round = (value: number): number => Math.round(value * 1000) / 1000;
  save(key, [
    arrangement.size,
    [...positions].map(
      ([id, { x, y }]): SavedPosition => [id, round(x), round(y), arrangement.neighborhoods.get(id) ?? null],
    ),
  ]);
}

function loadLayout(key: string): Layout | undefined {
  const saved = loadSaved(key);
  const [size, positions] = Array.isArray(saved) ? saved : [];
  if (typeof size !== 'number' || !Array.isArray(positions) || !positions.every(isSavedPosition))
    return undefined;
  return {
    positions: new Map(positions.map(([id, x, y]) => [id, { x, y }])),
    arrangement: {
      time: 0,
      size,
      // Null is for a node that came after the arrangement.
      neighborhoods: new Map(positions.flatMap(([id, , , sum]) => (sum === null ? [] : [[id, sum ?? 0]]))),
    },
  };
}

function isSavedPosition(value: unknown): value is SavedPosition {
  return Array.isArray(value) && Number.isFinite(value[1]) && Number.isFinite(value[2]);
}
