import { setTimeout as sleep } from 'node:timers/promises';
import type { DecodedRoute } from '@bgpls/linkstate';
import { SessionEndedError } from './connection.ts';
import { generateNetwork, type Network, type NetworkOptions } from './network.ts';
import { type ConnectOptions, SimulatedPeer } from './peer.ts';

const DEMO_CHANGE_SECONDS = 5;
const FIRST_CHANGE_SECONDS = 2;
const RECONNECT_MS = 500;

export interface DemoFeedOptions extends ConnectOptions, NetworkOptions {
  signal: AbortSignal;
  /** 0 for a network that never changes. */
  changeSeconds?: number;
  /** Called when the session ends or cannot be set up, before the next try. */
  onDown?(reason: string): void;
}

function whileUp(peer: SimulatedPeer): AbortSignal {
  const controller = new AbortController();
  void peer.closed.then(() => controller.abort());
  return controller.signal;
}

/** Sends the whole network and End-of-RIB, and the network again on each ROUTE-REFRESH. Gives the number of routes. */
export async function announceNetwork(
  peer: SimulatedPeer,
  network: Pick<Network, 'routes'>,
): Promise<number> {
  let count = 0;
  function* counted(): Generator<DecodedRoute> {
    for (const route of network.routes()) {
      count++;
      yield route;
    }
  }
  peer.onRouteRefresh = () => peer.announce(network.routes());
  await peer.announce(counted());
  await peer.endOfRib();
  return count;
}

/** Changes a link now and then, until the session ends. */
export async function playChanges(
  peer: SimulatedPeer,
  network: Network,
  seconds: number,
  onChange?: (description: string) => void,
): Promise<void> {
  const signal = whileUp(peer);
  for (let wait = Math.min(seconds, FIRST_CHANGE_SECONDS); seconds > 0; wait = seconds) {
    const isDue = await sleep(wait * 1000, true, { signal }).catch(() => false);
    const change = isDue ? network.nextChange() : undefined;
    if (!change) return;
    await peer.withdraw(change.withdraw);
    await peer.announce(change.announce);
    onChange?.(change.description);
  }
}

/** Feeds a collector a generated network and its changes, and reconnects, until the signal aborts. */
export async function runDemoFeed(options: DemoFeedOptions): Promise<void> {
  const { signal, changeSeconds = DEMO_CHANGE_SECONDS, onDown } = options;
  const network = generateNetwork(options);
  while (!signal.aborted) {
    try {
      const peer = await SimulatedPeer.connect(options);
      await announceNetwork(peer, network);
      await playChanges(peer, network, changeSeconds);
      throw await peer.closed;
    } catch (error) {
      if (!(error instanceof SessionEndedError)) throw error;
      if (!signal.aborted) onDown?.(error.message);
    }
    await sleep(RECONNECT_MS, undefined, { signal }).catch(() => undefined);
  }
}
