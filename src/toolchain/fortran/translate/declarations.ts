/**
 * Declarations for gfortran. DEC takes them in almost any order and gfortran does not, so they are written anew: each name
 * is declared when it is first needed, after whatever its own declaration needs. Constants that nothing uses are left out.
 */
import { Fault, type Place } from '../parse/lexer.ts';
import type { DataValue, Dimension, Expression, Extent, Item } from '../parse/syntax.ts';
import { itemText, translate, withoutParentheses } from './expressions.ts';
import type { Scope, Structure, Variable } from './scope.ts';
import {
  asInteger,
  asNumber,
  asType,
  CHARACTER,
  integerConstant,
  integerType,
  isFloating,
  isIntegral,
  type Type,
  type Value,
} from './values.ts';

const TYPE_NAMES: Record<string, string> = {
  integer: 'INTEGER',
  logical: 'INTEGER',
  truth: 'LOGICAL',
  real: 'REAL',
  complex: 'COMPLEX',
};
const KEPT_ATTRIBUTES = ['VOLATILE', 'AUTOMATIC', 'STATIC', 'SAVE'];

function extentText(extent: Extent, scope: Scope): string {
  return extent === '*' ? '*' : asInteger(translate(extent, scope), scope).text;
}

/** A string or a record needs the scope that it is declared in. */
export function typeText({ base, size, length, structure }: Type, scope?: Scope): string {
  if (structure && scope) {
    declareStructure(structure, scope);
    return `TYPE(${structure.name})`;
  }
  if (base === 'character') return `CHARACTER(${length && scope ? extentText(length, scope) : 1})`;
  return `${TYPE_NAMES[base]}*${size}`;
}

function shapeText(dimensions: readonly Dimension[] | null | undefined, scope: Scope): string {
  const bounds = dimensions?.map(
    ({ lower, upper }) => `${lower ? `${extentText(lower, scope)}:` : ''}${extentText(upper, scope)}`,
  );
  return bounds ? `(${bounds})` : '';
}

function numberOf(extent: Extent, scope: Scope): number {
  return extent === '*' ? Number.NaN : Number(translate(extent, scope).number);
}

/** Undefined for a scalar, and NaN where the bounds are not constants. */
export function elementCount({ dimensions }: Variable, scope: Scope): number | undefined {
  return dimensions?.reduce(
    (count, { lower, upper }) => count * (numberOf(upper, scope) - (lower ? numberOf(lower, scope) : 1) + 1),
    1,
  );
}

/** A fault in a declaration belongs to that statement, and not to the one that first used the name. */
function at<Result>(place: Place, scope: Scope, work: () => Result): Result {
  const outer = scope.place;
  scope.place = place;
  try {
    return work();
  } catch (thrown) {
    throw thrown instanceof Fault && !thrown.place ? new Fault(thrown.ident, thrown.text, place) : thrown;
  } finally {
    scope.place = outer;
  }
}

function add(scope: Scope, place: Place, text: string): void {
  scope.declarations.push({ place, text });
}

function declareStructure(structure: Structure, scope: Scope): void {
  if (scope.unit.isModern || scope.declared.has(structure)) return;
  scope.declared.add(structure);
  const lines = structure.layout.map((field) =>
    typeof field === 'string'
      ? { place: structure.place, text: field }
      : { place: field.place, text: at(field.place, scope, () => fieldText(field, scope)) },
  );
  add(scope, structure.place, `STRUCTURE/${structure.name}/`);
  for (const line of lines) scope.declarations.push(line);
  add(scope, structure.place, 'ENDSTRUCTURE');
}

function fieldText(field: Variable, scope: Scope): string {
  const type = scope.typeOf(field);
  const declared = `${typeText(type, scope)}::${field.name}${shapeText(field.dimensions, scope)}`;
  const count = elementCount(field, scope);
  if (field.initial) return `${declared}=${asType(translate(field.initial, scope), type, scope).text}`;
  if (!field.values) return declared;
  const runs = dataRuns([{ value: { text: '', type }, count: count ?? 1 }], field.values, scope);
  const values = runs.flatMap(({ repeat, value }) => Array<string>(repeat).fill(value.text));
  return `${declared}=${count === undefined ? values[0] : `[${typeText(type, scope)}::${values}]`}`;
}

/** The value of a PARAMETER. */
export function constantOf(variable: Variable, scope: Scope): Value {
  const { name, constant, place } = variable;
  const known = scope.constants.get(variable);
  if (known) return known;
  if (!constant || scope.constants.has(variable))
    throw new Fault('CIRCULAR', `the constant ${name} is defined by itself`, place);
  scope.constants.set(variable, undefined);
  const value = at(place, scope, () => {
    const given = translate(constant.value, scope);
    const isOwnType = constant.isOld && !variable.spec;
    // A constant with no type keeps that freedom.
    if (isOwnType && given.type.base === 'typeless') return given;
    const type = isOwnType
      ? given.type.base === 'character'
        ? { ...CHARACTER, length: '*' as const }
        : given.type
      : scope.typeOf(variable);
    const converted = variable.dimensions ? given : asType(given, type, scope);
    const text = scope.nameOf(name);
    if (!scope.unit.isModern) {
      add(
        scope,
        place,
        `${typeText(type, scope)},PARAMETER::${text}${shapeText(variable.dimensions, scope)}=${converted.text}`,
      );
    }
    if (variable.dimensions) return { text, type, elements: elementCount(variable, scope) };
    const length = type.length === '*' ? converted.bytes?.length : type.length ? numberOf(type.length, scope) : 1;
    const number =
      converted.number === undefined || isFloating(type) ? undefined : BigInt.asIntN(8 * type.size, converted.number);
    return { text, type, number, bytes: length ? converted.bytes?.padEnd(length).slice(0, length) : undefined };
  });
  scope.constants.set(variable, value);
  return value;
}

export function declareVariable(variable: Variable, scope: Scope): void {
  const { name, place, attributes, pointer, initial } = variable;
  if (scope.unit.isModern || variable.constant || attributes.has('NAMELIST') || scope.declared.has(variable)) return;
  scope.declared.add(variable);
  at(place, scope, () => {
    const type = scope.typeOf(variable);
    const text = scope.nameOf(name);
    const start = initial ? `=${asType(translate(initial, scope), type, scope).text}` : '';
    if (pointer) declareVariable(scope.variable(pointer), scope);
    add(scope, place, `${typeText(type, scope)}::${text}${shapeText(variable.dimensions, scope)}${start}`);
    if (pointer) add(scope, place, `POINTER(${scope.nameOf(pointer)},${text})`);
    const isLocal = !attributes.has('COMMON') && !attributes.has('DUMMY');
    for (const each of KEPT_ATTRIBUTES)
      if (attributes.has(each) && (isLocal || each === 'VOLATILE')) add(scope, place, `${each} ${text}`);
  });
}

/** Some elements of one type, that a DATA statement gives values to. */
interface Target {
  readonly value: Value;
  readonly count: number;
}

interface Run {
  readonly repeat: number;
  readonly value: Value;
}

const MOST_TARGETS = 100_000;

function targetsOf(item: Item, scope: Scope): Target[] {
  if (item.kind !== 'loop') {
    const value = translate(item as Expression, scope);
    if (!value.variable) throw new Fault('BADDATA', 'only a variable can be given an initial value');
    return [{ value, count: value.elements ?? 1 }];
  }
  const [first = 1, last = 1, step = 1] = item.bounds.map((bound) => numberOf(bound, scope));
  const trips = Math.max(Math.trunc((last - first + step) / step), 0);
  const inner = item.items.flatMap((each) => targetsOf(each, scope));
  if (inner.length > 1 && trips * inner.length <= MOST_TARGETS) return Array<Target[]>(trips).fill(inner).flat();
  return inner.map(({ value, count }) => ({ value, count: count * trips }));
}

/** DATA takes nothing but constants, so a value that needs converting gets a name. */
function dataConstant(given: Value, target: Value, scope: Scope): Value {
  if (given.type.base !== 'truth') scope.needsBits(target);
  const value = asType(given, target.type, scope);
  const text = withoutParentheses(value.text);
  if (/^(?:-?[\w.$+-]+|'.*'|\([^()]*,[^()]*\))$/s.test(text) && !/^-[A-Z]/.test(text)) return { ...value, text };
  const name = `CONSTANT$${scope.declarations.length}`;
  const type =
    value.type.base === 'character'
      ? 'CHARACTER(*)'
      : typeText(target.type.base === 'unknown' ? integerType() : target.type, scope);
  add(scope, scope.place, `${type},PARAMETER::${name}=${value.text}`);
  return { ...value, text: name };
}

/** Pairs the values with the targets. Elements that are left over get zeros, and text may fill several. */
function dataRuns(targets: readonly Target[], values: readonly DataValue[], scope: Scope): Run[] {
  const pending = values
    .map(({ repeat, value }) => ({ repeat: repeat ? numberOf(repeat, scope) : 1, value: translate(value, scope) }))
    .reverse();
  if (pending.some(({ repeat }) => !(repeat >= 0))) throw new Fault('BADDATA', 'a repeat count must be a constant');
  const wanted = targets.reduce((sum, { count }) => sum + count, 0);
  const isShort = pending.reduce((sum, { repeat }) => sum + repeat, 0) < wanted;
  const runs: Run[] = [];
  for (const { value: target, count } of targets) {
    const { type } = target;
    for (let left = count; left > 0 || (Number.isNaN(left) && pending.length > 0); ) {
      const next = pending.pop() ?? {
        repeat: left,
        value: type.base === 'character' ? { text: "' '", type, bytes: ' ' } : asType(integerConstant(0), type, scope),
      };
      const { bytes = '' } = next.value;
      if (isShort && isIntegral(type) && next.repeat === 1 && bytes.length > type.size && left > 1) {
        pending.push({ repeat: 1, value: { ...next.value, bytes: bytes.slice(type.size) } });
      }
      const repeat = Number.isNaN(left) ? next.repeat : Math.min(left, next.repeat);
      if (repeat < next.repeat) pending.push({ ...next, repeat: next.repeat - repeat });
      if (repeat > 0) runs.push({ repeat, value: dataConstant(next.value, target, scope) });
      left -= repeat;
    }
  }
  if (pending.length > 0) scope.remark('EXCVALUES', 'there are more values than variables; the rest are not used');
  return runs;
}

export function dataText(targets: readonly Item[], values: readonly DataValue[], scope: Scope): string {
  const runs = dataRuns(
    targets.flatMap((each) => targetsOf(each, scope)),
    values,
    scope,
  );
  const list = runs.map(({ repeat, value }) => (repeat === 1 ? value.text : `${repeat}*${value.text}`));
  return `DATA ${targets.map((each) => itemText(each, scope))}/${list}/`;
}

/** For a unit that keeps its own declarations: gfortran would type the constant by its name. */
export function oldParameterText(name: string, scope: Scope): string {
  const variable = scope.variable(name);
  const given = translate(variable.constant?.value as Expression, scope);
  const value = given.type.base === 'typeless' ? asNumber(given, scope) : given;
  if (variable.spec || value.type.base === 'unknown') return `PARAMETER(${name}=${value.text})`;
  return `${value.type.base === 'character' ? 'CHARACTER(*)' : typeText(value.type, scope)},PARAMETER::${name}=${value.text}`;
}
