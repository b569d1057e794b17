/** Module `bgp-rib`: each speaker's Loc-RIB, and the tables of its peers. */
import { type DataObject, type Deferred, KeyedList } from '@bgpls/restconf';
import type { Store } from '@bgpls/store';
import { IPV4_UNICAST, IPV6_UNICAST, LINK_STATE } from './families.ts';
import { adjRibIn, effectiveRibIn, locRib, type RouteTable, routeList } from './route-list.ts';
import type { PeerFacts, Read, SpeakerFacts } from './speaker-facts.ts';

const ROUTES = 'bgp-linkstate:linkstate-routes';
const LINK_STATE_KEY = { afi: LINK_STATE.afi, safi: LINK_STATE.safi };

function tableList(entries: DataObject[]): KeyedList {
  return new KeyedList(['afi', 'safi'], entries);
}

/** An empty table keeps its container on legacy URLs, as in Fluorine, and loses it on RFC 8040 ones, as since Neon. */
function routes(table: RouteTable, size: () => Promise<number>, { config, flavour }: Read): Deferred {
  return async () =>
    flavour === 'legacy' || (await size()) > 0
      ? { 'linkstate-route': routeList(table, config.attribute99) }
      : undefined;
}

function isUpToDate({ status, counts }: PeerFacts): boolean {
  return status?.session?.endOfRibReceived === true && counts.upToDate;
}

/** A peer is in the RIB while its session is up, and then for as long as its stale routes are kept. */
async function peersInRib(speaker: SpeakerFacts): Promise<PeerFacts[]> {
  return (await speaker.peers()).filter(({ status, counts }) => status?.session || counts.received > 0);
}

function peerRole({ settings, status }: PeerFacts): string {
  if (settings?.external ?? status?.external) return 'ebgp';
  return settings?.routeReflectorClient ? 'rr-client' : 'ibgp';
}

function peerEntry(store: Store, speaker: string, peer: PeerFacts, read: Read): DataObject {
  const { address, status, counts } = peer;
  const hasTable = status?.session?.linkStateActive || counts.received > 0;
  const tables = (members: DataObject): KeyedList =>
    tableList(hasTable ? [{ ...LINK_STATE_KEY, ...members }] : []);
  const ribIn = (table: RouteTable, size: number): DataObject => ({
    tables: tables({
      attributes: { uptodate: isUpToDate(peer) },
      [ROUTES]: routes(table, async () => size, read),
    }),
  });
  return {
    'peer-id': `bgp://${address}`,
    'peer-role': peerRole(peer),
    'supported-tables': tables({ 'send-receive': status?.session?.addPath ? 'send' : undefined }),
    'adj-rib-in': ribIn(adjRibIn(store, { speaker, address }), counts.received),
    'effective-rib-in': ribIn(effectiveRibIn(store, { speaker, address }), counts.accepted),
    // We advertise nothing.
    'adj-rib-out': { tables: tables({ [ROUTES]: read.flavour === 'legacy' ? {} : undefined }) },
  };
}

async function locRibAttributes(speaker: SpeakerFacts): Promise<DataObject> {
  const feeding = (await peersInRib(speaker)).filter(
    ({ status }) => status?.session?.linkStateActive !== false,
  );
  return { uptodate: feeding.length > 0 && feeding.every(isUpToDate) && (await speaker.counts()).upToDate };
}

function locRibTables(store: Store, speaker: SpeakerFacts, read: Read): KeyedList {
  const { name, families } = speaker.config;
  const size = async (): Promise<number> => (await speaker.counts()).installed;
  const alwaysEmpty = families.includes(IPV6_UNICAST.name) ? [IPV4_UNICAST, IPV6_UNICAST] : [IPV4_UNICAST];
  return tableList([
    ...alwaysEmpty.map(({ afi, safi }) => ({ afi, safi, attributes: { uptodate: false } })),
    {
      ...LINK_STATE_KEY,
      attributes: () => locRibAttributes(speaker),
      [ROUTES]: routes(locRib(store, name, speaker.counts), size, read),
    },
  ]);
}

export function bgpRib(store: Store, speakers: readonly SpeakerFacts[], read: Read): DataObject {
  const entries = speakers.map((speaker) => ({
    id: speaker.config.name,
    peer: async (): Promise<KeyedList> => {
      const peers = (await peersInRib(speaker)).map((peer) =>
        peerEntry(store, speaker.config.name, peer, read),
      );
      return new KeyedList(['peer-id'], peers);
    },
    'loc-rib': { tables: locRibTables(store, speaker, read) },
  }));
  return { rib: new KeyedList(['id'], entries) };
}
