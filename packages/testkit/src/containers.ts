import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { LOOPBACK, NATS_READY, REDIS_READY } from '@bgpls/servers';
import type { Backend, ServerKind } from './backend.ts';
import { waitFor } from './wait.ts';

const SERVERS = {
  nats: {
    image: process.env.BGPLS_NATS_IMAGE ?? 'nats:2.10-alpine',
    port: 4222,
    command: ['nats-server', '--jetstream', '--store_dir', '/data'],
    readyLine: NATS_READY,
    greeting: 'INFO',
  },
  redis: {
    image: process.env.BGPLS_REDIS_IMAGE ?? 'redis:7-alpine',
    port: 6379,
    command: ['redis-server', '--appendonly', 'yes', '--save', '', '--protected-mode', 'no'],
    readyLine: REDIS_READY,
    greeting: '+PONG',
  },
};

async function engineHasImages(): Promise<boolean> {
  // Loading testcontainers takes a second, which a machine with no engine need not pay.
  if (!process.env.DOCKER_HOST && !existsSync('/var/run/docker.sock')) return false;
  try {
    const { getContainerRuntimeClient, ImageName } = await import('testcontainers');
    const { image } = await getContainerRuntimeClient();
    const found = Object.values(SERVERS).map((server) => image.exists(ImageName.fromString(server.image)));
    return (await Promise.all(found)).every(Boolean);
  } catch {
    return false;
  }
}

let detected: Promise<boolean> | undefined;

/** `BGPLS_TEST_SERVERS=container` or `process` overrides the detection. */
export async function hasContainers(): Promise<boolean> {
  if (process.env.BGPLS_TEST_SERVERS) return process.env.BGPLS_TEST_SERVERS === 'container';
  detected ??= engineHasImages();
  return detected;
}

/** An engine accepts on a published port before the server does, so only the server's own words count. */
function greets(port: number, greeting: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK).setTimeout(1000, () => socket.destroy());
    socket.on('error', () => resolve(false)).on('close', () => resolve(false));
    socket.once('data', (data) => {
      resolve(data.toString().startsWith(greeting));
      socket.destroy();
    });
    socket.write('PING\r\n');
  });
}

export async function containerBackend(kind: ServerKind, hostPort: number): Promise<Backend> {
  const { GenericContainer, getContainerRuntimeClient, Wait } = await import('testcontainers');
  const { image, port, command, readyLine, greeting } = SERVERS[kind];

  // testcontainers would publish on every address, and these servers have no password.
  class LoopbackContainer extends GenericContainer {
    protected override async beforeContainerCreated(): Promise<void> {
      this.hostConfig.PortBindings = { [`${port}/tcp`]: [{ HostIp: LOOPBACK, HostPort: String(hostPort) }] };
    }
  }

  const started = await new LoopbackContainer(image)
    .withCommand(command)
    .withExposedPorts(port)
    .withWaitStrategy(Wait.forLogMessage(readyLine))
    .start();
  const container = (await getContainerRuntimeClient()).container.getById(started.getId());
  const answering = (): Promise<boolean> =>
    waitFor(() => greets(hostPort, greeting), { what: `${image} to answer` });
  const kill = async (): Promise<void> => {
    if (!(await container.inspect()).State.Running) return;
    await container.kill();
    await container.wait();
  };
  await answering();
  return {
    kill,
    async restart(): Promise<void> {
      await kill();
      await container.start();
      await answering();
    },
    pause: () => container.kill({ signal: 'SIGSTOP' }),
    resume: () => container.kill({ signal: 'SIGCONT' }),
    async destroy(): Promise<void> {
      await kill();
      await container.remove({ force: true, v: true });
    },
  };
}
