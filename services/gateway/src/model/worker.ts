/** The model's thread. It follows each speaker that is asked about, and answers from that topology or a past one. */
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { Archive, HistoryError } from '@bgpls/archive';
import { type BusSettings, BusUnavailableError, openHistoryBus } from '@bgpls/bus';
import { NameError, WhatIfError } from '@bgpls/graph';
import { Refusal, refusalOfHistory, refusalOfName } from '../api/protocol/refusal.ts';
import { Follower } from './follower.ts';
import type { FromModel, Reply, ToModel } from './messages.ts';
import { PastTopologies } from './past.ts';
import { QUESTIONS, type Question } from './questions.ts';

interface Call {
  readonly leaving: AbortController;
  pieces?: AsyncIterator<unknown>;
}

const port = parentPort as MessagePort;
const followers = new Map<string, Follower>();
const archive = new Archive(() => openHistoryBus(workerData as BusSettings));
const past = new PastTopologies(archive);
const calls = new Map<number, Call>();

function send(message: FromModel): void {
  port.postMessage(message);
}

function followerOf(speaker: string): Follower {
  const known = followers.get(speaker);
  if (known) return known;
  const follower = new Follower(speaker, workerData as BusSettings, (error) => {
    // The next question starts afresh.
    followers.delete(speaker);
    send({ type: 'lost', speaker, error });
  });
  followers.set(speaker, follower);
  return follower;
}

async function nextPiece(call: number, pieces: AsyncIterator<unknown>): Promise<Reply> {
  const { done, value } = await pieces.next();
  return done ? { type: 'end', call } : { type: 'piece', call, value };
}

async function answer({ call, speaker, name, input }: Extract<ToModel, { type: 'ask' }>): Promise<Reply> {
  const state: Call = { leaving: new AbortController() };
  calls.set(call, state);
  const { signal } = state.leaving;
  const { at } = (input ?? {}) as { at?: unknown };
  const topology = await (typeof at === 'number'
    ? past.at(speaker, at, signal)
    : followerOf(speaker).loaded(signal));
  const value = await (QUESTIONS[name] as Question<unknown>)(topology, input, signal, archive);
  if (typeof value !== 'object' || value === null || !(Symbol.asyncIterator in value))
    return { type: 'end', call, value };
  state.pieces = (value as AsyncIterable<unknown>)[Symbol.asyncIterator]();
  return nextPiece(call, state.pieces);
}

function refusalOf(error: unknown): unknown {
  if (error instanceof BusUnavailableError) return new Refusal(503, 'unavailable', error.message);
  if (error instanceof HistoryError) return refusalOfHistory(error);
  if (error instanceof WhatIfError) return new Refusal(400, 'invalid-value', error.message);
  return error instanceof NameError ? refusalOfName(error) : error;
}

function failureOf(call: number, error: unknown): Reply {
  const refusal = refusalOf(error);
  if (!(refusal instanceof Refusal)) return { type: 'failure', call, error };
  return { type: 'refusal', call, status: refusal.status, code: refusal.code, message: refusal.message };
}

async function reply(call: number, pending: Promise<Reply>): Promise<void> {
  const message = await pending.catch((error: unknown) => failureOf(call, error));
  if (!calls.has(call)) return;
  if (message.type !== 'piece') calls.delete(call);
  send(message);
}

port.on('message', (message: ToModel) => {
  if (message.type === 'ask') return void reply(message.call, answer(message));
  if (message.type === 'drop') {
    followers.get(message.speaker)?.stop(message.reason);
    return void followers.delete(message.speaker);
  }
  const { leaving, pieces } = calls.get(message.call) ?? {};
  if (message.type === 'more') return void (pieces && reply(message.call, nextPiece(message.call, pieces)));
  calls.delete(message.call);
  leaving?.abort();
  void pieces?.return?.();
});
