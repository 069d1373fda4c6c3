/** Commands from the terminal: at level 0, and at the level that Ctrl/Y opens over a running command. */

import { CLI } from '../../generated/messages/cli.ts';
import { SS } from '../../generated/messages/ss.ts';
import { Unwind } from '../../process/interrupts.ts';
import type { Process } from '../../process/process.ts';
import { keysOf } from '../../process/prompt/keys.ts';
import { UNCHANGED } from '../../process/utility.ts';
import { type Status, shown } from '../../system/condition.ts';
import { controlEcho } from '../../terminal/line/line-reader.ts';
import type { ReadOptions } from '../../terminal/terminal.ts';
import type { Interpreter, Interruption } from '../interpreter.ts';
import { Level } from '../level.ts';
import { blockWordOf } from '../outline.ts';
import { CommandReader } from '../reader.ts';
import { substitute } from '../substitution.ts';

export async function converse(interpreter: Interpreter): Promise<Status> {
  const { process } = interpreter;
  if (process.isCaptive) return process.signal(CLI.CAPTINT);
  interpreter.hasPrompt = true;
  while (!process.isLoggedOut) await interpreter.perform(() => runNext(interpreter));
  return process.status;
}

/** Ends a command that DCL itself was carrying out at a prompt, and leaves an interrupted image as it is. */
const CANCEL = new Unwind('stop');

/** Answers Ctrl/Y. Returns if the interrupted command is to go on, and throws an Unwind if not. */
export async function interrupt(interpreter: Interpreter): Promise<void> {
  const { process, level, outerLevels } = interpreter;
  const { terminal } = process;
  const giveBack = terminal.setAside();
  try {
    if (terminal.interactive) {
      terminal.freshLine();
      terminal.writeError(`${controlEcho('Interrupt')}\n\n`);
    }
    const levels = [...outerLevels, level];
    const procedures = levels.slice(levels.findLastIndex((each) => !each.procedure) + 1);
    if (procedures.some((each) => each.onControlY !== undefined)) throw new Unwind('action');
    if (!interpreter.hasPrompt || !terminal.interactive) {
      process.status = shown(SS.ABORT.status);
      throw new Unwind('logout');
    }
    if (!level.procedure && !process.isInImage && !holdsSubprocesses(interpreter)) throw CANCEL;
    await converseOver(interpreter);
  } finally {
    giveBack();
  }
}

/** Whether this interrupt has suspended a SPAWN or a PIPE, which can go on as an image can. */
function holdsSubprocesses({ process, interruption }: Interpreter): boolean {
  return !interruption && [...process.subprocesses].some((each) => each.process.interrupts.isSuspended);
}

/** The prompt over an interrupted command, until CONTINUE. */
async function converseOver(interpreter: Interpreter): Promise<void> {
  const { process } = interpreter;
  const { status, imageName, interrupts } = process;
  const { onControlC, progress } = interrupts;
  const interruption: Interruption = { level: new Level(undefined), command: '', isResumed: false };
  interpreter.enterLevel(interruption.level);
  interpreter.interruption = interruption;
  process.imageName = '';
  interrupts.onControlC = interrupts.progress = undefined;
  try {
    while (!interruption.isResumed) await interpreter.perform(() => runNext(interpreter));
  } finally {
    interpreter.interruption = undefined;
    interpreter.leaveLevel();
    process.imageName = imageName;
    Object.assign(interrupts, { onControlC, progress });
  }
  process.status = status;
}

async function runNext(interpreter: Interpreter): Promise<Status> {
  const { process, level } = interpreter;
  try {
    // Piped commands may never have to wait, and a signal must still be heard.
    await process.interrupts.checkpoint();
    const command = await readCommand(interpreter);
    // Ctrl/Z does nothing at the prompt, but piped input is over.
    if (command === null && !isTyped(process)) throw new Unwind('logout');
    if (command === null || isSkipped(level, command)) return UNCHANGED;
    const text = substitute(command, interpreter.transient);
    if (interpreter.interruption) interpreter.interruption.command = text;
    return await interpreter.run(text);
  } catch (thrown) {
    if (thrown !== CANCEL) throw thrown;
    return UNCHANGED;
  }
}

function isTyped({ terminal, streams }: Process): boolean {
  return terminal.interactive && streams.input.isTerminal === true;
}

async function readCommand({ process }: Interpreter): Promise<string | null> {
  const reader = new CommandReader();
  do {
    const record = await process.streams.input.read(isTyped(process) ? await startTyping(process, reader) : {});
    if (record === null) return null;
    reader.add(record);
  } while (reader.continues);
  const { label, text } = reader.line;
  return label === undefined ? text : `${label}:${text}`;
}

/** What a person gets at the prompt. Piped input has no need to load any of it. */
async function startTyping(process: Process, reader: CommandReader): Promise<ReadOptions> {
  const { complete } = await import('./completion.ts');
  const recall = (await import('../../process/prompt/recall.ts')).recallOf(process);
  const earlier = reader.continues ? reader.line.text : '';
  process.terminal.freshLine();
  return {
    prompt: `${reader.continues ? '_' : ''}${process.prompt}`,
    initial: recall.takeRecalled(),
    recall,
    keys: keysOf(process),
    forgetEnd: true,
    complete(line) {
      const { start, candidates } = complete(process, earlier + line);
      return start < earlier.length ? { start, candidates: [] } : { start: start - earlier.length, candidates };
    },
  };
}

/** Whether a command lies in the branch of an IF that is not taken. */
function isSkipped(level: Level, command: string): boolean {
  const { skipping } = level;
  if (!skipping) return false;
  const word = blockWordOf(command);
  if (word === 'THEN') skipping.nesting++;
  if (word === 'ENDIF' && --skipping.nesting <= 0) level.skipping = undefined;
  if (word !== 'ELSE' || skipping.nesting !== 1 || !skipping.toElse) return true;
  level.skipping = undefined;
  level.entersBranch = true;
  return false;
}
