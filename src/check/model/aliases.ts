/** What the symbols of a set of procedures may stand for when they are used as verbs. */
import { stringOf } from '../../dcl/assignment.ts';
import type { Entry } from '../../dcl/outline.ts';

const ASSIGNMENT = /(?:^|\bTHEN\b|\bELSE\b)[ \t$]*?([A-Z_][\w$]*)(?:\*([\w$]*))?[ \t]*(:?)=(=?)(.*)$/is;
const READ_INTO = /\b(?:INQ\w*|READ[ \t]+\S+)[ \t]+([\w$]+)/i;
const QUALIFIER = /\/(?:"[^"]*"|[^\s"])+/g;

/** A name's one plain value, or null where it has several, or one that only a run can tell. */
export type Aliases = Map<string, string | null>;

function note(aliases: Aliases, name: string, value: string | null): void {
  aliases.set(name, aliases.has(name) && aliases.get(name) !== value ? null : value);
}

function plainValue(text: string, isString: boolean): string | null {
  if (text.includes("'")) return null;
  return isString || /^[ \t]*"(?:[^"]|"")*"?[ \t]*$/.test(text) ? stringOf(text) : null;
}

/**
 * Returns a procedure's own symbols, and adds its global ones to `globals`. `firstSet` gets the record at which each is
 * first assigned.
 */
export function collectAliases(entries: readonly Entry[], globals: Aliases, firstSet?: Map<string, number>): Aliases {
  const aliases: Aliases = new Map();
  for (const { text, index } of entries) {
    const [, start, end = '', colon, isGlobal, value = ''] = (text.includes('=') && ASSIGNMENT.exec(text)) || [];
    const read = start === undefined ? READ_INTO.exec(text.replace(QUALIFIER, ''))?.[1] : undefined;
    if (read !== undefined) note(aliases, read.toUpperCase(), null);
    for (let length = 0; start !== undefined && length <= end.length; length++) {
      const name = (start + end.slice(0, length)).toUpperCase();
      note(aliases, name, plainValue(value, colon === ':'));
      if (firstSet && !firstSet.has(name)) firstSet.set(name, index);
      if (isGlobal) note(globals, name, null);
    }
  }
  return aliases;
}
