/** Documents as sorted lists of `path=value`, so that XML and JSON can be compared whatever their order. */
import { SaxesParser } from 'saxes';

function jsonLeavesAt(path: string, value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => jsonLeavesAt(path, item));
  if (typeof value !== 'object' || value === null) return [`${path}=${value ?? ''}`];
  const members = Object.entries(value);
  if (members.length === 0) return [`${path}=`];
  return members.flatMap(([name, member]) => jsonLeavesAt(`${path}/${name.replace(/^.*:/, '')}`, member));
}

/** Module prefixes are left out. */
export function jsonLeaves(document: unknown): string[] {
  return jsonLeavesAt('', document).sort();
}

/** Throws unless the text is well-formed XML. With `namespaces`, each step is `{namespace}name`. */
export function xmlLeaves(text: string, { namespaces = false } = {}): string[] {
  const parser = new SaxesParser({ xmlns: true });
  const path = [''];
  const leaves: string[] = [];
  let content: string | undefined;
  parser.on('opentag', ({ uri, local }) => {
    path.push(namespaces ? `{${uri}}${local}` : local);
    content = '';
  });
  parser.on('text', (piece) => {
    if (content !== undefined) content += piece;
  });
  parser.on('closetag', () => {
    if (content !== undefined) leaves.push(`${path.join('/')}=${content}`);
    content = undefined;
    path.pop();
  });
  parser.write(text).close();
  return leaves.sort();
}
