/** What the gateway's thread and the model's say to each other. Each call has a number. */
import type { QuestionName } from './questions.ts';

export type ToModel =
  | { type: 'ask'; call: number; speaker: string; name: QuestionName; input: unknown }
  /** An answer in pieces goes on only when asked to, so that a slow reader holds one piece. */
  | { type: 'more' | 'cancel'; call: number }
  | { type: 'drop'; speaker: string; reason: string };

export type Reply =
  | { type: 'piece'; call: number; value: unknown }
  | { type: 'end'; call: number; value?: unknown }
  | { type: 'refusal'; call: number; status: number; code: string; message: string }
  | { type: 'failure'; call: number; error: unknown };

export type FromModel = Reply | { type: 'lost'; speaker: string; error: unknown };
