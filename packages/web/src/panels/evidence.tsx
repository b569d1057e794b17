import type { Evidence } from '@bgpls/api';
import type { JSX } from 'preact';
import { Section } from '../controls/parts.tsx';

/** Why things that the feed names apart are shown as one. */
export function EvidenceList({
  title,
  evidence,
}: {
  title: string;
  evidence: Evidence[];
}): JSX.Element | null {
  if (evidence.length === 0) return null;
  return (
    <Section title={title}>
      <ul class="reasons" aria-label={title}>
        {evidence.map(({ message, doubtful }) => (
          <li key={message}>
            {message} {doubtful && <span class="tag warning">doubtful</span>}
          </li>
        ))}
      </ul>
    </Section>
  );
}
