/** Modules, images and symbols. Every module's symbols are loaded at the start, so all are always set. */

import { readFileSync } from 'node:fs';
import { DEBUG } from '../../../generated/messages/debug.ts';
import { SymbolType } from '../../../image/elf/format.ts';
import { Elf } from '../../../image/elf/reader.ts';
import { trim, upcase } from '../../../system/bytes.ts';
import { asCondition } from '../../../system/condition.ts';
import { native } from '../../../system/host.ts';
import { formatValue } from '../../engine/expressions/format.ts';
import { contextsOf, findModule, operandOf, pathText } from '../../engine/expressions/names.ts';
import { parseAs, splitList } from '../../engine/expressions/syntax.ts';
import { describeType } from '../../engine/expressions/types.ts';
import { hexAddress } from '../../engine/messages.ts';
import { type Module, type ProgramSymbol, pathOf, type Scope } from '../../engine/program/symbols.ts';
import type { Session } from '../session.ts';
import { showDefinitions } from './definitions.ts';
import { type Handler, type Handlers, matching } from './handler.ts';

/** What a module's symbols take up here. */
function sizeOf({ record }: Module): number {
  return JSON.stringify(record).length;
}

function bytesAllocated(session: Session): number {
  return session.debuggee.needProgram().symbols.modules.reduce((sum, module) => sum + sizeOf(module), 0);
}

const checkModules: Handler = (session, _, text) => {
  for (const name of splitList(text)) if (!/^SHARE\$/i.test(name)) findModule(session.debuggee.needProgram(), name);
};

const checkImages: Handler = (session, _, text) => {
  const { images } = session.debuggee.needProgram();
  for (const name of splitList(text))
    if (matching(images, name, (each) => each.name).length === 0) throw DEBUG.NOSUCHIMG.with(name);
};

async function addressLine(session: Session, symbol: ProgramSymbol): Promise<string> {
  const { address, kind } = symbol;
  const program = session.debuggee.needProgram();
  const routine = kind === 'routine' && address ? program.symbols.routineAt(address) : undefined;
  if (address) return `address: ${hexAddress(address)}${routine ? `, size: ${routine.end - routine.start} bytes` : ''}`;
  try {
    const operand = await operandOf(program, { symbol, level: 0 });
    if (kind === 'constant') return `constant: ${await formatValue(session.debuggee, operand, 16)}`;
    return operand.address === undefined ? 'address: a register' : `address: ${hexAddress(operand.address)}`;
  } catch (thrown) {
    return asCondition(thrown).is(DEBUG.SYMNOTACT) ? 'address: on the stack, not active' : 'unallocated';
  }
}

async function scopesIn(session: Session, text: string | undefined): Promise<Scope[]> {
  const program = session.debuggee.needProgram();
  if (text === undefined) return program.symbols.modules;
  const scopes: Scope[] = [];
  for (const path of parseAs('Scopes', text, session.settings.dialect)) {
    const contexts = await contextsOf(program, path);
    if (contexts.length === 0) throw DEBUG.NOSYMBOL.with(pathText(path));
    scopes.push(...contexts.map(({ scope }) => scope));
  }
  return scopes;
}

/** The module SHARE$name stands for a shareable image's universal symbols. */
function showUniversal({ console, debuggee }: Session, names: string, module: string): void {
  const image = debuggee.needProgram().images.find(({ name }) => `SHARE$${name}` === module);
  if (!image) throw DEBUG.NOSUCHMODU.with(module);
  const defined = new Elf(readFileSync(native(image.path))).globals().filter(({ section }) => section !== 0);
  const found = matching(defined, names, ({ name }) => name);
  if (found.length === 0) console.signal(DEBUG.NOSYMBOLS.with(names));
  for (const { name, type } of found)
    console.print(`${type === SymbolType.DATA ? 'data' : 'routine'} ${module}\\${name}`);
}

export const SYMBOLS: Handlers = {
  'SET MODULE': checkModules,
  'CANCEL MODULE': checkModules,
  'SET IMAGE': checkImages,
  'CANCEL IMAGE': checkImages,

  'SHOW MODULE'(session, command, text) {
    const { console } = session;
    const { symbols, images } = session.debuggee.needProgram();
    const own = symbols.modules.map((module) => ({
      name: module.name,
      set: 'yes',
      language: module.language.name,
      size: sizeOf(module),
    }));
    const shared = images
      .slice(1)
      .map(({ name }) => ({ name: `SHARE$${name}`, set: 'no', language: 'Image', size: 0 }));
    const rows = matching([...own, ...(command.has('SHARE') ? shared : [])], text, ({ name }) => name);
    const [only, other] = new Set(rows.map(({ language }) => language));
    const print = (name: string, set: string, language: string, size: string | number): void =>
      console.print(
        `${name.padEnd(31)} ${set.padEnd(other ? 10 : 7)}${other ? language.padEnd(11) : ''}${`${size}`.padStart(8)}`,
      );
    print('module name', 'symbols', 'language', 'size');
    console.print('');
    for (const { name, set, language, size } of rows) print(name, set, language, size);
    console.print('');
    const total = `total ${only && !other ? `${only} ` : ''}modules: ${rows.length}.`;
    console.print(`${total.padEnd(31)} bytes allocated: ${bytesAllocated(session)}.`);
  },

  'SHOW IMAGE'(session, _, text) {
    const { console } = session;
    const program = session.debuggee.needProgram();
    if (program.state !== 'gone') program.images = program.target.images();
    const { images, symbols } = program;
    const rows = matching(images, text, ({ name }) => name);
    console.print(` ${'image name'.padEnd(31)} set    base address        end address`);
    console.print('');
    for (const image of rows) {
      const isSet = symbols.routines.some(({ start }) => start >= image.start && start <= image.end);
      const name = `${image === images[0] ? '*' : ' '}${image.name.padEnd(31)}`;
      console.print(`${name} ${isSet ? 'yes' : 'no '}    ${hexAddress(image.start)}    ${hexAddress(image.end)}`);
    }
    console.print('');
    console.print(` ${`total images: ${rows.length}`.padEnd(31)} bytes allocated: ${bytesAllocated(session)}`);
  },

  async 'SHOW SYMBOL'(session, command, text) {
    if (command.has('DEFINED') || command.has('LOCAL')) return showDefinitions(session, text, command.has('LOCAL'));
    const { console } = session;
    const [names = '', within] = text.split(/[ \t]+IN[ \t]+/i);
    if (within && /^SHARE\$/i.test(within)) return showUniversal(session, names, upcase(trim(within)));
    const scopes = (await scopesIn(session, within)).flatMap(({ family }) => family);
    const found = matching(
      scopes.flatMap(({ symbols }) => symbols),
      names,
      ({ shown }) => shown,
    );
    if (found.length === 0) console.signal(DEBUG.NOSYMBOLS.with(names));
    for (const symbol of found) {
      await session.engine.checkpoint();
      console.print(`${symbol.kind === 'constant' ? 'data' : symbol.kind} ${pathOf(symbol)}`);
      const wants = (name: string): boolean => command.has(name) || command.has('FULL');
      if (wants('ADDRESS') && symbol.kind !== 'type') console.print(`    ${await addressLine(session, symbol)}`);
      const type = wants('TYPE') ? (await session.debuggee.needProgram().gdb.locate(symbol.number)).type : undefined;
      for (const line of type ? describeType(type) : []) console.print(`    ${line}`);
    }
  },
};
