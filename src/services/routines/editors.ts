/** The callable editors. They run in the shell, on the image's terminal and with its process's names. */
import { parseCommand } from '../../cld/parser.ts';
import type { EdtOptions } from '../../edt/session.ts';
import { LIB } from '../../generated/messages/lib.ts';
import { permanentName } from '../../process/streams/streams.ts';
import { trim } from '../../system/bytes.ts';
import { asCondition, type Status, succeeded } from '../../system/condition.ts';
import { USER } from '../../system/logicals/table.ts';
import { messageFor } from '../../system/messages/catalog.ts';
import type { Waitable } from '../../system/streams.ts';
import type { Address, Call } from '../call.ts';
import { EDT_OPTIONS } from '../definitions/editors.ts';
import { ADDRESS, LONGWORD, optional, type Routines, routine, STRING } from '../routine.ts';

/** Unless SYS$INPUT is the terminal, the image holds what is left of it, and the editor's commands must come from there. */
function runEditor(call: Call, edit: () => Waitable<Status>): Promise<Status> {
  const { process } = call;
  const { logicals, streams } = process;
  return call.image.inShell(call, async () => {
    const { input } = streams;
    const relay = { read: () => call.readLine('', input), close() {} };
    const covered = input.isTerminal ? undefined : logicals.define(permanentName('SYS$INPUT', USER, { input: relay }));
    try {
      return await edit();
    } catch (thrown) {
      return process.signal(asCondition(thrown));
    } finally {
      if (covered) logicals.define(covered);
      else if (!input.isTerminal) logicals.deassign('SYS$INPUT', USER);
    }
  });
}

/** The routine may leave nokeypad commands in its string, for EDT to do next. */
function xlateThrough(call: Call, routine: Address): EdtOptions['xlate'] {
  const { terminal, streams } = call.process;
  return async (text) => {
    streams.output.flush();
    const [status, commands = ''] = await terminal.lend(() => call.callBack(routine, ...call.passString(text)));
    if (!succeeded(status)) throw messageFor(status);
    return commands === text ? '' : commands;
  };
}

function runTpu(call: Call, rest: string): Promise<Status> {
  const { process } = call;
  const module = process.commandTable.original;
  const definition = module.verbs.EDIT as (typeof module.verbs)[string];
  return runEditor(call, async () => {
    const { editTpu } = await import('../../tpu/edit-tpu.ts');
    return editTpu(parseCommand({ definition, module }, `/TPU${rest}`), process);
  });
}

export const EDITOR_ROUTINES: Routines = {
  EDT$EDIT: routine(
    'in_file, out_file, com_file, jou_file, options, [fileio], [workio], [xlate]',
    'Edits a file with EDT.',
    [STRING, optional(STRING), optional(STRING), optional(STRING), optional(LONGWORD), ADDRESS, ADDRESS, ADDRESS],
    async (call, input, output, command, journal, flags = 0, fileRoutine, workRoutine, xlate) => {
      if (fileRoutine || workRoutine) throw LIB.INVARG;
      const file = (spec: string | undefined, refusal: number): string | false | undefined =>
        flags & refusal ? false : trim(spec ?? '') || undefined;
      const options: EdtOptions = {
        input: trim(input),
        output: file(output, EDT_OPTIONS.NOOUTPUT),
        command: file(command, EDT_OPTIONS.NOCOMMAND),
        journal: file(journal, EDT_OPTIONS.NOJOURNAL),
        recover: !!(flags & EDT_OPTIONS.RECOVER),
        create: !(flags & EDT_OPTIONS.NOCREATE),
        ...(xlate && { xlate: xlateThrough(call, xlate) }),
      };
      const { runEdt } = await import('../../edt/session.ts');
      return runEditor(call, () => runEdt(call.process, options));
    },
  ),

  TPU$TPU: routine('command', 'Runs DECTPU with a command line.', [STRING], (call, command) =>
    runTpu(call, trim(command).replace(/^\w+(?:\s*\/TPU\b)?/i, '')),
  ),

  TPU$EDIT: routine(
    'input, output',
    'Edits a file with DECTPU.',
    [STRING, optional(STRING)],
    (call, input, output = '') => runTpu(call, `${trim(output) && `/OUTPUT=${trim(output)}`} ${trim(input)}`),
  ),
};
