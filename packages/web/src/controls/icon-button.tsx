import type { JSX } from 'preact';

const OUTLINES = {
  sun: 'M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8M12 3v1.5M12 19.5V21M3 12h1.5M19.5 12H21M5.6 5.6l1.1 1.1M17.3 17.3l1.1 1.1M5.6 18.4l1.1-1.1M17.3 6.7l1.1-1.1',
  moon: 'M10 4a8.3 8.3 0 1 0 10 10A7.5 7.5 0 0 1 10 4',
  plus: 'M12 5v14M5 12h14',
  minus: 'M5 12h14',
  fit: 'M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5',
  arrange: 'M19 12a7 7 0 1 1-2.5-5.4M18 3v4.5h-4.5',
  close: 'M6 6l12 12M18 6 6 18',
  swap: 'M8 19V5L4.5 8.5M16 5v14l3.5-3.5',
};

interface Props {
  icon: keyof typeof OUTLINES;
  label: string;
  onClick: () => void;
}

export function IconButton({ icon, label, onClick }: Props): JSX.Element {
  return (
    <button type="button" class="icon" aria-label={label} title={label} onClick={onClick}>
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d={OUTLINES[icon]} />
      </svg>
    </button>
  );
}
