/** LIB$SET_SYMBOL's rules, which are not DCL's own. Programs and EDX share them. */

import { CLI } from '../generated/messages/cli.ts';
import { LIB } from '../generated/messages/lib.ts';
import { trimEnd, upcase } from '../system/bytes.ts';
import { asCondition } from '../system/condition.ts';
import type { Symbols, SymbolTable } from '../system/symbols.ts';

const MAXIMUM_NAME = 255;
const MAXIMUM_VALUE = 4096;

/** As on VMS, only the first character is looked at. */
export function symbolName(given: string): string {
  const name = upcase(trimEnd(given));
  if (name.length > MAXIMUM_NAME || !/^[A-Z$_]/.test(name)) throw LIB.INVSYMNAM;
  return name;
}

export function symbolTable(code = 1): SymbolTable {
  if (code !== 1 && code !== 2) throw LIB.INVARG;
  return code === 1 ? 'local' : 'global';
}

export function asLibraryFailure<Result>(change: () => Result): Result {
  try {
    return change();
  } catch (thrown) {
    const cause = asCondition(thrown);
    throw cause.is(CLI.ABSYMD) ? LIB.AMBSYMDEF : cause.is(CLI.SYMOVF) ? LIB.INSCLIMEM : LIB.UNECLIERR;
  }
}

export function setSymbol(symbols: Symbols, given: string, value: string, code?: number): void {
  const starred = symbolName(given);
  const name = starred.replace('*', '');
  const table = symbolTable(code);
  if (value.length > MAXIMUM_VALUE) throw LIB.INVARG;
  if (table === 'global' && symbols.isReserved(name)) throw LIB.UNECLIERR;
  asLibraryFailure(() => symbols.set(name, value, table, Math.max(starred.indexOf('*'), 0)));
}
