const LISTED = 5;

/** "a, b and c", cut off after a few. */
export function listed(items: readonly string[]): string {
  const shown = items.length > LISTED ? [...items.slice(0, LISTED), `${items.length - LISTED} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

export function routerCount(count: number): string {
  return count === 1 ? '1 router' : `${count} routers`;
}
