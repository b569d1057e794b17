import { TextDecoder } from 'node:util';
import { quote, RestconfError } from '../errors.ts';
import { malformed } from './node.ts';

const XML_DECLARATION = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']/i;

/** What the first octets give away: a byte-order mark, or the zeros of a wide encoding (XML 1.0 appendix F). */
function evidentCharset(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 4);
  if (/^(fffe0000|0000feff|..000000|000000..)/.test(start)) return 'utf-32';
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00)/.test(start)) return 'utf-16be';
  return start.startsWith('efbbbf') ? 'utf-8' : undefined;
}

function declaredCharset(bytes: Buffer, parameter: string | undefined): string {
  const declared = parameter ?? XML_DECLARATION.exec(bytes.toString('latin1', 0, 200))?.[1];
  // .NET declares UTF-16 in text that is then sent as UTF-8. Real UTF-16 would have been evident.
  return declared === undefined || /^utf-?16/i.test(declared) ? 'utf-8' : declared;
}

function decoderFor(charset: string): TextDecoder {
  try {
    return new TextDecoder(charset.replace(/^latin-1$/i, 'latin1'), { fatal: true });
  } catch {
    throw new RestconfError('invalid-value', `The charset ${quote(charset)} is not supported: send UTF-8`, {
      status: 415,
    });
  }
}

/** A mark in the bytes wins over the media type's charset, and that over the XML declaration (RFC 7303). */
export function decodeBody(bytes: Buffer, charsetParameter: string | undefined): string {
  const charset = evidentCharset(bytes) ?? declaredCharset(bytes, charsetParameter);
  const decoder = decoderFor(charset);
  try {
    // Streaming avoids a shortcut in some Node releases that reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw malformed(
      `The body is not valid ${charset.toUpperCase()}: send UTF-8, or name its encoding in the XML ` +
        "declaration or in Content-Type's charset",
    );
  }
}
