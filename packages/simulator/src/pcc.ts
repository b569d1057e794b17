import { once } from 'node:events';
import {
  AssociationType,
  Errors,
  endPoints,
  errorMessageOf,
  find,
  labelHops,
  labelsOf,
  type Message,
  OPERATIONAL_STATES,
  openOf,
  type PcepError,
  type PcepObject,
  type PolicyAttributes,
  policyAttributesOf,
  SetupType,
  splitPaths,
  type Tlv,
} from '@bgpls/pcep';
import { outboundSocket } from '@bgpls/transport';
import { PcepChannel } from '@bgpls/transport/pcep';

const SR_SETUP: Tlv[] = [{ kind: 'pathSetupType', setupType: SetupType.srMpls }];

export interface PccPath extends PolicyAttributes {
  name: string;
  destination: string;
  labels: number[];
  /** Its constraints. */
  attributes?: PcepObject[];
  /** The router keeps it to itself. */
  isKept?: boolean;
}

interface HeldPath extends PccPath {
  plspId: number;
  isCreated?: boolean;
  /** The session to which it is delegated. */
  owner?: PcepChannel;
}

export interface PccOptions {
  /** IPv4. */
  routerId: string;
  localAddress?: string;
  msd?: number;
}

export interface PccSession {
  /** Gives why it ended. */
  closed: Promise<string>;
  send(message: Message): void;
  close(): void;
}

/** A router's PCEP side. Its paths outlive its sessions, of which it may have several. */
export class SimulatedPcc {
  /** By PLSP-ID. */
  readonly paths = new Map<number, HeldPath>();
  /** Hears of each message of a PCE's, before it is acted on. An error that it gives refuses the message. */
  onMessage: (message: Message) => PcepError | undefined = () => undefined;
  readonly #options: PccOptions;
  readonly #channels = new Set<PcepChannel>();
  readonly #requests = new Map<number, (answer: Message) => void>();
  #lastId = 0;

  constructor(options: PccOptions) {
    this.#options = options;
  }

  path(name: string): PccPath | undefined {
    return [...this.paths.values()].find((path) => path.name === name);
  }

  /** As if it were configured on the router. It is delegated to the oldest session. */
  add(path: PccPath): void {
    const [owner] = this.#channels;
    const held = { ...path, plspId: ++this.#lastId, owner };
    this.paths.set(held.plspId, held);
    this.#report(held);
  }

  /** Resolves once its paths are sent. */
  async connect(port: number, host = '127.0.0.1', password?: string): Promise<PccSession> {
    const { localAddress, msd = 10 } = this.#options;
    const socket = outboundSocket(host, { password });
    await once(socket.connect({ host, port, localAddress }), 'connect');
    const offer = { keepalive: 30, deadTimer: 120, update: true, instantiation: true, msd };
    const open = openOf({ ...offer, associationTypes: [AssociationType.srPolicy] }, 0);
    return new Promise((resolve, reject) => {
      const closed = new Promise<string>((end) => {
        const channel = new PcepChannel(socket, open, {
          onUp: () => {
            this.#synchronize(channel);
            resolve({
              closed,
              send: (message) => channel.send(message),
              close: () => channel.close('told to'),
            });
          },
          onMessage: (message) => this.#receive(channel, message),
          onClose: (reason) => {
            this.#drop(channel);
            reject(new Error(reason));
            end(reason);
          },
        });
      });
    });
  }

  /** Gives the PCRep or the PCErr. */
  request(
    destination: string,
    attributes: PcepObject[] = [],
    source = this.#options.routerId,
  ): Promise<Message> {
    const [[channel], requestId] = [this.#channels, ++this.#lastId];
    if (!channel) throw new Error('there is no session');
    const rp: PcepObject = { kind: 'rp', mandatory: true, requestId, tlvs: SR_SETUP };
    channel.send({ type: 'PCReq', objects: [rp, endPoints(source, destination), ...attributes] });
    return new Promise((resolve) => this.#requests.set(requestId, resolve));
  }

  close(): void {
    const channels = [...this.#channels];
    this.#channels.clear();
    for (const channel of channels) channel.close('told to');
  }

  #synchronize(channel: PcepChannel): void {
    this.#channels.add(channel);
    for (const path of this.paths.values()) {
      if (!path.isCreated) path.owner ??= channel;
      channel.send(this.#reportOf(path, channel, 0, { sync: true }));
    }
    const end: PcepObject[] = [
      { kind: 'lsp', plspId: 0 },
      { kind: 'ero', hops: [] },
    ];
    channel.send({ type: 'PCRpt', objects: end });
  }

  /** What a PCE has created is an orphan until one asks for it (RFC 8281 section 6). */
  #drop(channel: PcepChannel): void {
    this.#channels.delete(channel);
    const [next] = this.#channels;
    for (const path of this.paths.values()) {
      if (path.owner !== channel) continue;
      path.owner = path.isCreated ? undefined : next;
      this.#report(path);
    }
  }

  #reportOf(path: HeldPath, to: PcepChannel, srpId: number, flags: object): Message {
    const { plspId, name, destination: endpoint, labels, attributes = [], isCreated, isKept, owner } = path;
    const { routerId: sender } = this.#options;
    const tlvs: Tlv[] = [
      { kind: 'ipv4LspIdentifiers', sender, lspId: 0, tunnelId: 0, extendedTunnelId: sender, endpoint },
      { kind: 'symbolicPathName', name },
    ];
    if (path.bindingSid) tlvs.push({ kind: 'binding', bindingType: 0, label: path.bindingSid });
    const operational = OPERATIONAL_STATES.indexOf(labels.length > 0 ? 'up' : 'down');
    const state = { create: isCreated, delegate: !isKept && owner === to, administrative: true, operational };
    const objects: PcepObject[] = [
      { kind: 'srp', srpId, tlvs: SR_SETUP },
      { kind: 'lsp', plspId, ...state, ...flags, tlvs },
      { kind: 'ero', hops: labelHops(labels) },
    ];
    return { type: 'PCRpt', objects: [...objects, ...attributes] };
  }

  #report(path: HeldPath, srpId = 0, flags = {}): void {
    for (const to of this.#channels) to.send(this.#reportOf(path, to, to === path.owner ? srpId : 0, flags));
  }

  #receive(channel: PcepChannel, message: Message): void {
    const refusal = this.onMessage(message);
    const requestId = find(message.objects, 'rp')?.requestId ?? 0;
    this.#requests.get(requestId)?.(message);
    this.#requests.delete(requestId);
    if (message.type !== 'PCUpd' && message.type !== 'PCInitiate') return;
    for (const objects of splitPaths(message)) {
      const error = refusal ?? this.#obey(channel, message.type, objects);
      if (error) channel.send(errorMessageOf(error, ...objects.filter(({ kind }) => kind === 'srp')));
    }
  }

  #obey(channel: PcepChannel, type: 'PCUpd' | 'PCInitiate', objects: PcepObject[]): PcepError | undefined {
    const [srp, lsp] = [find(objects, 'srp'), find(objects, 'lsp')];
    if (!srp || !lsp) return srp ? Errors.lspMissing : Errors.srpMissing;
    const labels = labelsOf(find(objects, 'ero')?.hops ?? []);
    if (!labels || labels.length > (this.#options.msd ?? 10))
      return labels ? Errors.tooManySegments : Errors.badLabel;
    if (type === 'PCInitiate' && lsp.plspId === 0 && !srp.remove)
      return this.#create(channel, srp.srpId, labels, objects);
    const path = this.paths.get(lsp.plspId);
    if (!path) return Errors.unknownPlspId;
    if (type === 'PCInitiate' && !path.isCreated) return Errors.notInitiated;
    if (type === 'PCInitiate' && !srp.remove) path.owner ??= channel;
    if (path.owner !== channel || path.isKept) return Errors.notDelegated;
    if (type === 'PCUpd') path.labels = labels;
    if (srp.remove) this.paths.delete(path.plspId);
    this.#report(path, srp.srpId, { remove: srp.remove });
    return undefined;
  }

  #create(owner: PcepChannel, srpId: number, labels: number[], objects: PcepObject[]): PcepError | undefined {
    const name = find(find(objects, 'lsp')?.tlvs, 'symbolicPathName')?.name;
    const destination = find(objects, 'ipv4EndPoints')?.destination;
    if (!name || !destination) return name ? Errors.endPointsMissing : Errors.nameMissing;
    if (this.path(name)) return Errors.nameInUse;
    const attributes = objects.filter(({ kind }) => kind === 'ipv4Association');
    const given = { name, destination, labels, attributes, ...policyAttributesOf(objects) };
    const path = { ...given, plspId: ++this.#lastId, isCreated: true, owner };
    this.paths.set(path.plspId, path);
    this.#report(path, srpId);
    return undefined;
  }
}
