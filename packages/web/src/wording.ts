/** A refusal, with the parameter that begins each of its parts called as the form calls it. */
export function inFormWords(message: string, labels: Record<string, string>): string {
  return message.replace(/(^|; )(\w+)(?=:| must | is required)/g, (all, start, name) =>
    Object.hasOwn(labels, name) ? `${start}${labels[name]}` : all,
  );
}
