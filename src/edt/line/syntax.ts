/** What grammar.peggy makes of a line-mode command. Line numbers are in buffer.ts's units. */

import { parse } from '../../generated/edt/line/grammar.ts';
import type { Direction } from '../search.ts';
import type { Settings } from '../settings.ts';

/** One line: where to start, and then steps by a count or to a string. */
export type Place = { steps: { direction: Direction; by: number | string }[] } & (
  | { kind: 'current' | 'BEGIN' | 'END' }
  | { kind: 'number' | 'original'; number: number }
  | { kind: 'string'; text: string }
);

export type Span =
  | { kind: 'BEFORE' | 'REST' | 'SELECT' | 'WHOLE' }
  | { kind: 'line'; first: Place }
  | { kind: 'thru'; first: Place; last: Place }
  | { kind: 'for'; first: Place; count: number };

export interface Range {
  buffer?: { name: string } | 'last';
  spans: Span[];
  /** Keeps only the lines that hold this. */
  all?: string;
}

export interface Strings {
  find: string;
  replacement: string;
}

/** Those that were given, each with its values. */
export type Qualifiers = Partial<
  Record<'BRIEF' | 'DUPLICATE' | 'NOTYPE' | 'QUERY' | 'SAVE' | 'SEQUENCE' | 'STAY', number[]>
>;

/** One of the strings that SET ENTITY, SET TEXT and SET PROMPT keep. */
interface NamedString {
  table: 'entities' | 'texts' | 'prompts';
  name: string;
}

interface Arguments {
  CHANGE: { range: Range; text?: string };
  CLEAR: { name: string };
  COPY: { range: Range; target: Range };
  DEFINE: { key: string; text: string } | { name: string };
  DELETE: { range: Range };
  EXIT: { file?: string };
  FILL: { range: Range };
  FIND: { range: Range };
  HELP: { topic: string };
  INCLUDE: { file: string; range: Range };
  INSERT: { range: Range; text?: string };
  MOVE: { range: Range; target: Range };
  NEXT: { strings?: Strings };
  PRINT: { file: string; range: Range };
  QUIT: object;
  REPLACE: { range: Range; text?: string };
  RESEQUENCE: { range: Range };
  SET: { changes: Partial<Settings> } | (NamedString & { text: string }) | { commandFile: string };
  SHOW: { option: string } | NamedString | { key: string };
  SUBSTITUTE: Strings & { range: Range };
  TAB: { levels: number; range: Range };
  /** It is bare if the range was written with no verb. */
  TYPE: { range: Range; isBare?: boolean };
  WRITE: { file: string; range: Range };
}

export type Verb = keyof Arguments;

export type LineCommand<V extends Verb = Verb> = { [K in V]: Arguments[K] & { verb: K; qualifiers: Qualifiers } }[V];

/** The command that starts at an offset of a line, and the offset of the next. */
export function parseLineCommand(line: string, start = 0): { command: LineCommand; next: number } {
  return parse(line.slice(start), { origin: start }) as { command: LineCommand; next: number };
}

export function isAbsent({ buffer, spans, all }: Range): boolean {
  return buffer === undefined && spans.length === 0 && all === undefined;
}

/** A file can hold no Ctrl/Z key, so there a line of the two characters does as well. */
export function endsInsertion(line: string): boolean {
  return line === '\x1a' || /^\^Z[ \t]*$/i.test(line);
}

export function holdsNoCommand(text: string): boolean {
  return /^[\s\x1a]*(!|$)/.test(text);
}

/** A lone word at the start of the text, which may be the name of a macro. */
export function macroCall(text: string): { name: string; length: number } {
  const [call = '', word = ''] = /^\s*([\w$]+)\s*(?:;|!.*|$)/.exec(text) ?? [];
  return { name: word.toUpperCase(), length: call.length };
}
