import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { isLinkState, type PathAttributes } from '@bgpls/bgp';
import { type DecodedRoute, encodeAnnouncement, encodeEndOfRib, encodeWithdrawal } from '@bgpls/linkstate';
import { Connection, type SessionOptions } from './connection.ts';

export interface ConnectOptions extends SessionOptions {
  /** 127.0.0.1 by default. */
  host?: string;
  port: number;
  /** The address to connect from: a collector knows its neighbours by it. */
  localAddress?: string;
  /** Gives up on a session that is not up yet, and closes one that is. */
  signal?: AbortSignal;
}

export interface ListenOptions extends SessionOptions {
  /** 127.0.0.1 by default. */
  host?: string;
  /** A free one by default. */
  port?: number;
}

export interface PeerListener {
  port: number;
  /** Brings the session up on the next connection. Until then the other end gets no OPEN. */
  accept(options?: SessionOptions): Promise<SimulatedPeer>;
  /** Also cuts every connection that came in. */
  close(): Promise<void>;
}

export interface PathOptions {
  /** Sent only where ADD-PATH was negotiated; 1 by default. */
  pathId?: number;
}

/** A router that speaks BGP-LS. */
export class SimulatedPeer extends Connection {
  /** Resolves once the session is established. Rejects with a `SessionEndedError` if it never is. */
  static async connect(options: ConnectOptions): Promise<SimulatedPeer> {
    const { host = '127.0.0.1', port, localAddress, signal } = options;
    signal?.throwIfAborted();
    const peer = new SimulatedPeer(connect({ host, port, localAddress }), options);
    const close = (): void => void peer.close();
    signal?.addEventListener('abort', close);
    void peer.closed.then(() => signal?.removeEventListener('abort', close));
    await peer.establish();
    return peer;
  }

  static async listen(options: ListenOptions = {}): Promise<PeerListener> {
    const sockets: Socket[] = [];
    const server = createServer((socket) => sockets.push(socket.on('error', () => socket.destroy())));
    await once(server.listen(options.port ?? 0, options.host ?? '127.0.0.1'), 'listening');
    let next = 0;
    return {
      port: (server.address() as AddressInfo).port,
      async accept(overrides) {
        for (;;) {
          if (next === sockets.length) await once(server, 'connection');
          const socket = next < sockets.length ? sockets[next++] : undefined;
          if (!socket || socket.destroyed) continue;
          const peer = new SimulatedPeer(socket, { ...options, ...overrides });
          await peer.establish();
          return peer;
        }
      },
      async close() {
        for (const socket of sockets) socket.destroy();
        await new Promise((resolve) => server.close(resolve));
      },
    };
  }

  /** What the two OPENs agree on. */
  get negotiated(): { linkState: boolean; twoOctetAs: boolean; addPath: boolean; extendedMessages: boolean } {
    const [local, remote] = [this.localOpen?.capabilities, this.remoteOpen?.capabilities];
    return {
      linkState: Boolean(local?.families.some(isLinkState) && remote?.families.some(isLinkState)),
      twoOctetAs: local?.fourOctetAs === undefined || remote?.fourOctetAs === undefined,
      addPath: Boolean(
        local?.addPath?.find(isLinkState)?.send && remote?.addPath?.find(isLinkState)?.receive,
      ),
      extendedMessages: Boolean(local?.extendedMessages && remote?.extendedMessages),
    };
  }

  /** One UPDATE a route. Over eBGP a route with an empty AS_PATH gets this peer's AS, and loses its LOCAL_PREF. */
  announce(routes: Iterable<DecodedRoute>, options: PathOptions = {}): Promise<void> {
    return this.send(this.#announcements(routes, options));
  }

  withdraw(routes: Iterable<Pick<DecodedRoute, 'nlri'>>, options: PathOptions = {}): Promise<void> {
    const pathId = this.#pathId(options);
    return this.send(Array.from(routes, ({ nlri }) => encodeWithdrawal([nlri], { pathId })));
  }

  endOfRib(): Promise<void> {
    return this.send(encodeEndOfRib());
  }

  #pathId({ pathId = 1 }: PathOptions): number | undefined {
    return this.negotiated.addPath ? pathId : undefined;
  }

  *#announcements(routes: Iterable<DecodedRoute>, options: PathOptions): Generator<Buffer> {
    const layout = { twoOctetAs: this.negotiated.twoOctetAs, pathId: this.#pathId(options) };
    for (const { nlri, path, linkState } of routes) {
      yield encodeAnnouncement({ nlri: [nlri], path: this.#exported(path), linkState }, layout);
    }
  }

  #exported(path: PathAttributes): PathAttributes {
    const as = this.localOpen?.as;
    if (as === undefined || as === this.remoteOpen?.as || path.asPath.length > 0) return path;
    return { ...path, asPath: [{ type: 'sequence', asns: [as] }], localPref: undefined };
  }
}
