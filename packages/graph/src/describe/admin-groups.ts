/** The numbers of the bits that are set in an extended administrative group (RFC 7308). */
export function groupNumbers(words: readonly number[] = []): number[] {
  const groups: number[] = [];
  words.forEach((word, position) => {
    for (let rest = word, bit = 0; rest !== 0; rest >>>= 1, bit++) {
      if (rest & 1) groups.push(32 * position + bit);
    }
  });
  return groups;
}
