import { UserError } from '@bgpls/runtime/base';

/** A capture is read into memory whole, so that TCP segments can be put in order however late they come. */
export const MAX_CAPTURE_BYTES = 500 * 1024 * 1024;
const MAX_ITEMS = 3_000_000;

const ADVICE = 'split it, for example with editcap -c';

export function tooLarge(): UserError {
  return new UserError(`the capture is larger than ${MAX_CAPTURE_BYTES / 1024 / 1024} MiB; ${ADVICE}`);
}

export function checkCount(count: number, items: 'messages' | 'packets' | 'lines'): void {
  if (count > MAX_ITEMS) {
    throw new UserError(`the capture has more than ${MAX_ITEMS.toLocaleString('en')} ${items}; ${ADVICE}`);
  }
}
