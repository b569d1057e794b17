import { SaxesParser } from 'saxes';
import { moduleOf } from '../modules.ts';
import { type BodyNode, checkDepth, malformed } from './node.ts';

/** Gives the document element. */
export function parseXml(text: string): BodyNode[] {
  const roots: BodyNode[] = [];
  const open: BodyNode[] = [];
  const parser = new SaxesParser({ xmlns: true });
  const addText = (more: string): void => {
    const node = open.at(-1);
    if (node) node.text += more;
  };
  parser.on('error', ({ message }) => {
    throw malformed(`The XML is malformed${message.replace(/^(\d+):(\d+):/, ' at line $1, column $2:')}`);
  });
  parser.on('doctype', () => {
    throw malformed('A document type declaration (DTD) is not accepted');
  });
  parser.on('opentag', ({ local, uri }) => {
    const module = uri === '' ? undefined : moduleOf(uri);
    const node: BodyNode = { name: local, module, text: '', children: [] };
    (open.at(-1)?.children ?? roots).push(node);
    checkDepth(open.push(node));
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const node = open.pop();
    if (node) node.text = node.text?.trim();
  });
  // A body pasted into a script often has a line break before its declaration.
  parser.write(text.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1')).close();
  return roots;
}
