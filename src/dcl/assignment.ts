/** The four assignment statements, with their substring and bit-field overlays. */

import { compress, unquote } from '../cld/scanner.ts';
import { CLI } from '../generated/messages/cli.ts';
import { UNCHANGED } from '../process/utility.ts';
import { upcase } from '../system/bytes.ts';
import { placingFaults } from '../system/condition.ts';
import { MAXIMUM_STRING, toInteger, toText, type Value } from '../system/values.ts';
import { type Context, withoutHoles } from './context.ts';
import { compileInteger, compileValue } from './expression.ts';
import { hasHoles } from './holes.ts';
import type { Operation } from './procedure.ts';
import { type Assignment, faultAfterExpression } from './syntax.ts';

const ASSIGNED = CLI.NORMAL.status;

/** What `:=` and INQUIRE make of text. */
export function stringOf(text: string): string {
  return unquote(compress(text));
}

export function checkSymbolName(name: string): void {
  if (!/^[A-Za-z_$]/.test(withoutHoles(name.charAt(0)))) throw CLI.IVSYMB.at(upcase(name));
}

export function compileAssignment(assignment: Assignment, context: Context): Operation {
  const { name, shortest, overlay, isString, table, text } = assignment;
  const { process } = context;
  placingFaults(assignment.nameSpan, () => checkSymbolName(name));
  const { evaluate, fault } = isString ? { evaluate: compileText(text, context) } : compileRightSide(text, context);
  const value = overlay ? compileOverlay(assignment, overlay, evaluate, context) : evaluate;
  if (table === 'global' && process.symbols.isReserved(upcase(name)))
    return compileStatusAssignment(upcase(name), value, context);
  const plain = shortest > 0 ? upcase(withoutHoles(name)) : '';
  const set = plain
    ? (result: Value) => process.symbols.set(plain, result, table, shortest)
    : context.setter(name, table);
  if (fault) {
    return () => {
      set(value());
      throw fault;
    };
  }
  const cell = table === 'local' && !plain ? context.cell(name) : undefined;
  const { symbols } = process;
  if (!cell) {
    return () => {
      set(value());
      return ASSIGNED;
    };
  }
  return () => {
    const result = value();
    if (cell.level === symbols.depth) cell.value = result;
    else set(result);
    return ASSIGNED;
  };
}

function compileText(text: string, context: Context): () => string {
  if (!hasHoles(text)) return context.text(stringOf(text));
  const filled = context.text(text);
  return () => stringOf(filled());
}

/** After `X = 1 + 2)` DCL complains, but has made the assignment. */
function compileRightSide(text: string, context: Context): { evaluate: () => Value; fault?: unknown } {
  const parsed = context.expressions(text);
  const [first, second] = parsed.nodes;
  const fault = second ? CLI.SYMDEL.within(second) : parsed.rest === '' ? undefined : faultAfterExpression(parsed);
  if (!fault || (fault.is(CLI.SYMDEL) && !hasHoles(text))) return { evaluate: compileValue(first, context), fault };
  if (hasHoles(text) || context.inspector || !fault.is(CLI.EXPSYN)) throw fault;
  // DCL evaluates as it reads, so in `X = GOOD MORNING` an undefined GOOD is the first thing that it finds wrong.
  const evaluate = compileValue(first, context);
  return {
    evaluate: () => {
      evaluate();
      throw fault;
    },
  };
}

/** $STATUS and $SEVERITY are two views of one longword. */
function compileStatusAssignment(name: string, value: () => Value, { process }: Context): Operation {
  return () => {
    const integer = toInteger(value());
    process.status = (name === '$STATUS' ? integer : (process.status & ~7) | (integer & 7)) >>> 0;
    return UNCHANGED;
  };
}

function compileOverlay(
  { name, table, isString }: Assignment,
  [offsetNode, sizeNode]: NonNullable<Assignment['overlay']>,
  value: () => Value,
  context: Context,
): () => Value {
  const { symbols } = context.process;
  const offset = compileInteger(offsetNode, context);
  const size = compileInteger(sizeNode, context);
  const filledName = context.name(name);
  return () => {
    const old = (table === 'global' ? symbols.find(filledName(), table)?.value : symbols.get(filledName())) ?? '';
    const start = offset();
    const length = size();
    const limit = isString ? MAXIMUM_STRING : MAXIMUM_STRING * 8;
    if (start < 0 || length < 0 || start + length > limit || (!isString && length > 32)) throw CLI.INVRANGE;
    if (isString) return overlayText(toText(old), start, length, toText(value()));
    return overlayBits(old, start, length, toInteger(value()));
  };
}

function overlayText(old: string, start: number, length: number, text: string): string {
  return old.slice(0, start).padEnd(start) + text.slice(0, length).padEnd(length) + old.slice(start + length);
}

/** An integer stays one while the field lies within it. Anything else is a string, and grows as needed. */
function overlayBits(old: Value, start: number, length: number, bits: number): Value {
  const isInteger = typeof old === 'number';
  const bytes = Buffer.alloc(Math.max(isInteger ? 4 : old.length, Math.ceil((start + length) / 8)));
  if (isInteger) bytes.writeInt32LE(old);
  else bytes.write(old, 'latin1');
  for (let bit = 0; bit < length; bit++) {
    const index = (start + bit) >> 3;
    const mask = 1 << ((start + bit) & 7);
    bytes[index] = (bits >>> bit) & 1 ? bytes.readUInt8(index) | mask : bytes.readUInt8(index) & ~mask;
  }
  return isInteger && bytes.length === 4 ? bytes.readInt32LE() : bytes.toString('latin1');
}
