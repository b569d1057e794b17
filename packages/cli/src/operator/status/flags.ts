import { type Flags, json } from '../flags.ts';

export const statusFlags = [json] as const satisfies Flags;
