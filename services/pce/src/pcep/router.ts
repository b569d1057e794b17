import type { Socket } from 'node:net';
import type { PolicyMove, PolicyProblem } from '@bgpls/api';
import {
  AssociationType,
  type Capabilities,
  capabilitiesOf,
  describeError,
  Errors,
  errorMessageOf,
  faultInRouterOpen,
  find,
  labelsOf,
  type Message,
  openOf,
  type PcepError,
  type PcepObject,
  splitPaths,
  splitRequests,
} from '@bgpls/pcep';
import { PcepChannel } from '@bgpls/transport/pcep';
import { labelsInForce } from '../paths/follow.ts';
import { type Command, type LedgerEntry, type Path, sameLabels } from '../paths/path.ts';
import { messageFor } from './commands.ts';
import { RecentAnswers } from './recent-answers.ts';
import { type Report, readReport } from './report.ts';

const MAX_PATHS = 100_000;
/** 0 and the highest are reserved (RFC 8231 section 7.2). */
const MAX_SRP_ID = 0xffff_fffe;
/** RFC 5440 section 7.14: the router cancels requests. */
const CANCELLATION = { type: 1, value: 1 };

const OURS = {
  keepalive: 30,
  deadTimer: 120,
  update: true,
  instantiation: true,
  associationTypes: [AssociationType.srPolicy],
};

export interface RouterEvents {
  up(router: Router): void;
  synchronized(router: Router): void;
  closed(router: Router, reason: string): void;
  /** The path needs another look. */
  changed(path: Path): void;
  moved(path: Path, move: PolicyMove): void;
  request(router: Router, objects: PcepObject[], leading: PcepObject[]): void;
  cancelled(router: Router, requestId: number): void;
  message(direction: 'sent' | 'received', message: Message, router: Router): void;
}

/** All of a report that bears on what we do with its path. */
function essenceOf(report: Report | undefined): string {
  const { lsp, setupType, source, destination, route, attributes } = report ?? {};
  return JSON.stringify([
    lsp?.plspId,
    lsp?.delegate,
    lsp?.create,
    setupType,
    source,
    destination,
    route,
    attributes,
  ]);
}

/** One router's PCEP session, and the paths that it has reported in it. */
export class Router {
  readonly address: string;
  readonly since = new Date();
  /** By name. */
  readonly paths = new Map<string, Path>();
  /** Absent until the session is up. */
  capabilities: Capabilities | undefined;
  isSynchronized = false;
  /** The paths that we have created on it, by name. Absent until it has been read. */
  ledger: Map<string, LedgerEntry> | undefined;
  /** The source addresses of its requests and reports; two at most. */
  readonly sources = new Set<string>();
  readonly #events: RouterEvents;
  readonly #channel: PcepChannel;
  readonly #byPlspId = new Map<number, Path>();
  readonly #bySrpId = new Map<number, Path>();
  readonly #answers = new RecentAnswers();
  #srpId = 0;

  constructor(socket: Socket, address: string, sessionId: number, events: RouterEvents) {
    this.address = address;
    this.#events = events;
    this.#channel = new PcepChannel(socket, openOf(OURS, sessionId), {
      check: faultInRouterOpen,
      onUp: (open) => {
        this.capabilities = capabilitiesOf(open);
        events.up(this);
      },
      onMessage: (message) => this.#receive(message),
      onClose: (reason) => events.closed(this, reason),
    });
  }

  /** Whether it has yet to answer a command. */
  get isBusy(): boolean {
    return this.#bySrpId.size > 0;
  }

  send(message: Message): void {
    this.#events.message('sent', message, this);
    this.#channel.send(message);
  }

  close(reason: string): void {
    this.#channel.close(reason);
  }

  /** The path of that name, which is made if need be. */
  path(name: string): Path {
    const path = this.paths.get(name) ?? { address: this.address, name };
    this.paths.set(name, path);
    return path;
  }

  command(path: Path, command: Command): void {
    this.#settle(path);
    this.#srpId = (this.#srpId % MAX_SRP_ID) + 1;
    path.sent = { command, srpId: this.#srpId, at: performance.now(), before: path.report?.labels ?? [] };
    this.#bySrpId.set(this.#srpId, path);
    this.send(messageFor(command, path, this.#srpId, this.capabilities as Capabilities));
  }

  /** Gives up on the commands that were sent before this time. */
  expireCommands(sentBefore: number): void {
    for (const path of this.#bySrpId.values()) {
      if ((path.sent?.at ?? 0) >= sentBefore) return;
      this.#fail(path, { kind: 'no-answer', message: 'the router has not reported what it was asked for' });
    }
  }

  noteAnswer(source: string, destination: string, labels: number[], attributes: PcepObject[]): void {
    this.#noteSource(source);
    this.#answers.add(destination, labels, attributes);
  }

  #noteSource(source: string | undefined): void {
    if (source && this.sources.size < 2) this.sources.add(source);
  }

  #receive(message: Message): void {
    this.#events.message('received', message, this);
    const { type, objects } = message;
    if (type === 'PCRpt') {
      if (!this.capabilities?.stateful) return void this.send(errorMessageOf(Errors.notStateful));
      if (objects.length === 0) this.send(errorMessageOf(Errors.lspMissing));
      for (const group of splitPaths(message)) this.#onReport(group);
    } else if (type === 'PCReq') {
      const { leading, requests } = splitRequests(message);
      if (requests.length === 0) this.send(errorMessageOf(Errors.rpMissing));
      for (const request of requests) this.#events.request(this, request, leading);
    } else if (type === 'PCErr') this.#onError(objects);
    else if (type === 'PCNtf') {
      const notice = find(objects, 'notification');
      if (notice?.type !== CANCELLATION.type || notice.value !== CANCELLATION.value) return;
      for (const object of objects) if (object.kind === 'rp') this.#events.cancelled(this, object.requestId);
    } else this.send(errorMessageOf(Errors.unsupportedCapability));
  }

  /** An SRP object goes before its error, but some routers put it after. */
  #onError(objects: PcepObject[]): void {
    for (const [at, object] of objects.entries()) {
      const path = object.kind === 'srp' ? this.#bySrpId.get(object.srpId) : undefined;
      const found = find(objects.slice(at), 'error') ?? find(objects, 'error');
      if (!path || !found) continue;
      const error: PcepError = { type: found.type, value: found.value };
      this.#fail(path, {
        kind: 'refused',
        message: `the router refused it with ${describeError(error)}`,
        error,
      });
    }
  }

  #onReport(objects: PcepObject[]): void {
    const known = this.#byPlspId.get(find(objects, 'lsp')?.plspId ?? 0);
    const report = readReport(objects, known?.report);
    if (!('lsp' in report))
      return void this.send(errorMessageOf(report, ...objects.filter(({ kind }) => kind === 'srp')));
    const { plspId, remove, sync } = report.lsp;
    if (plspId === 0) {
      if (sync || this.isSynchronized) return;
      this.isSynchronized = true;
      return void this.#events.synchronized(this);
    }
    if (remove) return void this.#onRemoval(known, report);
    if (!known && this.#byPlspId.size >= MAX_PATHS)
      return void this.close(`it reports over ${MAX_PATHS} paths`);
    const path = known ?? this.#pathFor(report);
    // The verdict on a delegated path already holds for the labels that we have sent.
    const isAwaited =
      !path.policy && !this.ledger?.has(path.name) && sameLabels(report.labels, labelsInForce(path));
    const before = essenceOf(
      isAwaited && path.report ? { ...path.report, route: report.route } : path.report,
    );
    path.report = report;
    this.#byPlspId.set(plspId, path);
    this.#noteSource(report.source);
    const wasAnswered = this.#onAnswer(path, report);
    if (!known && !path.policy) this.#matchRequest(path, report);
    if ((wasAnswered && !isAwaited) || before !== essenceOf(report)) this.#events.changed(path);
  }

  /** A router may give the path that we asked for another name, and one name to several paths. */
  #pathFor({ srpId, name, lsp }: Report): Path {
    const asked = this.#bySrpId.get(srpId);
    if (asked?.sent?.command.type === 'create' && !asked.report) return asked;
    const isFree = name !== undefined && !this.paths.get(name)?.report;
    return this.path(isFree ? name : `${name ?? ''}#${lsp.plspId}`);
  }

  #matchRequest(path: Path, report: Report): void {
    const { labels = [] } = report;
    path.requested = this.#answers.take(report);
    if (!path.requested || labels.length === 0) return;
    const [at, message] = [new Date().toISOString(), 'the router asked for a path'];
    path.lastMove = { at, cause: 'requested', message, before: [], after: labels };
  }

  #onRemoval(path: Path | undefined, { lsp, identifiers }: Report): void {
    const lspId = identifiers?.lspId ?? 0;
    // RSVP-TE removes the old LSP of a tunnel once it has made the new one.
    if (!path || (lspId !== 0 && lspId !== path.report?.identifiers?.lspId)) return;
    this.#byPlspId.delete(lsp.plspId);
    // A router that drops what it has just taken would otherwise be asked again at once, for ever.
    const isFresh = path.lastMove?.cause === 'created' && Date.now() - Date.parse(path.lastMove.at) < 1000;
    const command = path.sent?.command;
    this.#settle(path);
    Object.assign(path, { report: undefined, requested: undefined, refusal: undefined });
    if (isFresh && command?.type !== 'remove' && path.policy) {
      const problem = { kind: 'refused', message: 'the router removed it at once' } as const;
      path.refusal = { command: { type: 'remove' }, problem, at: performance.now() };
    }
    this.#events.changed(path);
  }

  #onAnswer(path: Path, { lsp, labels, srpId }: Report): boolean {
    const { sent, refusal } = path;
    const command = (sent ?? refusal)?.command;
    if (!command || command.type === 'remove') return false;
    const isDone = command.route ? sameLabels(labels, labelsOf(command.route)) : lsp.delegate;
    if (!isDone) {
      const error = srpId === sent?.srpId ? find(lsp.tlvs, 'lspErrorCode')?.error : undefined;
      if (error) this.#fail(path, { kind: 'refused', message: `the router reports LSP error ${error}` });
      return false;
    }
    this.#settle(path);
    path.refusal = undefined;
    if (path.verdict) path.verdict.urgency = undefined;
    if (!command.reason) return true;
    path.lastMove = {
      at: new Date().toISOString(),
      ...command.reason,
      before: sent?.before ?? [],
      after: labels ?? [],
    };
    this.#events.moved(path, path.lastMove);
    return true;
  }

  #fail(path: Path, problem: PolicyProblem): void {
    if (path.sent) path.refusal = { command: path.sent.command, problem, at: performance.now() };
    this.#settle(path);
    this.#events.changed(path);
  }

  #settle(path: Path): void {
    this.#bySrpId.delete(path.sent?.srpId ?? 0);
    path.sent = undefined;
  }
}
