import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Field, readForm } from '../controls/parts.tsx';
import { api, asError } from '../resource.ts';
import type { Speaker } from './page.ts';

/** With no speaker yet, the form also asks what is needed to create one. */
export function PeerForm({
  speaker,
  onAdded,
}: {
  speaker: Speaker | undefined;
  onAdded: () => void;
}): JSX.Element {
  const [outcome, setOutcome] = useState<{ tone: 'good' | 'error'; text: string }>();
  // A new key empties the form.
  const [addedCount, setAddedCount] = useState(0);
  const submit = async (form: HTMLFormElement): Promise<void> => {
    const { address = '', passive, ...settings } = readForm(form);
    try {
      const added = await api.request('POST /peers', {
        speaker: speaker?.name,
        address,
        passive: passive !== undefined,
        ...settings,
      });
      setAddedCount(addedCount + 1);
      setOutcome({ tone: 'good', text: `Added ${added.address}.` });
      onAdded();
    } catch (thrown) {
      setOutcome({ tone: 'error', text: asError(thrown).message });
    }
  };
  return (
    <form
      key={addedCount}
      aria-label="Add a peer"
      onSubmit={(event) => {
        event.preventDefault();
        submit(event.currentTarget);
      }}
    >
      <div class="fields">
        <Field label="Peer address" name="address" placeholder="IPv4 or IPv6" required />
        <Field
          label="Peer AS"
          name="as"
          placeholder={speaker ? `${speaker.as}` : 'such as 65000'}
          required={!speaker}
        />
      </div>
      <label class="choice">
        <input type="checkbox" name="passive" /> Wait for the peer to connect (passive)
      </label>
      <details>
        <summary>More settings</summary>
        <div class="fields">
          {!speaker && <Field label="Our AS" name="localAs" placeholder="the peer’s, for iBGP" />}
          {!speaker && <Field label="Our router ID" name="routerId" placeholder="this machine’s address" />}
          <Field label="Peer port" name="port" placeholder="179" />
          <Field label="Local address" name="localAddress" placeholder="any" />
          <Field label="TCP MD5 key" name="password" isSecret />
          <Field label="Description" name="description" />
        </div>
      </details>
      <button type="submit" class="primary">
        Add peer
      </button>
      {outcome && (
        <p class={`notice ${outcome.tone}`} role={outcome.tone === 'error' ? 'alert' : 'status'}>
          {outcome.text}
        </p>
      )}
    </form>
  );
}
