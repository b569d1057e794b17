import { quote, RestconfError } from '../errors.ts';
import { type QualifiedName, splitName } from '../modules.ts';
import type { Flavour } from './data.ts';

/** The part of a URL after the datastore's root, still percent-encoded. */
export interface ResourcePath {
  flavour: Flavour;
  text: string;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new RestconfError('malformed-message', `The URL has a malformed percent-escape in ${quote(text)}`);
  }
}

/** Reads a path node by node. Only the tree knows how many legacy segments are keys, so its walker says. */
export class PathReader {
  readonly #flavour: Flavour;
  readonly #segments: string[];
  #name = '';
  #inlineKeys: string[] | undefined;

  constructor({ flavour, text }: ResourcePath) {
    this.#flavour = flavour;
    this.#segments = text.split('/').filter((segment) => segment !== '');
  }

  /** The next node's name, or undefined at the end. */
  next(): QualifiedName | undefined {
    if (this.#inlineKeys) throw new RestconfError('invalid-value', `${quote(this.#name)} takes no key`);
    const segment = this.#segments.shift();
    if (segment === undefined) return undefined;
    const equals = this.#flavour === 'rfc8040' ? segment.indexOf('=') : -1;
    this.#inlineKeys = equals < 0 ? undefined : segment.slice(equals + 1).split(',');
    this.#name = decode(equals < 0 ? segment : segment.slice(0, equals));
    return splitName(this.#name);
  }

  /** The key values of the list just named, or undefined if the path ends with the whole list. */
  keys(names: readonly string[]): string[] | undefined {
    const values =
      this.#flavour === 'legacy' ? this.#segments.splice(0, names.length) : (this.#inlineKeys ?? []);
    this.#inlineKeys = undefined;
    if (values.length === 0 && this.#segments.length === 0) return undefined;
    if (values.length === names.length) return values.map(decode);
    const form = this.#flavour === 'legacy' ? `/{${names.join('}/{')}}` : `={${names.join('},{')}}`;
    throw new RestconfError('missing-element', `An entry of this list is named as ${this.#name}${form}`);
  }
}

export function formatSegment(flavour: Flavour, member: string, keyValues: readonly string[] = []): string {
  const values = keyValues.map((value) => encodeURIComponent(value).replaceAll('%3A', ':'));
  if (values.length === 0) return member;
  return flavour === 'legacy' ? [member, ...values].join('/') : `${member}=${values.join(',')}`;
}
