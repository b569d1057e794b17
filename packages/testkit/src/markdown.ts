/** Aligned as the formatter would align it. */
export function markdownTable(head: string[], rows: (string | number)[][]): string {
  const widths = head.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => `${row[column]}`.length)),
  );
  const line = (row: (string | number)[]): string =>
    `| ${widths.map((width, column) => `${row[column]}`.padEnd(width)).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}
