/**
 * Calls, and the three ways in which VMS passes an argument: by value, by reference and by descriptor.
 *
 * VMS also passes a count. Here a mark follows the last argument instead, as src/services/syslib/services/call.h tells.
 */
import { isRoutine } from '../../run-time-library.ts';
import { Fault } from '../parse/lexer.ts';
import type { Argument, Expression } from '../parse/syntax.ts';
import { declareVariable, typeText } from './declarations.ts';
import { argumentText, isExpression, translate } from './expressions.ts';
import {
  HOST_FUNCTIONS,
  HOST_SUBROUTINES,
  INTRINSICS,
  OLD_NAMES,
  resultOf,
  STANDARD_NAMES,
  STANDARD_SUBROUTINES,
} from './intrinsics.ts';
import { BODY } from './procedures.ts';
import type { Scope } from './scope.ts';
import {
  asExactly,
  asInteger,
  asNumber,
  integerConstant,
  integerType,
  isFloating,
  stringConstant,
  type Type,
  UNKNOWN,
  type Value,
} from './values.ts';

/** An argument as gfortran is to see it. Two with the same `kind` are alike to it. */
export interface Passed {
  readonly text: string;
  readonly kind: string;
  /** What a routine of the run-time library takes for the length of its string, under the HOST target. */
  readonly length?: string;
}

const END_OF_C = 0x7dc1e0d0c0c0c0c0n;
const END_OF_FORTRAN = 0x7dc1e0d0f0f0f0f0n;
const REAL: Type = { base: 'real', size: 4 };
/** DEC's own routines, with the result and number of arguments of each. The run-time library has them as FOR$name. */
const DEC_ROUTINES: Record<string, readonly [result: Type | undefined, count?: number]> = {
  RAN: [REAL],
  SECNDS: [REAL, 1],
  DATE: [undefined, 1],
  TIME: [undefined, 1],
  IDATE: [undefined, 3],
  RANDU: [undefined, 3],
  ERRSNS: [undefined],
  ERRSET: [undefined],
  ERRTST: [undefined, 2],
};
/** Codes of the data types in a descriptor, by size. */
const DESCRIBED: Record<string, Record<number, number>> = {
  integer: { 1: 6, 2: 7, 4: 8, 8: 9 },
  logical: { 1: 2, 2: 3, 4: 4, 8: 5 },
  real: { 4: 52, 8: 53 },
};
const TEXT_TYPE = 14;

export function byValue(value: Value): Passed {
  return { text: `%VAL(${value.text})`, kind: `%${value.type.base}${value.type.size}` };
}

export function byReference({ text, type, elements }: Value): Passed {
  return { text, kind: `${type.structure?.name ?? type.base}${type.size}${elements === undefined ? '' : '()'}` };
}

/** A longword by value. */
export function longword(value: Value | number, scope: Scope): Passed {
  return byValue(typeof value === 'number' ? integerConstant(value) : asInteger(value, scope, 4));
}

function word(number: bigint | number, scope: Scope): Passed {
  return byValue(integerConstant(number, integerType(scope.program.settings.pointerSize)));
}

function declareOnce(scope: Scope, text: string): void {
  if (!scope.declared.has(text)) scope.declarations.push({ place: scope.place, text });
  scope.declared.add(text);
}

/** A reference to an external function, or with no `result` a CALL statement. */
export function invoke(name: string, args: readonly Passed[], scope: Scope, result?: Type): Value {
  const type = result && typeText(result, scope);
  const alias = scope.program.alias(name, `${type}:${args.map(({ kind }) => kind)}`);
  const text = `${alias}(${args.map((each) => each.text)})`;
  if (type) declareOnce(scope, `${type},EXTERNAL::${alias}`);
  return result ? { text, type: result } : { text: `CALL ${text}`, type: UNKNOWN };
}

/** A routine, or a global constant, that is named without being called. */
function externalName(node: Argument, scope: Scope): string | undefined {
  const variable = node.kind === 'reference' && node.selectors.length === 0 ? scope.find(node.name) : undefined;
  if (!variable || variable.dimensions) return undefined;
  const { name, attributes } = variable;
  if (attributes.has('INTRINSIC') && !scope.unit.isModern) declareOnce(scope, `INTRINSIC ${name}`);
  if (attributes.has('INTRINSIC')) return name;
  if (!attributes.has('EXTERNAL')) return undefined;
  if (attributes.has('DUMMY')) return scope.nameOf(name);
  const alias = scope.program.alias(name, 'address');
  declareOnce(scope, `EXTERNAL ${alias}`);
  return alias;
}

export function sizeOf({ text }: Value, scope: Scope): Value {
  return { text: scope.intrinsic('SIZEOF', text), type: integerType(scope.program.settings.pointerSize) };
}

/** A Hollerith constant is an array of bytes. VMS ends it with a null. */
function bytesOf(bytes: string): Passed {
  const codes = [...`${bytes.padEnd(4)}\0`].map((byte) => (byte.charCodeAt(0) << 24) >> 24);
  return { text: `[INTEGER(1)::${codes}]`, kind: 'integer1()' };
}

/** %LOC. What has no address of its own is copied to a place that lasts. */
export function addressOf(node: Expression, scope: Scope): Value {
  const type = integerType(scope.program.settings.pointerSize);
  const external = externalName(node, scope);
  if (external) return { text: scope.intrinsic('LOC', external), type };
  const value = translate(node, scope);
  scope.needsBits(value);
  if (value.variable) return { text: scope.intrinsic('LOC', value.text), type };
  if (value.type.base === 'character') return invoke('FOR$HOLD_TEXT', [byReference(value)], scope, type);
  const number = asNumber(value, scope);
  return invoke('FOR$HOLD_NUMBER', [byReference(number), longword(number.type.size, scope)], scope, type);
}

function byDescriptor(value: Value, scope: Scope): Passed {
  const { isVms, pointerSize } = scope.program.settings;
  const { type, variable, elements } = value;
  const isText = type.base === 'character' || value.bytes !== undefined;
  if (isText && !variable)
    return byValue(invoke('FOR$DESCRIBE_COPY', [byReference(value)], scope, integerType(pointerSize)));
  // Under the VMS target a descriptor is a quadword, which gfortran keeps for as long as the call lasts.
  if (isText && isVms) return byReference(invoke('FOR$DESCRIBE', [byReference(value)], scope, integerType(8)));
  const data = isText ? value : asNumber(value, scope);
  const code = isText ? TEXT_TYPE : (DESCRIBED[data.type.base]?.[data.type.size] ?? 0);
  const isOpenEnded = variable?.dimensions?.at(-1)?.upper === '*' && elements !== undefined;
  const whole = isOpenEnded ? integerConstant(0) : sizeOf(data, scope);
  const each = elements === undefined || isText ? 0 : data.type.size;
  const args = [byReference(data), longword(whole, scope), longword(each, scope), longword(code, scope)];
  return byValue(invoke('FOR$DESCRIBE_DATA', args, scope, integerType(pointerSize)));
}

const STATUS_ROUTINE = /^(SYS|SMG|LIB|STR|CLI)\$/;

/** The routines that want the bounds of an array of strings, and which argument that is, from 0. */
const STRING_ARRAYS: Record<string, number> = { SMG$CREATE_MENU: 1 };

function stringArray(argument: Argument, scope: Scope): Passed {
  const node = argument.kind === 'builtin' && argument.name === 'DESCR' ? argument.operand : argument;
  const value = isExpression(node) ? translate(node, scope) : undefined;
  if (value?.type.base !== 'character') return pass(argument, 'host', scope);
  const each = longword({ text: scope.intrinsic('LEN', value.text), type: integerType(4) }, scope);
  const args = [byReference(value), longword(sizeOf(value, scope), scope), each, longword(TEXT_TYPE, scope)];
  return byValue(invoke('FOR$DESCRIBE_DATA', args, scope, integerType(scope.program.settings.pointerSize)));
}

function passAll(name: string, args: readonly Argument[], convention: Convention, scope: Scope): Passed[] {
  return args.map((each, place) =>
    STRING_ARRAYS[name] === place ? stringArray(each, scope) : pass(each, convention, scope),
  );
}

/** How a routine takes its strings. `library` is the run-time library under the HOST target, which wants their lengths. */
type Convention = 'descriptors' | 'host' | 'library';

function passBuiltin(name: string, operand: Expression, convention: Convention, scope: Scope): Passed {
  const { pointerSize } = scope.program.settings;
  if (externalName(operand, scope)) return byValue(addressOf(operand, scope));
  const value = translate(operand, scope);
  if (name === 'VAL') {
    const isAsGiven = isFloating(value.type) || value.type.base === 'unknown';
    return byValue(isAsGiven ? value : asInteger(value, scope, pointerSize));
  }
  scope.needsBits(value);
  if (name === 'REF' && value.bytes !== undefined && convention !== 'host') return bytesOf(value.bytes);
  if (name === 'REF' && value.type.base === 'character') {
    return convention === 'host' ? byReference(value) : byValue(addressOf(operand, scope));
  }
  if (name === 'REF') return passValue(value, convention, scope);
  if (convention === 'descriptors') return byDescriptor(value, scope);
  if (value.type.base === 'character') return passValue(value, convention, scope);
  if (convention === 'host') return byDescriptor(value, scope);
  return { ...byReference(value), length: sizeOf(value, scope).text };
}

function passValue(value: Value, convention: Convention, scope: Scope): Passed {
  const { base } = value.type;
  scope.needsBits(value);
  if (base === 'character') return convention === 'descriptors' ? byDescriptor(value, scope) : byReference(value);
  if (value.bytes !== undefined) return bytesOf(value.bytes);
  const isAsGiven = value.variable || base === 'record' || base === 'unknown';
  if (isAsGiven) return byReference(value);
  const number = asNumber(value, scope);
  // A constant of one or two bytes may be read as a longword.
  return byReference(number.number !== undefined && number.type.size < 4 ? asInteger(number, scope, 4) : number);
}

function pass(argument: Argument, convention: Convention, scope: Scope): Passed {
  if (argument.kind === 'omitted') return word(0, scope);
  if (argument.kind === 'label') return { text: `*${argument.label}`, kind: '*' };
  if (!isExpression(argument)) throw new Fault('BADARG', 'this is no argument for an external routine');
  if (argument.kind === 'builtin' && argument.name !== 'LOC')
    return passBuiltin(argument.name, argument.operand, convention, scope);
  const external = externalName(argument, scope);
  return external ? { text: external, kind: 'routine' } : passValue(translate(argument, scope), convention, scope);
}

function mark(value: bigint, scope: Scope): Passed[] {
  return scope.program.settings.isVms ? [word(value, scope), word(value >> 32n, scope)] : [word(value, scope)];
}

/** gfortran adds the lengths of strings by itself, but not of numbers that go by descriptor. */
function libraryArguments(name: string, args: readonly Argument[], scope: Scope): Passed[] {
  const passed = passAll(name, args, 'library', scope);
  const lengths = passed.flatMap(({ text, kind, length }) => length ?? (kind.startsWith('character') ? [text] : []));
  const explicit = passed.some(({ length }) => length) ? lengths : [];
  const given = explicit.map((text) => ({
    text: `%VAL(${text.startsWith('SIZEOF(') ? text : scope.intrinsic('SIZEOF', text)})`,
    kind: '%',
  }));
  return [...passed, ...mark(END_OF_FORTRAN, scope), ...given];
}

/** The arguments for a procedure of this source that can be called past its entrance; otherwise undefined. */
function directArguments(name: string, args: readonly Argument[], scope: Scope): Passed[] | undefined {
  const procedure = scope.program.procedures.get(name);
  const given = args.filter(({ kind }) => kind !== 'label');
  if (!procedure || procedure.countsArguments || given.length !== procedure.signature.length) return undefined;
  const passed: Passed[] = [];
  let index = 0;
  for (const argument of args) {
    const isString = argument.kind !== 'label' && procedure.signature[index++] === 's';
    const isPlain = isExpression(argument) && argument.kind !== 'builtin' && !externalName(argument, scope);
    const value = isPlain ? translate(argument, scope) : undefined;
    if (!isString && value?.bytes !== undefined) passed.push(bytesOf(value.bytes));
    else if (isString !== (value?.type.base === 'character')) return undefined;
    else passed.push(value ? passValue(value, 'host', scope) : pass(argument, 'descriptors', scope));
  }
  return passed;
}

function externalCall(name: string, args: readonly Argument[], scope: Scope, result?: Type): Value {
  const { procedures, settings } = scope.program;
  const isDummy = scope.find(name)?.attributes.has('DUMMY');
  // A VAX returns a REAL where it does a status, so a program that never declared SYS$ASSIGN still gets the bits.
  if (result?.base === 'real' && result.size === 4 && STATUS_ROUTINE.test(name) && !procedures.has(name)) {
    const status = externalCall(name, args, scope, integerType(4));
    return { text: scope.intrinsic('TRANSFER', `${status.text},0.0_4`), type: result };
  }
  const direct = isDummy ? undefined : directArguments(name, args, scope);
  if (direct) return invoke(procedures.get(name)?.hasEntrance ? name + BODY : name, direct, scope, result);
  if (!settings.isVms && isRoutine(name) && !procedures.has(name))
    return invoke(name, libraryArguments(name, args, scope), scope, result);
  const passed = passAll(name, args, settings.isVms ? 'descriptors' : 'host', scope);
  if (isDummy) {
    const text = `${scope.nameOf(name)}(${[...passed, ...(settings.isVms ? mark(END_OF_C, scope) : [])].map((each) => each.text)})`;
    return result ? { text, type: result } : { text: `CALL ${text}`, type: UNKNOWN };
  }
  const hasLengths = !settings.isVms && passed.some(({ kind }) => kind.startsWith('character'));
  return invoke(name, hasLengths ? passed : [...passed, ...mark(END_OF_C, scope)], scope, result);
}

function asWritten(name: string, args: readonly Argument[], scope: Scope): string {
  return `${name}(${args.map((each) => externalName(each, scope) ?? argumentText(each, scope))})`;
}

/** Whether only gfortran can know what the name is: a procedure with an interface, or an array of a module. */
function isBeyondUs(name: string, args: readonly Argument[], scope: Scope): boolean {
  const { unit, program } = scope;
  if (!unit.isModern || isRoutine(name)) return false;
  const isExternal = scope.find(name)?.attributes.has('EXTERNAL') && !scope.find(name)?.attributes.has('DUMMY');
  const isBeyond = scope.hasUnread(name) || (!isExternal && scope.usesModules);
  const hasString = (): boolean =>
    args.some(
      (each) =>
        isExpression(each) &&
        each.kind !== 'builtin' &&
        !externalName(each, scope) &&
        translate(each, scope).type.base === 'character',
    );
  if (isBeyond && program.settings.isVms && hasString()) program.hostCalled.add(name);
  return isBeyond;
}

/** Whether a name is free to mean one of the compiler's own routines. */
function mayBeIntrinsic(name: string, scope: Scope): boolean {
  const attributes = scope.find(name)?.attributes;
  return (
    !attributes?.has('EXTERNAL') &&
    !attributes?.has('DUMMY') &&
    !scope.unit.children.some((child) => child.name === name)
  );
}

function isLaterIntrinsic(name: string, standard: Set<string>, host: Set<string>, scope: Scope): boolean {
  const { procedures, settings } = scope.program;
  if (scope.find(name)?.attributes.has('INTRINSIC')) return true;
  const isOld = settings.isVms && !scope.unit.isModern;
  const isTyped = !!scope.find(name)?.spec && name !== 'LEN_TRIM';
  return !procedures.has(name) && (standard.has(name) ? !(isOld && isTyped) : host.has(name) && !isOld);
}

function decRoutine(name: string, args: readonly Argument[], isFunction: boolean, scope: Scope): Value | undefined {
  const [result, count = args.length] = DEC_ROUTINES[name] ?? [];
  if (
    !Object.hasOwn(DEC_ROUTINES, name) ||
    count !== args.length ||
    isFunction !== !!result ||
    scope.program.procedures.has(name)
  )
    return undefined;
  if (name === 'RAN' && args.length === 0) return undefined;
  // Each argument is an address and a size, and a count comes first.
  const pairs = args.flatMap((each) => {
    if (!isExpression(each)) return [word(0, scope), longword(0, scope)];
    const value = translate(each, scope);
    scope.needsBits(value);
    const data = value.variable ? value : asNumber(value, scope);
    return [byReference(data), longword(data.type.base === 'character' ? 0 : data.type.size, scope)];
  });
  return invoke(`FOR$DEC_${name}`, [longword(args.length, scope), ...pairs], scope, result);
}

function statementFunction(name: string, args: readonly Argument[], dummies: readonly string[], scope: Scope): Value {
  if (args.length !== dummies.length || !args.every(isExpression))
    throw new Fault('ARGCOUNT', `wrong arguments for ${name}`);
  const values = args.map((each, index) =>
    asExactly(translate(each, scope), scope.typeOf(scope.variable(dummies[index] as string)), scope),
  );
  return { text: `${scope.nameOf(name)}(${values.map(({ text }) => text)})`, type: scope.typeOf(scope.variable(name)) };
}

function intrinsicReference(name: string, args: readonly Argument[], scope: Scope): Value | undefined {
  const [first, ...rest] = args;
  if (name === 'IARGCOUNT' && !first) return { text: 'ARGUMENTS$', type: integerType() };
  if (name === 'LOC' && first && isExpression(first) && !scope.program.procedures.has(name))
    return addressOf(first, scope);
  const intrinsic = INTRINSICS.get(name);
  if (intrinsic && first && isExpression(first) && rest.every(isExpression)) {
    return intrinsic([translate(first, scope), ...rest.map((each) => translate(each, scope))], scope);
  }
  if (!intrinsic && !OLD_NAMES.has(name) && !isLaterIntrinsic(name, STANDARD_NAMES, HOST_FUNCTIONS, scope))
    return decRoutine(name, args, true, scope);
  scope.intrinsicsUsed.add(name);
  const type =
    name === 'CMPLX' && args.length < 3
      ? ({ base: 'complex', size: 2 * scope.program.settings.realSize } as const)
      : resultOf(name);
  return { text: asWritten(name, args, scope), type };
}

export function functionReference(name: string, args: readonly Argument[], scope: Scope): Value {
  const members = scope.find(name)?.members;
  if (members) return statementFunction(name, args, members, scope);
  const isArray =
    scope.unit.isModern && !INTRINSICS.has(name) && !STANDARD_NAMES.has(name) && isBeyondUs(name, args, scope);
  const intrinsic = !isArray && mayBeIntrinsic(name, scope) ? intrinsicReference(name, args, scope) : undefined;
  if (intrinsic) {
    scope.routines.add(name);
    return scope.unit.isModern && scope.hasDeclared(name)
      ? { text: asWritten(name, args, scope), type: UNKNOWN }
      : intrinsic;
  }
  if (isArray || isBeyondUs(name, args, scope)) return { text: asWritten(name, args, scope), type: UNKNOWN };
  const variable = scope.variable(name);
  const { attributes } = variable;
  if (variable.constant) throw new Fault('NOTARRAY', `${name} is neither an array nor a function`);
  if (attributes.has('DUMMY')) declareVariable(variable, scope);
  else if (!attributes.has('RESULT')) scope.routines.add(name);
  const type = scope.typeOf(variable);
  const result =
    type.base === 'truth' ? { ...type, base: 'logical' as const } : type.base === 'unknown' ? integerType() : type;
  return externalCall(name, args, scope, attributes.has('DUMMY') ? type : result);
}

export function callStatement(name: string, args: readonly Argument[], scope: Scope): string {
  const [first] = args;
  if (isBeyondUs(name, args, scope) && name !== 'EXIT') return `CALL ${asWritten(name, args, scope)}`;
  scope.routines.add(name);
  if (mayBeIntrinsic(name, scope)) {
    const argument = first && isExpression(first) ? first : undefined;
    if (name === 'EXIT')
      return invoke('FOR$DEC_EXIT', [longword(argument ? translate(argument, scope) : 1, scope)], scope).text;
    const own = decRoutine(name, args, false, scope);
    if (own) return own.text;
    if (isLaterIntrinsic(name, STANDARD_SUBROUTINES, HOST_SUBROUTINES, scope)) {
      if (name === 'FLUSH' && !scope.program.usesHostIo) return invoke('FOR$IO_FLUSH_ALL', [], scope).text;
      return `CALL ${asWritten(name, args, scope)}`;
    }
  }
  return externalCall(name, args, scope).text;
}

export function textArgument(text: string, scope: Scope): Passed {
  return byReference(stringConstant(text, scope));
}
