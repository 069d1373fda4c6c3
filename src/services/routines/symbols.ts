/** DCL symbols, and the common area that one image leaves for the next. */

import { LIB } from '../../generated/messages/lib.ts';
import { perProcess } from '../../process/process.ts';
import { toText } from '../../system/values.ts';
import { asLibraryFailure, setSymbol, symbolName, symbolTable } from '../../utility/library-symbols.ts';
import {
  LONGWORD,
  LONGWORD_RESULT,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  WORD_RESULT,
} from '../routine.ts';

const COMMON_SIZE = 252;

const commonArea = perProcess(() => ({ text: '' }));

export const SYMBOL_ROUTINES: Routines = {
  LIB$GET_SYMBOL: routine(
    'symbol, resultant_string, resultant_length, table_type_indicator',
    'Gives the value of a DCL symbol.',
    [STRING, RESULT, optional(WORD_RESULT), optional(LONGWORD_RESULT)],
    ({ process }, name, result, length, table) => {
      const symbol = process.symbols.find(symbolName(name));
      if (!symbol) return LIB.NOSUCHSYM;
      table?.(symbol.table === 'local' ? 1 : 2);
      return result.set(toText(symbol.value), length);
    },
  ),

  LIB$SET_SYMBOL: routine(
    'symbol, value_string, table_type_indicator',
    'Sets a local DCL symbol, or with table 2 a global one.',
    [STRING, STRING, optional(LONGWORD)],
    ({ process }, name, value, code) => setSymbol(process.symbols, name, value, code),
  ),

  LIB$DELETE_SYMBOL: routine(
    'symbol, table_type_indicator',
    'Deletes a DCL symbol.',
    [STRING, optional(LONGWORD)],
    ({ process }, given, code) => {
      const name = symbolName(given);
      const table = symbolTable(code);
      if (!asLibraryFailure(() => process.symbols.delete(name, table))) throw LIB.NOSUCHSYM;
    },
  ),

  LIB$PUT_COMMON: routine(
    'source_string, resultant_length',
    'Leaves a string for the next image of the process.',
    [STRING, optional(WORD_RESULT)],
    ({ process }, text, length) => {
      commonArea(process).text = text.slice(0, COMMON_SIZE);
      length?.(Math.min(text.length, COMMON_SIZE));
      return text.length > COMMON_SIZE ? LIB.STRTRU : undefined;
    },
  ),

  LIB$GET_COMMON: routine(
    'resultant_string, resultant_length',
    'Gives the string that LIB$PUT_COMMON left.',
    [RESULT, optional(WORD_RESULT)],
    ({ process }, result, length) => result.set(commonArea(process).text, length),
  ),
};
