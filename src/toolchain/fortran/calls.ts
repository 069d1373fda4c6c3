/**
 * Fits DEC Fortran's calls of run-time routines to gfortran, by adding text and never taking any away:
 *
 *     CALL LIB$GET_SYMBOL(NAME,,N)     CALL LIB$GET_SYMBOL$CALL(NAME,%VAL(0),N,%VAL(mark))
 *     IF (.NOT. STATUS) ...            IF (BTEST(TRANSFER(.NOT. STATUS,0),0)) ...
 *
 * ../c/routine-calls.ts explains the mark. The suffix lets one routine be both called and used as a function; it comes off
 * again in the object. A status is true if it is odd.
 */
import { isRoutine, ROUTINE_NAME } from '../run-time-library.ts';
import type { Statement } from './statement.ts';

export const CALL_SUFFIX = '$CALL';

const MARK = `%VAL(${0x7dc1e0d0f0f0f0f0n}_8)`;
const OMITTED = '%VAL(0_8)';
const CONDITION = /(?<![\w$])(?:if|elseif|while)\s*\(/gi;
const COMPARISON = /\.(?:eq|ne|[lg][et])\.|[<>=]/i;

function markCalls(statement: Statement): void {
  const { code } = statement;
  for (const { 0: name, index } of code.matchAll(ROUTINE_NAME)) {
    const before = code.slice(0, index);
    const end = index + name.length;
    const open = end + (/^\s*/.exec(code.slice(end))?.[0].length ?? 0);
    if (!isRoutine(name) || /(?:function|subroutine|entry)\s*$/i.test(before)) continue;
    const isCalled = /call\s*$/i.test(before);
    if (isCalled) statement.addAfter(end - 1, code[open] === '(' ? CALL_SUFFIX : `${CALL_SUFFIX}(${MARK})`);
    let start = open;
    for (const at of code[open] === '(' ? statement.separators(open) : []) {
      const isEmpty = code.slice(start + 1, at).trim() === '';
      const isLast = code[at] === ')';
      if (isEmpty && !(isLast && start === open)) statement.addBefore(at, OMITTED);
      if (isLast) statement.addBefore(at, isEmpty && start === open ? MARK : `,${MARK}`);
      start = at;
    }
  }
}

function testLowBits(statement: Statement): void {
  const { code } = statement;
  for (const { 0: start, index } of code.matchAll(CONDITION)) {
    const open = index + start.length - 1;
    const [close, other] = statement.separators(open);
    if (close === undefined || other !== undefined || COMPARISON.test(code.slice(open, close))) continue;
    // Labels follow an arithmetic IF; and an array may be called IF.
    const rest = code.slice(close + 1);
    if (/^if|^elseif/i.test(start) ? !/^\s*[a-z]/i.test(rest) : !/do[\s\d,]*$/i.test(code.slice(0, index))) continue;
    statement.addAfter(open, 'BTEST(TRANSFER(');
    statement.addBefore(close, ',0),0)');
  }
}

export function usesRoutines(source: string): boolean {
  return source.match(ROUTINE_NAME)?.some(isRoutine) ?? false;
}

export function markRoutineCalls(statement: Statement): void {
  markCalls(statement);
  testLowBits(statement);
}
