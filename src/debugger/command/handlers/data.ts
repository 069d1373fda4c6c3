/** EXAMINE, DEPOSIT, EVALUATE, DUMP and SYMBOLIZE, and the default type. */

import type { Command } from '../../../cld/command.ts';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { messageFor } from '../../../system/messages/catalog.ts';
import { BASE_TIME, formatTime } from '../../../system/time.ts';
import { deposit, TICKS } from '../../engine/deposit.ts';
import { addressOf, codeAddressOf, evaluate, locate } from '../../engine/expressions/evaluate.ts';
import { formatInteger, formatValue, isAggregate, titleOf } from '../../engine/expressions/format.ts';
import { bytesOf, readMemory, scalarOf } from '../../engine/expressions/memory.ts';
import type { Operand } from '../../engine/expressions/operand.ts';
import { parseAs, type Range, splitList } from '../../engine/expressions/syntax.ts';
import { decode, INSTRUCTION, integerType, toInteger, VOID } from '../../engine/expressions/types.ts';
import { monitoredValues } from '../../engine/inspection.ts';
import { hexAddress } from '../../engine/messages.ts';
import { codeName, formatInstruction, instructionAt, neighbour, placeAt } from '../../engine/places.ts';
import type { TypeOverride } from '../../engine/settings.ts';
import { labelled, printValue } from '../reports.ts';
import type { Session } from '../session.ts';
import { type Handlers, radixOf } from './handler.ts';
import { showLines } from './source.ts';
import { overridden, overrideNamed, TYPE_NAMES } from './type-overrides.ts';

async function overrideOf(session: Session, command: Command): Promise<TypeOverride | undefined> {
  const name = command.lastOf(TYPE_NAMES);
  return name ? overrideNamed(session, command, name) : session.settings.typeOverride;
}

/** A bare address takes the name and type of what is there, or else the default type. */
async function typed(session: Session, given: Operand, override: TypeOverride | undefined): Promise<Operand> {
  const { address, type, register } = given;
  if (register && override?.type.kind === 'instruction') {
    return { type: INSTRUCTION, address: Number(await scalarOf(session.debuggee, given)) };
  }
  const found = type.kind === 'void' && address !== undefined ? await placeAt(session.debuggee, address) : given;
  const place = { ...found, name: found.name ?? given.name };
  if (place.type.kind === 'routine' && !override) return { type: INSTRUCTION, address };
  const wanted = override ?? (place.type.kind === 'void' ? session.settings.type : undefined);
  return wanted ? overridden(session, place, wanted) : place;
}

async function formatAs(session: Session, operand: Operand, form: TypeOverride['form']): Promise<string> {
  const value = toInteger(await scalarOf(session.debuggee, operand));
  return form === 'DATE_TIME'
    ? formatTime(BASE_TIME + Number(BigInt.asUintN(61, value) / TICKS))
    : messageFor(Number(value) >>> 0).formatLine();
}

/** Gives the address after the place. */
async function examineOne(session: Session, command: Command, given: Operand): Promise<number> {
  const { console, screen } = session;
  const override = await overrideOf(session, command);
  const place = await typed(session, given, override);
  const { address = 0, type } = place;
  session.debuggee.lastPlace = place;
  if (type.kind === 'instruction') {
    const instruction = await instructionAt(session.debuggee.needProgram(), address);
    const isShown = await screen.showInstruction(address);
    if (!isShown)
      console.print(labelled(codeName(session.debuggee, address), formatInstruction(session.debuggee, instruction)));
    return instruction.next;
  }
  const name = place.name ?? hexAddress(given.address ?? address);
  // An array that is read as text keeps its bounds, as on VMS.
  const label = override?.type.kind === 'string' && !override.form ? titleOf(given, name) : name;
  const radix = command.has('DEFAULT') ? 10 : radixOf(session, command);
  const form = override?.form;
  const value = { ...place, bytes: await bytesOf(session.debuggee, place) };
  if (form === 'DATE_TIME' || form === 'CONDITION_VALUE')
    console.print(labelled(label, await formatAs(session, value, form)));
  else await printValue(session, isAggregate(type, radix) ? titleOf(place, label) : label, value, radix);
  session.debuggee.lastValue = { type, bytes: value.bytes };
  return address + Math.max(type.size, 1) + Number(form === 'ASCIZ');
}

async function examineSource(session: Session, { first, last }: Range): Promise<void> {
  const program = session.debuggee.needProgram();
  const start = await codeAddressOf(session.debuggee, first);
  const end = await codeAddressOf(session.debuggee, last ?? first);
  const line = program.lineAt(start);
  if (!line) throw DEBUG.NOSRCLIN.with(hexAddress(start));
  showLines(session, line, program.lineAt(end)?.number ?? line.number);
}

async function examine(session: Session, command: Command, text: string): Promise<void> {
  if (text === '' && !command.has('SOURCE'))
    return void (await examineOne(session, command, await neighbour(session.debuggee, 1)));
  for (const range of parseAs('Ranges', text || '.%PC', session.settings.dialect)) {
    if (command.has('SOURCE')) {
      await examineSource(session, range);
      continue;
    }
    const first = await locate(session.debuggee, range.first);
    const end = range.last ? await addressOf(session.debuggee, range.last) : 0;
    if (range.last && end < (first.address ?? Infinity)) throw DEBUG.SUBSCRNG;
    const start = range.last && isAggregate(first.type) ? { type: VOID, address: first.address } : first;
    for (let next = await examineOne(session, command, start); next <= end; ) {
      await session.engine.checkpoint();
      const type = first.type.kind === 'instruction' ? INSTRUCTION : VOID;
      next = await examineOne(session, command, { type, address: next });
    }
  }
}

export const DATA: Handlers = {
  async EXAMINE(session, command, text) {
    const { settings } = session;
    const { modes } = settings;
    settings.modes = {
      ...modes,
      LINE: command.flag('LINE') ?? modes.LINE,
      SYMBOLIC: command.flag('SYMBOLIC') ?? modes.SYMBOLIC,
    };
    try {
      await examine(session, command, text);
    } finally {
      settings.modes = modes;
    }
  },

  async DEPOSIT(session, command, text) {
    const parsed = parseAs('Deposit', text, session.settings.dialect);
    const override = await overrideOf(session, command);
    const place = await typed(session, await locate(session.debuggee, parsed.target), override);
    await deposit(session.debuggee, place, await evaluate(session.debuggee, parsed.value), override?.form);
    session.debuggee.lastPlace = place;
  },

  async EVALUATE(session, command, text) {
    const { console } = session;
    const radix = radixOf(session, command);
    for (const node of parseAs('Values', text, session.settings.dialect)) {
      if (command.has('ADDRESS')) {
        const { register } = await locate(session.debuggee, node);
        console.print(
          register
            ? `%${register.toUpperCase()}`
            : formatInteger(BigInt(await addressOf(session.debuggee, node)), session.debuggee.addressSize, radix),
        );
        continue;
      }
      const value = await evaluate(session.debuggee, node);
      if (command.has('CONDITION_VALUE')) console.print(await formatAs(session, value, 'CONDITION_VALUE'));
      else if (isAggregate(value.type, radix))
        await printValue(session, titleOf(value, value.name ?? ''), value, radix);
      else console.print(await formatValue(session.debuggee, value, radix));
      if (value.type.kind !== 'routine')
        session.debuggee.lastValue = { type: value.type, bytes: await bytesOf(session.debuggee, value) };
    }
  },

  /** Without a list, it shows all that are monitored. */
  async MONITOR(session, _, text) {
    const { engine, debuggee, settings, console } = session;
    const added = splitList(text);
    for (const each of added) {
      const expression = parseAs('Value', each, settings.dialect);
      await evaluate(debuggee, expression);
      engine.monitored.set(each, expression);
    }
    for (const { label, operand } of await monitoredValues(debuggee)) {
      if (text && !added.includes(label)) continue;
      if (operand) await printValue(session, `monitor ${label}`, operand, settings.outputRadix);
      else console.print(labelled(`monitor ${label}`, 'not available here'));
    }
    if (text) debuggee.emit({ kind: 'changed', what: 'data' });
  },

  'CANCEL MONITOR'({ engine: { monitored }, debuggee }, _, text) {
    for (const each of text ? splitList(text) : [...monitored.keys()])
      if (!monitored.delete(each)) throw DEBUG.NOSYMBOL.with(each);
    debuggee.emit({ kind: 'changed', what: 'data' });
  },

  /** As DCL's DUMP does, a row reads from right to left. */
  async DUMP(session, command, text) {
    const size =
      { BYTE: 1, WORD: 2, QUADWORD: 8 }[command.lastOf(['BYTE', 'WORD', 'LONGWORD', 'QUADWORD']) as string] ?? 4;
    const radix = radixOf(session, command);
    for (const { first, last } of parseAs('Ranges', text, session.settings.dialect)) {
      const start = await addressOf(session.debuggee, first);
      const end = last
        ? (await addressOf(session.debuggee, last)) + 1
        : start + ((await locate(session.debuggee, first)).type.size || size);
      for (let at = start; at < end; at += 16) {
        await session.engine.checkpoint();
        const bytes = await readMemory(session.debuggee, at, Math.min(16, Math.ceil((end - at) / size) * size));
        const cell = (index: number): string => {
          const value = decode(integerType(size), bytes.subarray(index * size, (index + 1) * size));
          return formatInteger(toInteger(value), size, radix).padStart(2.5 * size + 2);
        };
        const cells = Array.from({ length: bytes.length / size }, (_, index) => cell(index)).reverse();
        const characters = bytes.toString('latin1').replace(/[^ -~]/g, '.');
        session.console.print(`${cells.join(' ')} ${characters.padEnd(16)} ${hexAddress(at)}`);
      }
    }
  },

  async SYMBOLIZE(session, _, text) {
    const { console } = session;
    for (const node of parseAs('Values', text, session.settings.dialect)) {
      const given = await locate(session.debuggee, node);
      if (given.address === undefined) {
        console.print(`address ${given.name}:`);
        console.print(`    ${given.register ? `%${given.register.toUpperCase()}` : given.name}`);
        continue;
      }
      const { address } = given;
      const routine = session.debuggee.needProgram().symbols.routineAt(address);
      const inRoutine = routine && `${routine.path}${address > routine.start ? `+${address - routine.start}` : ''}`;
      const names = inRoutine
        ? [inRoutine, codeName(session.debuggee, address)]
        : [(await placeAt(session.debuggee, address)).name];
      if (!names[0]) console.signal(DEBUG.NOSYMBOLIZE.with(hexAddress(address)));
      else console.print(`address ${hexAddress(address)}:`, ...names.map((name) => `    ${name}`));
    }
  },

  async 'SET TYPE'(session, command) {
    const type = await overrideNamed(session, command, command.required('KEYWORDS'));
    session.settings[command.has('OVERRIDE') ? 'typeOverride' : 'type'] = type;
  },

  'SHOW TYPE'({ settings, console }, command) {
    const { type, typeOverride } = settings;
    console.print(
      command.has('OVERRIDE') ? `type/override: ${typeOverride?.description ?? 'none'}` : `type: ${type.description}`,
    );
  },

  'CANCEL TYPE'({ settings }, command) {
    if (!command.has('OVERRIDE')) throw DEBUG.NEEDMORE;
    settings.typeOverride = undefined;
  },
};
