/** SHOW CALLS and SHOW STACK. */

import { DEBUG } from '../../../generated/messages/debug.ts';
import type { Frame } from '../../engine/gdb/records.ts';
import { hexAddress } from '../../engine/messages.ts';
import { codeName } from '../../engine/places.ts';
import type { Program } from '../../engine/program/program.ts';
import type { Session } from '../session.ts';
import { decimal, type Handlers } from './handler.ts';

const HEADING = ' module name    routine name     line           rel PC           abs PC';
const ALL_FRAMES = 100_000;

/** A name that overflows its column has a line to itself. */
function columns(...cells: readonly (readonly [text: string, width: number])[]): string[] {
  const lines = [''];
  let edge = 0;
  for (const [text, width] of cells) {
    const last = lines.pop() as string;
    lines.push(...(edge > 0 && last.length >= edge ? [last, ''.padEnd(edge) + text] : [last.padEnd(edge) + text]));
    edge += width;
  }
  return lines;
}

function frameLines(program: Program, frame: Frame, withImage: boolean): string[] {
  const routine = program.scopeOf(frame)?.routine;
  const image = program.imageAt(frame.pc);
  const base = routine ? (program.symbols.routineAt(frame.pc - 1) ?? routine).start : (image?.start ?? 0);
  const module = routine ? `*${routine.module.name}` : image && !withImage ? ` SHARE$${image.name}` : '';
  const line = String(routine ? frame.line : '').padStart(5);
  const numbers = `${line}       ${hexAddress(frame.pc - base)} ${hexAddress(frame.pc)}`;
  const first = withImage ? [[` ${image?.name ?? ''}`, 16] as const] : [];
  return columns(...first, [module, 16], [routine?.name ?? '', 16], [numbers, 0]);
}

export async function showCalls(session: Session, withImage: boolean, count = ALL_FRAMES): Promise<void> {
  const { console } = session;
  const program = session.debuggee.needProgram();
  if (program.state !== 'stopped') throw DEBUG.NOCALLS;
  const frames = await program.gdb.frames(Math.min(count + 1, ALL_FRAMES));
  console.print(`${withImage ? ' image name     ' : ''}${HEADING}`);
  for (const [level, frame] of frames.slice(0, count).entries()) {
    await session.engine.checkpoint();
    if (frame.routine === 'dcl$debug_call') console.print('----- above routine called from DEBUG CALL command');
    else if (frames[level - 1]?.routine !== 'dcl$debug_call') console.print(...frameLines(program, frame, withImage));
  }
}

export const FRAMES: Handlers = {
  'SHOW CALLS': (session, command, text) => showCalls(session, command.has('IMAGE'), text ? decimal(text) : undefined),

  async 'SHOW STACK'(session, _, text) {
    const { console } = session;
    const frames = await session.debuggee.needProgram().frames();
    if (frames.length === 0) throw DEBUG.NOCALLS;
    for (const [level, { pc, sp }] of frames.slice(0, text ? decimal(text) : undefined).entries()) {
      const caller = frames[level + 1];
      console.print('', `stack frame ${level} (${hexAddress(sp)})`, '');
      console.print(`    PC:                ${codeName(session.debuggee, pc)}`);
      if (caller) console.print(`    saved SP:          ${hexAddress(caller.sp)}`);
      if (caller) console.print(`    saved PC:          ${codeName(session.debuggee, caller.pc)}`);
    }
  },
};
