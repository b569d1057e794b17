import type { Peers as PeerList, Status } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Pending, Section, Time } from '../controls/parts.tsx';
import type { Speaker } from '../panels/page.ts';
import { api, useResource } from '../resource.ts';
import { Failure, type Setting, useAction } from './action.tsx';
import { PeerCard } from './peer-card.tsx';
import { AddPeer } from './peer-form.tsx';
import { SpeakerCard } from './speaker-card.tsx';

interface Props {
  status: Status;
  speaker: Speaker | undefined;
  tick: number;
  refreshStatus: () => void;
}

/** A speaker with its peers, those that would like to be, and the form that adds one. */
export function Peers({ status, speaker, tick, refreshStatus }: Props): JSX.Element {
  const list = useResource('GET /peers', { speaker: speaker?.name }, tick);
  const speakers = useResource('GET /speakers', {}, tick).data?.speakers;
  const [caller, setCaller] = useState<string>();
  const { peers = [], refused = [], listeners = [] } = list.data ?? {};
  const situation = `${peers.map(({ address }) => address)} ${list.error !== undefined}`;
  const setting = status.user.role === 'admin' ? { situation, onChange: refreshStatus } : undefined;
  const isFirst = !speaker?.peers;
  if (caller && !isFirst) setCaller(undefined);
  const hasOwnAs = speakers?.find(({ name }) => name === speaker?.name)?.asIsProvisional === false;
  const form = setting && (
    <AddPeer speaker={speaker} hasOwnAs={hasOwnAs} peers={peers} caller={caller} setting={setting} />
  );
  const addCaller = async (address: string): Promise<unknown> =>
    // The first peer's AS must be asked for.
    isFirst
      ? setCaller(address)
      : api.request('POST /peers', { speaker: speaker?.name, address, passive: true });
  return (
    <>
      {(list.error || (!list.data && !isFirst)) && <Pending resource={list} />}
      {isFirst && form}
      {peers.map((peer) => (
        <PeerCard key={peer.address} peer={peer} setting={setting} />
      ))}
      {refused.map((attempt) => (
        <Refused key={attempt.address} attempt={attempt} setting={setting} add={addCaller} />
      ))}
      {(speaker || listeners.length > 0) && (
        <SpeakerCard
          speaker={speaker}
          followsPeer={speakers !== undefined && !hasOwnAs}
          listeners={listeners}
          setting={setting}
        />
      )}
      {!isFirst && form && <Section title="Add a peer">{form}</Section>}
    </>
  );
}

function Refused({
  attempt: { address, localAddress, time, attempts },
  setting,
  add,
}: {
  attempt: PeerList['refused'][number];
  setting: Setting | undefined;
  add: (address: string) => Promise<unknown>;
}): JSX.Element {
  return (
    <article class="peer" aria-label={`Refused ${address}`}>
      <div class="row">
        <h2 class="mono">{address}</h2>
        <span class="pill warning">refused</span>
      </div>
      <p class="muted">
        It is not a peer, and has dialled {localAddress}{' '}
        {attempts === 1 ? 'once,' : `${formatCount(attempts, 'time')}, last`} at <Time value={time} />.
      </p>
      {setting && <AddCaller setting={setting} add={() => add(address)} />}
    </article>
  );
}

function AddCaller({ setting, add }: { setting: Setting; add: () => Promise<unknown> }): JSX.Element {
  const action = useAction(setting);
  return (
    <>
      <p class="actions">
        <button type="button" onClick={() => action.run(add)}>
          Add as a peer
        </button>
      </p>
      <Failure of={action} />
    </>
  );
}
