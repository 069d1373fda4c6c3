/** SET, SHOW, CANCEL, ACTIVATE and DEACTIVATE of BREAK, TRACE and WATCH. */
import type { Command } from '../../cld/command.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import type { Eventpoint, EventpointKind } from '../eventpoints.ts';
import { OPCODE_CLASSES } from '../execution.ts';
import { addressOf, codeAddressOf, locate } from '../language/evaluate.ts';
import { titleOf } from '../language/format.ts';
import { type Expression, parseAs } from '../language/syntax.ts';
import { hexAddress } from '../messages.ts';
import { placeAt, stopName } from '../places.ts';
import { isCode } from '../program/images.ts';
import type { Session } from '../session.ts';
import type { Handler, Handlers } from './handler.ts';

/** What tells one eventpoint from another. */
type Target = Pick<Eventpoint, 'name' | 'addresses' | 'event' | 'occasion' | 'place' | 'opcodes' | 'watch'>;

const CLASS_NAMES: Record<string, string> = {
  LINE: 'on lines',
  CALL: 'on calls',
  BRANCH: 'on branches',
  INSTRUCTION: 'on instructions',
  EXCEPTION: 'on exception',
  UNHANDLED: 'on unhandled exception',
  TERMINATING: 'on program termination',
};

const MESSAGES = {
  break: { none: DEBUG.NOBREAKS, noSuch: DEBUG.NOSUCHBPT },
  trace: { none: DEBUG.NOTRACES, noSuch: DEBUG.NOSUCHTPT },
  watch: { none: DEBUG.NOWATCHES, noSuch: DEBUG.NOSUCHWPT },
};

const MAXIMUM_WATCHED = 1 << 20;

function classOf(command: Command): string | undefined {
  return command.lastOf([...Object.keys(CLASS_NAMES), 'RETURN']);
}

async function classTarget(session: Session, command: Command, event: string): Promise<Target> {
  const program = session.needProgram();
  const { routines } = program.symbols;
  const name = CLASS_NAMES[event] ?? '';
  if (event === 'LINE') return { event, name, occasion: name, addresses: program.symbols.lineAddresses };
  if (!['CALL', 'BRANCH', 'INSTRUCTION'].includes(event)) return { event, name, addresses: [] };
  const listed = command.values('INSTRUCTION');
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

async function codeTarget(session: Session, node: Expression, event: string | undefined): Promise<Target> {
  const program = session.needProgram();
  const place = await codeAddressOf(session, node);
  // A stop written into data would change it.
  if (!isCode(program, place)) throw DEBUG.NOTCODE.with(hexAddress(place));
  if (event !== 'RETURN')
    return { name: `at ${stopName(session, place, node.kind === 'line')}`, place, addresses: [place] };
  const routine = program.symbols.routineAt(place);
  if (!routine) throw DEBUG.NOSRCLIN.with(hexAddress(place));
  const returns = (await program.instructionsOf(routine)).filter(({ opcode }) => OPCODE_CLASSES.RETURN.test(opcode));
  const name = `on return from routine ${routine.path}`;
  return { event, name, occasion: name, place, addresses: returns.map(({ address }) => address) };
}

/** A variable on the stack is watched until its routine returns, so the program is stopped there too. */
async function watchTarget(session: Session, node: Expression): Promise<Target> {
  const program = session.needProgram();
  const address = await addressOf(session, node);
  const given = await locate(session, node);
  const found =
    given.type.kind === 'void'
      ? { ...(await placeAt(session, address)), ...(given.name && { name: given.name }) }
      : given;
  const type = ['void', 'instruction', 'routine'].includes(found.type.kind) ? session.settings.type.type : found.type;
  if (type.size > MAXIMUM_WATCHED) throw DEBUG.TOOLARGE.with('the variable', MAXIMUM_WATCHED);
  if (type.size === 0) throw DEBUG.NOVALUE;
  const operand = { ...found, type, address, name: found.name ?? hexAddress(address) };
  const { level } = operand;
  const caller = level === undefined ? undefined : (await program.frames())[level + 1];
  const depth = level === undefined ? undefined : (await program.gdb.depth()) - level;
  const watch = { operand, depth, bytes: Buffer.alloc(0) };
  return { name: `of ${titleOf(operand, operand.name)}`, place: address, addresses: caller ? [caller.pc] : [], watch };
}

const set =
  (kind: EventpointKind): Handler =>
  async (session, command, text) => {
    const { dialect } = session;
    const { addresses, clauses } = parseAs('Eventpoint', text, dialect);
    const event = classOf(command);
    const isClass = event !== undefined && event !== 'RETURN';
    if (isClass && addresses.length > 0) throw DEBUG.SYNTAX.with(/\S*/.exec(text)?.[0] ?? '');
    if (!isClass && addresses.length === 0) throw DEBUG.NEEDMORE;
    const targets = isClass ? [await classTarget(session, command, event)] : [];
    const watches = kind === 'watch' || command.has('MODIFY');
    for (const node of addresses)
      targets.push(await (watches ? watchTarget(session, node) : codeTarget(session, node, event)));
    const { when, action } = Object.assign({}, ...clauses) as (typeof clauses)[number];
    const isOver = isClass && command.lastOf(['INTO', 'OVER']) === 'OVER';
    const options = {
      kind,
      action,
      when: when === undefined ? undefined : { text: when, condition: parseAs('Value', when, dialect) },
      after: command.integer('AFTER') ?? 0,
      isTemporary: command.has('TEMPORARY'),
      isSilent: command.has('SILENT'),
      hidesSource: !command.has('SOURCE'),
      maximumDepth: isOver ? await session.needProgram().gdb.depth() : undefined,
    };
    // As on VMS, a list is shown from its end.
    for (const target of targets.reverse()) await session.eventpoints.add({ ...target, ...options });
  };

/** No eventpoints are predefined. */
function candidates({ eventpoints }: Session, command: Command, kind: EventpointKind): Eventpoint[] {
  const isPredefinedOnly = command.defines('PREDEFINED') && command.has('PREDEFINED') && !command.has('USER');
  return isPredefinedOnly ? [] : eventpoints.ofKind(kind);
}

const show =
  (kind: EventpointKind): Handler =>
  (session, command) => {
    const { console } = session;
    const points = candidates(session, command, kind);
    if (points.length === 0) console.signal(MESSAGES[kind].none);
    for (const { name, opcodes = [], isTemporary, isActive, isSilent, hidesSource, after, when, action } of points) {
      const marks = `${isTemporary ? ' [temporary]' : ''}${isActive ? '' : ' [deactivated]'}`;
      console.print(`${kind}point ${name}${marks}${opcodes.length > 0 ? ':' : ''}`);
      const cells = opcodes.map((opcode) => ` ${opcode.padEnd(8)}`);
      for (let at = 0; at < cells.length; at += 8) console.print(cells.slice(at, at + 8).join(''));
      if (after > 0) console.print(`   /after: ${after}`);
      if (isSilent) console.print('   /silent');
      if (hidesSource) console.print('   /nosource');
      if (when) console.print(`   when (${when.text})`);
      if (action !== undefined) console.print(`   do (${action})`);
    }
  };

const change =
  (kind: EventpointKind, how: 'remove' | 'activate' | 'deactivate'): Handler =>
  async (session, command, text) => {
    const points = candidates(session, command, kind);
    const event = classOf(command);
    const groups: Eventpoint[][] = [];
    if (command.has('ALL')) groups.push(points);
    else if (event && !text) groups.push(points.filter((point) => point.event === event));
    else {
      for (const node of parseAs('Values', text, session.dialect)) {
        const place = await codeAddressOf(session, node);
        groups.push(points.filter((point) => point.place === place && point.event === event));
      }
    }
    for (const group of groups) {
      if (group.length === 0) session.console.signal(points.length > 0 ? MESSAGES[kind].noSuch : MESSAGES[kind].none);
      for (const point of group) await session.eventpoints[how](point);
    }
  };

function commandsFor(kind: EventpointKind): Handlers {
  const option = kind.toUpperCase();
  return {
    [`SET ${option}`]: set(kind),
    [`SHOW ${option}`]: show(kind),
    [`CANCEL ${option}`]: change(kind, 'remove'),
    [`ACTIVATE ${option}`]: change(kind, 'activate'),
    [`DEACTIVATE ${option}`]: change(kind, 'deactivate'),
  };
}

export const EVENTPOINTS: Handlers = {
  ...commandsFor('break'),
  ...commandsFor('trace'),
  ...commandsFor('watch'),

  async 'CANCEL ALL'(session, command) {
    for (const kind of ['break', 'trace', 'watch'] as const) {
      for (const point of candidates(session, command, kind)) await session.eventpoints.remove(point);
    }
    if (command.has('USER') || !command.has('PREDEFINED'))
      await session.execute('CANCEL SCOPE; CANCEL TYPE/OVERRIDE; SET MODE LINE,SYMBOLIC');
  },
};
