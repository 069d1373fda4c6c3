/** The predeclared routines for files, which call src/services/syslib/services/pasrtl/. */
import { Fault } from '../fault.ts';
import type { Argument, Expression } from '../parse/syntax.ts';
import { arrange, entryOf, routineNamed } from './calls.ts';
import { valueFor } from './constructors.ts';
import { evaluate, targetOf } from './expressions.ts';
import { truth } from './operators.ts';
import type { Predeclared } from './scope.ts';
import type { Translator } from './translator.ts';
import * as T from './types.ts';
import * as V from './values.ts';

/** OPEN's parameters in order, each with its keywords if it takes one. */
const OPENING: Record<string, string> = {
  FILE_VARIABLE: '',
  FILE_NAME: '',
  HISTORY: 'NEW OLD READONLY UNKNOWN',
  RECORD_LENGTH: '',
  ACCESS_METHOD: 'SEQUENTIAL DIRECT KEYED',
  RECORD_TYPE: 'FIXED VARIABLE STREAM STREAM_CR STREAM_LF',
  CARRIAGE_CONTROL: 'LIST CARRIAGE FORTRAN NOCARRIAGE NONE',
  ORGANIZATION: 'SEQUENTIAL RELATIVE INDEXED',
  DISPOSITION: 'SAVE DELETE PRINT PRINT_DELETE SUBMIT SUBMIT_DELETE',
  SHARING: 'READONLY READWRITE NONE',
  USER_ACTION: '',
  DEFAULT: '',
};
/** In the order of the library's numbers for them. */
const MATCHES = ['EQL', 'NXTEQL', 'NXT'];
const RADIXES: Record<string, number> = { BIN: 2, OCT: 8, HEX: 16 };

/** The C for the file's control block. A VARYING component, whose records vary in length, has a negative size. */
export function fileOf(t: Translator, file: V.Value): string {
  const { type } = file;
  if (type.kind !== 'file') throw V.mismatch('a file', file);
  const size = type.isText ? 0 : T.times(type.element.size, type.element.kind === 'varying' ? -1 : 1);
  return `pas$file_of(${V.addressOf(t, file)}, ${V.cString(file.name ?? '')}, ${size})`;
}

function keywordOf({ value }: Argument, keywords: readonly string[]): string {
  if (value?.kind === 'name' && keywords.includes(value.name)) return value.name;
  throw new Fault('INVKEYWORD', `One of ${keywords.join(', ')} is needed`, value?.at);
}

/** Takes ERROR := CONTINUE from among the arguments. */
function withoutError(args: readonly Argument[]): [rest: Argument[], continues: number] {
  const error = args.find(({ name }) => name === 'ERROR');
  return [
    args.filter((each) => each !== error),
    +(!!error && keywordOf(error, ['CONTINUE', 'MESSAGE']) === 'CONTINUE'),
  ];
}

function steps(start: string, codes: readonly string[]): V.Value {
  return V.action(`({ void *f = ${start}; ${codes.map((code) => `${code};`).join(' ')} })`);
}

type Operation = (t: Translator, file: V.Value & { type: T.FileType }, args: (Argument | undefined)[]) => string;

function onFile(name: string, parameters: readonly string[], operation: Operation): Predeclared {
  return (t, given) => {
    const [args, continues] = withoutError(given);
    const [first, ...rest] = arrange(['FILE_VARIABLE', ...parameters], args, name);
    const file = evaluate(t, needed(first));
    const start = `pas$begin(${fileOf(t, file)}, ${continues})`;
    return steps(start, [operation(t, file as V.Value & { type: T.FileType }, rest)]);
  };
}

export function needed(argument: Argument | undefined): Expression {
  if (!argument?.value) throw new Fault('PARMACTMIS', 'An argument is missing');
  return argument.value;
}

function integer(t: Translator, argument: Argument | undefined): string {
  return V.asInteger(t, evaluate(t, needed(argument))).code;
}

function text(t: Translator, argument: Argument | undefined): string {
  return V.asString(t, argument ? evaluate(t, needed(argument)) : V.stringValue(''));
}

/** For each [KEY] field of a component: its number, offset, size, RMS's type and RMS's flags. */
function keysOf(type: T.Type, start = 0): number[][] {
  if (type.kind !== 'record') return [];
  return [...type.all.values()].flatMap(({ key, position, type: own }) => {
    const offset = start + Number(position) / 8;
    if (!key) return keysOf(own, offset);
    const has = (option: string): boolean =>
      key.options.includes(option) || (key.number > 0 && !key.options.includes(`NO${option}`));
    const isSigned = own.kind === 'ordinal' && Number(own.low) < 0;
    const kind = own.kind === 'ordinal' ? ({ 2: 2, 4: 4, 8: 7 }[own.size] ?? 0) - +(isSigned && own.size > 1) : 0;
    const order = key.options.includes('DESCENDING') ? 32 : 0;
    return [[key.number, offset, Number(own.size), kind + order, +has('DUPLICATES') + 2 * +has('CHANGES')]];
  });
}

const open: Predeclared = (t, given) => {
  // A keyword that only one parameter takes may stand anywhere.
  const args = given.map((argument, place) => {
    const { name, value } = argument;
    const word =
      !name && place > 1 && value?.kind === 'name' && !t.scope.find(value.name)?.kind.startsWith('value') && value.name;
    const takers = Object.keys(OPENING).filter((each) => word && OPENING[each]?.split(' ').includes(word));
    return takers.length === 0 || takers.includes(Object.keys(OPENING)[place] ?? '')
      ? argument
      : { name: takers[0], value };
  });
  const parameters = Object.keys(OPENING).slice(1);
  return onFile('OPEN', parameters, (_, file, placed) => {
    const members = placed.flatMap((argument, place) =>
      argument ? openingMember(t, parameters[place] as string, argument) : [],
    );
    const keys = keysOf(file.type.element).sort(([a = 0], [b = 0]) => a - b);
    return `pas$open(f, &(struct pas$opening){ ${[...members, `.keys = (int[]){ ${[...keys.flat(), -1]} }`].join(', ')} })`;
  })(t, args);
};

function openingMember(t: Translator, parameter: string, argument: Argument): string {
  const member = parameter === 'DEFAULT' ? '.defaults' : `.${parameter.toLowerCase()}`;
  if (OPENING[parameter]) return `${member} = "${keywordOf(argument, OPENING[parameter].split(' '))}"`;
  if (parameter === 'RECORD_LENGTH') return `${member} = ${integer(t, argument)}`;
  return `${member} = ${parameter === 'USER_ACTION' ? userAction(t, argument) : text(t, argument)}`;
}

function userAction(t: Translator, argument: Argument | undefined): string {
  const routine = argument && routineNamed(t, needed(argument));
  if (argument && !routine) throw new Fault('NOTAROUT', 'USER_ACTION needs a function', argument.value?.at);
  return routine ? entryOf(routine) : '0';
}

const findKey: Operation = (t, file, [number, key, match]) => {
  const which = evaluate(t, needed(number));
  let value = evaluate(t, needed(key));
  const size = keysOf(file.type.element).find(([each]) => each === which.constant)?.[2];
  if (T.isFamily(value.type, 'integer')) value = V.copyAs(t, value, T.integerType(size && size <= 8 ? size : 4));
  const bytes = T.isString(value.type)
    ? V.asString(t, value)
    : `(pas$string){ ${V.addressOf(t, value)}, ${value.type.size} }`;
  const word = match ? keywordOf(match, [...MATCHES, 'GEQ', 'GTR']) : 'EQL';
  return `pas$findk(f, ${V.asInteger(t, which).code}, ${bytes}, ${MATCHES.indexOf({ GEQ: 'NXTEQL', GTR: 'NXT' }[word] ?? word)})`;
};

function namesOf({ names = [] }: T.Ordinal): string {
  return V.cString(`${names.join(' ')} `);
}

function writeItem(t: Translator, { value: given, widths = [] }: Argument): string {
  const value = evaluate(t, needed({ value: given }));
  const { type, code } = value;
  const [width, digits] = widths.map((each) =>
    each.kind === 'name' && each.name in RADIXES ? undefined : V.asInteger(t, evaluate(t, each)).code,
  );
  if (type.kind === 'real')
    return `pas$write_real(f, ${code}, ${width ?? (type.size === 4 ? 12 : 20)}, ${digits ?? 'pas$unsaid'}, ${type.size})`;
  if (T.isString(type)) return `pas$write_string(f, ${V.asString(t, value)}, ${width ?? 'pas$unsaid'})`;
  if (type.kind !== 'ordinal') throw V.mismatch('a value that can be written', value);
  if (type.names) {
    const longest = Math.min(Math.max(...type.names.map(({ length }) => length)) + 1, 32);
    return `pas$write_name(f, ${namesOf(type)}, ${code}${type.family === 'boolean' ? ' & 1' : ''}, ${width ?? longest})`;
  }
  return `pas$write_integer(f, ${code}, ${+!!type.isUnsigned}, ${width ?? (type.size === 8 ? 20 : 10)}, ${digits ?? 10})`;
}

function readItem(t: Translator, argument: Argument): string {
  const expression = needed(argument);
  const radix = expression.kind === 'call' && expression.base.kind === 'name' && RADIXES[expression.base.name];
  const target = targetOf(t, radix ? needed(expression.args[0]) : expression);
  const { type } = target;
  if (type.kind === 'varying' || T.isFixedString(type))
    return `pas$read_string(f, ${V.addressOf(t, target)}, ${T.capacityOf(type)}, ${+(type.kind === 'varying')})`;
  const store = (from: T.Type, call: string): string =>
    `{ ${t.cType(from)} x; if (${call}) ${V.assign(t, target, { type: from, code: 'x' })}; }`;
  if (type.kind === 'real') return store(T.DOUBLE, 'pas$read_real(f, &x)');
  if (type.kind !== 'ordinal') throw V.mismatch('a variable that can be read', target);
  if (type.family === 'character') return store(T.CHAR, 'pas$read_character(f, &x)');
  if (type.names) return store({ ...type, size: 4 }, `pas$read_name(f, ${namesOf(type)}, (void *)&x)`);
  const [suffix] = argument.widths ?? [];
  const base =
    radix || (suffix && ((suffix.kind === 'name' && RADIXES[suffix.name]) || integer(t, { value: suffix }))) || 10;
  return store(T.INTEGER64, `pas$read_integer(f, &x, ${+!!type.isUnsigned}, ${Math.max(type.size, 4)}, ${base})`);
}

function standardFile(name: 'INPUT' | 'OUTPUT' | 'ERR'): V.Value {
  return { type: T.TEXT, code: `pas$fv_${name.toLowerCase()}`, isVariable: true, name };
}

function transfer(isWriting: boolean, endsLine: boolean): Predeclared {
  return (t, given) => {
    const [args, continues] = withoutError(given);
    const first = args[0]?.value && evaluate(t, args[0].value);
    const file = first?.type.kind === 'file' ? first : standardFile(isWriting ? 'OUTPUT' : 'INPUT');
    const items = file === first ? args.slice(1) : args;
    const { isText, element } = file.type as T.FileType;
    if (endsLine && !isText) throw V.mismatch('a text file', file);
    const buffer = V.variableAt(t, element, 'pas$buffer(f)');
    const codes = items.map((item) => {
      if (isText) return isWriting ? writeItem(t, item) : readItem(t, item);
      if (isWriting) return `${V.assign(t, buffer, valueFor(t, needed(item), element))}; pas$put(f)`;
      return `if (pas$has_component(f)) ${V.assign(t, targetOf(t, needed(item)), buffer)}; pas$get(f)`;
    });
    if (endsLine) codes.push(isWriting ? 'pas$writeln(f)' : 'pas$readln(f)');
    return steps(`pas$begin(${fileOf(t, file)}, ${continues})`, codes);
  };
}

function inquiry(routine: string, type: T.Type): Predeclared {
  return (t, [file]) => {
    const code = `${routine}(${fileOf(t, file ? evaluate(t, needed(file)) : standardFile('INPUT'))})`;
    return type === T.BOOLEAN ? truth(code) : { type, code };
  };
}

export const STANDARD_FILES = (['INPUT', 'OUTPUT', 'ERR'] as const).map(standardFile);

export function fileRoutines(): Record<string, Predeclared> {
  const plain = ['GET', 'PUT', 'DELETE', 'UPDATE', 'UNLOCK', 'TRUNCATE'].map((name) => [
    name,
    onFile(name, [], () => `pas$${name.toLowerCase()}(f)`),
  ]);
  const named = ['RESET', 'REWRITE', 'EXTEND'].map((name) => [
    name,
    onFile(name, ['FILE_NAME'], (t, _, [file]) => `pas$${name.toLowerCase()}(f, ${text(t, file)})`),
  ]);
  const numbered = Object.entries({
    FIND: 'COMPONENT_NUMBER',
    LOCATE: 'COMPONENT_NUMBER',
    RESETK: 'KEY_NUMBER',
    LINELIMIT: 'N',
  }).map(([name, parameter]) => [
    name,
    onFile(name, [parameter], (t, _, [number]) => `pas$${name.toLowerCase()}(f, ${integer(t, number)})`),
  ]);
  const routines: Record<string, Predeclared> = {
    OPEN: open,
    CLOSE: onFile('CLOSE', ['DISPOSITION', 'USER_ACTION'], (t, _, [disposition, action]) => {
      const word = disposition ? `"${keywordOf(disposition, OPENING.DISPOSITION?.split(' ') ?? [])}"` : 0;
      return `pas$close(f, ${word}, ${userAction(t, action)})`;
    }),
    FINDK: onFile('FINDK', ['KEY_NUMBER', 'KEY_VALUE', 'MATCH_TYPE'], findKey),
    PAGE: (t, args) =>
      args.length > 0
        ? onFile('PAGE', [], () => 'pas$page(f)')(t, args)
        : steps(`pas$begin(${fileOf(t, standardFile('OUTPUT'))}, 0)`, ['pas$page(f)']),
    WRITE: transfer(true, false),
    WRITELN: transfer(true, true),
    READ: transfer(false, false),
    READLN: transfer(false, true),
    MESSAGE: (t, args) =>
      steps(`pas$begin(${fileOf(t, standardFile('ERR'))}, 0)`, [
        ...args.map((each) => writeItem(t, each)),
        'pas$writeln(f)',
      ]),
    WRITEV(t, given) {
      const [[first, ...items], continues] = withoutError(given);
      const target = targetOf(t, needed(first));
      const start = `pas$begin_string((pas$string){ 0, ${T.capacityOf(target.type)} }, ${continues})`;
      const result = V.assign(t, target, { type: T.stringType(0), code: 'pas$written(f)' });
      return steps(start, [...items.map((each) => writeItem(t, each)), result, 'pas$end_string(f)']);
    },
    READV(t, given) {
      const [[first, ...items], continues] = withoutError(given);
      return steps(`pas$begin_string(${text(t, first)}, ${continues})`, [
        ...items.map((each) => readItem(t, each)),
        'pas$end_string(f)',
      ]);
    },
    EOF: inquiry('pas$eof', T.BOOLEAN),
    EOLN: inquiry('pas$eoln', T.BOOLEAN),
    UFB: inquiry('pas$ufb', T.BOOLEAN),
    STATUS: inquiry('pas$status', T.INTEGER),
    STATUSV: () => ({ type: T.INTEGER, code: 'pas$statusv()' }),
  };
  return { ...Object.fromEntries([...plain, ...named, ...numbered]), ...routines };
}
