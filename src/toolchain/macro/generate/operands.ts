/** The addressing modes, in C. Operand 1 gets the variable o1, and its address a1. */
import { floatBytes, isOperation, resolve, type Term } from '../assemble/terms.ts';
import type { Specifier } from '../opcodes.ts';
import type { Operand } from '../parse/syntax.ts';
import { registerAfter } from '../registers.ts';
import type { Addresses } from './addresses.ts';

/** Statements for before an instruction's work, and for after it. */
export interface Access {
  readonly before: string;
  readonly after?: string;
}

const FLOATS: Record<string, string> = { f: 'float', d: 'double', g: 'double' };
const INTEGERS: Record<number, string> = { 1: 'byte', 2: 'word', 4: 'longword', 8: 'quadword', 16: 'octaword' };

function typeOf({ type, size }: Specifier): string {
  return FLOATS[type] ?? (INTEGERS[size] as string);
}

function recast(text: string, to: string | undefined, from: string | undefined): string {
  return to === from ? text : `recast(${to}, ${from}, ${text})`;
}

function registersOf(first: string, size: number): string[] {
  return Array.from({ length: Math.ceil(size / 4) }, (_, step) => registerAfter(first, step));
}

function inRegisters(first: string, name: string, type: string, size: number): Required<Access> {
  const registers = registersOf(first, size);
  const [low, high] = registers;
  const whole = size === 16 ? `{ { ${registers} } }` : size === 8 ? `(quadword)${high} << 32 | ${low}` : `${low}`;
  const bits = recast(name, INTEGERS[size], type);
  const writes = registers.map((register, step) => {
    if (size < 4) return `${register} = (${register} & -${256 ** size}) | ${name};`;
    return `${register} = ${size === 16 ? `${name}.part[${step}]` : `${bits} >> ${32 * step}`};`;
  });
  return { before: `${type} ${name} = ${recast(whole, type, INTEGERS[size])};`, after: writes.join(' ') };
}

function literal(given: Term, specifier: Specifier, addresses: Addresses): string {
  const term = resolve(given);
  const { size, type } = specifier;
  if (type in FLOATS) {
    const digits = floatBytes(term, size).reverse().toString('hex');
    return recast(`0x${digits}u`, FLOATS[type], INTEGERS[size]);
  }
  if (size <= 4) return addresses.inC(term);
  const wide = isOperation(term) ? undefined : term.wide;
  const longword = (place: bigint): string =>
    wide === undefined ? (place ? '0' : addresses.inC(term)) : `${BigInt.asUintN(32, wide >> (32n * place))}u`;
  if (size === 16) return `(octaword){ { ${[0n, 1n, 2n, 3n].map(longword)} } }`;
  return wide === undefined ? `(int)${longword(0n)}` : `${BigInt.asUintN(64, wide)}ull`;
}

function locate(operand: Operand<Term>, name: string, specifier: Specifier, addresses: Addresses): string {
  const { mode, isIndirect, index, value = { offset: 0 } } = operand;
  const register = registerAfter(operand.register ?? 'PC');
  const step = isIndirect ? 4 : specifier.size;
  const start = (address: string): string => `longword ${name} = ${address};`;
  if (mode === 'literal' && !isIndirect) {
    const kept = `static ${typeOf(specifier)} kept_${name}; kept_${name} = ${literal(value, specifier, addresses)};`;
    return `${kept} ${start(`(longword)&kept_${name}`)}`;
  }
  const statements = [];
  if (mode === 'increment') statements.push(start(register), `${register} += ${step};`);
  else if (mode === 'decrement') statements.push(start(`${register} -= ${step}`));
  else if (mode === 'deferred') statements.push(start(register));
  else statements.push(start(`${mode === 'displacement' ? `${register} + ` : ''}${addresses.inC(value)}`));
  if (isIndirect && mode !== 'literal') statements.push(`${name} = at(longword, ${name});`);
  if (index) statements.push(`${name} += ${specifier.size} * ${registerAfter(index)};`);
  return statements.join(' ');
}

export function accessOf(operand: Operand<Term>, number: number, specifier: Specifier, addresses: Addresses): Access {
  const { mode, register = '', value, isIndirect } = operand;
  const { access, size, changesField } = specifier;
  const [name, address, type] = [`o${number}`, `a${number}`, typeOf(specifier)];
  if (mode === 'register' && access === 'v') {
    // No field starts in SP and goes on into PC.
    const first = registerAfter(register);
    if (registerAfter(register, 1) === 'PC')
      return { before: `quadword ${name} = ${first};`, after: `${first} = ${name};` };
    const { before, after } = inRegisters(register, name, 'quadword', 8);
    return changesField ? { before, after } : { before };
  }
  if (mode === 'register') {
    const { before, after } = inRegisters(register, name, type, size);
    return access === 'r' ? { before } : { before, after };
  }
  if (mode === 'literal' && !isIndirect && value && access !== 'a')
    return { before: `${access === 'v' ? 'quadword' : type} ${name} = ${literal(value, specifier, addresses)};` };
  if (access === 'a' || access === 'v') return { before: locate(operand, name, specifier, addresses) };
  const place = `at(${type}, ${address})`;
  const before = `${locate(operand, address, specifier, addresses)} ${type} ${name}${access === 'w' ? '' : ` = ${place}`};`;
  return access === 'r' ? { before } : { before, after: `${place} = ${name};` };
}
