import type { Status } from '@bgpls/api';
import type { JSX } from 'preact';
import { IconButton } from './controls/icon-button.tsx';
import { Search } from './controls/search.tsx';
import type { Live } from './live.ts';
import type { Theme } from './theme.ts';

interface Props {
  status: Status | undefined;
  speaker: string | undefined;
  revision: number;
  connection: Live['state'] | 'past' | undefined;
  isStale: boolean;
  /** A scenario is on show, which must not be called live. */
  isImagined: boolean;
  theme: Theme;
  onToggleTheme: () => void;
}

const CONNECTIONS = {
  connecting: ['neutral', 'Connecting'],
  live: ['good', 'Live'],
  imagined: ['neutral', 'What if'],
  past: ['neutral', 'The past'],
  stale: ['warning', 'Stale'],
  'out-of-date': ['warning', 'Out of date'],
  disconnected: ['error', 'Disconnected'],
} as const;

export function Header({
  status,
  speaker,
  revision,
  connection,
  isStale,
  isImagined,
  theme,
  onToggleTheme,
}: Props): JSX.Element {
  const whileLive = isImagined ? 'imagined' : isStale ? 'stale' : 'live';
  const [tone, text] = connection ? CONNECTIONS[connection === 'live' ? whileLive : connection] : [];
  return (
    <header class="top">
      <h1>
        <img src="icon.svg" alt="" width="26" height="26" />
        bgpls
      </h1>
      {status && <SpeakerChoice names={status.speakers.map(({ name }) => name)} chosen={speaker} />}
      <div class="top-centre">
        {speaker !== undefined && <Search speaker={speaker} revision={revision} />}
      </div>
      <span class={`pill ${tone}`} role="status" hidden={!text}>
        {text}
      </span>
      <IconButton
        icon={theme === 'dark' ? 'sun' : 'moon'}
        label={theme === 'dark' ? 'Use the light theme' : 'Use the dark theme'}
        onClick={onToggleTheme}
      />
    </header>
  );
}

function SpeakerChoice({ names, chosen }: { names: string[]; chosen: string | undefined }): JSX.Element {
  if (names.every((name) => name === chosen)) return <span class="muted speaker">{chosen}</span>;
  return (
    <select
      class="speaker"
      aria-label="Speaker"
      value={chosen ?? ''}
      onChange={({ currentTarget }) => {
        location.hash = `#${new URLSearchParams({ speaker: currentTarget.value })}`;
      }}
    >
      {names.map((name) => (
        <option key={name} value={name}>
          {name}
        </option>
      ))}
    </select>
  );
}
