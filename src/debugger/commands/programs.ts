/** Bringing a program under control and letting it go. */
import type { FileEntry } from '../../files/entry.ts';
import { DEBUG } from '../../generated/messages/debug.ts';
import type { Activation } from '../../image/activation.ts';
import { runningImages } from '../../image/activation.ts';
import { findImage, type Invocation } from '../../image/invocation.ts';
import { upcase } from '../../system/bytes.ts';
import type { Eventpoint } from '../eventpoints.ts';
import { go } from '../execution.ts';
import { currentModule } from '../language/names.ts';
import { unquoted } from '../language/syntax.ts';
import { refusal } from '../messages.ts';
import { codeName } from '../places.ts';
import { requestCall } from '../program/calls.ts';
import { imageAt } from '../program/images.ts';
import { Program } from '../program/program.ts';
import type { Session } from '../session.ts';
import { type Handlers, Leave, matching } from './handler.ts';

async function announce(session: Session, { symbols }: Program): Promise<void> {
  const { console, settings } = session;
  if (symbols.modules.length === 0) {
    console.signal(DEBUG.NOLOCALS);
    return console.signal(DEBUG.NOGLOBALS);
  }
  const module = await currentModule(session);
  settings.language = module.language;
  // Without /DEBUG a compiler records routines and lines alone.
  if (symbols.modules.every(({ record }) => / -g1\b/.test(record.producer))) console.signal(DEBUG.NOLOCALS);
  console.signal(DEBUG.INITIAL.with(module.language.replace('_PLUS_PLUS', '++'), module.name));
}

/** A C program is held before its initialization, and a Fortran program at its first statement. */
export async function runProgram(session: Session, image: FileEntry, invocation: Invocation): Promise<void> {
  const program = await session.start(image, invocation);
  await announce(session, program);
  const { main } = program.symbols;
  if (!main) return;
  const isSilent = main.module.isFortran;
  const initial = {
    name: `at routine ${main.path}`,
    addresses: [main.body],
    after: 0,
    isInitial: true,
    isTemporary: true,
  };
  await session.eventpoints.add({ ...initial, kind: 'break', place: main.body, isSilent });
  if (isSilent) await go(session);
  else session.console.signal(DEBUG.NOTATMAIN);
}

export async function connectTo(session: Session, pid: number, activation: Activation): Promise<void> {
  await session.endProgram();
  session.program = await Program.connect(pid, activation);
  await announce(session, session.program);
}

/** The host puts shareable images at new addresses each time. */
async function restore(session: Session, points: readonly Eventpoint[], old: Program): Promise<void> {
  const { images } = session.needProgram();
  const moved = (address: number): number => {
    const was = imageAt(old, address);
    return address + (images.find(({ name }) => name === was?.name)?.start ?? 0) - (was?.start ?? 0);
  };
  for (const point of points) {
    const { watch, place, isActive } = point;
    if (point.isInitial || (watch && !imageAt(old, watch.operand.address))) continue;
    if (watch) watch.operand = { ...watch.operand, address: moved(watch.operand.address) };
    Object.assign(point, { isActive: false, addresses: point.addresses.map(moved), place: place && moved(place) });
    await session.eventpoints.add(point);
    if (!isActive) await session.eventpoints.deactivate(point);
  }
}

function needKept({ isKept }: Session, verb: string): void {
  if (!isKept) throw DEBUG.NOKEPT.with(verb);
}

export const PROGRAMS: Handlers = {
  async RUN(session, command) {
    const { process } = session;
    needKept(session, 'RUN');
    const commandLine = command.value('ARGUMENTS') ?? '';
    const symbol = command.value('COMMAND');
    if (symbol === undefined) {
      if (!command.has('IMAGE')) throw DEBUG.NEEDMORE;
      return runProgram(session, findImage(process, command.required('IMAGE')), { commandLine });
    }
    const [, image, own = ''] = /^\s*\$\s*("[^"]*"|\S+)(.*)/s.exec(`${process.symbols.get(upcase(symbol))}`) ?? [];
    if (!image) throw DEBUG.NOTFOREIGN.with(symbol);
    await runProgram(session, findImage(process, image, 'SYS$SYSTEM:'), { commandLine: `${own} ${commandLine}` });
  },

  async RERUN(session, command) {
    needKept(session, 'RERUN');
    const { lastRun, program } = session;
    if (!lastRun) throw DEBUG.NORERUN;
    const points = command.has('SAVE') ? session.eventpoints.all : [];
    const commandLine = command.has('ARGUMENTS') ? (command.value('ARGUMENTS') ?? '') : lastRun.invocation.commandLine;
    // A later LINK will have made it an older version.
    const image = findImage(session.process, `${lastRun.image}`);
    await runProgram(session, image, { commandLine });
    if (program) await restore(session, points, program);
  },

  async CONNECT(session, _, text) {
    needKept(session, 'CONNECT');
    if (/^%NODE/i.test(text)) throw refusal('CONNECT %NODE_NAME');
    if (text === '') throw refusal('CONNECT without a PROCESS');
    const [, byPid, name = ''] = /^(?:(%PROCESS_PID)|%PROCESS_NAME)?\s*(.*?)\s*$/is.exec(text) ?? [];
    const others = session.process.job.processes.filter((each) => each !== session.process);
    const candidates = byPid
      ? others.filter(({ pid }) => pid === Number.parseInt(name, 16))
      : matching(others, unquoted(name), (each) => each.name);
    const [pid, activation] = candidates.flatMap((each) => [...runningImages(each)]).at(-1) ?? [];
    if (!pid || !activation || activation.invocation.supervisor) throw DEBUG.NOSUCHPROC.with(name);
    await connectTo(session, pid, activation);
    session.lastRun = undefined;
    session.console.print(
      `predefined trace on activation at ${codeName(session, session.needProgram().pc)} in %PROCESS_NUMBER 1`,
    );
  },

  async DISCONNECT(session) {
    const program = session.needProgram();
    needKept(session, 'DISCONNECT');
    if (!program.isConnected) throw DEBUG.UNSUPPORTED.with('DISCONNECT', 'the program was not brought in by CONNECT');
    await session.screen.release(program);
    await program.disconnect();
    await session.endProgram();
  },

  /** The program's exit handlers run, so its files are closed properly. */
  async EXIT(session) {
    if (session.parameters) throw new Leave('procedure');
    const { program, eventpoints } = session;
    // Within a library, or after a fault, the handlers could wait for ever or fail.
    if (program?.state === 'stopped' && program.symbols.routineAt(program.pc) && !session.exception) {
      for (const point of eventpoints.all) await eventpoints.remove(point);
      if (await requestCall(program, 'exit', [1])) await session.letRun('call');
      if (program.signalled) session.console.signal(program.signalled);
    }
    throw new Leave('session');
  },

  QUIT(session) {
    throw new Leave(session.parameters ? 'procedure' : 'session');
  },

  // The one process is always stopped while a command is read.
  STOP: (session) => void session.needProgram(),
  WAIT: (session) => void session.needProgram(),

  'SHOW PROCESS'(session) {
    const { state, pc } = session.needProgram();
    const [status, place] = state === 'stopped' ? ['break', codeName(session, pc)] : ['terminated', ''];
    session.console.print(' Number  Name            State           Current PC');
    session.console.print(`*     1  ${session.process.name.padEnd(15)} ${status.padEnd(15)} ${place}`.trimEnd());
  },
};
