/** Module `network-topology`: each configured topology follows its speaker's Loc-RIB. */
import type { CollectorConfig } from '@bgpls/config';
import { TopologyProvider } from '@bgpls/odl';
import { type DataObject, KeyedList, StreamedList } from '@bgpls/restconf';
import { throwForRestconf, unpack } from '../model/restconf.ts';
import type { Topologies } from '../model/topologies.ts';
import type { EntryKind } from './topology-entries.ts';

function entryList(topologies: Topologies, speaker: string, kind: EntryKind): StreamedList {
  return new StreamedList({
    keys: [`${kind}-id`],
    async find(key) {
      const entry = await topologies.ask(speaker, 'odlEntry', { kind, key }).catch(throwForRestconf);
      return entry === undefined ? undefined : unpack(entry);
    },
    async *pages() {
      try {
        for await (const page of topologies.read(speaker, 'odlPages', kind)) yield unpack<DataObject[]>(page);
      } catch (error) {
        throwForRestconf(error);
      }
    },
  });
}

function followedTopology(topologies: Topologies, speaker: string): DataObject {
  return {
    'topology-types': () =>
      topologies.ask(speaker, 'odlTypes', undefined).then(unpack<DataObject>, throwForRestconf),
    'bgpls:out-of-date': () => topologies.ask(speaker, 'outOfDate', undefined).catch(throwForRestconf),
    node: async () => entryList(topologies, speaker, 'node'),
    link: async () => entryList(topologies, speaker, 'link'),
  };
}

export function networkTopology(
  topologies: Topologies,
  config: CollectorConfig,
  others: DataObject[],
): DataObject | undefined {
  const entries: DataObject[] = config.topologies.map(({ id, speaker }) => ({
    'topology-id': id,
    'server-provided': true,
    // A topology may be configured before its speaker.
    ...(config.speakers.some(({ name }) => name === speaker)
      ? followedTopology(topologies, speaker)
      : { 'topology-types': new TopologyProvider().types() }),
  }));
  entries.push(...others.filter((other) => !config.topologies.some(({ id }) => id === other['topology-id'])));
  return entries.length > 0 ? { topology: new KeyedList(['topology-id'], entries) } : undefined;
}
