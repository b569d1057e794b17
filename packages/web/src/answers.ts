// What both the map and a panel need to know about the view.
import type { Checks, Finding, Graph, Paths } from '@bgpls/api';
import { PATH_PARAMETER_ROWS } from '@bgpls/api/path-parameters';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { checksum } from './checksum.ts';
import { type Resource, useResource } from './resource.ts';
import type { View, Visit } from './view.ts';

type Scope = { speaker: string } | undefined;

export const EQUAL_COST_PATHS = 4;
const TYPING_PAUSE_MS = 400;
const FINDINGS_FOR_EACH_CHECK = 50;
const LARGE_NETWORK = 1000;
const TICKS_BETWEEN_CHECKS = 5;

/** The paths that the view asks for, computed again whenever the topology changes. Never those of an earlier view. */
export function usePaths(visit: Visit, scope: Scope, revision: number): Resource<Paths> {
  const { view } = visit;
  const [from, to] = [view.from?.trim(), view.to?.trim()];
  const isAsked = !useIsTyping(visit) && view.tab === 'path';
  const input = scope && isAsked && from && to ? { ...scope, ...constraintsOf(view), from, to } : undefined;
  return useResource('GET /paths', input, revision);
}

function constraintsOf(view: View): Record<string, string | string[] | number | undefined> {
  const given = PATH_PARAMETER_ROWS.flatMap(([name, { kind }]) => {
    const text = view[name]?.trim();
    if (!text) return [];
    const isList = kind === 'routers' || kind === 'links';
    return [[name, isList ? text.split(/[,;]/).filter((item) => item.trim()) : text]];
  });
  return { maxPaths: view.disjoint ? undefined : EQUAL_COST_PATHS, ...Object.fromEntries(given) };
}

/** Half a name is not worth an answer. */
export function useIsTyping(visit: Visit): boolean {
  const [rested, setRested] = useState<Visit>();
  useEffect(() => {
    if (!visit.typedField) return;
    const timer = setTimeout(() => setRested(visit), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [visit]);
  return visit.typedField !== undefined && rested !== visit;
}

/** Checking a large network is much work for the gateway, so there it follows changes only while it is on show. */
export function useChecks(
  view: View,
  graph: Graph | undefined,
  { revision, tick }: { revision: number; tick: number },
): Resource<Checks> {
  const isPrompt = view.tab === 'checks' || (graph?.nodes.length ?? 0) < LARGE_NETWORK;
  const sampled = useMemo(
    () => revision,
    [isPrompt ? revision : Math.floor(tick / TICKS_BETWEEN_CHECKS), isPrompt],
  );
  const input = graph && { speaker: graph.speaker, limit: FINDINGS_FOR_EACH_CHECK };
  return useResource('GET /checks', input, sampled);
}

/** Names a finding in a link, for as long as it says the same of the same routers and links. */
export function findingKey({ check, message, nodes, links }: Finding): string {
  return `${check}-${checksum([message, ...nodes.map(({ id }) => id), ...links].join('\n')).toString(36)}`;
}
