import type { Logger } from '@bgpls/runtime';
import { errorMessage } from '@bgpls/runtime/base';
import { BusUnavailableError, Connection } from './connection.ts';
import { HistoryBus, type ReportedEvent } from './history.ts';
import { type RibStatus, type Route, ribStatusCodec } from './messages.ts';
import { batchBytes, splitBySize } from './payload.ts';
import type { BusSettings } from './settings.ts';
import { type SnapshotSource, serveSnapshots } from './snapshot.ts';
import { Stream } from './streams.ts';
import {
  CONFIG_SUBJECT,
  commandSubject,
  PEER_STREAM,
  PEER_SUBJECTS,
  pceSubject,
  RIB_STREAM,
  RIB_SUBJECTS,
  STATUS_SUBJECT,
} from './subjects.ts';

export interface PeerCommand {
  action: 'reset' | 'route-refresh';
  speaker: string;
  address: string;
}

/** Gives the reason why the command was not carried out, or `undefined` when it was. */
export type CommandHandler = (command: PeerCommand) => string | undefined;

/** The services' side of NATS. */
export class Bus {
  readonly #connection: Connection;
  readonly peerStream: Stream;
  readonly ribStream: Stream;
  readonly history: HistoryBus;

  constructor(connection: Connection) {
    this.#connection = connection;
    this.peerStream = new Stream(connection, PEER_STREAM, PEER_SUBJECTS);
    this.ribStream = new Stream(connection, RIB_STREAM, RIB_SUBJECTS);
    this.history = new HistoryBus(connection);
  }

  /** A readiness check: why the bus cannot be used now, if it cannot. */
  problem(): string | undefined {
    return this.#connection.problem;
  }

  /** What is wrong, but does not stop the work. */
  warnings(): string[] {
    return [this.peerStream, this.ribStream].flatMap((stream) => stream.warning ?? []);
  }

  /** How many bytes of routes to put in one message. */
  get batchBytes(): number {
    return batchBytes(this.#connection);
  }

  /** Splits routes into runs that each fit one message. There is always at least one run. */
  splitBySize(routes: Route[]): Route[][] {
    return splitBySize(routes, this.batchBytes);
  }

  /** Only hastens what polling would find, so it is skipped while NATS is away. */
  announceConfig(): void {
    this.#connection.publishIfConnected(CONFIG_SUBJECT);
  }

  onConfigAnnounced(listener: () => void): void {
    this.#connection.subscribe(CONFIG_SUBJECT, () => listener());
  }

  /** Gives what the instance's `CommandHandler` gave. Throws `BusUnavailableError` when it does not answer. */
  async command(instance: string, command: PeerCommand): Promise<string | undefined> {
    const { nats } = this.#connection;
    try {
      const reply = await nats.request(commandSubject(instance), JSON.stringify(command), { timeout: 3000 });
      return reply.string() || undefined;
    } catch (error) {
      throw new BusUnavailableError(`session instance ${instance} did not answer: ${errorMessage(error)}`);
    }
  }

  onCommand(instance: string, handle: CommandHandler): void {
    this.#connection.subscribe(commandSubject(instance), (message) => {
      message.respond(handle(message.json<PeerCommand>()) ?? '');
    });
  }

  /** Throws `BusUnavailableError` when the instance does not answer. */
  async askPce<Answer>(instance: string, question: object): Promise<Answer> {
    const { nats } = this.#connection;
    try {
      return (
        await nats.request(pceSubject(instance), JSON.stringify(question), { timeout: 5000 })
      ).json<Answer>();
    } catch (error) {
      throw new BusUnavailableError(`a PCE instance did not answer: ${errorMessage(error)}`);
    }
  }

  onPceQuestion<Question>(instance: string, answer: (question: Question) => object): void {
    this.#connection.subscribe(pceSubject(instance), (message) => {
      message.respond(JSON.stringify(answer(message.json<Question>())));
    });
  }

  /** Gives whether a history service has taken the event. It never throws. */
  recordEvent(event: ReportedEvent): Promise<boolean> {
    return this.history.report(event);
  }

  announceStatus(status: RibStatus): void {
    this.#connection.publishIfConnected(STATUS_SUBJECT, ribStatusCodec.encode(status));
  }

  serveSnapshots(source: SnapshotSource): void {
    serveSnapshots(this.#connection, source);
  }

  close(): Promise<void> {
    return this.#connection.close();
  }
}

/** Succeeds while NATS is away, and keeps trying. A bad URL and a refused login are `UserError`s. */
export async function openBus(settings: BusSettings, log: Logger): Promise<Bus> {
  // Subscribers may listen on _INBOX, so the services' replies go elsewhere.
  const role = { name: 'bgpls', inboxPrefix: '_BGPLS', streams: [PEER_STREAM, RIB_STREAM] };
  const connection = new Connection(settings, role, (problem) => {
    if (problem) log.warn(`${problem}; retrying`);
    else log.info({ server: connection.nats.getServer() }, 'connected to NATS');
  });
  await connection.open();
  return new Bus(connection);
}
