/**
 * Text is bytes, as on VMS. Every string in the product holds one byte in each character (Latin-1), and is decoded
 * only where it meets a host interface that wants Unicode.
 */

const NOT_ASCII = /[^\0-\x7f]/;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

/** Up to this length a look at each character is quicker than a regular expression. */
const SHORT = 32;

/** Whether a text is short and has no character between two codes. Most names are in the wanted case already. */
function isShortWithout(text: string, first: number, last: number): boolean {
  if (text.length > SHORT) return false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= first && code <= last) return false;
  }
  return true;
}

export function upcase(text: string): string {
  if (isShortWithout(text, 0x61, 0x7a)) return text;
  return isAscii(text) ? text.toUpperCase() : text.replace(/[a-z]+/g, (run) => run.toUpperCase());
}

export function lowercase(text: string): string {
  if (isShortWithout(text, 0x41, 0x5a)) return text;
  return isAscii(text) ? text.toLowerCase() : text.replace(/[A-Z]+/g, (run) => run.toLowerCase());
}

/** Removes blanks and tabs. JavaScript's own trim would also take byte A0, which is part of many UTF-8 characters. */
export function trim(text: string): string {
  let start = 0;
  while (isBlank(text.charCodeAt(start))) start++;
  return trimEnd(text.slice(start));
}

export function trimEnd(text: string): string {
  let end = text.length;
  while (isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(0, end);
}

export function isBlank(code: number): boolean {
  return code === 32 || code === 9;
}

/** The UTF-8 bytes of a string that came from Node: an argument, an environment variable. */
export function fromUnicode(text: string): string {
  return isAscii(text) ? text : Buffer.from(text, 'utf8').toString('latin1');
}

export function toUnicode(bytes: string): string {
  return isAscii(bytes) ? bytes : Buffer.from(bytes, 'latin1').toString('utf8');
}

/** Hexadecimal as VMS shows it: unsigned, upper case, zero-filled. */
export function hex(value: number, digits = 8): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, '0');
}
