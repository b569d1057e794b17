import type { Link, Node, NodeRef } from '@bgpls/api';
import type { TopologyReader } from '../topology/reader.ts';

interface Writer {
  node(node: Node): string;
  /** An end of a link that was not among the nodes: it came since they were read, or lies outside the area. */
  otherNode(node: NodeRef): string;
  link(link: Link): string;
}

/** Every node and every link, with no link before its two ends. */
export async function* walk(reader: TopologyReader, writer: Writer): AsyncGenerator<string> {
  const written = new Set<string>();
  const once = <Ref extends NodeRef>(node: Ref, write: (node: Ref) => string): string => {
    if (written.has(node.id)) return '';
    written.add(node.id);
    return write(node);
  };
  for await (const nodes of reader.pages('nodes'))
    yield nodes.map((node) => once(node, writer.node)).join('');
  for await (const links of reader.pages('links')) {
    yield links
      .map((link) => once(link.from, writer.otherNode) + once(link.to, writer.otherNode) + writer.link(link))
      .join('');
  }
}
