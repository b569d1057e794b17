/** The RPCs of module `bgp-peer-rpc`. */
import { canonicalAddress } from '@bgpls/bgp';
import type { PeerCommand } from '@bgpls/bus';
import { leaves, mandatory, quote, RestconfError, splitName } from '@bgpls/restconf';
import type { PeerId, PeerStatus } from '@bgpls/store';
import type { GatewayContext } from '../context.ts';
import { defineOperation, type Operation } from '../restconf/operation.ts';
import { LINK_STATE } from './families.ts';
import { peerStatuses } from './peer-statuses.ts';

const PEER_REF_LEAF = mandatory(leaves.text(1024));

/** Clients bind `rib`, `bgp-rib` or no prefix at all, so any is taken. */
const PREFIX = String.raw`(?:[\w.-]+:)?`;
const step = (name: string): string => String.raw`/\s*${PREFIX}${name}\s*`;
const key = (name: string): string => String.raw`\[\s*${PREFIX}${name}\s*=\s*("[^"]*"|'[^']*')\s*\]\s*`;
const PEER_REF = new RegExp(
  `^${step('bgp-rib')}${step('rib')}${key('id')}${step('peer')}${key('peer-id')}/?$`,
);

function parsePeerRef(text: string): PeerId {
  const [speaker, peerId] =
    PEER_REF.exec(text.trim())
      ?.slice(1)
      .map((quoted) => quoted.slice(1, -1)) ?? [];
  const address = peerId && canonicalAddress(peerId.replace(/^bgp:\/\//i, ''));
  if (speaker !== undefined && address) return { speaker, address };
  throw new RestconfError(
    'invalid-value',
    `peer-ref is ${quote(text)}. It must look like /bgp-rib:bgp-rib/rib[id='SPEAKER']/peer[peer-id='bgp://ADDRESS']`,
  );
}

async function statusOf(context: GatewayContext, { speaker, address }: PeerId): Promise<PeerStatus> {
  const status = (await peerStatuses(context.store, speaker)).get(address);
  if (status) return status;
  const config = (await context.configuration.resolved()).speakers.find(({ name }) => name === speaker);
  if (!config) throw new RestconfError('data-missing', `There is no speaker ${quote(speaker)}`);
  if (config.neighbors.some((neighbor) => neighbor.address === address)) {
    throw new RestconfError('operation-failed', `No session instance reports ${address}`, { status: 503 });
  }
  throw new RestconfError('data-missing', `Speaker ${quote(speaker)} has no neighbour ${address}`);
}

async function command(
  context: GatewayContext,
  action: PeerCommand['action'],
  peerRef: string,
): Promise<undefined> {
  const peer = parsePeerRef(peerRef);
  const { instance } = await statusOf(context, peer);
  const refusal = await context.bus.command(instance, { action, ...peer });
  // RFC 8040 section 7 gives `operation-failed` the status 412 where the server is not at fault.
  if (refusal) throw new RestconfError('operation-failed', refusal, { status: 412 });
}

function requireLinkState(afi: string, safi: string): void {
  const isNamed = (given: string, identity: string): boolean =>
    splitName(given).name.toLowerCase() === splitName(identity).name;
  if (isNamed(afi, LINK_STATE.afi.text) && isNamed(safi, LINK_STATE.safi.text)) return;
  throw new RestconfError(
    'operation-failed',
    `The family ${quote(afi)}, ${quote(safi)} cannot be refreshed: bgpls collects only link-state`,
    { status: 412 },
  );
}

export function peerOperations(context: GatewayContext): Operation[] {
  return [
    defineOperation({
      name: 'bgp-peer-rpc:reset-session',
      input: { 'peer-ref': PEER_REF_LEAF },
      readOnly: false,
      invoke: (input) => command(context, 'reset', input['peer-ref']),
    }),
    defineOperation({
      name: 'bgp-peer-rpc:route-refresh-request',
      input: { 'peer-ref': PEER_REF_LEAF, afi: mandatory(leaves.name), safi: mandatory(leaves.name) },
      readOnly: false,
      async invoke(input): Promise<undefined> {
        requireLinkState(input.afi, input.safi);
        await command(context, 'route-refresh', input['peer-ref']);
      },
    }),
  ];
}
