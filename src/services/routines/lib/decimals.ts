/** Arithmetic on strings of decimal digits. A number is three arguments: a sign (1 for minus), a power of ten, and its digits. */
import { LIB } from '../../../generated/messages/lib.ts';
import { STR } from '../../../generated/messages/str.ts';
import { trim } from '../../../system/bytes.ts';
import type { Condition } from '../../../system/condition.ts';
import { MAXIMUM_STRING } from '../../../system/values.ts';
import {
  LONGWORD,
  LONGWORD_RESULT,
  type NumberResult,
  RESULT,
  type Routine,
  type Routines,
  routine,
  STRING,
  type StringResult,
} from '../../routine.ts';

type Decimal = readonly [value: bigint, exponent: number];

const OPERAND = [LONGWORD, LONGWORD, STRING] as const;
const OUTCOME = [LONGWORD_RESULT, LONGWORD_RESULT, RESULT] as const;
const OPERANDS = 'asign, aexp, adigits, bsign, bexp, bdigits';
const ANSWER = 'csign, cexp, cdigits';

function decimal(sign: number, exponent: number, digits: string): Decimal {
  if (!/^\d*$/.test(trim(digits))) throw LIB.INVARG;
  return [BigInt(trim(digits)) * (sign & 1 ? -1n : 1n), exponent | 0];
}

function shifted(value: bigint, places: number): bigint {
  if (places > MAXIMUM_STRING) throw STR.STRTOOLON;
  return places > 0 ? value * 10n ** BigInt(places) : value;
}

function give([value, power]: Decimal, sign: NumberResult, exponent: NumberResult, digits: StringResult): Condition {
  sign(value < 0n ? 1 : 0);
  exponent(power);
  const status = digits.set(`${value < 0n ? -value : value}`);
  return status === LIB.STRTRU ? STR.TRU : status;
}

function add([a, aPower]: Decimal, [b, bPower]: Decimal): Decimal {
  return [shifted(a, aPower - bPower) + shifted(b, bPower - aPower), Math.min(aPower, bPower)];
}

/** To so many places after the point. A half is rounded away from zero. */
function divide([a, aPower]: Decimal, [b, bPower]: Decimal, places: number, rounds: boolean): Decimal {
  if (b === 0n) throw STR.DIVBY_ZER;
  const shift = aPower - bPower + places;
  const [dividend, divisor] = [shifted(a, shift), shifted(b, -shift)];
  const quotient = dividend / divisor;
  return [rounds ? (2n * dividend) / divisor - quotient : quotient, -places];
}

function operation(description: string, work: (a: Decimal, b: Decimal) => Decimal): Routine {
  return routine(
    `${OPERANDS}, ${ANSWER}`,
    description,
    [...OPERAND, ...OPERAND, ...OUTCOME],
    (_, aSign, aPower, a, bSign, bPower, b, ...outcome) =>
      give(work(decimal(aSign, aPower, a), decimal(bSign, bPower, b)), ...outcome),
  );
}

export const DECIMAL_ROUTINES: Routines = {
  STR$ADD: operation('Adds two decimal strings.', add),
  STR$MUL: operation('Multiplies two decimal strings.', ([a, aPower], [b, bPower]) => [a * b, aPower + bPower]),

  STR$DIVIDE: routine(
    `${OPERANDS}, total_digits, round_truncate_indicator, ${ANSWER}`,
    'Divides two decimal strings, to a number of places after the point.',
    [...OPERAND, ...OPERAND, LONGWORD, LONGWORD, ...OUTCOME],
    (_, aSign, aPower, a, bSign, bPower, b, places, rounds, ...outcome) =>
      give(divide(decimal(aSign, aPower, a), decimal(bSign, bPower, b), places | 0, (rounds & 1) !== 0), ...outcome),
  ),

  STR$ROUND: routine(
    `places, flags, asign, aexp, adigits, ${ANSWER}`,
    'Rounds a decimal string to a number of digits, or with flag 1 truncates it.',
    [LONGWORD, LONGWORD, ...OPERAND, ...OUTCOME],
    (_, places, flags, sign, power, digits, ...outcome) => {
      const number = decimal(sign, power, digits);
      const dropped = Math.max(0, trim(digits).replace(/^0+/, '').length - places);
      return give(divide(number, [1n, 0], -(number[1] + dropped), !(flags & 1)), ...outcome);
    },
  ),
};
