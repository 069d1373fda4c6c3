/** The built-ins that run DCL. What they need of the process layer is loaded on first use, to keep starting quick. */

import { TPU } from '../../generated/messages/tpu.ts';
import { asCondition } from '../../system/condition.ts';
import { encodeText } from '../../text/characters.ts';
import type { EditBuffer } from '../buffer/edit-buffer.ts';
import { linesOf } from '../buffer/markers.ts';
import { readLine } from '../keys/read-line.ts';
import { BUFFER, type Builtins, builtin, ON_OFF, oneOf, optional, STRING, TEXT } from '../language/builtin.ts';
import type { Session } from '../session.ts';
import { nameOf, parseName } from '../storage/files.ts';

const PROCESS = oneOf('PROCESS', 'UNSPECIFIED');

async function spawn(tpu: Session, command: string, pauses: boolean): Promise<void> {
  const { runSubprocess } = await import('../../process/job/subprocess.ts');
  const { process, display } = tpu;
  const { onControlC } = process.interrupts;
  tpu.flushJournals();
  display.suspend();
  process.interrupts.onControlC = undefined;
  try {
    await runSubprocess(process, { command: command === '' ? undefined : encodeText(command) });
  } catch (thrown) {
    throw TPU.CREATEFAIL.because(asCondition(thrown));
  } finally {
    process.interrupts.onControlC = onControlC;
  }
  // The screen is about to cover what the command printed.
  if (display.isOpen && command !== '' && pauses)
    await process.streams.terminal.input.read({ prompt: TPU.PRESSRET.text });
}

async function attach({ process, display }: Session, target: string | number): Promise<void> {
  const { job } = process;
  const other = target === '' ? process.parent : job.find(typeof target === 'string' ? encodeText(target) : target);
  if (!other || other === process || !job.hasTerminal(process)) throw TPU.NOPARENT;
  display.suspend();
  await job.passTerminal(process, other);
}

async function helpText(
  tpu: Session,
  spec: string,
  first: string,
  prompts: boolean,
  buffer: EditBuffer,
): Promise<void> {
  const { browseHelp } = await import('../../help/browser.ts');
  const { openHelpLibrary, shippedHelp } = await import('../../help/libraries.ts');
  const { outputTo } = await import('../subprocess.ts');
  const file = parseName(tpu, spec, 'SYS$HELP:.HLB');
  const isOwn = file.spec.name.toUpperCase() === 'HELPLIB' && !file.first();
  const library = isOwn
    ? shippedHelp('dist/help.hlp')
    : await openHelpLibrary(tpu.process, encodeText(spec)).catch((thrown) => {
        throw TPU.OPENIN.with(nameOf(file)).because(asCondition(thrown).cause ?? asCondition(thrown));
      });
  // The text is for a window, so it is laid out as wide as the terminal.
  const options = {
    output: { ...outputTo(tpu, buffer), isTerminal: true },
    instructs: true,
    prompts: false,
    pages: false,
  };
  let topic = first;
  do {
    buffer.erase(buffer.from, buffer.to);
    await browseHelp(tpu.process, [library], encodeText(topic), options);
    buffer.moveTo(0, 0);
    topic = prompts ? await readLine(tpu, 'Topic? ') : '';
  } while (topic !== '');
}

export const PROCESS_BUILTINS: Builtins = {
  CREATE_PROCESS: builtin([BUFFER, optional(STRING)], async (tpu, buffer, command) => {
    const { Subprocess } = await import('../subprocess.ts');
    let subprocess: InstanceType<typeof Subprocess>;
    try {
      subprocess = new Subprocess(tpu, buffer);
    } catch (thrown) {
      throw TPU.CREATEFAIL.because(asCondition(thrown));
    }
    await subprocess.send(command ? [command] : []);
    return subprocess;
  }),

  SEND: builtin([TEXT, PROCESS], (_, source, subprocess) => {
    if (!subprocess) throw TPU.NOPROCESS;
    const lines = typeof source === 'string' ? [source] : linesOf(source);
    return subprocess.send(typeof source !== 'string' && lines.at(-1) === '' ? lines.slice(0, -1) : lines);
  }),

  SEND_EOF: builtin([PROCESS], (_, subprocess) => {
    if (!subprocess) throw TPU.NOPROCESS;
    return subprocess.sendEndOfFile();
  }),

  SPAWN: builtin([optional(STRING), optional(ON_OFF)], (tpu, command = '', clears = true) =>
    spawn(tpu, command, clears),
  ),
  ATTACH: builtin([optional(oneOf('STRING', 'INTEGER'))], (tpu, target = '') => attach(tpu, target)),

  HELP_TEXT: builtin([STRING, STRING, ON_OFF, BUFFER], helpText),
};
