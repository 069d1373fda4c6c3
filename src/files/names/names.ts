/** Host file names as VMS spells them, with the caret escapes of ODS-5: `a b.tar.gz` is `a^_b^.tar.gz`. */
import { hex, upcase } from '../../system/bytes.ts';
import { matchesWildcard } from '../../system/wildcard.ts';

const ESCAPED_AS_ITSELF = "!#&'`()+@{}.,;[]%^=";
const NEEDS_ESCAPE = /[^\w$~\x80-\xff-]/g;
const ESCAPE = /\^(?:([\dA-Fa-f]{2})|U([\dA-Fa-f]{4})|(.))/gs;

export function escapeName(name: string): string {
  return name.replace(NEEDS_ESCAPE, (character) => {
    if (character === ' ') return '^_';
    return `^${ESCAPED_AS_ITSELF.includes(character) ? character : hex(character.charCodeAt(0), 2)}`;
  });
}

/** A folder's name within brackets, where `-` and `000000` would mean something else. */
export function escapeDirectoryName(name: string): string {
  return /^(-+|000000)$/.test(name) ? `^${hex(name.charCodeAt(0), 2)}${name.slice(1)}` : escapeName(name);
}

function escapedText(_escape: string, byte?: string, unit?: string, character?: string): string {
  if (byte) return String.fromCharCode(Number.parseInt(byte, 16));
  if (unit) return Buffer.from(String.fromCharCode(Number.parseInt(unit, 16))).toString('latin1');
  return character === '_' ? ' ' : (character ?? '');
}

export function unescapeName(name: string): string {
  return name.includes('^') ? name.replace(ESCAPE, escapedText) : name;
}

export function isWild(name: string): boolean {
  return /[*%?]/.test(name) && /[*%?]/.test(name.replace(ESCAPE, ''));
}

/** A test of unescaped names against an escaped pattern, without regard to case. */
export function nameMatcher(pattern: string): (name: string) => boolean {
  if (pattern === '*') return () => true;
  const wildcard = upcase(
    pattern.replace(new RegExp(`${ESCAPE.source}|\\?`, 'gs'), (match, byte, unit, character) =>
      match === '?' ? '%' : escapedText(match, byte, unit, character).replace(/[*%^]/, '^$&'),
    ),
  );
  return (name) => matchesWildcard(upcase(name), wildcard, true);
}

/** The unescaped name and type of a host file. A final dot stays in the name, or `a.` would be the same as `a`. */
export function splitHostName(hostName: string): [name: string, type: string] {
  const dot = hostName.lastIndexOf('.');
  return dot < 0 || dot === hostName.length - 1 ? [hostName, ''] : [hostName.slice(0, dot), hostName.slice(dot + 1)];
}

export function joinHostName(name: string, type: string): string {
  return type === '' ? name : `${name}.${type}`;
}

export function joinPath(folder: string, name: string): string {
  return folder === '/' ? `/${name}` : `${folder}/${name}`;
}

export const MAXIMUM_VERSION = 32_767;

/** The parts of a host name such as `LOGIN.COM;3`, as files copied from VMS have. */
export function splitVersionSuffix(hostName: string): [stem: string, version: number] | undefined {
  const match = hostName.includes(';') ? /^(.+?)\.?;([1-9]\d{0,4})$/s.exec(hostName) : null;
  return match?.[1] && Number(match[2]) <= MAXIMUM_VERSION ? [match[1], Number(match[2])] : undefined;
}
