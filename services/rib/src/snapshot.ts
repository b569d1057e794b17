import type { Route, RouteFilter, SnapshotPage, SnapshotRequest } from '@bgpls/bus';
import { locateNlri } from '@bgpls/linkstate';
import {
  bestOf,
  type Partition,
  type PartitionOverview,
  type ScanPosition,
  type Store,
  speakersOf,
} from '@bgpls/store';
import { locRoute } from './loc-route.ts';

const NOT_DECODED = Buffer.alloc(0);
const WIRE_ONLY_SCANS = 4;

/** The speakers still to read, and where the scan of the first one stands. */
interface Cursor extends ScanPosition {
  speakers: string[];
}

function matches(nlri: Buffer, filter: RouteFilter): boolean {
  const place = locateNlri(nlri);
  return (['protocol', 'instance', 'area', 'kind'] as const).every(
    (part) => !filter[part] || filter[part] === place[part],
  );
}

function parseCursor(text: string): Cursor {
  const { speakers, cursor, stamp } = JSON.parse(text) as Partial<Cursor>;
  if (!Array.isArray(speakers) || !/^\d+$/.test(cursor ?? '')) throw new Error('the cursor is malformed');
  return { speakers: speakers.map(String), cursor: String(cursor), stamp: String(stamp) };
}

/** A subscriber would take the routes that Redis has lost for withdrawn. */
async function wholeOverview(partition: Partition): Promise<PartitionOverview> {
  const overview = await partition.overview();
  if (overview.lacksRoutes) throw new Error('Redis has lost routes, which are being restored');
  return overview;
}

async function start(
  partition: Partition,
  filter: RouteFilter,
): Promise<{ cursor: Cursor; generation: number; version: number }> {
  const { peers, stamp, progress } = await wholeOverview(partition);
  if (!progress) throw new Error(`partition ${partition.index} is not set up yet`);
  const speakers = speakersOf(peers.values()).filter((name) => !filter.speaker || name === filter.speaker);
  return {
    cursor: { speakers, cursor: '0', stamp },
    generation: progress.generation,
    version: progress.version,
  };
}

/** Any instance can answer for any partition, as a page comes from Redis and the cursor holds all the state. */
export async function snapshotPage(store: Store, request: SnapshotRequest): Promise<SnapshotPage<Route>> {
  const partitions = await store.partitions();
  const partition = partitions[request.partition];
  if (!partition) throw new Error(`there are only ${partitions.length} partitions`);
  const filter = request.filter ?? {};
  const { cursor, ...mark } = request.cursor
    ? { cursor: parseCursor(request.cursor), generation: 0, version: 0 }
    : await start(partition, filter);
  const [speaker, ...later] = cursor.speakers;
  const page = {
    ...mark,
    partitionCount: partitions.length,
    speaker: speaker ?? '',
    routes: [],
    nextCursor: '',
  };
  if (speaker === undefined) return page;

  // Routes without their decoded form cost little, so a page takes several scans and spares round trips.
  const decoded = request.wireOnly ? NOT_DECODED : undefined;
  const routes: Route[] = [];
  let next: ScanPosition | undefined = cursor;
  for (let scans = request.wireOnly ? WIRE_ONLY_SCANS : 1; next && scans > 0; scans--) {
    const scanned: Awaited<ReturnType<Partition['scanRecords']>> = await partition.scanRecords(speaker, next);
    for (const record of scanned.entries) {
      if (bestOf(record) && matches(record.nlri, filter)) routes.push(locRoute(record.nlri, record, decoded));
    }
    next = scanned.next;
  }
  if (!next) await wholeOverview(partition);
  const rest: Cursor = next ? { ...cursor, ...next } : { ...cursor, speakers: later, cursor: '0' };
  return { ...page, routes, nextCursor: rest.speakers.length > 0 ? JSON.stringify(rest) : '' };
}
