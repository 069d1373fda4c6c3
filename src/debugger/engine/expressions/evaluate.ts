/**
 * Expressions. A language expression has a value: `X + 4` is four more than X holds. An address expression has a place:
 * there `X + 4` is four bytes beyond X, a number is an address, and `.X` or `@X` is the place whose address X holds.
 */

import { DEBUG } from '../../../generated/messages/debug.ts';
import { trimEnd, upcase } from '../../../system/bytes.ts';
import { C } from '../languages/c.ts';
import { neighbour } from '../places.ts';
import { named } from '../program/symbols.ts';
import type { View } from '../view.ts';
import { calculate, commonType, compare } from './arithmetic.ts';
import { builtIn, registerOperand, textOperand } from './builtins.ts';
import { scalarOf, textOf } from './memory.ts';
import { findLabel, findLine, findSymbol, operandOf, pathText } from './names.ts';
import { constant, fieldOf, type Operand, partOf, subscriptText } from './operand.ts';
import type { Expression, Range, TypeName } from './syntax.ts';
import {
  DOUBLE,
  decode,
  encode,
  encodeComplex,
  type Field,
  INSTRUCTION,
  integerType,
  isText,
  LOGICAL,
  LONGWORD,
  pointerTo,
  QUADWORD,
  SINGLE,
  stringType,
  type Type,
  toInteger,
  VOID,
} from './types.ts';

type Node<Kind> = Expression & { kind: Kind };

const LOCATIONS: Record<string, number> = { PREVLOC: -1, CURLOC: 0, NEXTLOC: 1 };

export async function evaluate(view: View, node: Expression): Promise<Operand> {
  switch (node.kind) {
    case 'integer':
      return integerLiteral(node);
    case 'float':
      return constant(node.isDouble ? DOUBLE : SINGLE, node.value);
    case 'complex':
      return complexLiteral(view, node);
    case 'logical':
      return constant(LOGICAL, Number(node.value));
    case 'string': {
      const isCharacter =
        node.quote === "'" && node.text.length === 1 && view.settings.language.expressions.hasCharacterConstants;
      return isCharacter ? constant(LONGWORD, node.text.charCodeAt(0)) : textOperand(node.text);
    }
    case 'name':
      return lookUp(view, node);
    case 'builtin':
      return node.name in LOCATIONS ? neighbour(view, LOCATIONS[node.name] ?? 0) : builtIn(view, node.path, node.name);
    case 'line':
      return { type: INSTRUCTION, address: (await findLine(view, node.path, node.line)).address };
    case 'label':
      return { type: INSTRUCTION, address: (await findLabel(view, node.path, node.label)).address };
    case 'unary':
      return unary(view, node.operator, await evaluate(view, node.operand));
    case 'cast':
      return constant(await typeNamed(view, node.type), await scalarOf(view, await evaluate(view, node.operand)));
    case 'sizeof':
      return constant(LONGWORD, (await typeNamed(view, node.type)).size);
    case 'binary':
      return binary(view, node);
    case 'member':
      return member(view, node);
    case 'subscript':
      return subscript(view, await evaluate(view, node.operand), node.subscripts);
  }
}

export async function evaluateInteger(view: View, node: Expression): Promise<number> {
  return Number(toInteger(await scalarOf(view, await evaluate(view, node))));
}

export async function isTrue(view: View, node: Expression): Promise<boolean> {
  return Number(await scalarOf(view, await evaluate(view, node))) !== 0;
}

/** An address expression. A place that has no type of its own is `void`. */
export async function locate(view: View, node: Expression): Promise<Operand> {
  const at = (address: bigint | number): Operand => ({ type: VOID, address: Number(address) });
  if (node.kind === 'binary' && '+-*/'.includes(node.operator)) {
    const left = await addressOf(view, node.left);
    const right = await addressOf(view, node.right);
    return at(calculate(node.operator, BigInt(left), BigInt(right)));
  }
  if (node.kind === 'unary' && '.@'.includes(node.operator)) {
    const place = await locate(view, node.operand);
    if (place.type.kind === 'pointer') return dereference(view, place);
    return at(
      toInteger(
        await scalarOf(
          view,
          place.type.kind === 'void' ? { ...place, type: integerType(view.addressSize, false) } : place,
        ),
      ),
    );
  }
  const operand = await evaluate(view, node);
  const isPlace = operand.address !== undefined || operand.name !== undefined;
  return isPlace ? operand : at(toInteger(await scalarOf(view, operand)));
}

export async function addressOf(view: View, node: Expression): Promise<number> {
  const place = await locate(view, node);
  if (place.address !== undefined) return place.address;
  throw place.variable ? DEBUG.UNALLOCATED.with(`${place.name}`) : DEBUG.AMPERSAND;
}

/** A routine's name means the place where its body begins. */
export async function codeAddressOf(view: View, node: Expression): Promise<number> {
  const address = await addressOf(view, node);
  const routine = view.needProgram().symbols.routineAt(address);
  return routine?.start === address ? routine.body : address;
}

function integerLiteral({ digits, radix }: Node<'integer'>): Operand {
  let value = 0n;
  for (const digit of digits) {
    const worth = Number.parseInt(digit, radix);
    if (Number.isNaN(worth) || value >= 1n << 64n) throw DEBUG.INVNUMBER.with(digits);
    value = value * BigInt(radix) + BigInt(worth);
  }
  if (value >= 1n << 64n) throw DEBUG.INVNUMBER.with(digits);
  return constant(value < 1n << 31n ? LONGWORD : integerType(8, value < 1n << 63n), value);
}

async function complexLiteral(view: View, node: Node<'complex'>): Promise<Operand> {
  const parts = await Promise.all(node.parts.map((part) => evaluate(view, part)));
  const type = parts.reduce((widest, part) => commonType(widest, part.type), SINGLE);
  const values = await Promise.all(parts.map((part) => scalarOf(view, part)));
  return { type: { kind: 'complex', size: 2 * type.size }, bytes: encodeComplex(2 * type.size, values) };
}

async function lookUp(view: View, { path, name }: Node<'name' | 'builtin'>): Promise<Operand> {
  const defined = path.length === 0 ? view.common.definitions.get(upcase(name)) : undefined;
  if (defined?.operand) return defined.operand;
  const finding = await findSymbol(view, path, name);
  if (finding) return operandOf(view.needProgram(), finding);
  const selfName = view.settings.language.names.self;
  const self = path.length === 0 && selfName && (await findSymbol(view, [], selfName));
  const object = self && (await dereference(view, await operandOf(view.needProgram(), self)));
  const own = object && findMember({ ...object, name: selfName }, name);
  if (own) return { ...own, name: own.name?.replace('.', '->') };
  const register = await registerOperand(view, path, upcase(name));
  if (register) return register;
  const universal = path.length === 0 ? await view.needProgram().universalSymbol(name) : undefined;
  if (universal) return universal;
  const shown = [pathText(path), name].filter(Boolean).join('\\');
  throw DEBUG.NOSYMBOL.with(view.settings.language.names.shown(shown));
}

async function targetOf(view: View, type: Type): Promise<Type> {
  if (type.kind === 'array') return type.element;
  if (type.kind !== 'pointer') throw DEBUG.ILLTYPE;
  return typeof type.target === 'number' ? view.needProgram().gdb.type(type.target) : type.target;
}

export async function dereference(view: View, pointer: Operand): Promise<Operand> {
  const type = await targetOf(view, pointer.type);
  const address = Number(await scalarOf(view, pointer));
  if (address === 0) throw DEBUG.NULLPTR;
  return { type, address, name: pointer.name && `*${pointer.name}`, language: pointer.language };
}

function truth({ settings }: View, value: boolean): Operand {
  return constant(settings.language.expressions.truth, Number(value));
}

async function unary(view: View, operator: string, operand: Operand): Promise<Operand> {
  if (operator === 'sizeof') return constant(LONGWORD, operand.type.size);
  if (operator === '&') {
    if (operand.address === undefined) throw DEBUG.AMPERSAND;
    return constant(pointerTo(operand.type, view.addressSize), operand.address);
  }
  if (operator === '*' || ('.@'.includes(operator) && operand.type.kind === 'pointer'))
    return dereference(view, operand);
  const value = await scalarOf(view, operand);
  if ('.@'.includes(operator)) return { type: view.settings.type.type, address: Number(toInteger(value)) };
  if (operator === '!') return truth(view, Number(value) === 0);
  const type = commonType(operand.type, LONGWORD);
  return constant(type, operator === '~' ? calculate('^', value, -1) : operator === '-' ? -value : value);
}

async function typeNamed(view: View, { name, stars }: TypeName): Promise<Type> {
  const basic: Record<string, Type> = { float: SINGLE, double: DOUBLE, void: VOID };
  const size = /char/.test(name)
    ? 1
    : /short/.test(name)
      ? 2
      : /long long/.test(name)
        ? 8
        : /long/.test(name)
          ? view.addressSize
          : 4;
  let type: Type = { kind: 'integer', size, isSigned: !/unsigned/.test(name), isCharacter: size === 1 };
  if (Object.hasOwn(basic, name)) {
    type = basic[name] as Type;
  } else if (!/^((un)?signed|char|short|int|long)\b/.test(name)) {
    const finding = await findSymbol(view, [], name, true);
    if (!finding) throw DEBUG.NOSYMBOL.with(name);
    type = (await view.needProgram().gdb.locate(finding.symbol.number)).type;
  }
  for (let star = 0; star < stars; star++) type = pointerTo(type, view.addressSize);
  return type;
}

async function binary(view: View, { operator, left, right }: Node<'binary'>): Promise<Operand> {
  if (operator === '&&') return truth(view, (await isTrue(view, left)) && (await isTrue(view, right)));
  if (operator === '||') return truth(view, (await isTrue(view, left)) || (await isTrue(view, right)));
  if (operator.endsWith('eqv')) {
    return truth(view, ((await isTrue(view, left)) === (await isTrue(view, right))) === (operator === 'eqv'));
  }
  const a = await evaluate(view, left);
  const b = await evaluate(view, right);
  if (isText(a.type) && isText(b.type)) {
    const first = await textOf(view, a);
    const second = await textOf(view, b);
    if (operator === '//') return textOperand(first + second);
    const order = compare(operator, trimEnd(first), trimEnd(second));
    if (order !== undefined) return truth(view, order);
  }
  const isAddress = ({ type }: Operand): boolean => type.kind === 'pointer' || type.kind === 'array';
  const widened = (operand: Operand): Type =>
    isAddress(operand) || operand.type.kind === 'instruction' ? QUADWORD : operand.type;
  const type = commonType(widened(a), widened(b));
  const convert = async (operand: Operand) => decode(type, encode(type, await scalarOf(view, operand)));
  const x = await convert(a);
  const y = await convert(b);
  const order = compare(operator, x, y);
  if (order !== undefined) return truth(view, order);
  if (!isAddress(a) && !isAddress(b)) return constant(type, calculate(operator, x, y));
  if (!'+-'.includes(operator) || type.kind === 'float') throw DEBUG.OPNOTALLOW.with(operator);
  const target = await targetOf(view, (isAddress(a) ? a : b).type);
  const scaled = (value: typeof x, operand: Operand) =>
    isAddress(operand) ? value : calculate('*', value, target.size || 1);
  const result = calculate(operator, scaled(x, a), scaled(y, b));
  if (isAddress(a) && isAddress(b)) return constant(QUADWORD, calculate('/', result, target.size || 1));
  return constant(pointerTo(target, view.addressSize), result);
}

/** Anonymous members, Fortran's maps and C++'s base classes have members of their own. */
function findMember(whole: Operand, name: string): Operand | undefined {
  const fields = whole.type.kind === 'record' ? whole.type.fields : [];
  const isNameless = (field: Field): boolean =>
    ['', field.type.name].includes(field.name) || /^(MM|UU)\$/i.test(field.name);
  const [field] = named(fields, name, (each) => each.name);
  if (field && (field.name === name || !isNameless(field))) return fieldOf(whole, field);
  const inner = fields.filter(isNameless).map((each) => findMember(fieldOf(whole, { ...each, name: '' }), name));
  return inner.find(Boolean) ?? (field && fieldOf(whole, field));
}

async function member(view: View, { operator, operand, name }: Node<'member'>): Promise<Operand> {
  const given = await evaluate(view, operand);
  const record = operator === '->' || given.type.kind === 'pointer' ? await dereference(view, given) : given;
  if (record.type.kind !== 'record') throw DEBUG.ILLTYPE;
  const found = findMember({ ...record, name: given.name }, name);
  if (!found) throw DEBUG.NOFIELD.with(name);
  return operator === '->' ? { ...found, name: found.name?.replace(/\.(?=[^.]*$)/, '->') } : found;
}

async function subscript(view: View, whole: Operand, ranges: readonly Range[]): Promise<Operand> {
  const { isColumnMajor, isWhole } = (whole.language ?? C).arrays;
  const bounds: { low: number; high: number }[] = [];
  for (const { first, last } of isColumnMajor ? ranges.toReversed() : ranges) {
    const low = await evaluateInteger(view, first);
    const high = last ? await evaluateInteger(view, last) : low;
    if (high < low) throw DEBUG.SUBSCRNG;
    bounds.push({ low, high });
  }
  const [first] = bounds;
  if (whole.type.kind === 'string' && first && bounds.length === 1) {
    if (first.low < 1 || first.high > whole.type.size) throw DEBUG.INVRANGE.with('the substring');
    const name = whole.name && `${whole.name}(${first.low}:${first.high})`;
    return partOf(whole, first.low - 1, stringType(first.high - first.low + 1), name);
  }
  let array = whole;
  if (whole.type.kind === 'pointer') {
    const { type: element, address } = await dereference(view, whole);
    const type: Type = { kind: 'array', element, low: 0, high: -1, stride: element.size, size: 0 };
    array =
      element.kind === 'array' && isWhole ? { ...whole, type: element, address } : { type, address, name: whole.name };
  }
  const isSlice = ranges.some(({ last }) => last);
  let offset = 0;
  const narrow = (type: Type, depth: number): Type => {
    const wanted = bounds[depth];
    if (!wanted) return type;
    if (type.kind !== 'array') throw depth === 0 ? DEBUG.ILLTYPE : DEBUG.SUBSCRNG;
    const outside = [wanted.low, wanted.high].find((index) => index < type.low || index > type.high);
    if (outside !== undefined && type.high >= type.low) {
      view.signal(
        DEBUG.SUBOUTBND.with(isColumnMajor ? bounds.length - depth : depth + 1, outside, type.low, type.high),
      );
    }
    offset += (wanted.low - type.low) * type.stride;
    const element = narrow(type.element, depth + 1);
    return isSlice
      ? { ...type, ...wanted, element, size: (wanted.high - wanted.low) * Math.abs(type.stride) + element.size }
      : element;
  };
  const type = narrow(array.type, 0);
  if (isWhole && !isSlice && type.kind === 'array') throw DEBUG.SUBSCRNG;
  const label = isSlice
    ? ''
    : subscriptText(
        bounds.map(({ low }) => low),
        whole.language,
      );
  return partOf(array, offset, type, array.name && array.name + label);
}
