// How a partition's knowledge of a peer changes. Paths carry the round in which they were announced, so all of a
// peer's earlier paths turn stale, or due for sweeping, by moving one threshold.
import type { PeerBatch } from '@bgpls/bus';
import type { PeerId, PeerState } from '@bgpls/store';

export function newPeerState({ speaker, address }: PeerId): PeerState {
  return {
    speaker,
    address,
    epoch: 0,
    sequence: 0,
    bgpId: 0,
    external: false,
    live: false,
    diverged: false,
    resyncing: false,
    round: 0,
    staleBelow: 0,
    sweepBelow: 0,
    cleaning: false,
    count: 0,
    checksum: 0,
    paths: 0,
    accepted: 0,
    leads: 0,
    installed: 0,
  };
}

function startRound(state: PeerState): void {
  state.round++;
  state.count = 0;
  state.checksum = 0;
  state.heldBack = undefined;
}

export function sweepStale(state: PeerState): void {
  state.sweepBelow = state.staleBelow;
  state.sweepAt = undefined;
  state.marked = 0;
  state.cleaning = state.paths > state.count;
}

/** All paths turn stale, for `seconds` at most. */
function retire(state: PeerState, seconds: number, now: number): void {
  startRound(state);
  state.staleBelow = state.round;
  state.marked = 0;
  state.cleaning = state.paths > 0;
  state.sweepAt = now + seconds * 1000;
  if (seconds === 0 || state.paths === 0) sweepStale(state);
}

function endSession(state: PeerState, staleSeconds: number, now: number): void {
  // RFC 4724 4.2: what is still stale from the last restart goes, or a flapping peer would keep it for ever.
  if (state.live) sweepStale(state);
  retire(state, staleSeconds, now);
  state.live = false;
  state.resyncing = false;
  // Should the session turn out to be alive, its routes must come again.
  state.diverged = true;
}

/** No instance claims the peer. One that is cut off from Redis alone goes on sending, and so is orphaned again and again. */
export function orphan(state: PeerState, staleSeconds: number, now: number): void {
  const deadline = state.diverged ? state.sweepAt : undefined;
  if (deadline !== undefined) state.live = false;
  endSession(state, staleSeconds, now);
  state.sweepAt &&= deadline ?? state.sweepAt;
}

/** Whether every path of an earlier round is known to be swept or marked, by whichever peer's scan came across it. */
export function isClean({ paths, count, marked = 0 }: PeerState): boolean {
  return paths - count <= marked;
}

/** Redis has room again for the paths that were held back. */
export function askAgain(state: PeerState): void {
  state.heldBack = undefined;
  state.diverged = true;
}

/** Takes in what precedes a batch's routes. Gives false, and changes nothing, for a duplicate or an old epoch. */
export function openBatch(state: PeerState, batch: PeerBatch, now: number): boolean {
  if (batch.epoch < state.epoch || (batch.epoch === state.epoch && batch.sequence <= state.sequence))
    return false;
  if (batch.epoch > state.epoch) {
    if (state.live) sweepStale(state);
    retire(state, batch.staleSeconds, now);
    state.diverged = true;
  } else if (batch.begin) {
    startRound(state);
  }
  state.diverged = !batch.begin && (state.diverged || batch.sequence !== state.sequence + 1);
  state.awaited = undefined;
  state.epoch = batch.epoch;
  state.sequence = batch.sequence;
  state.bgpId = batch.bgpId;
  state.external = batch.external;
  state.live ||= !batch.down;
  return true;
}

/** Takes in what follows a batch's routes. */
export function closeBatch(
  state: PeerState,
  { digest, complete, down, staleSeconds }: PeerBatch,
  now: number,
): void {
  if (down) {
    endSession(state, staleSeconds, now);
    return;
  }
  state.resyncing = !digest;
  const differs = digest && (digest.count !== state.count || digest.checksum !== state.checksum);
  // While paths are held back the sums must differ, and a resync would find no more room.
  if (differs && !state.heldBack) state.diverged = true;
  if (complete && !state.diverged) {
    state.staleBelow = state.round;
    sweepStale(state);
  }
}
