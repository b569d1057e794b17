import type { StreamState } from '@bgpls/bus';
import { UserError } from '@bgpls/runtime/base';

/** The newest change of a partition that the subscriber has in full. */
export interface Mark {
  generation: number;
  version: number;
}

export interface Position {
  /** The subjects followed. A position says nothing of any others. */
  subject: string;
  stream: string;
  /** Nothing up to this sequence has been missed. */
  sequence: number;
  /** By partition, once their number is known. `null` where a snapshot is due. */
  marks: (Mark | null)[];
}

export function startPosition(subject: string): Position {
  return { subject, stream: '', sequence: 0, marks: [] };
}

export function formatPosition(position: Position): string {
  return `1.${Buffer.from(JSON.stringify(position)).toString('base64url')}`;
}

export function parsePosition(text: string, subject: string): Position {
  try {
    const [, body = ''] = /^1\.([\w-]+)$/.exec(text.trim()) ?? [];
    const position = JSON.parse(Buffer.from(body, 'base64url').toString()) as Position;
    if (Array.isArray(position.marks))
      return position.subject === subject ? position : startPosition(subject);
  } catch {
    // Reported below.
  }
  throw new UserError("the saved position is damaged: it must be a subscription's `position`, unchanged");
}

/** Whether the stream holds everything that followed the position. */
export function isContinuous({ stream, sequence }: Position, { id, first, last }: StreamState): boolean {
  return id === stream && first <= sequence + 1 && last >= sequence;
}
