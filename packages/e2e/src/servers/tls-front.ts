import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect } from 'node:net';
import { createServer } from 'node:tls';
import type { KeyPair } from './authority.ts';

/** Ends TLS in front of a server, as a hosted service's proxy does, and notes the names that clients send. */
export async function startTlsFront(
  target: number,
  { certFile, keyFile }: KeyPair,
): Promise<{ port: number; serverNames: Set<unknown>; stop(): void }> {
  const serverNames = new Set<unknown>();
  const server = createServer({ cert: readFileSync(certFile), key: readFileSync(keyFile) }, (near) => {
    serverNames.add(near.servername);
    const far = connect(target, '127.0.0.1').on('error', () => near.destroy());
    near.on('error', () => far.destroy());
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: (server.address() as AddressInfo).port, serverNames, stop: () => void server.close() };
}
