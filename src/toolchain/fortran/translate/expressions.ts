/** Translates an expression for gfortran, and finds its type. */
import { Fault } from '../parse/lexer.ts';
import type { Argument, Expression, Item, Reference, Selector } from '../parse/syntax.ts';
import { addressOf, functionReference } from './calls.ts';
import { constantOf, declareVariable, elementCount } from './declarations.ts';
import type { Scope, Variable } from './scope.ts';
import {
  asInteger,
  asNumber,
  asNumbers,
  asString,
  asTruth,
  CHARACTER,
  integerConstant,
  integerType,
  isIntegral,
  stringConstant,
  TRUTH,
  TYPELESS,
  type Type,
  truthConstant,
  UNKNOWN,
  type Value,
  widest,
} from './values.ts';

const RELATIONS = ['EQ', 'NE', 'LT', 'LE', 'GT', 'GE'];
const BITWISE: Record<string, string> = { AND: 'IAND', OR: 'IOR', XOR: 'IEOR', NEQV: 'IEOR', EQV: 'IEOR' };
const RADIX_PREFIXES: Record<number, string> = { 2: '0b', 8: '0o', 16: '0x' };
const LONGEST_FOLDED = 65_535;

const FOLDERS: Record<string, (a: bigint, b: bigint) => bigint | undefined> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '**': (a, b) => (b < 0n || b > 64n ? undefined : a ** b),
  IAND: (a, b) => a & b,
  IOR: (a, b) => a | b,
  IEOR: (a, b) => a ^ b,
};

export function translate(node: Expression, scope: Scope): Value {
  switch (node.kind) {
    case 'integer':
      return integerLiteral(node.text, scope);
    case 'real':
      return realLiteral(node.text, scope);
    case 'string':
      return stringConstant(node.value, scope);
    case 'hollerith':
      return { ...stringConstant(node.value, scope), type: TYPELESS };
    case 'bits':
      return bitsLiteral(node.digits, node.radix);
    case 'logical':
      return truthConstant(node.value);
    case 'complex': {
      const parts = asNumbers([translate(node.real, scope), translate(node.imaginary, scope)], scope);
      const type = widest([{ base: 'complex', size: 8 }, ...parts.map((part) => part.type)]);
      return { text: `(${parts.map(({ text }) => withoutParentheses(text))})`, type };
    }
    case 'parentheses': {
      const inner = translate(node.inner, scope);
      return { ...inner, text: `(${inner.text})`, variable: undefined };
    }
    case 'unary':
      return unary(node.operator, translate(node.operand, scope), scope);
    case 'binary':
      return binary(node.operator, translate(node.left, scope), translate(node.right, scope), scope);
    case 'builtin':
      if (node.name !== 'LOC') throw new Fault('BUILTIN', `%${node.name} can be used only in an argument list`);
      return addressOf(node.operand, scope);
    case 'constructor':
      return { text: `[${node.type}${node.items.map((item) => itemText(item, scope))}]`, type: UNKNOWN };
    case 'reference':
      return reference(node, scope);
  }
}

/** Where gfortran takes a signed constant but no expression. */
export function withoutParentheses(text: string): string {
  return text.replace(/^\(([+-]?[\w.$+-]+)\)$/, '$1');
}

/** An item of a DATA statement or of an array constructor. */
export function itemText(item: Item, scope: Scope): string {
  if (item.kind === 'group') return item.items.map((each) => itemText(each, scope)).join();
  if (item.kind !== 'loop') return translate(item, scope).text;
  const bounds = item.bounds.map((bound) => asInteger(translate(bound, scope), scope).text);
  return `(${item.items.map((each) => itemText(each, scope))},${translate(item.variable, scope).text}=${bounds})`;
}

function integerLiteral(text: string, scope: Scope): Value {
  const [digits = '', kind] = text.split(/_(.*)/);
  if (kind && !/^\d+$/.test(kind)) return { text: `${digits}_${kindName(kind, scope)}`, type: UNKNOWN };
  const number = BigInt(digits);
  if (number >> 64n) return { text, type: UNKNOWN };
  const usual = Math.max(scope.integerSize, number >> 32n ? 8 : 4);
  return integerConstant(number, integerType(Number(kind ?? usual)));
}

function kindName(name: string, scope: Scope): string {
  return translate({ kind: 'reference', name, selectors: [] }, scope).text;
}

function realLiteral(text: string, scope: Scope): Value {
  const [digits = '', kind] = text.split(/_(.*)/);
  if (kind && !/^\d+$/.test(kind)) return { text: `${digits}_${kindName(kind, scope)}`, type: UNKNOWN };
  const size = Number(kind ?? (text.includes('Q') ? 16 : text.includes('D') ? 8 : scope.program.settings.realSize));
  return { text, type: { base: 'real', size } };
}

function bitsLiteral(digits: string, radix: number): Value {
  const squeezed = digits.replaceAll(' ', '') || '0';
  if ([...squeezed].some((digit) => Number.parseInt(digit, 16) >= radix))
    throw new Fault('BADDIGIT', 'invalid digit in a constant');
  const number = BigInt(RADIX_PREFIXES[radix] + squeezed);
  return { text: integerConstant(number, integerType(number >> 32n ? 8 : 4)).text, type: TYPELESS, number };
}

function unary(operator: string, operand: Value, scope: Scope): Value {
  if (operator !== 'NOT') {
    const { text, type, number } = asNumber(operand, scope);
    if (number !== undefined) return integerConstant(operator === '-' ? -number : number, integerType(type.size));
    return { text: `(${operator}${text})`, type: widest([type]) };
  }
  const { type, text, number } = operand;
  if (type.base === 'truth' && number !== undefined) return truthConstant(!number);
  if (type.base === 'truth' || type.base === 'unknown') return { text: `(.NOT.${text})`, type };
  const bits = asInteger(operand, scope);
  return bitwise('IEOR', bits, integerConstant(type.base === 'logical' ? scope.truth : -1, bits.type), scope);
}

/** `name` is IAND, IOR or IEOR. */
export function bitwise(name: string, left: Value, right: Value, scope: Scope): Value {
  const operands = asNumbers([left, right], scope).map((each) => asInteger(each, scope));
  const { size, base } = widest(operands.map(({ type }) => type));
  const [a, b] = operands.map((each) => (base === 'unknown' ? each : asInteger(each, scope, size))) as [Value, Value];
  const type: Type = { base: operands.every((each) => each.type.base === 'logical') ? 'logical' : base, size };
  if (a.number !== undefined && b.number !== undefined)
    return integerConstant(FOLDERS[name]?.(a.number, b.number) ?? 0, type);
  return { text: scope.intrinsic(name, a.text, b.text), type };
}

function logical(operator: string, left: Value, right: Value, scope: Scope): Value {
  const bases = [left.type.base, right.type.base];
  const spelling = operator === 'XOR' ? 'NEQV' : operator;
  if (bases.every((base) => base === 'truth')) return { text: `(${left.text}.${spelling}.${right.text})`, type: TRUTH };
  if (bases.includes('unknown')) return { text: `(${left.text}.${spelling}.${right.text})`, type: UNKNOWN };
  const result = bitwise(BITWISE[operator] as string, left, right, scope);
  return operator === 'EQV' ? unary('NOT', result, scope) : result;
}

/** As an IF tests it. Only the low bits matter, so gfortran is free to stop at the first operand that decides. */
export function condition(node: Expression, scope: Scope): string {
  if (node.kind === 'parentheses') return `(${condition(node.inner, scope)})`;
  if (node.kind === 'unary' && node.operator === 'NOT') return `(.NOT.${condition(node.operand, scope)})`;
  if (node.kind !== 'binary' || !BITWISE[node.operator]) return asTruth(translate(node, scope), scope).text;
  return `(${condition(node.left, scope)}.${node.operator === 'XOR' ? 'NEQV' : node.operator}.${condition(node.right, scope)})`;
}

function comparison(operator: string, operands: [Value, Value], scope: Scope): Value {
  const bases = operands.map(({ type }) => type.base);
  const isText =
    operands.some(({ type, bytes }) => type.base === 'character' && bytes === undefined) ||
    operands.every(({ bytes }) => bytes !== undefined);
  const alike = bases.includes('unknown')
    ? operands
    : isText
      ? operands.map((each) => asString(each, scope))
      : asNumbers(operands, scope);
  return { text: `(${alike.map(({ text }) => text).join(`.${operator}.`)})`, type: TRUTH };
}

function binary(operator: string, left: Value, right: Value, scope: Scope): Value {
  if (BITWISE[operator]) return logical(operator, left, right, scope);
  if (RELATIONS.includes(operator)) return comparison(operator, [left, right], scope);
  if (operator === '//') {
    const [a, b] = [asString(left, scope), asString(right, scope)];
    const bytes = a.bytes === undefined || b.bytes === undefined ? undefined : a.bytes + b.bytes;
    return {
      text: `${a.text}//${b.text}`,
      type: CHARACTER,
      bytes: bytes && bytes.length > LONGEST_FOLDED ? undefined : bytes,
    };
  }
  const isKnown = left.type.base !== 'unknown' && right.type.base !== 'unknown';
  const [a, b] = (isKnown ? asNumbers([left, right], scope) : [left, right]) as [Value, Value];
  const type = widest([a.type, b.type]);
  const folded = a.number === undefined || b.number === undefined ? undefined : FOLDERS[operator]?.(a.number, b.number);
  return folded === undefined ? { text: `${a.text}${operator}${b.text}`, type } : integerConstant(folded, type);
}

export function isExpression(argument: Argument | { kind: 'keys' }): argument is Expression {
  return !['omitted', 'star', 'label', 'range', 'keyword', 'keys'].includes(argument.kind);
}

/** An argument of something that gfortran knows better than this translator does. */
export function argumentText(argument: Argument, scope: Scope, convert = (value: Value): Value => value): string {
  switch (argument.kind) {
    case 'range':
      return argument.bounds.map((bound) => (bound ? convert(translate(bound, scope)).text : '')).join(':');
    case 'keyword':
      return `${argument.name}=${argumentText(argument.value, scope)}`;
    case 'label':
      return `*${argument.label}`;
    case 'builtin':
      if (argument.name === 'VAL' || argument.name === 'REF')
        return `%${argument.name}(${translate(argument.operand, scope).text})`;
  }
  if (!isExpression(argument)) throw new Fault('MISSARG', 'a value is missing from this list');
  return convert(translate(argument, scope)).text;
}

function isFunctionReference({ selectors: [first] }: Reference, variable: Variable | undefined): boolean {
  return first?.kind === 'list' && !variable?.dimensions && !first.args.some(({ kind }) => kind === 'range');
}

function reference(node: Reference, scope: Scope): Value {
  const { name, selectors } = node;
  const [first, ...rest] = selectors;
  if (first?.kind === 'list' && isFunctionReference(node, scope.find(name))) {
    return rest.reduce((value, each) => select(value, each, scope), functionReference(name, first.args, scope));
  }
  const variable = scope.variable(name);
  declareVariable(variable, scope);
  const whole = variable.constant
    ? constantOf(variable, scope)
    : {
        text: scope.nameOf(variable.name),
        type: scope.typeOf(variable),
        variable,
        elements: elementCount(variable, scope),
      };
  return selectors.reduce((value: Value, each) => select(value, each, scope), whole);
}

function select(value: Value, selector: Selector, scope: Scope): Value {
  const { text, type, variable, elements } = value;
  if (selector.kind === 'field') {
    if (type.base === 'unknown') return { text: `${text}${selector.mark}${selector.name}`, type, variable };
    const field = type.structure?.fields.get(selector.name);
    if (!field) throw new Fault('NOFIELD', `${selector.name} is not a field of ${variable?.name ?? 'a record'}`);
    return { text: `${text}%${field.name}`, type: scope.typeOf(field), variable, elements: elementCount(field, scope) };
  }
  const subscripts = selector.args.map((each) => argumentText(each, scope, (bound) => asInteger(bound, scope)));
  const isSection = elements !== undefined && selector.args.some(({ kind }) => kind === 'range');
  if (elements === undefined && type.base !== 'character' && type.base !== 'unknown') {
    throw new Fault('NOTARRAY', `${variable?.name ?? 'this'} is neither an array nor a string`);
  }
  const selected = isIntegral(type) || elements !== undefined || type.base === 'unknown' ? type : CHARACTER;
  return { text: `${text}(${subscripts})`, type: selected, variable, elements: isSection ? Number.NaN : undefined };
}
