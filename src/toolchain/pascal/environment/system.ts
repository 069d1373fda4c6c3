/** STARLET and PASCAL$LIB_ROUTINES and its kin, made from the declarations that the C headers also come from. */
import { readdirSync } from 'node:fs';
import { native } from '../../../system/host.ts';
import { lazy } from '../../../system/lazy.ts';
import {
  endOf,
  type Field,
  type FormalParameter,
  findSystemModule,
  type RoutineDeclaration,
  SHIPPED_LIBRARY,
  type Structure,
  type SystemModule,
} from '../../system-definitions.ts';
import { Fault } from '../fault.ts';
import type { Lookup, Meaning } from '../translate/scope.ts';
import type { Translator } from '../translate/translator.ts';
import * as T from '../translate/types.ts';
import { numberValue } from '../translate/values.ts';

const FACILITY = /^PASCAL\$(\w+)_ROUTINES$/;
const LONGWORD: T.Type = { ...T.UNSIGNED, isUnsafe: true };
const RESULTS = { longword: T.INTEGER, quadword: T.INTEGER64, address: LONGWORD, float: T.REAL, double: T.DOUBLE };
const SIZES: Record<string, number> = { byte: 1, word: 2, longword: 4, quadword: 8 };
/** Blocks that the C headers spell out by hand: each field's name, offset and size. */
const OTHER_BLOCKS: Record<string, string> = {
  DSC1: 'DSC$W_LENGTH 0 2, DSC$W_MAXSTRLEN 0 2, DSC$B_DTYPE 2 1, DSC$B_CLASS 3 1, DSC$A_POINTER 4 4',
  CHF1: 'CHF$L_SIG_ARGS 0 4, CHF$L_SIG_NAME 4 4, CHF$L_SIG_ARG1 8 4',
  CHF2: 'CHF$IS_MCH_ARGS 0 4, CHF$IS_MCH_FLAGS 4 4, CHF$PH_MCH_FRAME 8 8, CHF$IS_MCH_DEPTH 16 4, CHF$IH_MCH_SAVR0 56 8, CHF$IH_MCH_SAVR1 64 8',
  UIC: 'UIC$L_UIC 0 4, UIC$W_MEM 0 2, UIC$W_GRP 2 2',
};

const definitions = lazy(() =>
  readdirSync(native(`${SHIPPED_LIBRARY}/definitions`), 'latin1')
    .filter((file) => !file.includes('$routines'))
    .flatMap((file) => findSystemModule(file.replace('.json', ''), 'VMS') ?? []),
);

const constants = lazy(() => new Map(definitions().flatMap((module) => Object.entries(module.constants))));

export function isSystemEnvironment(name: string): boolean {
  return name === 'STARLET' || FACILITY.test(name);
}

/** PASDEF.PAS and PASSTATUS.PAS, which programs include. */
export function statusDeclarations(spec: string): string | undefined {
  const [, name] = /^SYS\$(?:LIBRARY|SHARE):PAS(DEF|STATUS)(?:\.PAS)?$/i.exec(spec) ?? [];
  const prefix = name?.toUpperCase() === 'DEF' ? 'PAS$_' : 'PAS$K_';
  const wanted = name ? [...constants()].filter(([each]) => each.startsWith(prefix)) : [];
  return name && wanted.map(([each, value]) => `${each} = ${value};\n`).join('');
}

/** A facility's environment has its routines and its own constants. */
export function systemEnvironment(t: Translator, environment: string): Lookup {
  const facility = FACILITY.exec(environment)?.[1];
  const module: SystemModule | undefined = findSystemModule(facility ? `${facility}$ROUTINES` : 'SYSSRVNAM', 'VMS');
  const routines = new Map(module?.routines.map((routine) => [routine.name.replace(/^SYS\$/, '$'), routine]));
  const known = new Map<string, Meaning | undefined>();
  const make = (name: string): Meaning | undefined => {
    if (facility && !name.startsWith(`${facility}$`)) return undefined;
    const routine = routines.get(name);
    if (routine) return routineOf(t, routine);
    const constant = constants().get(name);
    if (constant !== undefined) return { kind: 'value', value: numberValue(constant | 0) };
    const type = name.endsWith('$TYPE') ? recordOf(name.slice(0, -'$TYPE'.length)) : undefined;
    return type && { kind: 'type', type };
  };
  return (name) => {
    if (!name.includes('$')) return undefined;
    if (!known.has(name)) known.set(name, make(name));
    return known.get(name);
  };
}

/** Whether a name has the shape of a routine's in an environment, and not of a constant's or a type's. */
export function isRoutineName(environment: string, name: string): boolean {
  const prefix = `${FACILITY.exec(environment)?.[1] ?? ''}$`;
  return name.startsWith(prefix) && /^(?!TYPE$)[A-Z]{2}/.test(name.slice(prefix.length));
}

/**
 * A routine that this system lacks. As in C, the program still builds: LINK reports the symbol, and a call of it stops the
 * image. Nothing is known of its parameters, so its arguments are left out.
 */
export function absentRoutine(name: string): Meaning {
  return {
    kind: 'predeclared',
    translate(t, _, at) {
      t.faults.push(
        new Fault('NOTAVAIL', `${name} is not available on this system, and a call of it stops the image`, at),
      );
      return { type: LONGWORD, code: `${t.external('unsigned', name.replace(/^\$/, 'SYS$$'), '()')}()` };
    },
  };
}

function routineOf(t: Translator, { name, parameters, returns }: RoutineDeclaration): Meaning {
  const result = RESULTS[returns];
  // A system service wants all its arguments, where the library's routines look at how many there are.
  const formals = (name === 'SYS$FAO' ? withNumberedValues(parameters) : parameters).map((parameter) =>
    formalOf(parameter, name.startsWith('SYS$') ? ['OPTIONAL'] : ['OPTIONAL', 'TRUNCATE']),
  );
  const code = t.external(t.cType(result), name, '()');
  return {
    kind: 'routine',
    name,
    code,
    isExternal: true,
    isOfSystem: true,
    type: { kind: 'routine', size: 4, alignment: 4, formals, result },
  };
}

/** $FAO's values are called P1, P2 and so on. */
function withNumberedValues(parameters: readonly FormalParameter[]): FormalParameter[] {
  const list = parameters.at(-1) as FormalParameter;
  const numbered = Array.from({ length: 20 }, (_, place) => ({
    ...list,
    name: `p${place + 1}`,
    isList: false,
    isOptional: true,
  }));
  return [...parameters.slice(0, -1), ...numbered];
}

function formalOf(
  { name, type, mechanism, access, isOptional, isList }: FormalParameter,
  optional: string[],
): T.Formal {
  const isVariable = access !== 'read';
  const common = {
    name: name.toUpperCase().replaceAll('-', '_'),
    isVariable,
    attributes: isList ? ['LIST'] : isOptional ? optional : [],
  };
  if (type === 'procedure')
    return { ...common, mechanism: '%IMMED', type: { kind: 'routine', size: 4, alignment: 4, formals: [] } };
  if (mechanism === 'descriptor') return { ...common, mechanism: '%STDESCR', type: T.ANY };
  if (mechanism === 'value') return { ...common, mechanism: '%IMMED', type: type === 'float' ? T.REAL : T.ANY };
  const size = isVariable ? undefined : SIZES[type];
  const known = size ? { ...T.integerType(size), isUnsafe: true } : T.ANY;
  return { ...common, mechanism: '%REF', type: type === 'float' ? T.REAL : known };
}

function bitOf(name: string, position: number, width: number): T.Field {
  const type = width === 1 ? T.BOOLEAN : { ...T.INTEGER, low: 0, high: 2 ** width - 1 };
  return { name, type, position, width };
}

function fieldsOf({ name, type, offset, size, count, bits }: Field): T.Field[] {
  const single = size >= 4 ? { ...T.integerType(size, true), isUnsafe: true } : T.integerType(size, true);
  const several = type === 'text' ? T.fixedString(count) : T.arrayType({ ...T.INTEGER, low: 1, high: count }, single);
  const own = { name, type: count > 1 ? several : single, position: offset * 8 };
  return [own, ...bits.map((bit) => bitOf(bit.name, offset * 8 + bit.position, bit.width))];
}

function blockOf(title: string, text: string): Structure {
  const fields = text.split(', ').map((field): Field => {
    const [name = '', offset, size] = field.split(' ');
    return { name, type: 'integer', offset: Number(offset), size: Number(size), count: 1, bits: [] };
  });
  return { name: title, fields, size: Math.max(...fields.map(endOf)) };
}

/** All the blocks with one prefix are variants of one record. Where there is no block, a record is made of the $V_ bits. */
function recordOf(title: string): T.Type | undefined {
  const prefix = `${title}$`;
  const blocks = definitions()
    .flatMap(({ structures }) => structures)
    .filter(({ fields }) => fields[0]?.name.startsWith(prefix));
  if (blocks.length === 0 && OTHER_BLOCKS[title]) blocks.push(blockOf(title, OTHER_BLOCKS[title]));
  const bits = [...constants()].flatMap(([name, position]) =>
    name.startsWith(`${prefix}V_`) ? bitOf(name, position, constants().get(name.replace('$V_', '$S_')) ?? 1) : [],
  );
  const fixed = blocks.length > 0 ? blocks.flatMap(({ fields }) => fields.flatMap(fieldsOf)) : bits;
  if (fixed.length === 0) return undefined;
  const sizes =
    blocks.length > 0
      ? blocks.map(({ size }) => size)
      : bits.map(({ position }) => Number(T.roundUp(Number(position) + 1, 32)) / 8);
  return T.recordType({ fixed, arms: [] }, Math.max(...sizes), 1);
}
