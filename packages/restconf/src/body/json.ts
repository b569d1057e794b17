import jsonc from 'jsonc-parser';
import { splitName } from '../modules.ts';
import { type BodyNode, checkDepth, malformed } from './node.ts';

/** An object or array that is being read, and the name that its next value gets. */
interface Level {
  nodes: BodyNode[];
  member: string;
  /** For an array: how many nodes there were when it began. */
  arrayStart?: number;
}

function describeError(code: jsonc.ParseErrorCode): string {
  return jsonc
    .printParseErrorCode(code)
    .replace(/(?<=.)[A-Z]/g, ' $&')
    .toLowerCase();
}

/**
 * Gives the members of the top-level object. Unlike `JSON.parse` this keeps repeated members, stops at once
 * when the nesting is too deep, takes comments, and never quotes the body, which may hold a password.
 */
export function parseJson(text: string): BodyNode[] {
  const top: Level = { nodes: [], member: '' };
  const outer: Level[] = [];
  let level = top;
  const add = (fields: Partial<BodyNode>): BodyNode => {
    const node = { ...splitName(level.member), text: undefined, children: [], ...fields };
    level.nodes.push(node);
    return node;
  };
  const enter = (inner: Level): void => {
    checkDepth(outer.push(level));
    level = inner;
  };
  const leave = (): void => {
    if (level.arrayStart === level.nodes.length) add({ isVoid: true });
    level = outer.pop() ?? top;
  };
  jsonc.visit(
    text,
    {
      onObjectBegin: () => enter({ nodes: add({}).children, member: '' }),
      onObjectProperty: (member) => {
        level.member = member;
      },
      onArrayBegin: () => enter({ ...level, arrayStart: level.nodes.length }),
      onObjectEnd: leave,
      onArrayEnd: leave,
      onLiteralValue: (value: unknown) => {
        add(
          value === null
            ? { isVoid: true }
            : { text: String(value), isJsonNumber: typeof value === 'number' },
        );
      },
      onError: (code, _offset, _length, line, column) => {
        throw malformed(
          `The JSON is malformed at line ${line + 1}, column ${column + 1}: ${describeError(code)}`,
        );
      },
    },
    { allowTrailingComma: true },
  );
  const [document, ...others] = top.nodes;
  if (!document || others.length > 0 || document.text !== undefined) {
    throw malformed('The body must be one JSON object');
  }
  return document.children;
}
