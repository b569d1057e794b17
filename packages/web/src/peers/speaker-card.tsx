import type { Peers } from '@bgpls/api';
import { formatCount } from '@bgpls/api/format';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Field, Form, SaveOrCancel } from '../controls/parts.tsx';
import type { Speaker } from '../panels/page.ts';
import { api } from '../resource.ts';
import { goTo } from '../view.ts';
import { Failure, type Setting, useAction } from './action.tsx';

const BGP_PORT = 179;
const LABELS = { as: 'Our AS', routerId: 'Our router ID' };

/** What a router's configuration needs to know of the collector. `setting` is for those who may change it. */
export function SpeakerCard({
  speaker,
  followsPeer,
  listeners,
  setting,
}: {
  speaker: Speaker | undefined;
  followsPeer: boolean;
  listeners: Peers['listeners'];
  setting: Setting | undefined;
}): JSX.Element {
  return (
    <article class="peer" aria-label="This collector">
      <div class="row">
        <h2>This collector</h2>
        <bdi class="muted">{speaker?.name}</bdi>
      </div>
      <dl class="facts">
        {speaker && (
          <>
            <dt>AS</dt>
            <dd>
              <span class="mono">{speaker.as}</span>
              {followsPeer && <span class="aside"> follows the first peer’s until a session is up</span>}
            </dd>
            <dt>Router ID</dt>
            <dd class="mono">{speaker.routerId}</dd>
          </>
        )}
        {listeners.map(({ instance, addresses, port }) => (
          <Listener key={instance} addresses={addresses} port={port} />
        ))}
      </dl>
      {listeners.some(({ port }) => port !== BGP_PORT) && !speaker?.establishedPeers && (
        <p class="aside">
          BGP’s usual port is {BGP_PORT}. If a router cannot be given another, leave “passive” off, and the
          collector dials the router.
        </p>
      )}
      {speaker && setting && <SpeakerActions speaker={speaker} setting={setting} />}
    </article>
  );
}

function Listener({ addresses, port }: { addresses: string[]; port: number }): JSX.Element {
  return (
    <>
      <dt>Routers dial</dt>
      <dd>
        <span class="mono">{addresses.join(', ')}</span> on port <span class="mono">{port}</span>
      </dd>
    </>
  );
}

function SpeakerActions({ speaker, setting }: { speaker: Speaker; setting: Setting }): JSX.Element {
  const action = useAction(setting);
  const [before, setBefore] = useState<Speaker>();
  const close = (): void => {
    action.forget();
    setBefore(undefined);
  };
  const remove = (): void => {
    const peers =
      speaker.peers > 0 ? `, with its ${formatCount(speaker.peers, 'peer')} and all its routes` : '';
    if (!confirm(`Remove the speaker ${speaker.name}${peers}?`)) return;
    action.run(async () => {
      await api.request('DELETE /speakers', { speaker: speaker.name, withPeers: speaker.peers > 0 });
      goTo({ speaker: undefined });
    });
  };
  if (!before) {
    return (
      <>
        <p class="actions">
          <button type="button" onClick={() => setBefore(speaker)}>
            Change AS or router ID
          </button>
          <button type="button" onClick={remove}>
            Remove speaker
          </button>
        </p>
        <Failure of={action} />
      </>
    );
  }
  return (
    <Form
      label="Change the speaker"
      onEdit={action.forget}
      onSubmit={({ as = '', routerId = '' }) =>
        action.run(async () => {
          await api.request('PATCH /speakers', {
            speaker: speaker.name,
            ...(as !== `${before.as}` && { as }),
            ...(routerId !== before.routerId && { routerId }),
          });
          close();
        })
      }
    >
      <div class="fields">
        <Field label={LABELS.as} name="as" value={`${before.as}`} required />
        <Field label={LABELS.routerId} name="routerId" value={before.routerId} required />
      </div>
      {speaker.establishedPeers > 0 && <p class="aside">A change restarts every session of this speaker.</p>}
      <SaveOrCancel onCancel={close} />
      <Failure of={action} labels={LABELS} />
    </Form>
  );
}
