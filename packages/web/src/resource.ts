import type { EndpointName, Input, Output } from '@bgpls/api';
import { ApiClient, ApiError } from '@bgpls/api/client';
import { useEffect, useRef, useState } from 'preact/hooks';
import { useVisit } from './view.ts';

export const api = new ApiClient((path, { body, ...request }) =>
  // Relative to the page, which a proxy may serve below a path; and without the login, which fetch refuses in a URL.
  fetch(new URL(`.${path}`, location.origin + location.pathname), {
    ...request,
    ...(body && { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } }),
  }),
);

export interface Resource<Data> {
  data?: Data;
  error?: Error;
}

/** The requests that follow the view into the past, with the parameter that takes its time. */
const TIME_PARAMETERS: Partial<Record<EndpointName, 'at' | 'until'>> = {
  'GET /graph': 'at',
  'GET /nodes': 'at',
  'GET /links': 'at',
  'GET /prefixes': 'at',
  'GET /node': 'at',
  'GET /link': 'at',
  'GET /search': 'at',
  'GET /paths': 'at',
  'GET /routes': 'at',
  'GET /trace': 'at',
  'GET /checks': 'at',
  'GET /changes': 'until',
};

const MIN_PAUSE_MS = 150;
const MAX_PAUSE_MS = 3000;
const RETRY_MS = 2000;
const TIMEOUT_MS = 120_000;

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

export function asError(thrown: unknown): Error {
  if (thrown instanceof TypeError) return new Error('The gateway cannot be reached');
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

/**
 * The answer to a request, asked again whenever `revision` changes. The slower an answer, the longer the pause
 * before the next, so that a large network in flux keeps neither the gateway nor the page busy.
 */
export function useResource<Name extends Exclude<EndpointName, 'GET /events'>>(
  name: Name,
  asked: Input<Name> | undefined,
  revision: number,
): Resource<Output<Name>> {
  const [{ at }, parameter] = [useVisit().view, TIME_PARAMETERS[name]];
  const isPast = at !== undefined && parameter !== undefined;
  const input = asked && isPast ? { ...asked, [parameter]: at } : asked;
  const key = JSON.stringify(input);
  const [state, setState] = useState<Resource<Output<Name>> & { key?: string }>({});
  const refresh = useRef(() => {});
  useEffect(() => {
    if (input === undefined) return;
    const abandoned = new AbortController();
    refresh.current = oneAtATime(abandoned.signal, async () => {
      const signal = AbortSignal.any([abandoned.signal, AbortSignal.timeout(TIMEOUT_MS)]);
      try {
        const data = await api.request(name, input, signal);
        if (!abandoned.signal.aborted) setState({ key, data });
      } catch (thrown) {
        if (abandoned.signal.aborted) return;
        const isRefusal = thrown instanceof ApiError && thrown.status < 500;
        setState((old) => ({
          key,
          data: old.key === key && !isRefusal ? old.data : undefined,
          error: asError(thrown),
        }));
        if (!isRefusal) setTimeout(() => abandoned.signal.aborted || refresh.current(), RETRY_MS);
      }
    });
    return () => abandoned.abort();
  }, [key]);
  useEffect(() => refresh.current(), [key, isPast ? 0 : revision]);
  return state.key === key ? state : {};
}

/** Calls that come while `work` runs are merged into one more run. */
function oneAtATime(signal: AbortSignal, work: () => Promise<void>): () => void {
  let [isWanted, isRunning] = [false, false];
  return async () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    while (isWanted && !signal.aborted) {
      isWanted = false;
      const start = performance.now();
      await work();
      await sleep(Math.min(Math.max(MIN_PAUSE_MS, 2 * (performance.now() - start)), MAX_PAUSE_MS));
    }
    isRunning = false;
  };
}

/** A number that goes up every `milliseconds`, and a way to make it go up now. */
export function useTicker(milliseconds: number): [number, () => void] {
  const [tick, setTick] = useState(0);
  const advance = (): void => setTick((count) => count + 1);
  useEffect(() => {
    const timer = setInterval(advance, milliseconds);
    return () => clearInterval(timer);
  }, [milliseconds]);
  return [tick, advance];
}
