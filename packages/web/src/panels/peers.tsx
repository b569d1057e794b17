import type { Peer } from '@bgpls/api';
import { formatCount, formatDuration } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Pending, Section, Time } from '../controls/parts.tsx';
import { api, asError, useResource } from '../resource.ts';
import type { Page } from './page.ts';
import { PeerForm } from './peer-form.tsx';

export function Peers({
  page,
}: {
  page: Pick<Page, 'status' | 'speaker' | 'tick' | 'refreshStatus'>;
}): JSX.Element {
  const { speaker, refreshStatus } = page;
  const peers = useResource('GET /peers', { speaker: speaker.name }, page.tick);
  const mayWrite = page.status.user.role === 'admin';
  return (
    <>
      {(!peers.data || peers.error) && <Pending resource={peers} />}
      {peers.data?.peers.map((peer) => (
        <article key={peer.address} class="peer" aria-label={peer.address}>
          <PeerFacts peer={peer} />
          <FaultyMessages peer={peer} />
          {mayWrite && <PeerActions peer={peer} onDone={refreshStatus} />}
        </article>
      ))}
      {mayWrite && (
        <Section title="Add a peer" note={`we are AS ${speaker.as}, router ID ${speaker.routerId}`}>
          <PeerForm speaker={speaker} onAdded={refreshStatus} />
        </Section>
      )}
    </>
  );
}

function PeerFacts({ peer }: { peer: Peer }): JSX.Element {
  const facts = [
    `AS ${peer.as}`,
    formatCount(peer.routes, 'route'),
    peer.establishedAt && `up ${formatDuration(Date.now() - Date.parse(peer.establishedAt))}`,
    peer.dynamic ? 'dynamic' : peer.passive && 'passive',
    peer.description,
  ];
  const isUp = peer.state === 'established';
  return (
    <>
      <div class="row">
        <h2 class="mono">{peer.address}</h2>
        <span class={`pill ${isUp ? 'good' : 'warning'}`}>{peer.state}</span>
      </div>
      <p class="muted">{facts.filter(Boolean).join(' · ')}</p>
      {peer.note && <p class="notice warning">{peer.note}</p>}
      {peer.lastError && (
        <p class={`notice ${isUp ? 'neutral' : 'error'}`}>
          Last error, <Time value={peer.lastError.time} />: {peer.lastError.message}
        </p>
      )}
      {peer.ignoredSettings.length > 0 && (
        <p class="muted">Stored but not acted on: {peer.ignoredSettings.join(', ')}</p>
      )}
    </>
  );
}

function FaultyMessages({ peer }: { peer: Peer }): JSX.Element | null {
  if (peer.faultyMessages.length === 0) return null;
  return (
    <details>
      <summary>
        {formatCount(Math.max(peer.faultyUpdates, peer.faultyMessages.length), 'faulty message')}
      </summary>
      {peer.faultyMessages.map((fault, index) => (
        <div key={index} class="fault">
          <div class="row">
            <span class="tag warning">{fault.action}</span>
            <Time value={fault.time} />
          </div>
          <p>{fault.reason}</p>
          <p class="muted">
            At offset {fault.offset}
            {fault.path && ` in ${fault.path}`}
          </p>
          <pre>{fault.hex}</pre>
        </div>
      ))}
      <p class="muted">
        Paste a message into <code>bgpls decode</code> to read it.
      </p>
    </details>
  );
}

function PeerActions({ peer, onDone }: { peer: Peer; onDone: () => void }): JSX.Element {
  const [failure, setFailure] = useState<string>();
  const act = async (request: 'POST /peers/reset' | 'DELETE /peers', question: string): Promise<void> => {
    if (!confirm(question)) return;
    try {
      await api.request(request, { speaker: peer.speaker, address: peer.address });
      setFailure(undefined);
      onDone();
    } catch (thrown) {
      setFailure(asError(thrown).message);
    }
  };
  return (
    <>
      <p class="actions">
        <button
          type="button"
          onClick={() => act('POST /peers/reset', `Reset the session with ${peer.address}?`)}
        >
          Reset
        </button>
        {!peer.dynamic && (
          <button
            type="button"
            onClick={() => act('DELETE /peers', `Remove ${peer.address} and its routes?`)}
          >
            Remove
          </button>
        )}
      </p>
      {failure && (
        <p class="notice error" role="alert">
          {failure}
        </p>
      )}
    </>
  );
}
