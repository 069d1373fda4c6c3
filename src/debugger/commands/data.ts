/** EXAMINE, DEPOSIT, EVALUATE, DUMP and SYMBOLIZE, and the default type. */
import type { Command } from '../../cld/command.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import { messageFor } from '../../system/messages/catalog.ts';
import { BASE_TIME, formatTime, parseTime } from '../../system/time.ts';
import { addressOf, codeAddressOf, evaluate, locate, textOf } from '../language/evaluate.ts';
import { formatInteger, formatValue, isAggregate, labelled, printValue, titleOf } from '../language/format.ts';
import { bytesOf, type Operand, readMemory, scalarOf, store } from '../language/operand.ts';
import { parseAs, type Range } from '../language/syntax.ts';
import {
  decode,
  decodeComplex,
  encode,
  encodeComplex,
  INSTRUCTION,
  integerType,
  isText,
  stringType,
  toInteger,
  VOID,
} from '../language/types.ts';
import { hexAddress } from '../messages.ts';
import { codeName, formatInstruction, instructionAt, neighbour, placeAt } from '../places.ts';
import type { Session } from '../session.ts';
import type { TypeOverride } from '../settings.ts';
import { type Handlers, radixOf } from './handler.ts';
import { showLines } from './source.ts';
import { overridden, overrideNamed, TYPE_NAMES } from './type-overrides.ts';

/** The units of a VMS time in a millisecond. */
const TICKS = 10_000n;

async function overrideOf(session: Session, command: Command): Promise<TypeOverride | undefined> {
  const name = command.lastOf(TYPE_NAMES);
  return name ? overrideNamed(session, command, name) : session.settings.typeOverride;
}

/** A bare address takes the name and type of what is there, or else the default type. */
async function typed(session: Session, given: Operand, override: TypeOverride | undefined): Promise<Operand> {
  const { address, type, register } = given;
  if (register && override?.type.kind === 'instruction') {
    return { type: INSTRUCTION, address: Number(await scalarOf(session, given)) };
  }
  const found = type.kind === 'void' && address !== undefined ? await placeAt(session, address) : given;
  const place = { ...found, name: found.name ?? given.name };
  if (place.type.kind === 'routine' && !override) return { type: INSTRUCTION, address };
  const wanted = override ?? (place.type.kind === 'void' ? session.settings.type : undefined);
  return wanted ? overridden(session, place, wanted) : place;
}

async function formatAs(session: Session, operand: Operand, form: TypeOverride['form']): Promise<string> {
  const value = toInteger(await scalarOf(session, operand));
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
  session.lastPlace = place;
  if (type.kind === 'instruction') {
    const instruction = await instructionAt(session.needProgram(), address);
    const isShown = await screen.showInstruction(address);
    if (!isShown) console.print(labelled(codeName(session, address), formatInstruction(session, instruction)));
    return instruction.next;
  }
  const name = place.name ?? hexAddress(given.address ?? address);
  // An array that is read as text keeps its bounds, as on VMS.
  const label = override?.type.kind === 'string' && !override.form ? titleOf(given, name) : name;
  const radix = command.has('DEFAULT') ? 10 : radixOf(session, command);
  const form = override?.form;
  const value = { ...place, bytes: await bytesOf(session, place) };
  if (form === 'DATE_TIME' || form === 'CONDITION_VALUE')
    console.print(labelled(label, await formatAs(session, value, form)));
  else await printValue(session, isAggregate(type, radix) ? titleOf(place, label) : label, value, radix);
  session.lastValue = { type, bytes: value.bytes };
  return address + Math.max(type.size, 1) + Number(form === 'ASCIZ');
}

async function examineSource(session: Session, { first, last }: Range): Promise<void> {
  const program = session.needProgram();
  const start = await codeAddressOf(session, first);
  const end = await codeAddressOf(session, last ?? first);
  const line = program.lineAt(start);
  if (!line) throw DEBUG.NOSRCLIN.with(hexAddress(start));
  showLines(session, line, program.lineAt(end)?.number ?? line.number);
}

async function examine(session: Session, command: Command, text: string): Promise<void> {
  if (text === '' && !command.has('SOURCE'))
    return void (await examineOne(session, command, await neighbour(session, 1)));
  for (const range of parseAs('Ranges', text || '.%PC', session.dialect)) {
    if (command.has('SOURCE')) {
      await examineSource(session, range);
      continue;
    }
    const first = await locate(session, range.first);
    const end = range.last ? await addressOf(session, range.last) : 0;
    if (range.last && end < (first.address ?? Infinity)) throw DEBUG.SUBSCRNG;
    const start = range.last && isAggregate(first.type) ? { type: VOID, address: first.address } : first;
    for (let next = await examineOne(session, command, start); next <= end; ) {
      await session.checkpoint();
      const type = first.type.kind === 'instruction' ? INSTRUCTION : VOID;
      next = await examineOne(session, command, { type, address: next });
    }
  }
}

/** A C string is filled out with zeros, and any other with blanks. */
async function depositText(session: Session, place: Operand, text: string, form: TypeOverride['form']): Promise<void> {
  const count = { ASCIC: 1, ASCIW: 2 }[form as string];
  let whole = text.padEnd(place.type.size, place.type.kind === 'array' ? '\0' : ' ').slice(0, place.type.size);
  if (form === 'ASCIZ') whole = `${text}\0`;
  else if (count) whole = encode(integerType(count), text.length).toString('latin1') + text;
  else if (text.length > whole.length) session.console.signal(DEBUG.IVALOUTBNDS);
  const address = place.address && place.address - (count ?? 0);
  await store(session, { type: stringType(whole.length), address }, Buffer.from(whole, 'latin1'));
}

async function deposit(session: Session, place: Operand, value: Operand, form: TypeOverride['form']): Promise<void> {
  const { type, bits } = place;
  if (isText(type) && isText(value.type)) return depositText(session, place, await textOf(session, value), form);
  if (form === 'DATE_TIME' && isText(value.type)) {
    const text = await textOf(session, value);
    const time = parseTime(text.toUpperCase());
    if (time === undefined) throw DEBUG.INVNUMBER.with(text);
    return store(session, place, encode(type, BigInt(time - BASE_TIME) * TICKS));
  }
  if (type.kind === 'record' && value.type.kind === 'record' && type.size === value.type.size) {
    return store(session, place, await bytesOf(session, value));
  }
  if (type.kind === 'complex') {
    const isComplex = value.type.kind === 'complex';
    const parts = isComplex ? decodeComplex(await bytesOf(session, value)) : [await scalarOf(session, value), 0];
    return store(session, place, encodeComplex(type.size, parts));
  }
  const number = await scalarOf(session, value);
  const bytes = encode(type, number);
  const limit = 2 ** (bits?.size ?? 8 * type.size);
  if (type.kind !== 'float' && (number >= limit || number < -limit / 2)) session.console.signal(DEBUG.IVALOUTBNDS);
  await store(session, place, bytes);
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
    const parsed = parseAs('Deposit', text, session.dialect);
    const override = await overrideOf(session, command);
    const place = await typed(session, await locate(session, parsed.target), override);
    await deposit(session, place, await evaluate(session, parsed.value), override?.form);
    session.lastPlace = place;
    await session.eventpoints.refreshWatches();
    session.screen.isStale = true;
  },

  async EVALUATE(session, command, text) {
    const { console } = session;
    const radix = radixOf(session, command);
    for (const node of parseAs('Values', text, session.dialect)) {
      if (command.has('ADDRESS')) {
        const { register } = await locate(session, node);
        console.print(
          register ? `%${register.toUpperCase()}` : formatInteger(BigInt(await addressOf(session, node)), 8, radix),
        );
        continue;
      }
      const value = await evaluate(session, node);
      if (command.has('CONDITION_VALUE')) console.print(await formatAs(session, value, 'CONDITION_VALUE'));
      else if (isAggregate(value.type, radix))
        await printValue(session, titleOf(value, value.name ?? ''), value, radix);
      else console.print(await formatValue(session, value, radix));
      if (value.type.kind !== 'routine') session.lastValue = { type: value.type, bytes: await bytesOf(session, value) };
    }
  },

  /** As DCL's DUMP does, a row reads from right to left. */
  async DUMP(session, command, text) {
    const size =
      { BYTE: 1, WORD: 2, QUADWORD: 8 }[command.lastOf(['BYTE', 'WORD', 'LONGWORD', 'QUADWORD']) as string] ?? 4;
    const radix = radixOf(session, command);
    for (const { first, last } of parseAs('Ranges', text, session.dialect)) {
      const start = await addressOf(session, first);
      const end = last
        ? (await addressOf(session, last)) + 1
        : start + ((await locate(session, first)).type.size || size);
      for (let at = start; at < end; at += 16) {
        await session.checkpoint();
        const bytes = await readMemory(session, at, Math.min(16, Math.ceil((end - at) / size) * size));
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
    for (const node of parseAs('Values', text, session.dialect)) {
      const given = await locate(session, node);
      if (given.address === undefined) {
        console.print(`address ${given.name}:`);
        console.print(`    ${given.register ? `%${given.register.toUpperCase()}` : given.name}`);
        continue;
      }
      const { address } = given;
      const routine = session.needProgram().symbols.routineAt(address);
      const inRoutine = routine && `${routine.path}${address > routine.start ? `+${address - routine.start}` : ''}`;
      const names = inRoutine ? [inRoutine, codeName(session, address)] : [(await placeAt(session, address)).name];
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
