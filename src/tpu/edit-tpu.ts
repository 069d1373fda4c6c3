/** EDIT/TPU: the steps of a session, in DECTPU's order. */

import { DECW } from '../generated/messages/decw.ts';
import { TPU } from '../generated/messages/tpu.ts';
import type { Process } from '../process/process.ts';
import type { Utility } from '../process/utility.ts';
import { asCondition, Condition, ERROR, FATAL, type Status, shown } from '../system/condition.ts';
import { decodeText, encodeText } from '../text/characters.ts';
import { findDisplay } from '../windows/displays.ts';
import { BUILTINS } from './builtins/index.ts';
import { exit } from './builtins/system.ts';
import { CommandLine } from './command-line.ts';
import { Decwindows } from './decwindows/interface.ts';
import { Abort } from './language/machine.ts';
import { Leave, Session } from './session.ts';
import { type FileText, parseName, readText } from './storage/files.ts';
import { loadSection } from './storage/section.ts';

const STANDARD_DEBUGGER = 'SYS$SYSROOT:[EVE]TPU$DEBUG.TPU';
/** What DECTPU leaves in $STATUS when it cannot start. */
const START_FAILURE = shown(TPU.FAILURE.as(FATAL).status);

export const editTpu: Utility = async (command, process) => {
  const commandLine = new CommandLine(command);
  const decwindows =
    commandLine.display && commandLine.wantsWindows ? await openWindow(process, commandLine) : undefined;
  if (commandLine.display && !decwindows && !process.terminal.interactive) throw TPU.NONANSICRT;
  const tpu = new Session(process, commandLine, BUILTINS, decwindows);
  tpu.settings.keystrokeRecovery = command.has('RECOVER');
  if (commandLine.display) process.interrupts.onControlC = () => tpu.controlC();
  let isFinished = false;
  try {
    await start(tpu);
    // Nobody is there to judge whether what a runaway program left is worth writing.
    if (tpu.memory.hasRunOut && !commandLine.display) return shown(TPU.GETMEM.status);
    return await (commandLine.display ? takeCommands(tpu) : exit(tpu));
  } catch (thrown) {
    isFinished = thrown instanceof Leave;
    if (thrown instanceof Leave) return finalStatus(tpu, thrown.status);
    const condition = asCondition(thrown);
    tpu.display.close();
    tpu.messages.repeatRecent();
    const status = process.signal(condition);
    return condition.is(TPU.OPENIN) ? START_FAILURE : status;
  } finally {
    await finish(tpu, isFinished);
  }
};

async function openWindow(process: Process, { files: [file] }: CommandLine): Promise<Decwindows> {
  const display = findDisplay(process);
  if (!display) throw TPU.REQUIRESDECW.because(DECW.NODISPLAY);
  const { ScreenTerminal } = await import('../windows/screen-terminal.ts');
  return new Decwindows(new ScreenTerminal(display, process, file ? `DECTPU ${encodeText(file)}` : 'DECTPU'));
}

/** Without a screen nobody has seen that a file was not written, so the caller must. */
function finalStatus({ commandLine, failedWrites }: Session, status: Status): Status {
  const [failure] = failedWrites.values();
  return failure && !commandLine.display && status % 2 === 1 ? shown(failure.as(ERROR).status) : status;
}

async function start(tpu: Session): Promise<void> {
  const { command } = tpu.commandLine;
  if (command.has('SECTION')) loadSection(tpu, startupFile(tpu, 'SECTION', ['TPU$SECTION', 'TPUSECINI']));
  if (command.has('DEBUG')) await runFile(tpu, startupFile(tpu, 'DEBUG', ['TPU$DEBUG']) || STANDARD_DEBUGGER);
  const commandFile = command.has('COMMAND') ? findCommandFile(tpu) : '';
  const source = commandFile === '' ? undefined : await readText(tpu, commandFile, '.TPU');
  await callIfDefined(tpu, 'TPU$INIT_PROCEDURE');
  if (source) await runText(tpu, source.text, command.has('DEBUG'));
  else if (command.has('DEBUG')) tpu.debugging.step(true);
  await callIfDefined(tpu, 'TPU$INIT_POSTPROCEDURE');
}

/** The file that a qualifier names, or else the first of some logical names that is defined. */
function startupFile({ commandLine, process }: Session, qualifier: string, logicals: string[]): string {
  return (
    commandLine.file(qualifier) || decodeText(logicals.find((name) => process.logicals.value(name) !== undefined) ?? '')
  );
}

function findCommandFile(tpu: Session): string {
  const named = tpu.commandLine.file('COMMAND');
  return named || (['TPU$COMMAND', 'TPUINI'].find((name) => parseName(tpu, name, '.TPU').first()) ?? '');
}

async function runFile(tpu: Session, spec: string): Promise<void> {
  await runText(tpu, (await readText(tpu, spec, '.TPU')).text, false);
}

/** Without a screen there is nobody to repair a program that does not compile, so the session fails. */
async function runText(tpu: Session, text: FileText['text'], stepping: boolean): Promise<void> {
  const buffer = Object.assign(tpu.createBuffer('$LOCAL$INI$', text), { system: true });
  buffer.settings.noWrite = true;
  try {
    const program = tpu.compile(buffer);
    if (stepping) tpu.debugging.step(true);
    if (program) await guarded(tpu, () => tpu.execute(program));
  } catch (thrown) {
    if (!(thrown instanceof Condition && thrown.is(TPU.COMPILEFAIL))) throw thrown;
    if (!tpu.commandLine.display || tpu.sectionFile === '') throw TPU.COMPILEFAIL.as(ERROR);
  } finally {
    if (!buffer.deleted) tpu.deleteBuffer(buffer);
  }
}

async function callIfDefined(tpu: Session, name: string): Promise<void> {
  const procedure = tpu.symbols.globals.get(name)?.procedure;
  if (procedure) await guarded(tpu, () => tpu.execute(procedure));
}

/** An ABORT or an error ends the step, and not the session. */
async function guarded(tpu: Session, step: () => Promise<unknown>): Promise<void> {
  try {
    await step();
  } catch (thrown) {
    if (!(thrown instanceof Abort)) tpu.messages.signal(tpu.conditionOf(thrown));
  }
}

async function takeCommands(tpu: Session): Promise<never> {
  const { keyboard, windows, settings } = tpu;
  for (let detached = 0; ; ) {
    tpu.interrupted = false;
    await guarded(tpu, () => keyboard.takeCommand());
    const { detachedAction } = settings;
    const previous = detached;
    detached = detachedAction ? windows.detachedReason : 0;
    if (detachedAction && detached !== 0 && detached !== previous)
      await guarded(tpu, () => tpu.execute(detachedAction));
  }
}

/** The journals go only after EXIT or QUIT. Any other end, such as a hang-up, leaves them for /RECOVER. */
async function finish(tpu: Session, isFinished: boolean): Promise<void> {
  for (const journal of [tpu.keyboard.journal, ...tpu.buffers.map((buffer) => buffer.journal)]) {
    if (isFinished) journal?.discard();
    else journal?.close();
  }
  await Promise.all(tpu.subprocesses.map((subprocess) => subprocess.stop()));
  await tpu.userRoutines?.close();
  tpu.decwindows?.terminal.window.close();
  tpu.display.close();
  tpu.messages.repeatRecent();
}
