import { canonicalAddress, type Notification, Notifications, parseIpv4 } from '@bgpls/bgp';
import { hostAndPort, type SettingsOf, shutdownSignal, UserError } from '@bgpls/runtime/base';
import { type ConnectOptions, SessionEndedError, type SessionOptions, SimulatedPeer } from '@bgpls/simulator';
import { DEFAULT_BGP_PORT, type sessionFlags } from './flags.ts';

/** What the flags ask for. What they leave open is undefined. */
type Target = ConnectOptions & { host: string };

export function say(line: string): void {
  process.stdout.write(`${line}\n`);
}

function parseCollector(text: string): { host: string; port: number } {
  const bare = canonicalAddress(text);
  if (bare) return { host: bare, port: DEFAULT_BGP_PORT };
  const [, bracketed, plain, port = DEFAULT_BGP_PORT] =
    /^(?:\[(.+)\]|([\w.-]+))(?::(\d+))?$/.exec(text) ?? [];
  const host = bracketed ?? plain;
  if (host && !/^\d+$/.test(host) && Number(port) >= 1 && Number(port) <= 65_535)
    return { host, port: Number(port) };
  throw new UserError(`--to must be HOST:PORT, such as 127.0.0.1:1790 or [::1]:1790, not "${text}"`);
}

/** Plain or dotted (RFC 5396). */
function parseAs(text: string): number {
  const [, high, low] = /^(?:AS)?(?:(\d+)\.)?(\d+)$/i.exec(text) ?? [];
  const as = Number(high ?? 0) * 0x1_0000 + Number(low);
  if (as >= 1 && as < 2 ** 32 && (high === undefined || Number(low) <= 0xffff)) return as;
  throw new UserError(`--as must be an AS number from 1 to 4294967295, not "${text}"`);
}

export function readTarget({ to, localAddress, as, routerId }: SettingsOf<typeof sessionFlags>): Target {
  if (routerId !== undefined && !parseIpv4(routerId)) {
    throw new UserError(`--router-id must look like an IPv4 address, not "${routerId}"`);
  }
  if (localAddress !== undefined && !canonicalAddress(localAddress)) {
    throw new UserError(`--local-address must be an IP address, not "${localAddress}"`);
  }
  return {
    ...parseCollector(to),
    localAddress,
    as: as === undefined ? undefined : parseAs(as),
    bgpId: routerId,
  };
}

function advice({ notification, localAddress }: SessionEndedError, { as }: SessionOptions): string {
  const is = ({ code, subcode }: Notification): boolean =>
    notification?.code === code && notification.subcode === subcode;
  if (localAddress === undefined) return '';
  if (is(Notifications.badPeerAs)) {
    const offered = as === undefined ? "the collector's own AS" : `AS ${as}`;
    return `; this peer gave ${offered}, so use --as for the one that the collector expects of ${localAddress}`;
  }
  if (is(Notifications.badBgpIdentifier)) return '; choose another with --router-id';
  if (is(Notifications.connectionCollision))
    return `; ${localAddress} already has a session, so try --local-address`;
  if (notification && !is(Notifications.connectionRejected)) return '';
  return `; is ${localAddress} its neighbour, and without a session? Add it with: bgpls peer add ${localAddress} --as ${as ?? 'N'} --passive`;
}

/** Brings a session up, plays to it, and holds it until the user interrupts. Any other end is an error. */
export async function actAsRouter(
  target: Target,
  play: (peer: SimulatedPeer) => Promise<void>,
): Promise<void> {
  const signal = shutdownSignal();
  const collector = hostAndPort(target.host, target.port);
  let peer: SimulatedPeer | undefined;
  try {
    peer = await SimulatedPeer.connect({ ...target, signal });
    if (!peer.negotiated.linkState) {
      throw new UserError(`${collector} does not offer the link-state family; enable it for this neighbour`);
    }
    say(`Session with ${collector} is up, as AS ${peer.localOpen?.as}, router ID ${peer.localOpen?.bgpId}.`);
    await play(peer);
    throw await peer.closed;
  } catch (error) {
    await peer?.close();
    if (!(error instanceof SessionEndedError)) throw error;
    if (signal.aborted) return;
    if (peer) throw new UserError(`the session with ${collector} ended: ${error.message}`);
    throw new UserError(`no session with ${collector}: ${error.message}${advice(error, target)}`);
  }
}
