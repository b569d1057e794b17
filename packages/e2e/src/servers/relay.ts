import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

/** A TCP relay on loopback: a load balancer's address, or a link that can be cut. */
export interface Relay {
  readonly port: number;
  /** Where new connections go. Open ones stay where they are. */
  target: number;
  /** When `silent`, connections stay open and nothing passes. Otherwise they are closed. */
  cut(silent?: boolean): void;
  mend(): void;
  stop(): void;
}

export async function startRelay(target: number): Promise<Relay> {
  const sockets = new Set<Socket>();
  let state: 'passing' | 'silent' | 'closing' = 'passing';
  const track = (socket: Socket): Socket => {
    sockets.add(socket);
    return socket
      .setNoDelay()
      .on('error', () => {})
      .on('close', () => sockets.delete(socket));
  };
  const closeAll = (): void => {
    for (const socket of sockets) socket.destroy();
  };
  const server = createServer((near) => {
    track(near);
    if (state === 'closing') near.destroy();
    if (state !== 'passing') return;
    const far = track(connect(relay.target, '127.0.0.1'));
    near.on('close', () => state === 'passing' && far.destroy());
    far.on('close', () => state === 'passing' && near.end());
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const relay: Relay = {
    port: (server.address() as AddressInfo).port,
    target,
    cut(silent = false): void {
      state = silent ? 'silent' : 'closing';
      if (silent) for (const socket of sockets) socket.unpipe().pause();
      else closeAll();
    },
    mend(): void {
      if (state !== 'passing') closeAll();
      state = 'passing';
    },
    stop(): void {
      server.close();
      closeAll();
    },
  };
  return relay;
}
