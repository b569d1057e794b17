import type { Trace } from '@bgpls/api';
import { useIsTyping } from '../answers.ts';
import { type Resource, useResource } from '../resource.ts';
import type { View, Visit } from '../view.ts';

/** What the view asks of a router's table. */
export interface Lookup {
  /** Which table. Undefined while none is on show, or a field is being typed into. */
  table?: { speaker: string; node: string; algorithm?: string; topology?: string };
  /** An address, a prefix or a router's name. */
  target?: string;
  /** Undefined for a prefix, as only an address can be traced. */
  trace?: Resource<Trace>;
}

export function showsRoutes({ tab, link, node, show }: View): boolean {
  return !tab && !link && node !== undefined && show === 'routes';
}

export function useLookup(visit: Visit, speaker: string | undefined, revision: number): Lookup {
  const { view } = visit;
  const [node, target, algorithm, topology] = [
    view.node,
    view.address,
    view.routeAlgorithm,
    view.routeTopology,
  ].map((text) => text?.trim() || undefined);
  const isAsked = !useIsTyping(visit) && showsRoutes(view);
  const table = speaker && node && isAsked ? { speaker, node, algorithm, topology } : undefined;
  const address = target?.includes('/') ? undefined : target;
  const trace = useResource('GET /trace', table && address ? { ...table, address } : undefined, revision);
  return { table, target, trace: address ? trace : undefined };
}
