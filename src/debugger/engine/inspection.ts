/** Frames, values, registers and instructions as data, for a client that shows them in its own way. */

import { DEBUG } from '../../generated/messages/debug.ts';
import { asCondition } from '../../system/condition.ts';
import type { Waitable } from '../../system/streams.ts';
import { dereference, evaluate } from './expressions/evaluate.ts';
import { componentsOf, formatValue, isAggregate, titleOf } from './expressions/format.ts';
import { scalarOf } from './expressions/memory.ts';
import { operandOf, searchList } from './expressions/names.ts';
import type { Operand } from './expressions/operand.ts';
import { parseAs } from './expressions/syntax.ts';
import { unsignedOf } from './expressions/types.ts';
import { codeName, formatInstruction } from './places.ts';
import type { Line } from './program/symbols.ts';
import type { SourcePosition } from './sources.ts';
import type { View } from './view.ts';

/** A structure opens into at most so many components. */
const MOST_COMPONENTS = 10_000;
/** The bytes that are listed of code that is in no routine of the program's. */
const STRAY_CODE = 64;

export interface StackFrame {
  /** 0 is the innermost. */
  readonly level: number;
  /** Its number among the program's own calls, for `fromCall`. A frame of a host library has none. */
  readonly call: number | undefined;
  readonly pc: number;
  /** `MODULE\routine`, or the host's name for a routine without symbols. */
  readonly name: string;
  readonly image: string | undefined;
  /** In a caller, the line of the call. */
  readonly source: SourcePosition | undefined;
}

/** The active calls of the visible thread. */
export async function stackOf(view: View): Promise<StackFrame[]> {
  const program = view.needProgram();
  let calls = 0;
  return (await program.frames()).map((frame, level) => {
    const scope = program.scopeOf(frame);
    const line = scope && program.lineAt(frame.pc - Math.sign(level));
    return {
      level,
      call: scope && calls++,
      pc: frame.pc,
      name: scope?.routine?.path ?? (frame.routine || codeName(view, frame.pc)),
      image: program.imageAt(frame.pc)?.name,
      source: line && { module: line.module, file: line.file, number: line.number },
    };
  });
}

export interface Value {
  readonly label: string;
  /** As EXAMINE shows it. For an aggregate it is the bounds or the type's name, and for a failure the message. */
  readonly text: string;
  /** Undefined if the value could not be had. */
  readonly operand: Operand | undefined;
  /** Whether `openValue` has something to give. */
  readonly opens: boolean;
}

async function describe(view: View, label: string, find: () => Waitable<Operand>): Promise<Value> {
  const radix = view.settings.outputRadix;
  try {
    const operand = await find();
    const { type } = operand;
    if (isAggregate(type, radix)) return { label, operand, text: titleOf(operand, type.name ?? ''), opens: true };
    const opens = type.kind === 'pointer' && (await scalarOf(view, operand)) !== 0n;
    return { label, operand, text: await formatValue(view, operand, radix), opens };
  } catch (thrown) {
    const condition = asCondition(thrown);
    if (condition.is(DEBUG.ABORTED)) throw condition;
    return { label, operand: undefined, text: condition.formatLine(), opens: false };
  }
}

/** An expression in the current language. One that is wrong throws. */
export async function valueOfExpression(view: View, text: string): Promise<Value> {
  const operand = await evaluate(view, parseAs('Value', text, view.settings.dialect));
  return describe(view, text, () => operand);
}

/** The same place, as it is now. */
export async function refreshValue(view: View, value: Value): Promise<Value> {
  const { label, operand } = value;
  if (operand?.address === undefined) return value;
  const { bytes: _stale, ...place } = operand;
  return describe(view, label, () => place);
}

/** The variables of the current scope's routine, from the innermost block out, or those of its module. */
export async function variablesOf(view: View, which: 'routine' | 'module'): Promise<Value[]> {
  const program = view.needProgram();
  const [context] = await searchList(view);
  const values: Value[] = [];
  for (let scope = context?.scope; context && scope; scope = scope.parent) {
    if ((scope.kind === 'module') !== (which === 'module')) continue;
    for (const symbol of scope.symbols.filter(({ kind }) => kind === 'data')) {
      values.push(await describe(view, symbol.shown, () => operandOf(program, { symbol, level: context.level })));
    }
  }
  return values;
}

/** The members of a record, the elements of an array, or what a pointer points at. */
export async function openValue(view: View, { operand, opens, label }: Value): Promise<Value[]> {
  if (!operand || !opens) return [];
  if (operand.type.kind === 'pointer') {
    const target = await describe(view, `*${label}`, () => dereference(view, operand));
    return target.operand?.type.kind === 'record' ? openValue(view, target) : [target];
  }
  const values: Value[] = [];
  for await (const component of componentsOf(view, operand)) {
    if (values.push(await describe(view, component.label, () => component.part)) === MOST_COMPONENTS) break;
  }
  return values;
}

export async function registersOf(view: View): Promise<{ name: string; value: bigint }[]> {
  const { gdb, state } = view.needProgram();
  const names = state === 'stopped' ? gdb.architecture.registers : [];
  return Promise.all(names.map(async (name) => ({ name, value: await gdb.register(name.toLowerCase()) })));
}

export interface ListedInstruction {
  readonly address: number;
  readonly text: string;
  /** Set on the first instruction of a line. */
  readonly line: Line | undefined;
}

/** The instructions of the routine that an address is in. */
export async function instructionsAround(view: View, address: number): Promise<ListedInstruction[]> {
  const program = view.needProgram();
  const routine = program.symbols.routineAt(address);
  const listing = await (routine
    ? program.instructionsOf(routine)
    : program.gdb.disassemble(address, address + STRAY_CODE));
  return listing.map((instruction) => {
    const line = program.symbols.lineAt(instruction.address);
    const text = formatInstruction(view, instruction);
    return { address: instruction.address, text, line: line?.address === instruction.address ? line : undefined };
  });
}

/** The addresses of the routines that the program has declared as exit handlers, in the order that they will be called. */
export async function exitHandlersOf(view: View): Promise<number[]> {
  const { gdb, symbols } = view.needProgram();
  const list = await gdb.addressOf('dcl$debug_exit_handlers');
  if (!list) throw DEBUG.RELINK.with('SHOW EXIT_HANDLERS');
  const size = view.addressSize;
  const wordAt = async (address: number): Promise<number> => Number(unsignedOf(await gdb.read(address, size)));
  const routines: number[] = [];
  for (let index = await wordAt(list); index > 0; index--) routines.push(await wordAt(list + size * index));
  // Then come those of $DCLEXH. Each has a link, the address of its control block, and the width of the block's words.
  const declared = await gdb.addressOf('dcl$exit_handlers');
  for (
    let entry = declared && (await wordAt(declared));
    entry && routines.length < MOST_COMPONENTS;
    entry = await wordAt(entry)
  ) {
    const width = Math.min(await wordAt(entry + 2 * size), size);
    routines.push(Number(unsignedOf(await gdb.read((await wordAt(entry + size)) + width, width))));
  }
  // Those of the run-time library are not the program's concern.
  return routines.filter((address) => symbols.routineAt(address));
}

/** The expressions that MONITOR has named, as they are now. One that cannot be evaluated here has the message as its text. */
export async function monitoredValues(view: View): Promise<Value[]> {
  const values: Value[] = [];
  for (const [text, expression] of view.common.monitored)
    values.push(await describe(view, text, () => evaluate(view, expression)));
  return values;
}
