/** The names that every unit begins with, and the routines among them that look at types, storage or the call itself. */
import { Fault } from '../fault.ts';
import type { Argument } from '../parse/syntax.ts';
import { END_OF_ARGUMENTS, entryOf, routineNamed } from './calls.ts';
import { initialValue } from './constructors.ts';
import { varyingOf } from './denoters.ts';
import { elementOf, evaluate, targetOf, typeNamed } from './expressions.ts';
import { fileRoutines, needed, STANDARD_FILES } from './files.ts';
import { ofValues, valueFunctions } from './functions.ts';
import { builtString, condition, truth } from './operators.ts';
import { type Meaning, type Predeclared, Scope } from './scope.ts';
import { leave } from './statements.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

/** gcc's __ATOMIC_SEQ_CST, which is a macro. */
const IN_ORDER = 5;

function typeIn(t: Translator, argument: Argument | undefined): T.Type {
  return typeNamed(t, needed(argument)) ?? evaluate(t, needed(argument)).type;
}

/** With constants for its tags, a record is only as long as those variants. */
function sizeOf(t: Translator, [first, ...tags]: readonly Argument[]): T.Amount {
  const type = typeIn(t, first);
  const values = tags.map((each) => evaluate(t, needed(each)));
  if (type.kind === 'schema' && values.length === type.formals.length) return type.discriminate(values).size;
  if (type.kind !== 'record' || values.length === 0) return type.kind === 'string' ? type.capacity : type.size;
  let end = 0;
  const measure = ({ fixed, tag, arms }: T.Fields, [chosen, ...rest]: readonly number[]): void => {
    for (const field of tag ? [...fixed, tag] : fixed)
      end = Math.max(end, Number(field.position) + (field.width ?? Number(field.type.size) * 8));
    for (const { labels, fields } of arms)
      if (chosen === undefined || labels.some(([low, high]) => low <= chosen && chosen <= high)) measure(fields, rest);
  };
  measure(type.fields, values.map(V.constantOf));
  return T.bytesIn(end);
}

function limit(which: 'low' | 'high'): Predeclared {
  return (t, [first, dimension]) => {
    let type = typeIn(t, first);
    for (
      let level = dimension ? V.constantOf(evaluate(t, needed(dimension))) : 1;
      level > 1 && type.kind === 'array';
      level--
    )
      type = type.element;
    if (type.kind === 'varying' || type.kind === 'string') return V.amountValue(which === 'low' ? 1 : type.capacity);
    const range = type.kind === 'array' ? type.index : type.kind === 'set' ? type.element : type;
    if (range?.kind !== 'ordinal') throw V.mismatch('an array, a set or an ordinal', { type, code: '' });
    return V.amountValue(range[which], range);
  };
}

function offset(unit: number): Predeclared {
  return (t, [first, second]) => {
    const type = typeIn(t, first);
    const name = needed(second);
    const field = type.kind === 'record' && name.kind === 'name' && type.all.get(name.name);
    if (!field) throw new Fault('NOTAFIELD', 'A record type and one of its fields are needed', name.at);
    return V.numberValue(Math.floor(Number(field.position) / unit));
  };
}

function address(type: T.Type): Predeclared {
  return (t, [argument]) => {
    const routine = routineNamed(t, needed(argument));
    const value = routine ? undefined : evaluate(t, needed(argument));
    const code = routine ? entryOf(routine) : V.addressOf(t, value as V.Value);
    if (type.kind === 'ordinal') return { type, code: `((${t.cType(type)})(unsigned)${code})` };
    return { type: { ...T.POINTER, target: () => value?.type ?? T.INTEGER } as T.Type, code: `(${code})` };
  };
}

const allocate: Predeclared = (t, [first, ...rest]) => {
  const pointer = targetOf(t, needed(first));
  if (pointer.type.kind !== 'pointer' || !pointer.type.target) throw V.mismatch('a pointer', pointer);
  let type = pointer.type.target();
  const discriminants = type.kind === 'schema' ? rest.map((each) => V.asOrdinal(evaluate(t, needed(each))).code) : [];
  if (type.kind === 'schema') {
    if (discriminants.length !== type.formals.length)
      throw new Fault('WRONGDISC', 'NEW needs the discriminants of the schema');
    type = type.discriminate(discriminants.map((_, place) => ({ type: T.INTEGER, code: `given[${place}]` })));
  }
  const steps = [
    `int given[] = { ${discriminants.join(', ')} }, *made = pas$new(${type.size}, ${discriminants.length})`,
    ...discriminants.map((_, place) => `made[${-2 - place}] = given[${place}]`),
    ...(type.hasInitial ? [V.assign(t, V.variableAt(t, type, 'made'), initialValue(t, type))] : []),
    `${pointer.code} = (void *)made`,
  ];
  return V.action(`({ ${steps.join('; ')}; })`);
};

/** PACK and UNPACK, whose arguments come in different orders. */
function repack(t: Translator, unpacked: V.Value, start: V.Value, packed: V.Value, isPacking: boolean): V.Value {
  if (packed.type.kind !== 'array') throw V.mismatch('an array', packed);
  const { index } = packed.type;
  const loose = elementOf(t, unpacked, { type: start.type, code: `(${V.asOrdinal(start).code} + each)` });
  const tight = elementOf(t, packed, { type: index, code: `(${index.low} + each)` });
  const step = isPacking ? V.assign(t, tight, loose) : V.assign(t, loose, tight);
  return V.action(`({ for (int each = 0; each < ${T.countOf(index)}; each++) ${step}; })`);
}

function parameterIn(t: Translator, argument: Argument | undefined): Meaning | undefined {
  const name = needed(argument);
  return name.kind === 'name' ? t.find(name.name) : undefined;
}

function listIn(t: Translator, argument: Argument | undefined): V.Value {
  const meaning = parameterIn(t, argument);
  if (meaning?.kind !== 'value' || !meaning.isList)
    throw new Fault('NOTALIST', 'A parameter with the LIST attribute is needed');
  return meaning.value;
}

function listed(t: Translator, [list, number]: readonly Argument[]): V.Value {
  const { type, code } = listIn(t, list);
  const place = V.checked(
    V.asInteger(t, evaluate(t, needed(number))),
    { ...T.INTEGER, low: 1, high: `${code}$count` },
    'arrindval',
  );
  const given = `${code}[${place} - 1]`;
  if (!T.isConformant(type)) return V.variableAt(t, type, given);
  const [length, start] = [`((pas$descriptor *)${given})->length`, `((pas$descriptor *)${given})->address`];
  return V.variableAt(t, type.kind === 'varying' ? T.varyingType(length) : T.fixedString(length), start);
}

function interlocked(to: number): Predeclared {
  return (t, [argument]) => {
    const flag = targetOf(t, needed(argument));
    if (!flag.store) return truth(`__atomic_exchange_n(&${flag.code}, ${to}, ${IN_ORDER}) & 1`);
    return truth(`({ int old = ${flag.code}; ${flag.store(`${to}`)}; old; })`);
  };
}

function firstBit(wanted: number): Predeclared {
  return ofValues(1, 2, (t, bits, start) => {
    if (bits.type.kind !== 'array') throw V.mismatch('a packed array of Booleans', bits);
    const { index } = bits.type;
    const bit = elementOf(t, bits, { type: index, code: 'each' }).code;
    const from = start ? V.asOrdinal(start).code : index.low;
    return {
      type: T.INTEGER,
      code: `({ int each = ${from}; while (each <= ${index.high} && ${bit} != ${wanted}) each++; each; })`,
    };
  });
}

function loopExit(code: (end: string) => string): Predeclared {
  return (t) => {
    const end = t.frame.loops.at(-1);
    if (!end) throw new Fault('NOTINLOOP', 'The statement is not within a loop');
    return V.action(code(end));
  };
}

function handlerCall(t: Translator, routine: string, ...args: string[]): V.Value {
  t.frame.hasHandler = true;
  return V.action(
    `${t.external('int', routine, '()', 'extern __attribute__((returns_twice))')}(${[...args, END_OF_ARGUMENTS].join(', ')})`,
  );
}

/** DATE and TIME fill a string, or give one for a time stamp. */
function calendar(routine: string): Predeclared {
  return ofValues(1, 1, (t, given) =>
    given.type.kind === 'record'
      ? builtString(t, 11, routine, V.addressOf(t, given))
      : V.action(V.assign(t, targetOrFault(given), builtString(t, 11, routine, 0))),
  );
}

function targetOrFault(value: V.Value): V.Value {
  if (!value.isVariable) throw new Fault('NOTAVAR', 'A variable is needed');
  return value;
}

function fileAction(routine: string, count: number): Predeclared {
  return ofValues(count, count + 1, (t, ...args) => {
    const [names, status] = [args.slice(0, count).map((each) => V.asString(t, each)), args[count]];
    const done = { type: T.INTEGER, code: `${routine}(${names.join(', ')})` };
    return V.action(status ? V.assign(t, targetOrFault(status), done) : done.code);
  });
}

function routines(): Record<string, Predeclared> {
  const integer = (code: string): Predeclared => ofValues(0, 0, () => ({ type: T.INTEGER, code }));
  const bitSize: Predeclared = (t, args) => {
    const type = typeIn(t, args[0]);
    return V.amountValue(type.kind === 'ordinal' ? T.packedBits(type) : T.times(sizeOf(t, args), 8));
  };
  return {
    NEW: allocate,
    DISPOSE: (t, [first]) => V.action(`pas$dispose(${V.convert(t, evaluate(t, needed(first)), T.POINTER).code})`),
    SIZE: (t, args) => V.amountValue(sizeOf(t, args)),
    NEXT: (t, [first]) => V.amountValue(T.strideOf(typeIn(t, first))),
    BITSIZE: bitSize,
    BITNEXT: bitSize,
    BYTE_OFFSET: offset(8),
    BIT_OFFSET: offset(1),
    LOWER: limit('low'),
    UPPER: limit('high'),
    ADDRESS: address(T.POINTER),
    IADDRESS: address(T.INTEGER),
    IADDRESS64: address(T.INTEGER64),
    ZERO() {
      throw new Fault('ZERONOTALL', 'ZERO needs a place that gives it a type');
    },
    PACK: ofValues(3, 3, (t, from, start, to) => repack(t, from, start, targetOrFault(to), true)),
    UNPACK: ofValues(3, 3, (t, from, to, start) => repack(t, targetOrFault(to), start, from, false)),
    PRESENT(t, [argument]) {
      const meaning = parameterIn(t, argument);
      if (!meaning || !('parameter' in meaning)) throw new Fault('NOTAPARAM', 'PRESENT needs a parameter');
      return truth(`${meaning.parameter} != 0`);
    },
    ARGUMENT: listed,
    ARGUMENT_LIST_LENGTH: (t, [list]) => ({ type: T.INTEGER, code: `${listIn(t, list).code}$count` }),
    SET_INTERLOCKED: interlocked(1),
    CLEAR_INTERLOCKED: interlocked(0),
    ADD_INTERLOCKED: ofValues(2, 2, (t, amount, sum) => {
      const added = `__atomic_add_fetch((short *)${V.addressOf(t, sum)}, ${V.asInteger(t, amount).code}, ${IN_ORDER})`;
      return { type: T.INTEGER, code: `({ int x = ${added}; (x > 0) - (x < 0); })` };
    }),
    FIND_FIRST_BIT_SET: firstBit(1),
    FIND_FIRST_BIT_CLEAR: firstBit(0),
    ESTABLISH(t, [argument]) {
      const handler = routineNamed(t, needed(argument));
      if (!handler) throw new Fault('NOTAROUT', 'ESTABLISH needs a function');
      return handlerCall(t, 'LIB$ESTABLISH', entryOf(handler));
    },
    REVERT: (t) => handlerCall(t, 'LIB$REVERT'),
    HALT: ofValues(0, 0, () => V.action('pas$stop(pas$halt)')),
    ASSERT: ofValues(1, 2, (t, test) => V.action(`if (!${condition(t, test)}) pas$stop(pas$assfailed)`)),
    BREAK: loopExit((end) => `goto ${end}`),
    CONTINUE: loopExit(() => 'continue'),
    RETURN: (t, [value]) => V.action(leave(t, value?.value)),
    CLOCK: integer('pas$clock()'),
    SYSCLOCK: integer('pas$sysclock()'),
    WALLCLOCK: integer('pas$wallclock()'),
    DATE: calendar('pas$date'),
    TIME: calendar('pas$time'),
    GETTIMESTAMP: ofValues(1, 1, (t, stamp) =>
      V.action(`pas$gettimestamp(${V.addressOf(t, V.cast(t, targetOrFault(stamp), TIMESTAMP))})`),
    ),
    RANDOM: ofValues(0, 1, () => ({ type: T.REAL, code: 'pas$random()' })),
    SEED: ofValues(1, 1, (t, seed) => ({ type: T.INTEGER, code: `pas$seed(${V.asInteger(t, seed).code})` })),
    DELETE_FILE: fileAction('pas$delete_file', 1),
    RENAME_FILE: fileAction('pas$rename_file', 2),
  };
}

const STAMP_FIELDS = 'DATEVALID TIMEVALID YEAR MONTH DAY HOUR MINUTE SECOND HUNDREDTH BINARY_TIME - DAY_OF_WEEK'.split(
  ' ',
);
const TIMESTAMP = T.recordType(
  {
    fixed: STAMP_FIELDS.flatMap((name, place) => {
      const type = name.endsWith('VALID')
        ? T.BOOLEAN
        : name === 'BINARY_TIME'
          ? { ...T.INTEGER64, isUnsafe: true }
          : T.INTEGER;
      return name === '-' ? [] : { name, type, position: place * 32 };
    }),
    arms: [],
  },
  STAMP_FIELDS.length * 4,
  4,
);

export function predeclaredScope(t: Translator): Scope {
  const string: T.Schema = {
    kind: 'schema',
    size: 4,
    alignment: 4,
    isString: true,
    formals: [{ name: 'CAPACITY', type: T.INTEGER }],
    discriminate: ([capacity]) => ({
      ...varyingOf(t, capacity as V.Value),
      discriminants: new Map([['CAPACITY', capacity as V.Value]]),
    }),
  };
  const { enumerationSize } = t.settings;
  const types: [string, T.Type][] = [
    ['INTEGER INTEGER32 INTEGER_ADDRESS', T.INTEGER],
    ['UNSIGNED UNSIGNED32 CARDINAL CARDINAL32', T.UNSIGNED],
    ['INTEGER8', T.integerType(1)],
    ['INTEGER16', T.integerType(2)],
    ['INTEGER64', T.INTEGER64],
    ['UNSIGNED8', T.integerType(1, true)],
    ['UNSIGNED16 CARDINAL16', T.integerType(2, true)],
    ['UNSIGNED64', T.UNSIGNED64],
    ['REAL SINGLE F_FLOAT S_FLOAT', T.REAL],
    ['DOUBLE QUADRUPLE D_FLOAT G_FLOAT T_FLOAT', T.DOUBLE],
    ['BOOLEAN', { ...T.BOOLEAN, size: enumerationSize, alignment: enumerationSize }],
    ['CHAR', T.CHAR],
    ['TEXT', T.TEXT],
    ['POINTER', T.POINTER],
    ['STRING', string],
    ['TIMESTAMP', TIMESTAMP],
  ];
  const values: Record<string, V.Value> = {
    TRUE: truth(true),
    FALSE: truth(false),
    MAXINT: V.numberValue(T.MAXINT),
    MAXUNSIGNED: V.numberValue(2 ** 32 - 1, T.UNSIGNED),
    MAXINT64: { type: T.INTEGER64, code: `${2n ** 63n - 1n}ll` },
    MAXUNSIGNED64: { type: T.UNSIGNED64, code: '(~0ull)' },
    MAXCHAR: V.numberValue(255, T.CHAR),
    MAXREAL: V.numberValue(3.4028234e38, T.REAL),
    MINREAL: V.numberValue(2 ** -126, T.REAL),
    EPSREAL: V.numberValue(2 ** -23, T.REAL),
    MAXDOUBLE: V.numberValue(Number.MAX_VALUE, T.DOUBLE),
    MINDOUBLE: V.numberValue(2 ** -1022, T.DOUBLE),
    EPSDOUBLE: V.numberValue(Number.EPSILON, T.DOUBLE),
    ...Object.fromEntries(STANDARD_FILES.map((file) => [file.name, file])),
  };
  const scope = new Scope();
  for (const [names, type] of types) for (const name of names.split(' ')) scope.names.set(name, { kind: 'type', type });
  for (const [name, value] of Object.entries(values)) scope.names.set(name, { kind: 'value', value });
  for (const [name, translate] of Object.entries({ ...valueFunctions(), ...fileRoutines(), ...routines() }))
    scope.names.set(name, { kind: 'predeclared', translate });
  return scope;
}
