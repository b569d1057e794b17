import { errorCode } from '@bgpls/runtime/base';
import {
  type ClusterInfo,
  ErrorCode,
  millis,
  type NatsConnection,
  type PeerInfo,
  type StreamInfo,
} from 'nats';

const ANSWER_MS = 1500;
/** A leader hears from each follower once a second. */
const SILENCE_MS = 3000;
const CLUSTER_UNAVAILABLE = 10008;
const STREAM_OFFLINE = 10118;

function isHeard({ offline, current, active }: PeerInfo): boolean {
  return !offline && (active > 0 ? millis(active) < SILENCE_MS : current);
}

/** By server name. A copy that is `current` has stored all that its leader has. */
export type Copies = ReadonlyMap<string, 'current' | 'trailing'>;

/** The copies of a replicated stream that its leader hears from, its own included. */
export function copiesOf({ leader, replicas = [] }: ClusterInfo = {}): Copies | undefined {
  if (replicas.length === 0) return undefined;
  const heard = leader ? [{ name: leader, current: true }, ...replicas.filter(isHeard)] : [];
  return new Map(heard.map(({ name, current }) => [name, current ? 'current' : 'trailing']));
}

/** A leader that is cut off goes on answering for up to 20 s, although it can store nothing. */
function hasQuorum({ leader, replicas = [] }: ClusterInfo): boolean {
  return Boolean(leader) && 2 * (1 + replicas.filter(isHeard).length) > 1 + replicas.length;
}

async function isServed(nats: NatsConnection, apiPrefix: string, stream: string): Promise<boolean> {
  try {
    const reply = await nats.request(`${apiPrefix}.STREAM.INFO.${stream}`, '', { timeout: ANSWER_MS });
    const { error, cluster } = reply.json<Partial<StreamInfo> & { error?: { err_code: number } }>();
    // Any other error, such as that the stream is yet to be made, comes from a leader.
    if (error) return ![CLUSTER_UNAVAILABLE, STREAM_OFFLINE].includes(error.err_code);
    return !cluster?.replicas || hasQuorum(cluster);
  } catch (error) {
    return errorCode(error) === ErrorCode.PermissionsViolation;
  }
}

/** Whether this server reaches, for each stream, a leader that reaches most of its replicas. */
export async function reachesQuorum(
  nats: NatsConnection,
  apiPrefix: string,
  streams: readonly string[],
): Promise<boolean> {
  return (await Promise.all(streams.map((stream) => isServed(nats, apiPrefix, stream)))).every(Boolean);
}
