/** What CC says of qualifiers that it cannot honour, and of a source that plainly needs the other target. */
import { INFORMATIONAL } from '../../system/condition.ts';
import type { Diagnostic } from '../compile/diagnostics.ts';
import type { Unit } from '../compile/unit.ts';
import { isRoutine } from '../run-time-library.ts';
import { closingOf, type Token } from './syntax/lexer.ts';

const IEEE = "floating point is always the host's IEEE";

function remark(
  ident: string,
  text: string,
  { path = '', line = 0, column = 0 }: Partial<Diagnostic> = {},
): Diagnostic {
  return { severity: INFORMATIONAL, ident, text, path, line, column, notes: [] };
}

export function targetAdvice(cause: string, place?: Partial<Diagnostic>): Diagnostic {
  const text = `${cause}, but long and pointers have 64 bits here; for 32, DEFINE DCL$TARGET VMS`;
  return remark('NEEDTARGET', text, place);
}

/** Only those that would change a program's results are reported. */
export function qualifierAdvice(unit: Pick<Unit, 'has' | 'value' | 'target'>): Diagnostic[] {
  const advice: Diagnostic[] = [];
  const report = (name: string, reason: string, isInVain: (value: string) => boolean): void => {
    if (!unit.has(name) || !isInVain(unit.value(name) ?? '')) return;
    const value = unit.value(name);
    advice.push(remark('NOEFFECT', `/${name}${value ? `=${value}` : ''} has no effect: ${reason}`));
  };
  report('FLOAT', IEEE, (value) => !value.startsWith('I'));
  report('G_FLOAT', IEEE, () => true);
  report('IEEE_MODE', 'arithmetic gives denormals, infinities and NaNs, and never traps', (value) =>
    /^[FU]/.test(value),
  );
  report('L_DOUBLE_SIZE', "long double is always the host's", () => true);
  report('PRECISION', 'arithmetic on floats is always in single precision', (value) => value.startsWith('D'));
  const isLong = /^(64|L)/.test(unit.value('POINTER_SIZE') ?? '');
  if (unit.target.name === 'VMS') report('POINTER_SIZE', 'pointers have 32 bits under the VMS target', () => isLong);
  else if (unit.has('POINTER_SIZE') && !isLong) advice.push(targetAdvice('/POINTER_SIZE asks for 32-bit pointers'));
  return advice;
}

/** The first use of a `long name[2]`, which is meant as a quadword, as an argument of a run-time routine. */
export function findLongPair(tokens: readonly Token[]): Token | undefined {
  const pairs = new Set<string>();
  let isLong = false;
  for (const [at, { text }] of tokens.entries()) {
    if (text === 'long') isLong = tokens[at - 1]?.text !== 'long';
    else if (text === ';' || text === '(' || text === ')') isLong = false;
    else if (isLong && text === '[' && tokens[at + 1]?.text === '2') pairs.add(tokens[at - 1]?.text ?? '');
    else if (pairs.size > 0 && text.includes('$') && tokens[at + 1]?.text === '(' && isRoutine(text)) {
      const list = tokens.slice(at, closingOf(tokens, at + 1));
      const found = list.find(({ text }, index) => pairs.has(text) && list[index + 1]?.text !== '[');
      if (found) return found;
    }
  }
  return undefined;
}
