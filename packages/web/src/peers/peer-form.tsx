import type { Peer } from '@bgpls/api';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Field, Form, Notice, SaveOrCancel } from '../controls/parts.tsx';
import type { Speaker } from '../panels/page.ts';
import { api } from '../resource.ts';
import { Failure, type Setting, useAction } from './action.tsx';

const LABELS = {
  address: 'Peer address',
  as: 'Peer AS',
  localAs: 'Our AS',
  routerId: 'Our router ID',
  port: 'Peer port',
  localAddress: 'Local address',
  holdTime: 'Hold time (seconds)',
  maxRoutes: 'Route limit',
  password: 'TCP MD5 key',
  description: 'Description',
};
type Name = keyof typeof LABELS;
type Values = Partial<Record<Name, string>>;

const DEFAULTS: Values = { port: '179', localAddress: 'any', holdTime: '90', maxRoutes: '2000000' };
const SESSION_SETTINGS: Name[] = ['port', 'localAddress', 'holdTime', 'maxRoutes', 'password', 'description'];

function fieldsOf(names: Name[], placeholders: Values, values: Values = {}): JSX.Element[] {
  return names.map((name) => (
    <Field
      key={name}
      name={name}
      label={LABELS[name]}
      placeholder={placeholders[name]}
      value={values[name]}
      isSecret={name === 'password'}
    />
  ));
}

function Passive({ isOn }: { isOn: boolean }): JSX.Element {
  return (
    <label class="choice">
      <input type="checkbox" name="passive" defaultChecked={isOn} /> Wait for the peer to connect (passive)
    </label>
  );
}

/** The first peer also settles the collector's own AS and router ID. */
export function AddPeer({
  speaker,
  hasOwnAs,
  peers,
  caller,
  setting,
}: {
  speaker: Speaker | undefined;
  /** The speaker's AS is settled, and no longer follows that of its first peer. */
  hasOwnAs: boolean;
  peers: Peer[];
  /** The address of a router that has dialled in, with which to begin. */
  caller: string | undefined;
  setting: Setting;
}): JSX.Element {
  const action = useAction(setting);
  const [added, setAdded] = useState<string>();
  // A new key empties the form.
  const [addedCount, setAddedCount] = useState(0);
  const ends = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (caller) ends.current?.querySelector<HTMLElement>('[name=as]')?.focus();
  }, [caller]);
  const isFirst = !speaker?.peers;
  const ours = {
    localAs: hasOwnAs ? `${speaker?.as}` : 'the peer’s, for iBGP',
    routerId: speaker?.routerId ?? 'this machine’s address',
  };
  return (
    <Form
      key={`${addedCount} ${caller}`}
      label="Add a peer"
      onEdit={() => {
        action.forget();
        setAdded(undefined);
      }}
      onSubmit={({ address = '', passive, ...settings }) =>
        action.run(async () => {
          const peer = { speaker: speaker?.name, address, passive: passive !== undefined, ...settings };
          setAdded((await api.request('POST /peers', peer)).address);
          setAddedCount(addedCount + 1);
        })
      }
    >
      <div ref={ends} class="fields">
        <Field label={LABELS.address} name="address" placeholder="IPv4 or IPv6" value={caller} required />
        <Field
          label={LABELS.as}
          name="as"
          placeholder={speaker ? `${speaker.as}` : 'such as 65000'}
          required={!speaker}
        />
      </div>
      <Passive isOn={caller !== undefined} />
      <details>
        <summary>More settings</summary>
        <div class="fields">
          {isFirst && fieldsOf(['localAs', 'routerId'], ours)}
          {fieldsOf(SESSION_SETTINGS, DEFAULTS)}
        </div>
      </details>
      <button type="submit" class="primary">
        Add peer
      </button>
      <Failure of={action} labels={LABELS} />
      {peers.some(({ address }) => address === added) && <Notice tone="good">Added {added}.</Notice>}
    </Form>
  );
}

/** Sends only what the user has changed, so that the rest goes on following the speaker or the peer group. */
export function EditPeer({
  peer,
  setting,
  onClose,
}: {
  peer: Peer;
  setting: Setting;
  onClose: () => void;
}): JSX.Element {
  const action = useAction(setting);
  const [before] = useState(peer);
  const values: Values = {
    as: `${before.as}`,
    port: before.port?.toString(),
    localAddress: before.localAddress,
    holdTime: before.configuredHoldTime?.toString(),
    maxRoutes: before.maxRoutes?.toString(),
    description: before.description,
  };
  const placeholders = {
    ...DEFAULTS,
    as: `${before.localAs}`,
    password: before.hasPassword ? 'unchanged' : 'none',
  };
  return (
    <Form
      label={`Edit ${peer.address}`}
      onEdit={action.forget}
      onSubmit={({ passive, removesPassword, ...typed }) =>
        action.run(async () => {
          const changed = Object.entries(typed).filter(([name, text]) => text !== values[name as Name]);
          await api.request('PATCH /peers', {
            speaker: peer.speaker,
            address: peer.address,
            ...(removesPassword && { password: null }),
            ...Object.fromEntries(changed.map(([name, text]) => [name, text ?? null])),
            ...(Boolean(passive) !== before.passive && { passive: Boolean(passive) }),
          });
          onClose();
        })
      }
    >
      <div class="fields">{fieldsOf(['as', ...SESSION_SETTINGS], placeholders, values)}</div>
      <Passive isOn={before.passive} />
      {before.hasPassword && (
        <label class="choice">
          <input type="checkbox" name="removesPassword" /> Remove the key
        </label>
      )}
      <SaveOrCancel onCancel={onClose} />
      <Failure of={action} labels={LABELS} />
    </Form>
  );
}
