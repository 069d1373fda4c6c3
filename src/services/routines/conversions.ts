/** Numbers to and from text, and wildcard matching. */

import { OTS } from '../../generated/messages/ots.ts';
import { STR } from '../../generated/messages/str.ts';
import { matchesWildcard } from '../../system/wildcard.ts';
import { bytesOf, type Call } from '../call.ts';
import { ADDRESS, RESULT, type Routine, type Routines, routine, STRING, VALUE } from '../routine.ts';

const IGNORES_BLANKS = 1;
const IGNORES_TABS = 16;
const SIZES = [1, 2, 4, 8];
const PREFIXES: Record<number, string> = { 2: '0b', 8: '0o', 10: '', 16: '0x' };

/** Unless they are to be ignored, blanks after the first digit count as zeros. */
function digitsOf(text: string, flags: number): string {
  const kept = (flags & IGNORES_TABS ? text.replaceAll('\t', '') : text).replace(/^ +/, '');
  return kept.replaceAll(' ', flags & IGNORES_BLANKS ? '' : '0');
}

function fromText(radix: number, isSigned = false): Routine {
  return routine(
    'input_string, value, [value_size], [flags_value]',
    `Makes ${isSigned ? 'a signed' : 'an unsigned'} integer of text in base ${radix}.`,
    [STRING, ADDRESS, VALUE, VALUE],
    (call, text, result, given, flags) => {
      const size = given || 4;
      if (!SIZES.includes(size)) throw OTS.INPCONERR;
      const [, sign, digits = ''] = /^([+-]?)0*([\da-f]{0,64})$/i.exec(digitsOf(text, flags)) ?? [];
      const isValid =
        sign !== undefined && (isSigned || !sign) && [...digits].every((d) => Number.parseInt(d, 16) < radix);
      const value = isValid ? BigInt(`${PREFIXES[radix]}0${digits}`) * (sign === '-' ? -1n : 1n) : 0n;
      const fits = isValid && (isSigned ? BigInt.asIntN : BigInt.asUintN)(8 * size, value) === value;
      call.store(result, bytesOf(fits ? value : 0n, size));
      if (!fits) throw OTS.INPCONERR;
    },
  );
}

function readInteger(call: Call, address: number, size: number, isSigned: boolean): bigint {
  const value = Buffer.from(call.read(address, size).padEnd(8, '\0'), 'latin1').readBigUInt64LE();
  return isSigned ? BigInt.asIntN(8 * size, value) : value;
}

function toText(radix: number, isSigned = false): Routine {
  const source = { ...ADDRESS, letter: 'r' };
  return routine(
    'value, resultant_string, [number_of_digits], [input_value_size], [flags_value]',
    `Makes text in base ${radix} of ${isSigned ? 'a signed' : 'an unsigned'} integer.`,
    [source, RESULT, VALUE, VALUE, VALUE],
    async (call, address, result, least, given, flags) => {
      const size = given || 4;
      const width = result.descriptor.length;
      if (!SIZES.includes(size)) throw OTS.OUTCONERR;
      const value = await call.reading(() => readInteger(call, address, size, isSigned));
      const magnitude = value === 0n ? '' : (value < 0n ? -value : value).toString(radix).toUpperCase();
      const sign = value < 0n ? '-' : isSigned && flags & 1 ? '+' : '';
      const text = sign + magnitude.padStart(call.count > 2 ? Math.min(least, width + 1) : 1, '0');
      result.set(text.length > width ? '*'.repeat(width) : text.padStart(width));
      if (text.length > width) throw OTS.OUTCONERR;
    },
  );
}

/** These return false where the others return a failing status. */
function fromCounted(radix: number): Routine {
  const DIGITS = { 8: /^[+-]?[0-7]*$/, 10: /^[+-]?\d*$/, 16: /^[+-]?[\da-f]*$/i }[radix] as RegExp;
  return routine(
    'byte_count, numeric_string, result',
    `Makes a longword of digits in base ${radix}, and gives 0 if it cannot.`,
    [VALUE, ADDRESS, ADDRESS],
    async (call, count, address, result) => {
      const text = await call.reading(() => call.read(address, Math.max(0, count | 0)));
      const value = Number.parseInt(text, radix) || 0;
      if (!DIGITS.test(text) || value < -(2 ** 31) || value >= 2 ** 32) return 0;
      call.store(result, bytesOf(value, 4));
      return 1;
    },
  );
}

export const CONVERSION_ROUTINES: Routines = {
  OTS$CVT_TI_L: fromText(10, true),
  OTS$CVT_TU_L: fromText(10),
  OTS$CVT_TZ_L: fromText(16),
  OTS$CVT_TO_L: fromText(8),
  OTS$CVT_TB_L: fromText(2),
  OTS$CVT_L_TI: toText(10, true),
  OTS$CVT_L_TU: toText(10),
  OTS$CVT_L_TZ: toText(16),
  OTS$CVT_L_TO: toText(8),
  OTS$CVT_L_TB: toText(2),
  LIB$CVT_DTB: fromCounted(10),
  LIB$CVT_HTB: fromCounted(16),
  LIB$CVT_OTB: fromCounted(8),
  STR$MATCH_WILD: routine(
    'candidate_string, pattern_string',
    'Tells whether a string matches a pattern with * and %.',
    [STRING, STRING],
    (_, candidate, pattern) => (matchesWildcard(candidate, pattern) ? STR.MATCH : STR.NOMATCH),
  ),
};
