/**
 * Expressions. A language expression has a value: `X + 4` is four more than X holds. An address expression has a place:
 * there `X + 4` is four bytes beyond X, a number is an address, and `.X` or `@X` is the place whose address X holds.
 */

import { DEBUG } from '../../generated/messages/debug.ts';
import { trimEnd, upcase } from '../../system/bytes.ts';
import { neighbour } from '../places.ts';
import type { Session } from '../session.ts';
import { calculate, commonType, compare } from './arithmetic.ts';
import { builtIn, registerOperand, textOperand } from './builtins.ts';
import { findLabel, findLine, findSymbol, named, operandOf, pathText } from './names.ts';
import { bytesOf, constant, fieldOf, type Operand, partOf, scalarOf, subscriptText } from './operand.ts';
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

export async function evaluate(session: Session, node: Expression): Promise<Operand> {
  switch (node.kind) {
    case 'integer':
      return integerLiteral(node);
    case 'float':
      return constant(node.isDouble ? DOUBLE : SINGLE, node.value);
    case 'complex':
      return complexLiteral(session, node);
    case 'logical':
      return constant(LOGICAL, Number(node.value));
    case 'string': {
      const isCharacter = node.quote === "'" && node.text.length === 1 && !session.settings.isFortran;
      return isCharacter ? constant(LONGWORD, node.text.charCodeAt(0)) : textOperand(node.text);
    }
    case 'name':
      return lookUp(session, node);
    case 'builtin':
      return node.name in LOCATIONS
        ? neighbour(session, LOCATIONS[node.name] ?? 0)
        : builtIn(session, node.path, node.name);
    case 'line':
      return { type: INSTRUCTION, address: (await findLine(session, node.path, node.line)).address };
    case 'label':
      return { type: INSTRUCTION, address: (await findLabel(session, node.path, node.label)).address };
    case 'unary':
      return unary(session, node.operator, await evaluate(session, node.operand));
    case 'cast':
      return constant(
        await typeNamed(session, node.type),
        await scalarOf(session, await evaluate(session, node.operand)),
      );
    case 'sizeof':
      return constant(LONGWORD, (await typeNamed(session, node.type)).size);
    case 'binary':
      return binary(session, node);
    case 'member':
      return member(session, node);
    case 'subscript':
      return subscript(session, await evaluate(session, node.operand), node.subscripts);
  }
}

export async function evaluateInteger(session: Session, node: Expression): Promise<number> {
  return Number(toInteger(await scalarOf(session, await evaluate(session, node))));
}

export async function isTrue(session: Session, node: Expression): Promise<boolean> {
  return Number(await scalarOf(session, await evaluate(session, node))) !== 0;
}

/** An address expression. A place that has no type of its own is `void`. */
export async function locate(session: Session, node: Expression): Promise<Operand> {
  const at = (address: bigint | number): Operand => ({ type: VOID, address: Number(address) });
  if (node.kind === 'binary' && '+-*/'.includes(node.operator)) {
    const left = await addressOf(session, node.left);
    const right = await addressOf(session, node.right);
    return at(calculate(node.operator, BigInt(left), BigInt(right)));
  }
  if (node.kind === 'unary' && '.@'.includes(node.operator)) {
    const place = await locate(session, node.operand);
    if (place.type.kind === 'pointer') return dereference(session, place);
    return at(toInteger(await scalarOf(session, place.type.kind === 'void' ? { ...place, type: QUADWORD } : place)));
  }
  const operand = await evaluate(session, node);
  const isPlace = operand.address !== undefined || operand.name !== undefined;
  return isPlace ? operand : at(toInteger(await scalarOf(session, operand)));
}

export async function addressOf(session: Session, node: Expression): Promise<number> {
  const place = await locate(session, node);
  if (place.address !== undefined) return place.address;
  throw place.variable ? DEBUG.UNALLOCATED.with(`${place.name}`) : DEBUG.AMPERSAND;
}

/** A routine's name means the place where its body begins. */
export async function codeAddressOf(session: Session, node: Expression): Promise<number> {
  const address = await addressOf(session, node);
  const routine = session.needProgram().symbols.routineAt(address);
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

async function complexLiteral(session: Session, node: Node<'complex'>): Promise<Operand> {
  const parts = await Promise.all(node.parts.map((part) => evaluate(session, part)));
  const type = parts.reduce((widest, part) => commonType(widest, part.type), SINGLE);
  const values = await Promise.all(parts.map((part) => scalarOf(session, part)));
  return { type: { kind: 'complex', size: 2 * type.size }, bytes: encodeComplex(2 * type.size, values) };
}

async function lookUp(session: Session, { path, name }: Node<'name' | 'builtin'>): Promise<Operand> {
  const defined = path.length === 0 ? session.definitions.get(upcase(name)) : undefined;
  if (defined?.operand) return defined.operand;
  const finding = await findSymbol(session, path, name);
  if (finding) return operandOf(session.needProgram(), finding);
  const self =
    path.length === 0 && session.settings.language === 'C_PLUS_PLUS' && (await findSymbol(session, [], 'this'));
  const object = self && (await dereference(session, await operandOf(session.needProgram(), self)));
  const own = object && findMember({ ...object, name: 'this' }, name);
  if (own) return { ...own, name: own.name?.replace('.', '->') };
  const register = await registerOperand(session, path, upcase(name));
  if (register) return register;
  const universal = path.length === 0 ? await session.needProgram().universalSymbol(name) : undefined;
  if (universal) return universal;
  const shown = [pathText(path), name].filter(Boolean).join('\\');
  throw DEBUG.NOSYMBOL.with(session.settings.isFortran ? upcase(shown) : shown);
}

async function targetOf(session: Session, type: Type): Promise<Type> {
  if (type.kind === 'array') return type.element;
  if (type.kind !== 'pointer') throw DEBUG.ILLTYPE;
  return typeof type.target === 'number' ? session.needProgram().gdb.type(type.target) : type.target;
}

async function dereference(session: Session, pointer: Operand): Promise<Operand> {
  const type = await targetOf(session, pointer.type);
  const address = Number(await scalarOf(session, pointer));
  if (address === 0) throw DEBUG.NULLPTR;
  return { type, address, name: pointer.name && `*${pointer.name}`, isFortran: pointer.isFortran };
}

function truth({ settings }: Session, value: boolean): Operand {
  return constant(settings.isFortran ? LOGICAL : LONGWORD, Number(value));
}

async function unary(session: Session, operator: string, operand: Operand): Promise<Operand> {
  if (operator === 'sizeof') return constant(LONGWORD, operand.type.size);
  if (operator === '&') {
    if (operand.address === undefined) throw DEBUG.AMPERSAND;
    return constant(pointerTo(operand.type), operand.address);
  }
  if (operator === '*' || ('.@'.includes(operator) && operand.type.kind === 'pointer'))
    return dereference(session, operand);
  const value = await scalarOf(session, operand);
  if ('.@'.includes(operator)) return { type: session.settings.type.type, address: Number(toInteger(value)) };
  if (operator === '!') return truth(session, Number(value) === 0);
  const type = commonType(operand.type, LONGWORD);
  return constant(type, operator === '~' ? calculate('^', value, -1) : operator === '-' ? -value : value);
}

async function typeNamed(session: Session, { name, stars }: TypeName): Promise<Type> {
  const basic: Record<string, Type> = { float: SINGLE, double: DOUBLE, void: VOID };
  const size = /char/.test(name) ? 1 : /short/.test(name) ? 2 : /long/.test(name) ? 8 : 4;
  let type: Type = { kind: 'integer', size, isSigned: !/unsigned/.test(name), isCharacter: size === 1 };
  if (Object.hasOwn(basic, name)) {
    type = basic[name] as Type;
  } else if (!/^((un)?signed|char|short|int|long)\b/.test(name)) {
    const finding = await findSymbol(session, [], name, true);
    if (!finding) throw DEBUG.NOSYMBOL.with(name);
    type = (await session.needProgram().gdb.locate(finding.symbol.number)).type;
  }
  for (let star = 0; star < stars; star++) type = pointerTo(type);
  return type;
}

/** A C string ends at its zero. */
export async function textOf(session: Session, operand: Operand): Promise<string> {
  const text = (await bytesOf(session, operand)).toString('latin1');
  return operand.type.kind === 'array' ? text.replace(/\0.*/s, '') : text;
}

async function binary(session: Session, { operator, left, right }: Node<'binary'>): Promise<Operand> {
  if (operator === '&&') return truth(session, (await isTrue(session, left)) && (await isTrue(session, right)));
  if (operator === '||') return truth(session, (await isTrue(session, left)) || (await isTrue(session, right)));
  if (operator.endsWith('eqv')) {
    return truth(session, ((await isTrue(session, left)) === (await isTrue(session, right))) === (operator === 'eqv'));
  }
  const a = await evaluate(session, left);
  const b = await evaluate(session, right);
  if (isText(a.type) && isText(b.type)) {
    const first = await textOf(session, a);
    const second = await textOf(session, b);
    if (operator === '//') return textOperand(first + second);
    const order = compare(operator, trimEnd(first), trimEnd(second));
    if (order !== undefined) return truth(session, order);
  }
  const isAddress = ({ type }: Operand): boolean => type.kind === 'pointer' || type.kind === 'array';
  const widened = (operand: Operand): Type =>
    isAddress(operand) || operand.type.kind === 'instruction' ? QUADWORD : operand.type;
  const type = commonType(widened(a), widened(b));
  const convert = async (operand: Operand) => decode(type, encode(type, await scalarOf(session, operand)));
  const x = await convert(a);
  const y = await convert(b);
  const order = compare(operator, x, y);
  if (order !== undefined) return truth(session, order);
  if (!isAddress(a) && !isAddress(b)) return constant(type, calculate(operator, x, y));
  if (!'+-'.includes(operator) || type.kind === 'float') throw DEBUG.OPNOTALLOW.with(operator);
  const target = await targetOf(session, (isAddress(a) ? a : b).type);
  const scaled = (value: typeof x, operand: Operand) =>
    isAddress(operand) ? value : calculate('*', value, target.size || 1);
  const result = calculate(operator, scaled(x, a), scaled(y, b));
  if (isAddress(a) && isAddress(b)) return constant(QUADWORD, calculate('/', result, target.size || 1));
  return constant(pointerTo(target), result);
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

async function member(session: Session, { operator, operand, name }: Node<'member'>): Promise<Operand> {
  const given = await evaluate(session, operand);
  const record = operator === '->' || given.type.kind === 'pointer' ? await dereference(session, given) : given;
  if (record.type.kind !== 'record') throw DEBUG.ILLTYPE;
  const found = findMember({ ...record, name: given.name }, name);
  if (!found) throw DEBUG.NOFIELD.with(name);
  return operator === '->' ? { ...found, name: found.name?.replace(/\.(?=[^.]*$)/, '->') } : found;
}

async function subscript(session: Session, whole: Operand, ranges: readonly Range[]): Promise<Operand> {
  const bounds: { low: number; high: number }[] = [];
  for (const { first, last } of whole.isFortran ? ranges.toReversed() : ranges) {
    const low = await evaluateInteger(session, first);
    const high = last ? await evaluateInteger(session, last) : low;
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
    const { type: element, address } = await dereference(session, whole);
    const type: Type = { kind: 'array', element, low: 0, high: -1, stride: element.size, size: 0 };
    array =
      element.kind === 'array' && whole.isFortran
        ? { ...whole, type: element, address }
        : { type, address, name: whole.name };
  }
  const isSlice = ranges.some(({ last }) => last);
  let offset = 0;
  const narrow = (type: Type, depth: number): Type => {
    const wanted = bounds[depth];
    if (!wanted) return type;
    if (type.kind !== 'array') throw depth === 0 ? DEBUG.ILLTYPE : DEBUG.SUBSCRNG;
    const outside = [wanted.low, wanted.high].find((index) => index < type.low || index > type.high);
    if (outside !== undefined && type.high >= type.low) {
      session.console.signal(
        DEBUG.SUBOUTBND.with(whole.isFortran ? bounds.length - depth : depth + 1, outside, type.low, type.high),
      );
    }
    offset += (wanted.low - type.low) * type.stride;
    const element = narrow(type.element, depth + 1);
    return isSlice
      ? { ...type, ...wanted, element, size: (wanted.high - wanted.low) * Math.abs(type.stride) + element.size }
      : element;
  };
  const type = narrow(array.type, 0);
  if (whole.isFortran && !isSlice && type.kind === 'array') throw DEBUG.SUBSCRNG;
  const label = isSlice
    ? ''
    : subscriptText(
        bounds.map(({ low }) => low),
        whole.isFortran,
      );
  return partOf(array, offset, type, array.name && array.name + label);
}
