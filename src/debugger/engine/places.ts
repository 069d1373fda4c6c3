/** From addresses back to names: of code, and of data. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { upcase } from '../../system/bytes.ts';
import { asCondition } from '../../system/condition.ts';
import { isAggregate } from './expressions/format.ts';
import { activeContexts, operandOf } from './expressions/names.ts';
import { fieldOf, type Operand, partOf, subscriptText } from './expressions/operand.ts';
import { dimensionsOf, INSTRUCTION, VOID } from './expressions/types.ts';
import type { Instruction } from './gdb/gdb.ts';
import { hexAddress } from './messages.ts';
import type { Program } from './program/program.ts';
import { offsetText } from './program/symbols.ts';
import type { View } from './view.ts';

/** No instruction is longer. */
const LONGEST_INSTRUCTION = 15;

/** `MODULE\routine\%LINE 7+3`, or for code without symbols `SHARE$LIBC+1234`. */
export function codeName(view: View, address: number): string {
  const program = view.needProgram();
  const { modes, outputRadix } = view.settings;
  if (!modes.SYMBOLIC) return hexAddress(address);
  const routine = program.symbols.routineAt(address);
  const line = modes.LINE ? program.lineAt(address) : undefined;
  if (routine && line) return `${routine.path}\\%LINE ${line.number}${offsetText(address - line.address, outputRadix)}`;
  if (routine) return routine.path + offsetText(address - routine.start, outputRadix);
  const image = program.imageAt(address);
  return image ? `SHARE$${image.name}${offsetText(address - image.start, outputRadix)}` : hexAddress(address);
}

/** The same, but `routine MODULE\name` where a routine begins. */
export function stopName(view: View, address: number, asLine = false): string {
  const routine = view.needProgram().symbols.routineAt(address);
  const isStart =
    routine && !asLine && (address === routine.start || address === routine.body) && view.settings.modes.SYMBOLIC;
  return isStart ? `routine ${routine.path}` : codeName(view, address);
}

/** The innermost component of an aggregate that an address is in. */
export function componentAt(whole: Operand, address: number, keepsText = false): Operand {
  const { type } = whole;
  let offset = address - (whole.address ?? 0);
  if (type.kind === 'record') {
    const field = type.fields.findLast((each) => each.offset <= 8 * offset);
    return field ? componentAt(fieldOf(whole, field), address, keepsText) : whole;
  }
  const dimensions = keepsText && !isAggregate(type) ? [] : dimensionsOf(type);
  const element = dimensions.at(-1)?.element;
  if (!element?.size) return whole;
  const subscripts = dimensions.map(({ low, stride }) => {
    const index = Math.floor(offset / stride);
    offset -= index * stride;
    return low + index;
  });
  const name = whole.name && whole.name + subscriptText(subscripts, whole.language);
  return componentAt(partOf(whole, address - offset - (whole.address ?? 0), element, name), address, keepsText);
}

/** The static variable, or the variable of an active routine, that an address is in. */
async function variableAt(program: Program, address: number): Promise<Operand | undefined> {
  const symbol = program.symbols.dataAt(address);
  if (symbol) return operandOf(program, { symbol, level: 0 });
  const frames = await program.frames();
  // A routine that calls no other may keep its variables just below the stack pointer.
  const contexts = (await activeContexts(program)).filter(({ level }) => (frames[level]?.sp ?? 0) - 128 <= address);
  for (const { scope, level } of contexts.slice(-3).reverse()) {
    for (const each of (scope.routine ?? scope).family.flatMap(({ symbols }) => symbols)) {
      if (each.kind !== 'data') continue;
      const operand = await operandOf(program, { symbol: each, level }).catch((thrown) => void asCondition(thrown));
      if (operand?.address && address >= operand.address && address < operand.address + operand.type.size)
        return operand;
    }
  }
  return undefined;
}

/** What is at an address: with the name and the type that the program gives it, where it has them. */
export async function placeAt(view: View, address: number): Promise<Operand> {
  const program = view.needProgram();
  if (program.symbols.routineAt(address) || address === program.pc) return { type: INSTRUCTION, address };
  const variable = await variableAt(program, address);
  if (!variable) return { type: VOID, address };
  const part = componentAt(variable, address);
  const offset = address - (part.address ?? 0);
  const name = view.settings.modes.SYMBOLIC ? part.name + offsetText(offset, view.settings.outputRadix) : undefined;
  return offset === 0 ? { ...part, name } : { type: VOID, address, name };
}

/** The instruction at an address, and the address of the next. */
export async function instructionAt(program: Program, address: number): Promise<Instruction & { next: number }> {
  const [first, second] = await program.gdb.disassemble(address, address + LONGEST_INSTRUCTION + 1);
  if (!first) throw DEBUG.NOACCESSR.with(hexAddress(address));
  return { ...first, next: second?.address ?? address + 1 };
}

export async function previousInstruction(program: Program, address: number): Promise<number> {
  const routine = program.symbols.routineAt(address - 1);
  const listing = routine ? await program.instructionsOf(routine) : [];
  return listing.findLast((each) => each.address < address)?.address ?? address - 1;
}

/** With the debugger's names for addresses, in place of the disassembler's. */
export function formatInstruction(view: View, { opcode, operands }: Instruction): string {
  const symbolic = (_: string, digits: string, label: string): string => {
    const address = Number(digits);
    const routine = view.needProgram().symbols.routineAt(address);
    if (!routine) return label.replace('@plt', '');
    return routine.start === address ? routine.path : codeName(view, address);
  };
  const [code = '', comment] = operands.split(/\s+# /);
  const text = code.replace(/\b0x[\da-f]+\b(?! <)|%\w+/g, upcase).replace(/0X/g, '^X');
  return `${opcode.padEnd(8)} ${[text, comment]
    .filter(Boolean)
    .join('  ; ')
    .replace(/(0x[\da-f]+) <(.*)>/, symbolic)}`.trimEnd();
}

/** The location that was last examined or deposited into, or the one before or after it. */
export async function neighbour(view: View, direction: number): Promise<Operand> {
  const { lastPlace } = view;
  if (!lastPlace) throw DEBUG.NOCURLOC;
  const { address, type } = lastPlace;
  if (direction === 0) return address === undefined ? lastPlace : { ...lastPlace, bytes: undefined };
  if (address === undefined) throw DEBUG.NOCURLOC;
  if (type.kind !== 'instruction') {
    const place = await placeAt(view, address + direction * type.size);
    return place.type.kind === 'void' ? { ...place, type: isAggregate(type) ? VOID : type } : place;
  }
  const program = view.needProgram();
  const next =
    direction > 0 ? (await instructionAt(program, address)).next : await previousInstruction(program, address);
  return { type, address: next };
}
