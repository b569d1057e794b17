import type { CheckedInput, NodePage } from '@bgpls/api';
import type { Job } from '@bgpls/graph/internal';
import { scanning } from '../../model/jobs.ts';
import { Refusal } from '../protocol/refusal.ts';

export interface Listing<Element, Item> {
  /** In the order of their keys, from `start` or a little before it. `undefined` is an element that is filtered out. */
  from(start: string): Iterable<Element | undefined>;
  keyOf(element: Element): string;
  view(element: Element): Item;
  /** How many there are, if that is known without counting. */
  size?: number;
}

export type Page<Item> = Pick<NodePage, 'total' | 'next'> & { items: Item[] };

function readCursor(cursor: string): { start: string; counted: number } {
  const [, counted, start] =
    /^after (\d+) (.*)$/s.exec(Buffer.from(cursor, 'base64url').toString('utf16le')) ?? [];
  if (start === undefined)
    throw new Refusal(400, 'invalid-value', 'after must be the next of an earlier page');
  return { start, counted: Number(counted) };
}

/**
 * A page goes on from the last item's place in the order, so changes between pages neither repeat nor skip others. Only
 * the first page of a filtered list counts it: the cursor carries the total on.
 */
export function* paging<Element, Item>(
  { limit, after }: Pick<CheckedInput<'GET /nodes'>, 'limit' | 'after'>,
  listing: Listing<Element, Item>,
): Job<Page<Item>> {
  const cursor = after ? readCursor(after) : undefined;
  const known = listing.size ?? cursor?.counted;
  const items: Item[] = [];
  let [count, last] = [0, undefined as Element | undefined];
  yield* scanning(listing.from(cursor?.start ?? ''), (element) => {
    if (element === undefined || (cursor && count === 0 && listing.keyOf(element) <= cursor.start))
      return false;
    if (++count > limit) return known !== undefined;
    last = element;
    items.push(listing.view(element));
    return false;
  });
  const total = known ?? count;
  const next = last !== undefined && count > limit ? `after ${total} ${listing.keyOf(last)}` : undefined;
  return { total, next: next && Buffer.from(next, 'utf16le').toString('base64url'), items };
}
