import type { NetworkEvent } from '@bgpls/api';
import { terminalText } from '@bgpls/runtime';

/** Discord takes no more. */
const MAX_TEXT_LENGTH = 2000;
/** What chat tools take for a mention, a link or markup. An underscore inside a word is none. */
const MARKUP =
  /[@<>&*~`[\]|#\\]|:(?=\/\/)|(?<![\p{L}\d]):(?=[\w+-]+:(?![\da-f:]))|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu;
const TO_FULL_WIDTH = 0xfee0;

/** Each tool has its own escapes, so such a character becomes its full-width form, which reads the same in all. */
export function chatText(text: string): string {
  return terminalText(text.slice(0, MAX_TEXT_LENGTH))
    .replace(MARKUP, (character) => String.fromCharCode(character.charCodeAt(0) + TO_FULL_WIDTH))
    .slice(0, MAX_TEXT_LENGTH)
    .replace(/\p{Cs}/gu, '');
}

export interface Alert {
  /** The same for each attempt. */
  id: string;
  text: string;
}

/** Only `text` is made safe for chat. The typed members have names as the routers sent them. */
export function alertOf({ id, text, ...members }: NetworkEvent): Alert {
  return { id: `${id}.${members.revision}`, text: chatText(text), ...{ event: id, ...members } };
}
