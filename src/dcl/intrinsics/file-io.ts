/** OPEN, READ, WRITE, CLOSE and INQUIRE. */

import type { Command } from '../../cld/command.ts';
import { fileCondition } from '../../files/host-errors.ts';
import type { Share } from '../../files/sharing.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { RMS } from '../../generated/messages/rms.ts';
import { SS } from '../../generated/messages/ss.ts';
import { UNCHANGED } from '../../process/utility.ts';
import type { Status } from '../../system/condition.ts';
import { catching, then } from '../../system/streams.ts';
import { MAXIMUM_STRING, type Value } from '../../system/values.ts';
import { checkSymbolName, stringOf } from '../assignment.ts';
import { type Context, withoutHoles } from '../context.ts';
import { DataLines } from '../data-lines.ts';
import { compileString } from '../expression.ts';
import { hasHoles } from '../holes.ts';
import type { Operation } from '../procedure.ts';
import { withoutComment } from '../reader.ts';
import { substitute } from '../substitution.ts';
import { faultAfterExpression } from '../syntax.ts';
import { compileFilled } from '../template.ts';
import { compileJump } from './flow.ts';
import { compileKeyedRead } from './keyed-read.ts';
import { type Access, closeFile, findOpenFile, isOpen, type OpenFile, openFile } from './open-files.ts';
import type { Intrinsic } from './table.ts';

export const FILE_COMMANDS: Record<string, Intrinsic> = {
  DCL$OPEN: (command, context) => withErrorLabel(command, context, compileOpen(command, context)),
  DCL$CLOSE: (command, context) => withErrorLabel(command, context, compileClose(command, context)),
  DCL$READ: (command, context) => withErrorLabel(command, context, compileRead(command, context)),
  DCL$WRITE: compileWrite,
  DCL$INQUIRE: compileInquire,
};

/** /ERROR and /END_OF_FILE set $STATUS, say nothing, and go to their label whatever ON says. */
function compileBranch(
  command: Command,
  qualifier: string,
  context: Context,
): ((status: Status) => ReturnType<Operation>) | undefined {
  const label = command.value(qualifier);
  if (label === undefined) return undefined;
  const jump = compileJump(withoutHoles(label), context);
  return (status) => {
    context.process.status = status;
    return context.interpreter.level.procedure ? jump() : UNCHANGED;
  };
}

function withErrorLabel(command: Command, context: Context, operation: Operation): Operation {
  const branch = compileBranch(command, 'ERROR', context);
  if (!branch) return operation;
  const fail = (thrown: unknown): ReturnType<Operation> => branch(fileCondition(thrown).result);
  return () => catching(operation, fail);
}

/** Gives the open file that the command names. It is sought again only when the process's logical names have changed. */
function compileChannel(command: Command, context: Context): () => Partial<OpenFile> {
  const { process } = context;
  const text = command.required('LOGICAL_NAME');
  const name = context.name(text);
  const isFixed = !hasHoles(text);
  let generation = -1;
  let channel: Partial<OpenFile> | undefined;
  return () => {
    if (generation !== process.logicals.generation || !channel || !isFixed) {
      channel = findOpenFile(process, name());
      generation = process.logicals.generation;
    }
    if (!channel) throw CLI.UNDFIL;
    return channel;
  };
}

function compileSymbol(
  command: Command,
  context: Context,
  table: 'local' | 'global' = 'local',
): (value: Value) => void {
  const name = command.required('SYMBOL');
  checkSymbolName(name);
  if (/[^\w$\ue000-\uefff]/.test(name)) throw CLI.SYMDEL;
  return context.setter(name, table);
}

function compileOpen(command: Command, context: Context): Operation {
  const { process } = context;
  const writing: Access = command.flag('READ') ? 'UPDATE' : 'WRITE';
  const access = command.has('APPEND') ? 'APPEND' : command.has('WRITE') ? writing : 'READ';
  const share = command.value('SHARE') as Share | undefined;
  return compileFilled(command, context, () => {
    const name = channelName(command);
    if (isOpen(process, name)) return CLI.NORMAL.status;
    openFile(process, name, command.required('FILE'), access, share);
    return SS.NORMAL.status;
  });
}

function channelName(command: Command): string {
  return command.required('LOGICAL_NAME').replace(/:$/, '');
}

function compileClose(command: Command, context: Context): Operation {
  const logs = command.has('LOG');
  const deletes = command.has('DISPOSITION.DELETE');
  return compileFilled(command, context, () => {
    if (closeFile(context.process, channelName(command), deletes)) return RMS.NORMAL.status;
    if (logs) throw CLI.UNDFIL;
    return CLI.NORMAL.status;
  });
}

function compileRead(command: Command, context: Context): Operation {
  const channel = compileChannel(command, context);
  const set = compileSymbol(command, context);
  const atEnd = compileBranch(command, 'END_OF_FILE', context);
  const seconds = command.integer('TIME_OUT');
  if (seconds !== undefined && (seconds < 0 || seconds > 255)) throw CLI.IVVALU.at(`${seconds}`);
  const options = { prompt: withoutHoles(command.value('PROMPT') ?? 'Data:\t'), timeout: seconds && seconds * 1000 };
  const isKeyed = ['KEY', 'DELETE'].some((qualifier) => command.has(qualifier));
  const deletes = command.has('DELETE');
  const take = (record: string | null): ReturnType<Operation> => {
    if (record === null) {
      if (!atEnd) throw RMS.EOF;
      return atEnd(RMS.EOF.status);
    }
    if (record.length > MAXIMUM_STRING) throw RMS.RTB.with(record.length);
    set(record);
    return CLI.NORMAL.status;
  };
  const readFile = compileKeyedRead(command, context, options.timeout);
  const takeDeleted = (record: string | null): ReturnType<Operation> => {
    const result = take(record);
    return record !== null ? RMS.NORMAL.status : result;
  };
  return () => {
    const { input, output, records } = channel();
    if (!input) throw RMS.FAC;
    if (isKeyed && !records?.isKeyed) throw RMS.IOP;
    if (deletes && !output) throw RMS.FAC;
    if (records) return then(readFile(records), deletes ? takeDeleted : take);
    return then(input instanceof DataLines ? input.readRecord() : input.read(options), take);
  };
}

function compileWrite(command: Command, context: Context): Operation {
  const channel = compileChannel(command, context);
  const parsed = context.expressions(command.required('EXPRESSION'));
  if (parsed.rest !== '') throw faultAfterExpression(parsed);
  const items = parsed.nodes.map((node) => compileString(node, context));
  const updates = command.has('UPDATE');
  let record = '';
  const put = withErrorLabel(command, context, () => {
    const { output, records } = channel();
    if (!output) throw RMS.FAC;
    if (records) return ((updates ? records.update(record) : records.put(record)) ? RMS.OK_DUP : RMS.NORMAL).status;
    if (updates) throw RMS.CUR;
    output.put(record);
    return RMS.NORMAL.status;
  });
  // A fault in an expression is not the file's, so /ERROR does not cover it.
  return () => {
    record = '';
    for (const item of items) record += item();
    if (record.length > MAXIMUM_STRING) throw CLI.BUFOVF;
    return put();
  };
}

/** The reply is taken as the text after `:=` would be, apostrophes included. Ctrl/Z is an empty reply. */
function compileInquire(command: Command, context: Context): Operation {
  const { process, interpreter } = context;
  withoutHoles(command.rest);
  const set = compileSymbol(command, context, command.has('GLOBAL') ? 'global' : 'local');
  const prompt = (command.value('PROMPT') ?? command.required('SYMBOL')) + (command.has('PUNCTUATION') ? ': ' : '');
  return () =>
    then(process.streams.command.read({ prompt }), (reply) => {
      const typed = withoutComment(reply ?? '');
      // A captive user must not have lexical functions run, now or when the procedure substitutes the symbol.
      const text = process.isCaptive ? typed.replace(/['&@]/g, '') : substitute(typed, interpreter.transient);
      // In a batch job the reply is a data line, which has echoed itself.
      const isEchoed = process.verify.image && process.streams.command instanceof DataLines;
      if (process.verify.procedure && reply !== null && !isEchoed) process.print(text);
      set(stringOf(text));
      return SS.NORMAL.status;
    });
}
