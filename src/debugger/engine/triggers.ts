/** What an eventpoint waits for: a place in the code, a class of events, or a change in a variable. */

import { DEBUG } from '../../generated/messages/debug.ts';
import type { Debuggee } from './debuggee.ts';
import type { Eventpoint, EventpointKind } from './eventpoint.ts';
import { OPCODE_CLASSES } from './execution.ts';
import { addressOf, codeAddressOf, locate } from './expressions/evaluate.ts';
import { titleOf } from './expressions/format.ts';
import { type Expression, parseAs } from './expressions/syntax.ts';
import { hexAddress } from './messages.ts';
import { placeAt, stopName } from './places.ts';
import type { Line } from './program/symbols.ts';
import type { View } from './view.ts';

/** What tells one eventpoint from another. */
export type Trigger = Pick<
  Eventpoint,
  'name' | 'addresses' | 'event' | 'occasion' | 'place' | 'opcodes' | 'watch' | 'thread'
>;

export const CLASS_NAMES: Record<string, string> = {
  LINE: 'on lines',
  CALL: 'on calls',
  BRANCH: 'on branches',
  INSTRUCTION: 'on instructions',
  EXCEPTION: 'on exception',
  UNHANDLED: 'on unhandled exception',
  ACTIVATING: 'on program activation',
  TERMINATING: 'on program termination',
};

const MAXIMUM_WATCHED = 1 << 20;

export async function classTrigger(view: View, event: string, listed: readonly string[] = []): Promise<Trigger> {
  const program = view.needProgram();
  const { routines } = program.symbols;
  const name = CLASS_NAMES[event] ?? '';
  if (event === 'LINE') return { event, name, occasion: name, addresses: program.symbols.lineAddresses };
  if (!['CALL', 'BRANCH', 'INSTRUCTION'].includes(event)) return { event, name, addresses: [] };
  const isWanted = (opcode: string): boolean =>
    event === 'CALL' || event === 'BRANCH'
      ? OPCODE_CLASSES[event].test(opcode)
      : listed.length === 0 || listed.includes(opcode);
  const listings = await Promise.all(routines.map((routine) => program.instructionsOf(routine)));
  const instructions = listings.flat().filter(({ opcode }) => isWanted(opcode));
  const addresses = instructions.map(({ address }) => address);
  if (listed.length > 0)
    return { event, name: 'on instruction(s)', occasion: 'on instruction(s)', addresses, opcodes: listed };
  if (event === 'INSTRUCTION') return { event, name, occasion: 'on instruction', addresses };
  return {
    event,
    name,
    occasion: name,
    addresses,
    opcodes: [...new Set(instructions.map(({ opcode }) => opcode))].sort(),
  };
}

export async function codeTrigger(view: View, node: Expression, event?: string): Promise<Trigger> {
  const program = view.needProgram();
  const place = await codeAddressOf(view, node);
  // A stop written into data would change it.
  if (!program.target.isCode(place)) throw DEBUG.NOTCODE.with(hexAddress(place));
  if (event !== 'RETURN')
    return { name: `at ${stopName(view, place, node.kind === 'line')}`, place, addresses: [place] };
  const routine = program.symbols.routineAt(place);
  if (!routine) throw DEBUG.NOSRCLIN.with(hexAddress(place));
  const returns = (await program.instructionsOf(routine)).filter(({ opcode }) => OPCODE_CLASSES.RETURN.test(opcode));
  const name = `on return from routine ${routine.path}`;
  return { event, name, occasion: name, place, addresses: returns.map(({ address }) => address) };
}

/** A variable on the stack is watched until its routine returns, so the program is stopped there too. */
export async function watchTrigger(view: View, node: Expression): Promise<Trigger> {
  const program = view.needProgram();
  const address = await addressOf(view, node);
  const given = await locate(view, node);
  const found =
    given.type.kind === 'void' ? { ...(await placeAt(view, address)), ...(given.name && { name: given.name }) } : given;
  const type = ['void', 'instruction', 'routine'].includes(found.type.kind) ? view.settings.type.type : found.type;
  if (type.size > MAXIMUM_WATCHED) throw DEBUG.TOOLARGE.with('the variable', MAXIMUM_WATCHED);
  if (type.size === 0) throw DEBUG.NOVALUE;
  const operand = { ...found, type, address, name: found.name ?? hexAddress(address) };
  const { level } = operand;
  const caller = level === undefined ? undefined : (await program.frames())[level + 1];
  const depth = level === undefined ? undefined : (await program.gdb.depth()) - level;
  const watch = { operand, depth, bytes: Buffer.alloc(0) };
  return { name: `of ${titleOf(operand, operand.name)}`, place: address, addresses: caller ? [caller.pc] : [], watch };
}

export interface EventpointOptions
  extends Pick<Eventpoint, 'action' | 'isTemporary' | 'isSilent' | 'hidesSource' | 'maximumDepth'> {
  /** An expression in the current language. */
  readonly when?: string | undefined;
  /** It takes effect when it has been reached so many times. */
  readonly after?: number | undefined;
}

export async function setEventpoint(
  debuggee: Debuggee,
  kind: EventpointKind,
  trigger: Trigger,
  options: EventpointOptions = {},
): Promise<Eventpoint> {
  const { when: text, after = 0 } = options;
  const when = text === undefined ? undefined : { text, condition: parseAs('Value', text, debuggee.settings.dialect) };
  const point = { ...trigger, ...options, kind, when, after };
  await debuggee.eventpoints.add(point);
  return point;
}

/** The first line with code at or after a line of a source file, which is given by its host path. */
export function lineTrigger(view: View, file: string, number: number): Trigger & { readonly line: Line } {
  const { symbols } = view.needProgram();
  const lines = symbols.modules.flatMap((module) => module.lines);
  const candidates = lines.filter(
    (line) => line.file === file && line.number >= number && symbols.routineAt(line.address),
  );
  const [first] = candidates.sort((a, b) => a.number - b.number || a.address - b.address);
  if (!first) throw DEBUG.NOLINE.with(number, '', '');
  const place = Math.max(first.address, symbols.routineAt(first.address)?.body ?? 0);
  return { name: `at ${stopName(view, place, true)}`, place, addresses: [place], line: symbols.lineAt(place) ?? first };
}
