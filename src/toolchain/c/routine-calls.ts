/**
 * VMS tells a routine how many arguments it was given, so that trailing ones may be left out. The host does not, and so
 * each call of a run-time routine gets a mark after its last argument. src/services/syslib/services/call.h looks for it.
 *
 * In C a macro adds the mark, whether or not the program includes a header. The program's own declarations of the
 * routines get parentheses round the name, which the macro then passes over.
 */
import { isRoutine } from '../run-time-library.ts';
import { closingOf, type Token } from './syntax/lexer.ts';

const END_OF_C = '0x7dc1e0d0c0c0c0c0L';
const STATEMENT_WORDS = new Set('if for while switch else do return case sizeof throw'.split(' '));
const LONGEST_DECLARATION = 2000;

const PASS_OPTIONS =
  '({ extern int dcl$options(DCL$ANY) __asm__("decc$$options"); dcl$options(__VA_ARGS__, (char *)0); })';

const PASS_STYLE = '({ extern int dcl$style(int) __asm__("decc$$style"); dcl$style(__VA_ARGS__); })';

/**
 * The routines to which DEC C allows further arguments, such as the RMS option "rfm=var". Each has its usual arguments,
 * and an expression of value 0 that hands over the others before the call.
 */
const FURTHER_ARGUMENTS = new Map([
  ['fopen', { usual: 'name,mode', pass: PASS_OPTIONS }],
  ['creat', { usual: 'name,mode', pass: PASS_OPTIONS }],
  ['freopen', { usual: 'name,mode,stream', pass: PASS_OPTIONS }],
  ['getcwd', { usual: 'buffer,size', pass: PASS_STYLE }],
  ['mkdir', { usual: 'name,mode', pass: '0' }],
]);

function isOldDefinition(tokens: readonly Token[], at: number): boolean {
  let close = at + 2;
  while (tokens[close]?.kind === 'word' || tokens[close]?.text === ',') close++;
  const next = tokens[close + 1];
  return tokens[close]?.text === ')' && (next?.kind === 'word' || next?.text === '{');
}

/** Whether the name at this place is being declared, going by what stands before it in its statement. */
export function isDeclared(tokens: readonly Token[], at: number): boolean {
  if (tokens[at + 1]?.text !== '(') return false;
  let start = at;
  for (let depth = 0; start > 0 && at - start < LONGEST_DECLARATION; start--) {
    const { kind, text } = tokens[start - 1] as Token;
    if (text === ';' || text === '{' || text === '}') break;
    if (text === ')') depth++;
    else if (text === '(' && --depth < 0) return false;
    else if (depth === 0 && kind !== 'word' && kind !== 'string' && !'(,*'.includes(text)) return false;
  }
  // With no type, it is declared only if its parameters' declarations or its body follow its list.
  if (start === at) return isOldDefinition(tokens, at);
  const [first, second] = [tokens[start] as Token, tokens[start + 1] as Token];
  const isPointer = second.text === '*' && /^(void|char|short|int|long|unsigned|extern)$/.test(first.text);
  return (
    first.kind === 'word' && !STATEMENT_WORDS.has(first.text) && (isPointer || /^(word|string)$/.test(second.kind))
  );
}

function countArguments(tokens: readonly Token[], open: number): number {
  let count = 1;
  for (let at = open + 1; at < tokens.length && tokens[at]?.text !== ')' && tokens[at]?.text !== ';'; at++) {
    if (tokens[at]?.text === ',' && tokens[at + 1]?.text !== '...') count++;
    else if (tokens[at]?.text === '(') at = closingOf(tokens, at);
  }
  return count;
}

/** The macro, as its head and its text, that the word at this place calls for. */
export function macroFor(tokens: readonly Token[], at: number): [head: string, text: string] | undefined {
  const name = (tokens[at] as Token).text;
  const { usual, pass } = FURTHER_ARGUMENTS.get(name) ?? {};
  if (usual && tokens[at + 1]?.text === '(' && countArguments(tokens, at + 1) > usual.split(',').length) {
    return [`${name}(${usual},...)`, `${name}(__VA_OPT__(${pass} ? 0 :) ${usual})`];
  }
  if (!name.includes('$') || !isRoutine(name)) return undefined;
  // A handler belongs to a frame, and gcc never inlines a routine that calls one which returns twice.
  const attribute = /\$establish$/i.test(name) ? ' __attribute__((returns_twice))' : '';
  const declaration = `extern int dcl$${name}(DCL$ANY) __asm__("${name}")${attribute};`;
  return [`${name}(...)`, `({ ${declaration} dcl$${name}(__VA_ARGS__ __VA_OPT__(,) ${END_OF_C}); })`];
}
