/** For a request that stands while the network changes. */
import { networkOf, type TeGraph } from '../graph.ts';
import { NameError, resolveLinks, resolveRouter } from '../identity/names.ts';
import type { PathParameters } from './parameters.ts';

/**
 * What a request excludes may be gone, which must not leave it without a path. Gives the parameters without those
 * names, and the names. Throws a `NameError` for one that is ambiguous.
 */
export function withoutAbsentExclusions<Parameters extends PathParameters>(
  graph: TeGraph,
  parameters: Parameters,
): { present: Parameters; absent: string[] } {
  const network = networkOf(graph);
  const absent: string[] = [];
  const existsBy =
    (resolve: typeof resolveLinks | typeof resolveRouter) =>
    (name: string): boolean => {
      try {
        resolve(network, name);
        return true;
      } catch (error) {
        if (!(error instanceof NameError) || error.kind !== 'unknown') throw error;
        absent.push(name);
        return false;
      }
    };
  const excludeNodes = parameters.excludeNodes?.filter(existsBy(resolveRouter));
  const excludeLinks = parameters.excludeLinks?.filter(existsBy(resolveLinks));
  return { present: { ...parameters, excludeNodes, excludeLinks }, absent };
}

/** Whether an address is that of one end of a link. */
export function isInterfaceAddress(graph: TeGraph, address: string): boolean {
  return networkOf(graph).linksByAddress.get(address).length > 0;
}
