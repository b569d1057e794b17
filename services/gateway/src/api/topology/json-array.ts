const ITEMS_A_PIECE = 500;

/** A JSON array in pieces. Each piece's items are taken only when it is wanted. */
export function* jsonArray(items: Iterable<object>): Generator<string> {
  let [piece, count] = ['[', 0];
  for (const item of items) {
    piece += `${count > 0 ? ',' : ''}${JSON.stringify(item)}`;
    if (++count % ITEMS_A_PIECE > 0) continue;
    yield piece;
    piece = '';
  }
  yield `${piece}]`;
}
