/** The image's command line and input, its exit, and subprocesses. */
import { compress, upcaseUnquoted } from '../../cld/scanner.ts';
import { LIB } from '../../generated/messages/lib.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import type { Subprocess, SubprocessOptions } from '../../process/job/subprocess.ts';
import type { Heritage, Process } from '../../process/process.ts';
import { CommandFiles } from '../../process/streams/command-files.ts';
import { trim } from '../../system/bytes.ts';
import type { Condition, Status } from '../../system/condition.ts';
import type { Call } from '../call.ts';
import { Completion } from '../completion.ts';
import { SPAWN_FLAGS } from '../definitions/processes.ts';
import {
  ADDRESS,
  BYTE,
  LONGWORD,
  LONGWORD_RESULT,
  type NumberResult,
  optional,
  RESULT,
  type Routines,
  routine,
  STRING,
  type StringResult,
  VARIABLE,
  WORD_RESULT,
} from '../routine.ts';

async function getInput(call: Call, result: StringResult, prompt = '', length?: NumberResult): Promise<Condition> {
  return giveLine(await call.readLine(prompt), result, length);
}

function giveLine(line: string | null, result: StringResult, length?: NumberResult): Condition {
  const outcome = result.set(line ?? '', length);
  return line === null ? RMS.EOF : outcome === LIB.STRTRU ? LIB.INPSTRTRU : outcome;
}

function foreignLine({ image, process }: Call): string {
  const line = trim(compress(image.activation.invocation.commandLine));
  return process.files.extended ? line : upcaseUnquoted(line);
}

interface SpawnRequest extends Omit<SubprocessOptions, 'input' | 'output' | 'command'> {
  command?: string | undefined;
  input?: string | undefined;
  output?: string | undefined;
}

function startSubprocess(process: Process, waits: boolean, { input, output, ...rest }: SpawnRequest): Subprocess {
  return CommandFiles.start(process, waits, (files) => ({
    ...rest,
    ...(input ? { converses: true, input: files.input(input, '.COM') } : {}),
    output: output ? files.output(output) : undefined,
  }));
}

/** Gives the subprocess's final status. */
export function spawnAndWait(call: Call, request: SpawnRequest, onStart?: (process: Process) => void): Promise<Status> {
  return call.image.inShell(call, async () => {
    const subprocess = startSubprocess(call.process, true, request);
    onStart?.(subprocess.process);
    return (await subprocess.wait()) ?? SS.NORMAL.status;
  });
}

function withheldBy(flags: number): Heritage[] {
  const parts = { symbols: SPAWN_FLAGS.NOCLISYM, logicalNames: SPAWN_FLAGS.NOLOGNAM, keypad: SPAWN_FLAGS.NOKEYPAD };
  return (Object.keys(parts) as Heritage[]).filter((part) => flags & parts[part]);
}

export const PROCESS_ROUTINES: Routines = {
  LIB$GET_INPUT: routine(
    'resultant_string, prompt_string, resultant_length',
    'Reads a line from SYS$INPUT.',
    [RESULT, optional(STRING), optional(WORD_RESULT)],
    getInput,
  ),

  LIB$GET_COMMAND: routine(
    'resultant_string, prompt_string, resultant_length',
    'Reads a line from SYS$COMMAND.',
    [RESULT, optional(STRING), optional(WORD_RESULT)],
    (call, result, prompt = '', length) => {
      const { input, command } = call.process.streams;
      if (input === command) return getInput(call, result, prompt, length);
      return call.image.inShell(call, async () => giveLine(await command.read({ prompt }), result, length));
    },
  ),

  LIB$GET_FOREIGN: routine(
    'resultant_string, prompt_string, resultant_length, flags',
    'Gives the rest of the foreign command, or prompts for it.',
    [RESULT, optional(STRING), optional(WORD_RESULT), optional(VARIABLE)],
    async (call, result, prompt, length, forcesPrompt) => {
      let line = (forcesPrompt?.value ?? 0) & 1 ? '' : foreignLine(call);
      forcesPrompt?.set(1);
      if (line === '' && prompt !== undefined) {
        const reply = await call.readLine(prompt);
        if (reply === null) return RMS.EOF;
        line = upcaseUnquoted(reply);
      }
      return result.set(line, length) === LIB.STRTRU ? LIB.INPSTRTRU : SS.NORMAL;
    },
  ),

  LIB$DO_COMMAND: routine('command_string', 'Ends the image, and has DCL run a command.', [STRING], (call, command) => {
    call.process.chainedCommand = command;
    call.exit(SS.NORMAL.status);
  }),

  LIB$RUN_PROGRAM: routine('program_name', 'Ends the image, and runs another.', [STRING], (call, file) => {
    call.process.chainedCommand = `RUN "${call.process.files.parse(file, { default: '.EXE' })}"`;
    call.exit(SS.NORMAL.status);
  }),

  LIB$SPAWN: routine(
    'command_string, input_file, output_file, flags, process_name, process_id, completion_status_address, [byte_integer_event_flag_num], [ast_address], [varying_ast_argument], prompt_string, cli, table',
    'Runs DCL in a subprocess.',
    [
      optional(STRING),
      optional(STRING),
      optional(STRING),
      optional(LONGWORD),
      optional(STRING),
      optional(LONGWORD_RESULT),
      optional(LONGWORD_RESULT),
      optional(BYTE),
      ADDRESS,
      ADDRESS,
      optional(STRING),
      optional(STRING),
      optional(STRING),
    ],
    async (call, given, input, output, flags = 0, name, pid, completion, eventFlag, ast, parameter, prompt, cli) => {
      const waits = !(flags & SPAWN_FLAGS.NOWAIT);
      if (cli && trim(cli) !== 'DCL') throw LIB.INVARG;
      const command = trim(given ?? '') || undefined;
      const request = { command, input, output, name: name && trim(name), prompt, withheld: withheldBy(flags) };
      if (!waits) {
        await call.flush();
        const notice = new Completion(call, { efn: eventFlag, astadr: ast, astprm: parameter });
        const { process, ended } = startSubprocess(call.process, false, request);
        pid?.(process.pid);
        void ended.then((status) => {
          completion?.(status);
          notice.complete();
        });
        return;
      }
      const status = await spawnAndWait(call, request, (process) => pid?.(process.pid));
      completion?.(status);
      call.image.deliveries.queueAst(ast, parameter);
    },
  ),
};
