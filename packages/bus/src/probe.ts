import { connect } from 'node:net';
import { PEER_STREAM, RIB_STREAM } from './subjects.ts';

const STREAMS = [PEER_STREAM, RIB_STREAM];

interface Target {
  host: string;
  port: number;
  user: string;
  pass: string;
}

/**
 * Whether JetStream says anything about each stream, if only that it is absent: a server whose storage hangs still
 * answers pings. In the bare protocol, so that a supervisor need not load the nats package.
 */
export function jetStreamAnswers({ host, port, user, pass }: Target, signal: AbortSignal): Promise<boolean> {
  const requests = STREAMS.map((stream) => `PUB $JS.API.STREAM.INFO.${stream} _BGPLS.probe 0\r\n\r\n`);
  const login = JSON.stringify({ user, pass, verbose: false });
  return new Promise((resolve) => {
    let heard = '';
    const socket = connect({ host, port, signal });
    socket.on('error', () => {}).on('close', () => resolve(false));
    socket.once('data', () => socket.write(`CONNECT ${login}\r\nSUB _BGPLS.probe 1\r\n${requests.join('')}`));
    socket.on('data', (data) => {
      heard += data;
      if (heard.split('\r\nMSG _BGPLS.probe ').length <= STREAMS.length) return;
      resolve(true);
      socket.end();
    });
  });
}
