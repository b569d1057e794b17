import type { Change, StreamEvent } from '@bgpls/api';
import { useEffect, useState } from 'preact/hooks';
import { api, asError, sleep } from './resource.ts';

export interface Live {
  state: 'connecting' | 'live' | 'out-of-date' | 'disconnected';
  reason?: string;
  /** Goes up with every change; 0 until the first event. */
  revision: number;
  /** Goes up with those that may alter the drawing. */
  drawingRevision: number;
}

const CONNECTING: Live = { state: 'connecting', revision: 0, drawingRevision: 0 };
const RECONNECT_MS = 1500;
const MERGE_MS = 50;

/** Follows a speaker's events, connecting again whenever they end. */
export function useLive(speaker: string | undefined): Live {
  const [live, setLive] = useState(CONNECTING);
  const isVisible = useVisibility();
  useEffect(() => {
    // A browser has six connections to a host, so tabs in the background must not each hold one.
    if (speaker === undefined || !isVisible) return;
    const stopped = new AbortController();
    let latest: Live = { ...live, state: 'connecting', reason: undefined };
    let timer: number | undefined;
    setLive(latest);
    follow(speaker, stopped.signal, (update) => {
      latest = update(latest);
      timer ??= setTimeout(() => {
        timer = undefined;
        setLive(latest);
      }, MERGE_MS);
    });
    return () => {
      stopped.abort();
      clearTimeout(timer);
    };
  }, [speaker, isVisible]);
  return live;
}

function useVisibility(): boolean {
  const [isVisible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const update = (): void => setVisible(!document.hidden);
    document.addEventListener('visibilitychange', update);
    return () => document.removeEventListener('visibilitychange', update);
  }, []);
  return isVisible;
}

async function follow(
  speaker: string,
  signal: AbortSignal,
  report: (update: (live: Live) => Live) => void,
): Promise<void> {
  while (!signal.aborted) {
    try {
      for await (const event of api.events({ speaker }, signal)) report((live) => apply(live, event));
      report((live) => ({ ...live, state: 'connecting', reason: undefined }));
    } catch (thrown) {
      if (signal.aborted) return;
      report((live) => ({ ...live, state: 'disconnected', reason: asError(thrown).message }));
    }
    await sleep(RECONNECT_MS);
  }
}

function apply(live: Live, event: StreamEvent): Live {
  const advanced = { revision: live.revision + 1, drawingRevision: live.drawingRevision + 1 };
  switch (event.type) {
    case 'synced':
      return { state: 'live', ...advanced };
    case 'out-of-date':
      return { state: 'out-of-date', reason: event.reason, ...advanced };
    case 'dropped':
    case 'event':
      return live;
    case 'change':
      return altersDrawing(event.change)
        ? { ...live, ...advanced }
        : { ...live, revision: advanced.revision };
  }
}

function altersDrawing({ kind, action, fields }: Change): boolean {
  if (kind === 'node' || fields.some(({ name }) => name === 'Stale' || name === 'Link IDs')) return true;
  return kind === 'link' && action !== 'changed';
}
