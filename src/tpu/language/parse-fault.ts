/** Turns what the parser throws into DECTPU's message for it, and looks for the faults that follow. */

import { TPU } from '../../generated/messages/tpu.ts';
import { parse } from '../../generated/tpu/language/tpu.ts';
import type { Condition } from '../../system/condition.ts';
import type { Note } from './scope.ts';

export const MOST_ERRORS = 20;

/** A semicolon that ends its line. */
const STATEMENT_END = /;[ \t]*(?:!.*)?$/m;

/** What belongs to a block that may have begun before the place where parsing was taken up again. */
const REST_OF_A_BLOCK = /^(?:\[[^:;]*:?|%?(?:ELSE|END(?:IF|LOOP|CASE|PROCEDURE|ON_ERROR|MODULE))\b)/i;

interface ParseFailure {
  location: { start: { offset: number } };
  expected: { type: string; text?: string; description?: string }[];
}

/** Anything that is not the source's fault is thrown again. */
export function parseFault(source: string, thrown: unknown): Note {
  if (thrown instanceof RangeError) return { condition: TPU.PARSEOVER, at: 0 };
  if (!(thrown instanceof SyntaxError)) throw thrown;
  const { location, expected } = thrown as unknown as ParseFailure;
  const at = Math.min(location.start.offset, source.trimEnd().length);
  const found = /^(?:[\w$]+|[^\n]?)/.exec(source.slice(at))?.[0] ?? '';
  const wanted = expected.flatMap(({ text, description }) => text?.toUpperCase() ?? description ?? []);
  const closers = wanted.filter((word) => /^(?:%?END\w+|%?THEN|[;)\]}])$/.test(word));
  const listed = [...new Set(closers.length > 0 ? closers : wanted)].join(', ');
  const advice = TPU.EXPECTED.because(TPU.TEXT.with(found ? `${listed}; found ${found.slice(0, 40)}` : listed));
  let condition: Condition = (found ? TPU.SYNTAXERROR : TPU.PREMATUREEOF).because(advice);
  if (/^["']/.test(found) && !/^(["']).*\1/.test(source.slice(at))) condition = TPU.MISSINGQUOTE;
  else if (/^[^\w"'$%&()*+,\-/:;<=>@[\]{|}]/.test(found)) condition = TPU.BADCHAR;
  return { condition, at };
}

/** The fault that was thrown, and those in later statements. Each search for more starts after the last one found. */
export function parseFaults(source: string, thrown: unknown): Note[] {
  const faults = [parseFault(source, thrown)];
  if (thrown instanceof RangeError) return faults;
  for (let start = afterStatement(source, faults[0]?.at ?? 0); faults.length < MOST_ERRORS; ) {
    const fault = firstFault(source.slice(start));
    if (!fault) break;
    const at = start + fault.at;
    const harmless = fault.isOutermost ? REST_OF_A_BLOCK.exec(source.slice(at))?.[0] : undefined;
    if (!harmless) faults.push({ condition: fault.condition, at });
    start = harmless ? at + harmless.length : afterStatement(source, at);
  }
  return faults;
}

function afterStatement(source: string, at: number): number {
  const end = STATEMENT_END.exec(source.slice(at));
  return end ? at + end.index + end[0].length : source.length;
}

/** It is outermost if the text could have ended there, with no block open. */
function firstFault(source: string): (Note & { isOutermost: boolean }) | undefined {
  try {
    parse(source, {});
    return undefined;
  } catch (thrown) {
    const isOutermost = (thrown as Partial<ParseFailure>).expected?.some(({ type }) => type === 'end') ?? false;
    return { ...parseFault(source, thrown), isOutermost };
  }
}
