/**
 * The first phase of substitution: `'symbol'` outside quotes, and `''symbol'` within them. The closing apostrophe
 * may be left out, a lexical function may stand for the symbol, and an undefined symbol is an empty string. Outside
 * quotes a value is scanned again for apostrophes of its own.
 */

import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import type { Span } from '../system/span.ts';
import { toText, type Value } from '../system/values.ts';
import type { Context } from './context.ts';
import { compileValue } from './expression.ts';
import { holeCharacter } from './holes.ts';
import { MAXIMUM_COMMAND } from './reader.ts';
import { parseExpression } from './syntax.ts';

/** Its span takes in the apostrophes. */
export interface Site extends Span {
  readonly isQuoted: boolean;
  /** A symbol's name, or a lexical function with its arguments. */
  readonly source: string;
  readonly sourceStart: number;
  readonly isCall: boolean;
  /** `''&name'`: the symbol holds the name of the one that is wanted. */
  readonly isIndirect?: boolean;
}

/** Stands between the records of a continued command while it is substituted for SET VERIFY. */
export const RECORD_BREAK = '\uf000';

/** How many values that bring apostrophes of their own one line may take, its lexical functions included. */
const MAXIMUM_ROUNDS = 1000;

interface Tally {
  rounds: number;
}

const NAME = /''?(?:(F\$\w*[ \t]*\()|((?<='')&)?[\w$]+(?:~[\w$~]*(?='))?)/iy;

/** The first place at or after `from` where a value goes. `isQuoted` is the state at `from`. */
function findSite(text: string, from: number, isQuoted: boolean): Site | undefined {
  let quoted = isQuoted;
  for (let start = from; start < text.length; start++) {
    if (text[start] === '"') quoted = !quoted;
    if (text[start] !== "'" || (quoted ? text[start + 1] !== "'" : text[start - 1] === '^')) continue;
    NAME.lastIndex = start;
    const match = NAME.exec(text);
    // Outside quotes, an apostrophe with no name after it stands for nothing.
    if (!match && !quoted)
      return { start, end: start + 1, isQuoted: false, source: '', sourceStart: start + 1, isCall: false };
    if (!match) continue;
    const isCall = match[1] !== undefined;
    const end = isCall ? endOfArguments(text, NAME.lastIndex) : NAME.lastIndex;
    const isIndirect = match[2] !== undefined;
    const sourceStart = start + (text[start + 1] === "'" ? 2 : 1) + (isIndirect ? 1 : 0);
    const source = text.slice(sourceStart, end).replaceAll(RECORD_BREAK, '');
    return { start, end: text[end] === "'" ? end + 1 : end, isQuoted: quoted, source, sourceStart, isCall, isIndirect };
  }
  return undefined;
}

/** All the sites of a text as it stands, before any value is scanned again. */
export function findSites(text: string): Site[] {
  const sites: Site[] = [];
  if (!text.includes("'")) return sites;
  for (let site = findSite(text, 0, false); site; site = findSite(text, site.end, site.isQuoted)) sites.push(site);
  return sites;
}

export function withHoles(text: string, sites: readonly Site[]): string {
  const pieces = sites.map(({ start }, at) => text.slice(sites[at - 1]?.end ?? 0, start) + holeCharacter(at));
  return pieces.join('') + text.slice(sites.at(-1)?.end);
}

/** Takes an offset in what `withHoles` made back to the text with the apostrophes. */
export function offsetBeforeHoles(offset: number, sites: readonly Site[]): number {
  let original = offset;
  for (const { start, end } of sites) {
    if (start >= original) break;
    original += end - start - 1;
  }
  return original;
}

function endOfArguments(text: string, start: number): number {
  let depth = 1;
  let quoted = false;
  for (let at = start; at < text.length; at++) {
    if (text[at] === '"') quoted = !quoted;
    else if (!quoted && text[at] === '(') depth++;
    else if (!quoted && text[at] === ')' && --depth === 0) return at + 1;
  }
  return text.length;
}

/** Gives a site's value. A fault in a lexical function shows only when the site is reached. */
export function compileSite({ source, isCall, isIndirect }: Site, context: Context, tally?: Tally): () => Value {
  const { interpreter, process } = context;
  if (isIndirect) return () => process.symbols.get(upcase(toText(process.symbols.get(upcase(source)) ?? ''))) ?? '';
  if (!isCall) {
    const cell = context.cell(source);
    const name = source.toUpperCase();
    return cell ? () => process.symbols.read(cell) ?? '' : () => process.symbols.get(name) ?? '';
  }
  if (findSite(source, 0, false))
    return () => interpreter.evaluate(substituteRest(source, false, interpreter.transient, tally));
  if (!context.isLasting) return () => interpreter.evaluate(source);
  let evaluate: (() => Value) | undefined;
  return () => {
    evaluate ??= compileValue(parseExpression(source), context);
    return evaluate();
  };
}

export function substitute(text: string, context: Context): string {
  return substituteRest(text, false, context);
}

/** Goes on from a site whose value is known. Returns the text from that site on. */
export function substituteFrom(text: string, site: Site, value: Value, context: Context): string {
  const rest = text.slice(site.end);
  if (site.isQuoted) return toText(value) + substituteRest(rest, true, context);
  return substituteRest(toText(value) + rest, false, context);
}

function substituteRest(text: string, isQuoted: boolean, context: Context, tally: Tally = { rounds: 0 }): string {
  let done = '';
  let rest = text;
  for (let site = findSite(rest, 0, isQuoted); site; site = findSite(rest, 0, site.isQuoted)) {
    const value = toText(compileSite(site, context, tally)());
    done += rest.slice(0, site.start) + (site.isQuoted ? value : '');
    rest = (site.isQuoted ? '' : value) + rest.slice(site.end);
    if (value.includes("'") && ++tally.rounds > MAXIMUM_ROUNDS) throw CLI.EXPSYN.at(`'${site.source.toUpperCase()}`);
    if (done.length + rest.length > MAXIMUM_COMMAND) throw CLI.BUFOVF;
  }
  return done + rest;
}

/** In a comment only F$VERIFY is substituted, so that a procedure can silence its own first line. */
export function substituteComment(comment: string, context: Context): string {
  const start = comment.search(/'F\$VER\w*[ \t]*\(/i);
  const site = start < 0 ? undefined : findSite(comment, start, false);
  if (!site || site.source.length > MAXIMUM_COMMAND) return comment;
  return comment.slice(0, site.start) + toText(compileSite(site, context)()) + comment.slice(site.end);
}
