/**
 * Parsing a routine costs about half as much as compiling it, and most routines hold nothing to translate. So at first
 * only those that may are parsed. If gcc then refuses something that translation could mend, they all are.
 */
import { DEC_WORDS } from '../source-text.ts';
import { closingOf, type Token } from '../syntax/lexer.ts';

const ADDRESS_OF_CONSTANT = /[(,=]&\(*0/;

/** The routines that are declared with no fixed list of parameters, outside any braces. */
function countedRoutines(tokens: readonly Token[], shape: string): string[] {
  const names: string[] = [];
  for (let at = 0; at < shape.length; at++) {
    if (shape[at] !== '{' && shape[at] !== '(') continue;
    const close = closingOf(tokens, at);
    const isOpen = shape[at] === '(' && (close === at + 1 || shape[close - 1] === 'e') && shape[close + 1] !== '{';
    if (isOpen && shape[at - 1] === 'n') names.push((tokens[at - 1] as Token).text);
    at = close;
  }
  return names;
}

/** The shape, with blanks for the bodies that need not be parsed. */
export function skimmed(tokens: readonly Token[], shape: string): string {
  if (tokens.some(({ text }) => text === 'va_count')) return shape;
  const words = new Set([...DEC_WORDS, 'extern', '...', ...countedRoutines(tokens, shape)]);
  let result = '';
  for (let open = shape.indexOf('{'); open >= 0; ) {
    const close = closingOf(tokens, open);
    const isBody = shape[open - 1] === ')' || shape[open - 1] === ';';
    const isDull = isBody && !tokens.slice(open, close).some(({ text }) => words.has(text));
    if (isDull && !ADDRESS_OF_CONSTANT.test(shape.slice(open, close))) {
      result += shape.slice(result.length, open + 1) + ' '.repeat(close - open - 1);
    }
    open = shape.indexOf('{', close);
  }
  return result + shape.slice(result.length);
}
