/** The intrinsic functions. DEC's specific names become generic ones, and arguments of mixed types are made alike. */
import { Fault } from '../parse/lexer.ts';
import { bitwise } from './expressions.ts';
import type { Scope } from './scope.ts';
import {
  asExactly,
  asInteger,
  asNumber,
  asNumbers,
  asString,
  CHARACTER,
  integerConstant,
  integerType,
  stringConstant,
  TRUTH,
  type Type,
  UNKNOWN,
  type Value,
  widest,
} from './values.ts';

type Intrinsic = (args: [Value, ...Value[]], scope: Scope) => Value;

export const INTRINSICS = new Map<string, Intrinsic>();

function define(names: string, intrinsic: Intrinsic): void {
  for (const name of names.split(' ')) INTRINSICS.set(name, intrinsic);
}

function call(name: string, args: readonly Value[], type: Type, scope: Scope): Value {
  return { text: scope.intrinsic(name, ...args.map(({ text }) => text)), type };
}

/** All its arguments have the type of its result. */
function uniform(name: string): Intrinsic {
  return (args, scope) => {
    const numbers = asNumbers(args, scope);
    const type = widest(numbers.map((each) => each.type));
    const result: Type = name === 'ABS' && type.base === 'complex' ? { base: 'real', size: type.size / 2 } : type;
    return call(
      name,
      numbers.map((each) => asExactly(each, type, scope)),
      result,
      scope,
    );
  };
}

function converting(type: Type, inner?: Intrinsic): Intrinsic {
  return (args, scope) => {
    const value = asNumber(inner?.(args, scope) ?? args[0], scope);
    const size = inner || !args[1] ? type.size : Number(args[1].number);
    if (Number.isNaN(size)) return call(type.base === 'real' ? 'REAL' : 'INT', args, UNKNOWN, scope);
    if (type.base === 'integer')
      return { ...asInteger(value, scope, size), type: integerType(size), variable: undefined };
    return { text: scope.intrinsic('REAL', value.text, size), type: { base: 'real', size } };
  };
}

function onBits(name: string, result?: Type): Intrinsic {
  return (args, scope) => {
    const integers = args.map((each) => asInteger(each, scope));
    return call(name, integers, result ?? widest([(integers[0] as Value).type]), scope);
  };
}

function real(size: number): Type {
  return { base: 'real', size };
}

for (const name of ['IAND', 'IOR', 'IEOR']) {
  define(`${name} I${name} J${name} K${name} B${name}`, ([first, second], scope) => {
    if (!second) throw new Fault('ARGCOUNT', `${name} takes two arguments`);
    const result = bitwise(name, first, second, scope);
    return { ...result, type: widest([result.type]) };
  });
}
for (const name of ['ISHFT', 'ISHFTC', 'IBITS', 'IBSET', 'IBCLR'])
  define(`${name} I${name} J${name} K${name}`, onBits(name));
define('NOT INOT JNOT KNOT', onBits('NOT'));
define('BTEST BITEST BJTEST BKTEST', onBits('BTEST', TRUTH));
for (const [names, size] of [
  ['IZEXT', 2],
  ['ZEXT JZEXT', 4],
  ['KZEXT', 8],
] as const) {
  define(names, ([value], scope) => {
    const bits = asInteger(value, scope);
    const mask = integerConstant((1n << BigInt(8 * bits.type.size)) - 1n, integerType(size));
    return bitwise('IAND', asInteger(bits, scope, size), mask, scope);
  });
}

define('ABS IABS IIABS JIABS KIABS DABS QABS CABS CDABS ZABS', uniform('ABS'));
define('MOD IMOD JMOD KMOD AMOD DMOD QMOD', uniform('MOD'));
define('SIGN ISIGN IISIGN JISIGN KISIGN DSIGN QSIGN', uniform('SIGN'));
define('DIM IDIM IIDIM JIDIM KIDIM DDIM QDIM', uniform('DIM'));
define('AINT DINT QINT', uniform('AINT'));
define('ANINT DNINT QNINT', uniform('ANINT'));
define('CONJG DCONJG', uniform('CONJG'));
define('LOG ALOG DLOG QLOG CLOG CDLOG', uniform('LOG'));
define('LOG10 ALOG10 DLOG10 QLOG10', uniform('LOG10'));
for (const name of ['SQRT', 'EXP', 'SIN', 'COS']) define(`${name} D${name} Q${name} C${name} CD${name}`, uniform(name));
for (const name of 'TAN ASIN ACOS ATAN ATAN2 SINH COSH TANH SIND COSD TAND ASIND ACOSD ATAND ATAN2D'.split(' ')) {
  define(`${name} D${name} Q${name}`, uniform(name));
}
for (const name of ['MAX', 'MIN']) {
  define(`${name} ${name}0 I${name}0 J${name}0 K${name}0 A${name}1 D${name}1 Q${name}1`, (args, scope) =>
    args[0].type.base === 'character' ? call(name, args, CHARACTER, scope) : uniform(name)(args, scope),
  );
  define(`${name}1 I${name}1 J${name}1`, converting(integerType(), uniform(name)));
  define(`A${name}0 AI${name}0 AJ${name}0`, converting(real(4), uniform(name)));
}

define('INT1', converting(integerType(1)));
define('IINT IIFIX IIDINT IIQINT INT2', converting(integerType(2)));
define('INT IFIX IDINT IQINT JINT JIFIX JIDINT JIQINT INT4', converting(integerType(4)));
define('KINT KIFIX KIDINT INT8', converting(integerType(8)));
define('FLOAT FLOATI FLOATJ FLOATK SNGL SNGLQ', (args, scope) =>
  converting(real(scope.program.settings.realSize))(args, scope),
);
define('REAL', (args, scope) => {
  const { base, size } = args[0].type;
  if (base === 'unknown') return call('REAL', args, UNKNOWN, scope);
  return converting(real(base === 'complex' ? size / 2 : scope.program.settings.realSize))(args, scope);
});
define('DBLE DBLEQ DFLOAT DFLOTI DFLOTJ DREAL', converting(real(8)));
define('QEXT QEXTD QFLOAT', converting(real(16)));
for (const [names, size] of [
  ['ININT IIDNNT', 2],
  ['NINT IDNINT IQNINT JNINT JIDNNT', 4],
  ['KNINT', 8],
] as const) {
  define(names, ([value, kind = integerConstant(size)], scope) => {
    const type = kind.number ? integerType(Number(kind.number)) : UNKNOWN;
    return call('NINT', [value, kind], type, scope);
  });
}
define('AIMAG DIMAG', ([value], scope) =>
  call('AIMAG', [value], value.type.base === 'complex' ? real(value.type.size / 2) : UNKNOWN, scope),
);

define('CHAR', ([value, kind], scope) => {
  const code = bitwise('IAND', asInteger(value, scope, 4), integerConstant(255), scope);
  if (code.number !== undefined && !kind) return stringConstant(String.fromCharCode(Number(code.number)), scope);
  return call('CHAR', kind ? [value, kind] : [code], CHARACTER, scope);
});
define('ICHAR', ([value], scope) => {
  const { bytes, text, elements, type } = asString(value, scope);
  if (bytes) return integerConstant(bytes.charCodeAt(0));
  // DEC takes the first character of a longer string.
  const first = elements === undefined && type.base === 'character' ? scope.intrinsic('TRANSFER', text, "' '") : text;
  return { text: scope.intrinsic('ICHAR', first), type: integerType() };
});
define('LEN', (args, scope) =>
  args[0].bytes ? integerConstant(args[0].bytes.length) : call('LEN', args, integerType(), scope),
);
define('SIZEOF', (args, scope) => asInteger(call('SIZEOF', args, UNKNOWN, scope), scope, 4));

const RESULTS: [Type, string][] = [
  [
    integerType(),
    'INDEX LEN_TRIM SCAN VERIFY IACHAR SIZE COUNT KIND BIT_SIZE CEILING FLOOR IARGC COMMAND_ARGUMENT_COUNT LNBLNK',
  ],
  [real(8), 'DPROD'],
  [{ base: 'complex', size: 16 }, 'DCMPLX'],
  [TRUTH, 'LGE LGT LLE LLT ALL ANY ALLOCATED ASSOCIATED PRESENT ISNAN ISATTY'],
  [CHARACTER, 'TRIM ADJUSTL ADJUSTR REPEAT ACHAR NEW_LINE'],
];

/** The type of what one of gfortran's other functions gives, where that is simple to say. */
export function resultOf(name: string): Type {
  return RESULTS.find(([, names]) => names.split(' ').includes(name))?.[0] ?? UNKNOWN;
}

function namesIn(text: string): Set<string> {
  return new Set(text.trim().split(/\s+/));
}

/** FORTRAN 77's and DEC's that need no translation. */
export const OLD_NAMES = namesIn('INDEX LGE LGT LLE LLT CMPLX DCMPLX DPROD MVBITS');

/** Those that came with Fortran 90 and later. An older program may have routines of its own with these names. */
export const STANDARD_NAMES = namesIn(`
  ACHAR ACOSH ADJUSTL ADJUSTR ALL ALLOCATED ANY ASINH ASSOCIATED ATANH BESSEL_J0 BESSEL_J1 BESSEL_JN BESSEL_Y0 BESSEL_Y1
  BESSEL_YN BGE BGT BIT_SIZE BLE BLT CEILING COMMAND_ARGUMENT_COUNT COUNT CPU_TIME CSHIFT DATE_AND_TIME DIGITS DOT_PRODUCT
  DSHIFTL DSHIFTR EOSHIFT EPSILON ERF ERFC ERFC_SCALED EXECUTE_COMMAND_LINE EXPONENT EXTENDS_TYPE_OF FINDLOC FLOOR FRACTION
  GAMMA GET_COMMAND GET_COMMAND_ARGUMENT GET_ENVIRONMENT_VARIABLE HUGE HYPOT IACHAR IALL IANY IPARITY ISNAN IS_CONTIGUOUS
  IS_IOSTAT_END IS_IOSTAT_EOR KIND LBOUND LEADZ LEN_TRIM LOGICAL LOG_GAMMA MASKL MASKR MATMUL MAXEXPONENT MAXLOC MAXVAL MERGE
  MERGE_BITS MINEXPONENT MINLOC MINVAL MODULO MOVE_ALLOC NEAREST NEW_LINE NORM2 NULL PACK PARITY POPCNT POPPAR PRECISION
  PRESENT PRODUCT RADIX RANDOM_INIT RANDOM_NUMBER RANDOM_SEED RANGE RANK REPEAT RESHAPE RRSPACING SAME_TYPE_AS SCALE SCAN
  SELECTED_CHAR_KIND SELECTED_INT_KIND SELECTED_REAL_KIND SET_EXPONENT SHAPE SHIFTA SHIFTL SHIFTR SIZE SPACING SPREAD
  STORAGE_SIZE SUM SYSTEM_CLOCK TINY TRAILZ TRANSFER TRANSPOSE TRIM UBOUND UNPACK VERIFY AND OR XOR LSHIFT RSHIFT`);

/** gfortran's own, which a program for the HOST target may use. */
export const HOST_FUNCTIONS = namesIn(`
  ACCESS ALGAMA BESJ0 BESJ1 BESJN BESY0 BESY1 BESYN CHDIR CHMOD COMPLEX COTAN COTAND CTIME DBESJ0 DBESJ1 DBESJN DBESY0 DBESY1
  DBESYN DERF DERFC DGAMMA DLGAMA DTIME ETIME FDATE FGET FGETC FNUM FPUT FPUTC FSTAT FTELL GETCWD GETGID GETPID GETUID HOSTNM
  IARGC IERRNO IMAG IMAGPART IRAND ISATTY KILL LGAMMA LINK LNBLNK LSTAT MALLOC MCLOCK MCLOCK8 RAND REALPART RENAME SECOND
  SIGNAL STAT SYMLNK SYSTEM TIME TIME8 TTYNAM UMASK UNLINK`);

export const HOST_SUBROUTINES = namesIn(`
  ABORT ALARM BACKTRACE CHDIR CHMOD CTIME DTIME ETIME FDATE FGET FGETC FLUSH FPUT FPUTC FREE FSEEK FSTAT FTELL GERROR GETARG
  GETCWD GETENV GETLOG GMTIME HOSTNM IDATE ITIME KILL LINK LSTAT LTIME PERROR RENAME SECOND SIGNAL SLEEP SRAND STAT SYMLNK
  SYSTEM TTYNAM UMASK UNLINK`);

export const STANDARD_SUBROUTINES = namesIn(`
  MVBITS CPU_TIME DATE_AND_TIME EXECUTE_COMMAND_LINE GET_COMMAND GET_COMMAND_ARGUMENT GET_ENVIRONMENT_VARIABLE MOVE_ALLOC
  RANDOM_INIT RANDOM_NUMBER RANDOM_SEED SYSTEM_CLOCK`);
