/** The pages of a cursor, each asked for while the one before is being used. `nextOf` gives `undefined` at the last. */
export async function* readAhead<Cursor, Page>(
  first: Cursor,
  read: (cursor: Cursor) => Promise<Page>,
  nextOf: (page: Page) => Cursor | undefined,
): AsyncGenerator<Page> {
  for (let coming: Promise<Page> | undefined = read(first); coming; ) {
    const page: Page = await coming;
    const next = nextOf(page);
    coming = next === undefined ? undefined : read(next);
    // Its failure counts only if the reader comes back for it.
    coming?.catch(() => {});
    yield page;
  }
}
