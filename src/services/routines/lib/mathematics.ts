/** The MTH$ functions, each for three types of number, and the powers of OTS$. */
import { ADDRESS, CSource, type Declaration, inC, VALUE, VARIABLE } from '../../routine.ts';

/** By the name for D_floating without its D: what it gives, and its name for F_floating if that is another. */
type Functions = Record<string, [gives: string, single?: string]>;

const OF_ONE: Functions = {
  SIN: ['the sine of an angle in radians'],
  COS: ['the cosine of an angle in radians'],
  TAN: ['the tangent of an angle in radians'],
  ASIN: ['the arc sine, in radians'],
  ACOS: ['the arc cosine, in radians'],
  ATAN: ['the arc tangent, in radians'],
  SIND: ['the sine of an angle in degrees'],
  COSD: ['the cosine of an angle in degrees'],
  TAND: ['the tangent of an angle in degrees'],
  ASIND: ['the arc sine, in degrees'],
  ACOSD: ['the arc cosine, in degrees'],
  ATAND: ['the arc tangent, in degrees'],
  SINH: ['the hyperbolic sine'],
  COSH: ['the hyperbolic cosine'],
  TANH: ['the hyperbolic tangent'],
  ATANH: ['the hyperbolic arc tangent'],
  EXP: ['the exponential'],
  ABS: ['the absolute value'],
  FLOOR: ['the greatest whole number that is not greater'],
  SQRT: ['the square root'],
  LOG: ['the natural logarithm', 'ALOG'],
  LOG2: ['the logarithm to base 2', 'ALOG2'],
  LOG10: ['the common logarithm', 'ALOG10'],
  INT: ['the whole part', 'AINT'],
  NINT: ['the nearest whole number', 'ANINT'],
};

const OF_TWO: Functions = {
  ATAN2: ['the arc tangent of x divided by y, in radians'],
  ATAND2: ['the arc tangent of x divided by y, in degrees'],
  MOD: ['the remainder of x divided by y', 'AMOD'],
  SIGN: ['x with the sign of y'],
  DIM: ['by how much x is greater than y, or 0'],
};

function declare(functions: Functions, names: readonly string[]): Record<string, Declaration> {
  const form = (gives: string, type: 'float' | 'double'): Declaration =>
    inC(
      names.join(', '),
      `Gives ${gives}, as a ${type}.`,
      names.map(() => ({ ...ADDRESS, access: 'read' })),
      type,
    );
  return Object.fromEntries(
    Object.entries(functions).flatMap(([name, [gives, single = name]]) => [
      [`MTH$${single}`, form(gives, 'float')],
      [`MTH$D${name}`, form(gives, 'double')],
      [`MTH$G${name}`, form(gives, 'double')],
    ]),
  );
}

function power(type: 'float' | 'double', exponent: string = type): Declaration {
  const byValue = { ...VALUE, type: 'any' } as const;
  return inC(
    'base, exponent',
    `Raises a ${type} to a power that is a ${exponent}. Both go by value.`,
    [byValue, byValue],
    type,
  );
}

export const MATHEMATICS = new CSource('lib/mathematics.c', {
  needs: ['conditions.c'],
  routines: {
    ...declare(OF_ONE, ['x']),
    ...declare(OF_TWO, ['x', 'y']),
    OTS$POWRR: power('float'),
    OTS$POWRJ: power('float', 'longword'),
    OTS$POWDD: power('double'),
    OTS$POWDJ: power('double', 'longword'),
    OTS$POWGG: power('double'),
    OTS$POWGJ: power('double', 'longword'),
  },
});

export const RANDOM = new CSource('lib/random.c', {
  routines: { MTH$RANDOM: inC('seed', 'Gives a float from 0 up to 1, and changes the seed.', [VARIABLE], 'float') },
});
