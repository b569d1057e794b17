import type { Peer } from '@bgpls/api';
import { formatCount, formatDuration } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Time } from '../controls/parts.tsx';
import { api } from '../resource.ts';
import { Failure, type Setting, useAction } from './action.tsx';
import { EditPeer } from './peer-form.tsx';

/** `setting` is for those who may change it. */
export function PeerCard({ peer, setting }: { peer: Peer; setting: Setting | undefined }): JSX.Element {
  return (
    <article class="peer" aria-label={peer.address}>
      <PeerFacts peer={peer} />
      <FaultyMessages peer={peer} />
      {setting && <PeerActions peer={peer} setting={setting} />}
    </article>
  );
}

function PeerFacts({ peer }: { peer: Peer }): JSX.Element {
  const { lastError, lastDown } = peer;
  const facts = [
    `AS ${peer.as}`,
    formatCount(peer.routes, 'route'),
    peer.external ? 'eBGP' : 'iBGP',
    peer.establishedAt && `up ${formatDuration(Date.now() - Date.parse(peer.establishedAt))}`,
    peer.dynamic ? 'dynamic' : peer.passive && 'passive',
    peer.hasPassword && 'TCP MD5',
    peer.description,
  ];
  const tone = peer.state === 'established' ? 'good' : 'warning';
  return (
    <>
      <div class="row">
        <h2 class="mono">{peer.address}</h2>
        <span class={`pill ${peer.enabled ? tone : 'neutral'}`}>
          {peer.enabled ? peer.state : 'disabled'}
        </span>
      </div>
      <p class="muted">{facts.filter(Boolean).join(' · ')}</p>
      {peer.enabled && peer.note && <p class="notice warning">{peer.note}</p>}
      {lastError && (
        <div class="notice error">
          <p>
            <Time value={lastError.time} />: {lastError.message}
          </p>
          {lastError.advice && <p>{lastError.advice}</p>}
        </div>
      )}
      {lastDown && lastDown.time !== lastError?.time && (
        <details>
          <summary>How the last session ended</summary>
          <p class="aside">
            <Time value={lastDown.time} />: {lastDown.message}
          </p>
        </details>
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

function PeerActions({ peer, setting }: { peer: Peer; setting: Setting }): JSX.Element {
  const { speaker, address, enabled } = peer;
  const action = useAction({
    ...setting,
    situation: `${setting.situation} ${peer.instance} ${peer.establishedAt}`,
  });
  const [isEditing, setEditing] = useState(false);
  if (isEditing) return <EditPeer peer={peer} setting={setting} onClose={() => setEditing(false)} />;
  const button = (text: string, work: () => Promise<unknown>, question?: string): JSX.Element => (
    <button key={text} type="button" onClick={() => (!question || confirm(question)) && action.run(work)}>
      {text}
    </button>
  );
  const change = (settings: object) => () => api.request('PATCH /peers', { speaker, address, ...settings });
  const offeredAs = peer.lastError?.offeredAs;
  const isUp = peer.state === 'established';
  return (
    <>
      <p class="actions">
        {!peer.dynamic && (
          <button type="button" onClick={() => setEditing(true)}>
            Edit
          </button>
        )}
        {!peer.dynamic &&
          button(
            enabled ? 'Disable' : 'Enable',
            change({ enabled: !enabled }),
            isUp ? `End the session with ${address}, and withdraw its routes?` : undefined,
          )}
        {enabled &&
          button(
            'Reset',
            () => api.request('POST /peers/reset', { speaker, address }),
            `Reset the session with ${address}?`,
          )}
        {!peer.dynamic &&
          button(
            'Remove',
            () => api.request('DELETE /peers', { speaker, address }),
            `Remove ${address} and its routes?`,
          )}
        {!peer.dynamic && offeredAs !== undefined && (
          <button type="button" class="primary" onClick={() => action.run(change({ as: offeredAs }))}>
            Use AS {offeredAs}
          </button>
        )}
      </p>
      <Failure of={action} />
    </>
  );
}
