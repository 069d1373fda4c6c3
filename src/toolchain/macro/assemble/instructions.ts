/** Checks an instruction's operands, and gives it a place in its program section. */
import { Fault } from '../faults.ts';
import type { Opcode, Specifier } from '../opcodes.ts';
import type { Operand } from '../parse/syntax.ts';
import { registerAfter } from '../registers.ts';
import type { Scope } from './scope.ts';
import { constantOf, isOperation, MacroSymbol, type Term } from './terms.ts';

const WIDTHS: Record<string, number> = { B: 1, W: 2, L: 4, G: 4 };

function check({ mode, register, index, isIndirect }: Operand, { access, size }: Specifier): void {
  const isLiteral = mode === 'literal' && !isIndirect;
  if (access === 'b' && (mode !== 'relative' || isIndirect || index)) throw new Fault('ILLMODE');
  if (isLiteral && (access === 'w' || access === 'm' || index)) throw new Fault('ILLMODE');
  if (mode === 'register' && (access === 'a' || index)) throw new Fault('ILLMODE');
  if (mode === 'decrement' && isIndirect) throw new Fault('ILLMODE');
  const moves = mode === 'increment' || mode === 'decrement';
  if (index && (index === 'PC' || (moves && index === register))) throw new Fault('ILLINDXREG');
  const count = mode === 'register' && access !== 'v' ? Math.ceil(size / 4) : 1;
  for (let step = 0; register && step < count; step++) {
    if (registerAfter(register, step) === 'PC') throw new Fault('ILLREGHERE');
  }
}

function widthFor(distance: number | undefined, fallback: number): number {
  if (distance === undefined) return fallback;
  return distance >= -128 && distance < 128 ? 1 : distance >= -32768 && distance < 32768 ? 2 : 4;
}

/** The bytes that follow an operand's mode on a VAX. */
function extensionOf({ mode, value, width, isIndirect }: Operand<Term>, { size }: Specifier, scope: Scope): number {
  if (!value) return mode === 'deferred' && isIndirect ? 1 : 0;
  const constant = constantOf(value);
  if (mode === 'literal') {
    const isShort = width === 'S' || (width !== 'I' && constant !== undefined && constant >= 0 && constant < 64);
    return isIndirect ? 4 : isShort ? 0 : size;
  }
  if (mode === 'displacement') return WIDTHS[width ?? ''] ?? widthFor(constant, 2);
  const isNear = !isOperation(value) && value.base === scope.psect;
  return WIDTHS[width ?? ''] ?? widthFor(isNear ? value.offset - scope.psect.location : undefined, 4);
}

function evaluated(operand: Operand, scope: Scope): Operand<Term> {
  const value = operand.value && scope.evaluate(operand.value);
  // G^ declares its symbol.
  if (operand.width === 'G' && value && !isOperation(value) && value.base instanceof MacroSymbol)
    value.base.isExternal = true;
  return { ...operand, value };
}

export function addInstruction(opcode: Opcode, written: readonly Operand[], scope: Scope): void {
  const { specifiers } = opcode;
  if (written.length !== specifiers.length)
    throw new Fault(written.length < specifiers.length ? 'NOTENUFOPR' : 'TOOMNYOPND');
  const operands: Operand<Term>[] = [];
  let size = 1;
  for (const [position, specifier] of specifiers.entries()) {
    check(written[position] as Operand, specifier);
    const operand = evaluated(written[position] as Operand, scope);
    operands.push(operand);
    size +=
      specifier.access === 'b' ? specifier.size : (operand.index ? 2 : 1) + extensionOf(operand, specifier, scope);
  }
  const { psect, place } = scope;
  psect.instructions.set(psect.location, { opcode, operands, psect, offset: psect.location, size, place });
  scope.advance(size);
}

/** For .NTYPE: the operand's mode and register, as a VAX encodes them. */
export function addressingMode(written: Operand, scope: Scope): number {
  const operand = evaluated(written, scope);
  const numberOf = (name = 'PC'): number => ({ AP: 12, FP: 13, SP: 14, PC: 15 })[name] ?? Number(name.slice(1)) & 15;
  const extension = extensionOf(operand, { access: 'r', type: 'l', size: 4 }, scope);
  const { mode, isIndirect, width, index } = operand;
  if (mode === 'literal') return isIndirect ? 0x2f : extension === 0 ? 0 : 0x1f;
  const plain = { register: 5, deferred: isIndirect ? 10 : 6, decrement: 7, increment: 8 }[mode as string];
  const code = width === 'G' ? 3 : (plain ?? 10 + 2 * Math.log2(extension)) + (isIndirect ? 1 : 0);
  const base = code * 16 + numberOf(operand.register);
  return index ? base * 256 + 0x40 + numberOf(index) : base;
}
