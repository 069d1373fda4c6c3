/** Which argument of which lexical function is being typed. The text is unfinished, so it is scanned and not parsed. */
import { findLexical, LEXICALS } from '../dcl/lexicals/table.ts';
import { upcase } from '../system/bytes.ts';
import { unlessRefused } from './workspace.ts';

export interface OpenCall {
  /** In full. */
  readonly name: string;
  readonly argument: number;
  readonly isInString: boolean;
}

export function fullLexicalName(word: string): string | undefined {
  const lexical = unlessRefused(() => findLexical(upcase(word)));
  return Object.keys(LEXICALS).find((name) => LEXICALS[name] === lexical);
}

export function openCall(typed: string): OpenCall | undefined {
  const outermost = { word: '', argument: 0, isInString: false };
  const open = [outermost];
  for (const [mark, apostrophes, word = ''] of typed.matchAll(/('')?(F\$\w*)[ \t]*\(|[(),"]/gi)) {
    const inner = open.at(-1) ?? outermost;
    if (mark === '"') inner.isInString = !inner.isInString;
    else if (inner.isInString && !apostrophes) continue;
    else if (mark === ',') inner.argument++;
    else if (mark === ')') open.pop();
    else open.push({ word, argument: 0, isInString: false });
  }
  const call = open.findLast(({ word }) => word !== '');
  const name = call && fullLexicalName(call.word);
  return call && name ? { name, argument: call.argument, isInString: call.isInString } : undefined;
}
