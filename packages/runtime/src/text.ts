import { isUtf8 } from 'node:buffer';

/** Hides the credentials of a URL, or of a comma-separated list of URLs. */
export function redactUrl(url: string): string {
  // Not `new URL`: a malformed URL is the one most likely to be quoted in an error.
  return url
    .split(/(?<=,)(?=\s*[a-z][a-z\d+.-]*:\/\/)/i)
    .map((part) => part.replace(/^(\s*[a-z][a-z\d+.-]*:\/\/)?.*@/is, '$1***@'))
    .join('')
    .replace(/([?&][\w-]*(?:password|token)=)[^&,]*/gi, '$1***');
}

function utf16Order(bytes: Buffer): 'le' | 'be' | undefined {
  const [first, second] = bytes;
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'be';
  return undefined;
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order === undefined) return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  return (order === 'be' ? units.swap16() : units).toString('utf16le');
}

/** Decodes a text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, else Latin-1. */
export function readText(bytes: Buffer): string {
  return decode(bytes).replace(/^\uFEFF/, '');
}

const TERMINAL_CONTROLS = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

/** Makes untrusted text safe to print on one line, by showing control characters as escapes. */
export function terminalText(text: string): string {
  return text.replace(TERMINAL_CONTROLS, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return hex.length <= 2 ? `\\x${hex.padStart(2, '0')}` : `\\u${hex.padStart(4, '0')}`;
  });
}
