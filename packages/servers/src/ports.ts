import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';

export const LOOPBACK = '127.0.0.1';

// Below the ephemeral ports of Linux and macOS, so that no outgoing connection takes the port of a restarting server.
const FIRST_PORT = 10_000;
const END_PORT = 32_000;
const ATTEMPTS = 200;

/** Listens and lets go again. Rejects with the system's error. */
export async function tryListen(host: string, port: number): Promise<void> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(port, host), 'listening');
  await once(server.close(), 'close');
}

async function claim(port: number): Promise<boolean> {
  const token = createSocket('udp4');
  try {
    await once(token.bind(port, LOOPBACK), 'listening');
    await tryListen(LOOPBACK, port);
    token.unref();
    return true;
  } catch {
    token.close();
    return false;
  }
}

/**
 * A free TCP port that no other caller, in any process, is given while this process lives. The UDP port of the same
 * number is the token of that claim, so it holds while nothing listens.
 */
export async function reservePort(preferred?: number): Promise<number> {
  if (preferred !== undefined && (await claim(preferred))) return preferred;
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const port = randomInt(FIRST_PORT, END_PORT);
    if (await claim(port)) return port;
  }
  throw new Error(`found no free port on ${LOOPBACK} between ${FIRST_PORT} and ${END_PORT}`);
}
