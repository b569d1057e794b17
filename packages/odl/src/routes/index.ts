import { type DecodedRoute, Protocol, protocolName, withLeaflessTlvsWorded } from '@bgpls/linkstate';
import type { DataObject } from '@bgpls/restconf';
import { descriptors } from './descriptors.ts';
import { linkStateAttribute } from './link-state-attribute.ts';
import { attributes } from './path-attributes.ts';

const PROTOCOLS = Object.fromEntries(Object.values(Protocol).map((id) => [id, protocolName(id)]));

/** What a table knows of a route, apart from what its bytes mean. */
interface TableEntry {
  /** As received, with its type and length. */
  nlri: Buffer;
  pathId: number;
  stale: boolean;
}

/**
 * One `linkstate-route`, in the shape of OpenDaylight's 2018 model and the names that it added later.
 * Members of module `bgpls` appear only for what those cannot hold.
 */
export function linkStateRoute(entry: TableEntry, route: DecodedRoute): DataObject {
  const { nlri, path, linkState } = withLeaflessTlvsWorded(route);
  const known = nlri.kind === 'unknown' ? undefined : nlri;
  const protocol = known && PROTOCOLS[known.protocolId];
  return {
    'route-key': entry.nlri.toString('base64'),
    'path-id': entry.pathId,
    'protocol-id': protocol,
    'bgpls:protocol-id': protocol ? undefined : known?.protocolId,
    identifier: known && BigInt(known.identifier),
    ...descriptors(nlri),
    attributes: attributes(path, linkState && linkStateAttribute(nlri, linkState)),
    'bgpls:stale': entry.stale || undefined,
  };
}
