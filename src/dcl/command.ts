/** From a command's first word to what runs: a symbol, a verb of the command table, or a file in DCL$PATH. */

import type { Command } from '../cld/command.ts';
import { MissingParameter, type ParseOptions, parseCommand } from '../cld/parser.ts';
import type { Verb } from '../cld/table.ts';
import { CLI } from '../generated/messages/cli.ts';
import { findImage, findInPath } from '../image/invocation.ts';
import { UNCHANGED, type Utility } from '../process/utility.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition } from '../system/condition.ts';
import { toText, type Value } from '../system/values.ts';
import { compileProcedureCall, readProcedure } from './calls.ts';
import { type Context, withoutHoles } from './context.ts';
import { findIntrinsic } from './intrinsics/table.ts';
import type { Operation } from './procedure.ts';
import { readCommand, withoutComment } from './reader.ts';
import { compileStatement, deferringFaults } from './statement.ts';
import { compileFilled } from './template.ts';

/** Most procedures start no program. */
const loadRun = () => import('../run/run.ts');

export function compileCommand(word: string, rest: string, context: Context, translatesVerb: boolean): Operation {
  const { symbols, commandTable } = context.process;
  const name = upcase(word);
  const cell = translatesVerb ? context.cell(name) : undefined;
  let generation = -1;
  let asVerb: Operation;
  let symbolValue: Value | undefined;
  let asSymbol: Operation;
  const run = (): ReturnType<Operation> => {
    const value = cell ? symbols.read(cell, 'verb') : translatesVerb ? symbols.get(name, 'verb') : undefined;
    if (value !== undefined) {
      if (value !== symbolValue)
        asSymbol = deferringFaults(word + rest, context, true, () => compileSymbol(toText(value), rest, context));
      symbolValue = value;
      return asSymbol();
    }
    if (generation !== commandTable.generation) {
      asVerb = deferringFaults(word + rest, context, false, () => compileVerb(word, rest, context));
      generation = commandTable.generation;
    }
    return asVerb();
  };
  return cell ? () => (cell.used || generation !== commandTable.generation ? run() : asVerb()) : run;
}

/** A value that begins with a dollar sign makes a foreign command. */
function compileSymbol(value: string, rest: string, context: Context): Operation {
  const { interpreter, process } = context;
  // A string that the value leaves open turns the quotes of the rest inside out.
  if (value.split('"').length % 2 === 0) withoutHoles(rest);
  const foreign = /^[ \t]*\$(.*)$/s.exec(value)?.[1];
  if (foreign === undefined) return compileStatement(withoutComment(value + rest), context, false);
  const [, image = '', given = ''] = /^\s*(?:\S*[:\]>])?([\w$]+)(?:\.EXE)?([\s/].*)?$/is.exec(foreign) ?? [];
  const builtIn = process.commandTable.original.verbs[upcase(image)];
  if (builtIn?.foreign)
    return compileParse({ definition: builtIn, module: process.commandTable.original }, given + rest, context);
  // The blank keeps a qualifier apart from an image that is given by its host path.
  const line = context.text(foreign + (/^\S*$/.test(foreign) && rest.startsWith('/') ? ' ' : '') + rest);
  return () => interpreter.runImage(foreign, async () => (await loadRun()).runForeignCommand(process, line()));
}

function compileVerb(word: string, rest: string, context: Context): Operation {
  const { commandTable } = context.process;
  if (/^[.+-]/.test(rest)) withoutHoles(rest);
  const [suffix = ''] = /^(?:[+-]+\w*|\.\w)[\w$.+-]*/.exec(rest) ?? [];
  const verb = commandTable.match(upcase(word));
  const isLanguage = verb?.definition.routine?.startsWith('DCL$');
  if (verb && verb.definition.routine !== 'UNSUPPORTED' && (isLanguage || !suffix))
    return compileParse(verb, rest, context);
  // A program in DCL$PATH comes before a verb that we lack, or one that only begins like the word: OPENSSL is not OPEN.
  const program = word + suffix;
  const commandLine = withoutHoles(rest).slice(suffix.length);
  let asVerb: Operation | undefined;
  return () => {
    const inPath = compilePathEntry(program, commandLine, context);
    if (!inPath) asVerb ??= compileParse(findVerb(word, program, context), rest, context);
    return (inPath ?? (asVerb as Operation))();
  };
}

function findVerb(word: string, program: string, { interpreter, process }: Context): Verb {
  try {
    return process.commandTable.find(upcase(word));
  } catch (thrown) {
    const isHostProgram = interpreter.isConversing && findInPath(process, 'HOST$PATH', program);
    throw isHostProgram ? asCondition(thrown).because(CLI.HOSTPATH.with(program)) : thrown;
  }
}

function compilePathEntry(program: string, commandLine: string, context: Context): Operation | undefined {
  const { interpreter, process } = context;
  const entry = findInPath(process, 'DCL$PATH', program);
  if (!entry) return undefined;
  if (upcase(entry.nameAndType.type) === 'COM') return compileProcedureCall(`${entry} ${commandLine}`, context);
  return () =>
    interpreter.runImage(program, async () => (await loadRun()).activateImage(process, entry, { commandLine }));
}

const NEEDS_RUN_TIME = Symbol('the parse depends on symbols or files');

function needsRunTime(): never {
  throw NEEDS_RUN_TIME;
}

/** A command is parsed once, unless it has `&symbol` or `@file` in it, or must be prompted for. */
function compileParse(verb: Verb, rest: string, context: Context): Operation {
  const { process, interpreter } = context;
  const isBatch = process.mode === 'BATCH';
  try {
    const command = parseCommand(verb, rest, { isBatch, symbol: needsRunTime, indirect: needsRunTime });
    return compileAction(verb, command, context);
  } catch (thrown) {
    if (thrown !== NEEDS_RUN_TIME && thrown !== CLI.INSFPRM) throw thrown;
  }
  const text = withoutHoles(rest);
  const options: ParseOptions = {
    isBatch,
    symbol: (name) => toText(process.symbols.get(name) ?? ''),
    indirect: (file) => readCommand(readProcedure(file, interpreter).procedure.records, 0).text,
  };
  const run = (command: Command | undefined) =>
    command ? compileAction(verb, command, interpreter.transient)() : UNCHANGED;
  return () =>
    interpreter.isConversing
      ? promptFor(verb, text, options, context).then(run)
      : run(parseCommand(verb, text, options));
}

/** Once DCL has had to ask for a parameter, it asks for the optional ones too. Ctrl/Z cancels the command. */
async function promptFor(
  verb: Verb,
  rest: string,
  options: ParseOptions,
  { process }: Context,
): Promise<Command | undefined> {
  let text = rest;
  for (let prompting: ParseOptions['prompting'] = 'required'; ; ) {
    try {
      return parseCommand(verb, text, { ...options, prompting });
    } catch (thrown) {
      if (!(thrown instanceof MissingParameter)) throw thrown;
      const reply = await process.streams.input.read({ prompt: `_${thrown.prompt}: ` });
      if (reply === null) return undefined;
      text += ` ${withoutComment(reply)}`;
      prompting = thrown.isRequired || /\S/.test(reply) ? 'all' : 'required';
    }
  }
}

function compileAction(verb: Verb, command: Command, context: Context): Operation {
  const operation = command.module.builtIn ? compileBuiltIn(verb, command, context) : compileUserVerb(command, context);
  if (!command.ignoredQualifiers) return operation;
  return () => {
    context.process.signal(CLI.IGNQUAL);
    return operation();
  };
}

function compileBuiltIn(verb: Verb, command: Command, context: Context): Operation {
  const { interpreter, process } = context;
  const { image, routine } = command.syntax;
  const intrinsic = findIntrinsic(routine ?? '');
  if (intrinsic) return intrinsic(command, context);
  const action = image ?? routine;
  if (action === undefined) throw CLI.INVROUT;
  const use = (utility: Utility): ReturnType<Operation> => utility(command, process);
  const run: Operation = () => interpreter.withUtility(action, use);
  const rest = context.text(command.rest);
  const parseAnew: Operation = () =>
    compileBuiltIn(verb, parseCommand(verb, rest(), { isBatch: process.mode === 'BATCH' }), interpreter.transient)();
  return compileFilled(command, context, image ? () => interpreter.runImage(command.verb, run) : run, parseAnew);
}

function compileUserVerb(command: Command, { interpreter, process }: Context): Operation {
  const { image = command.verb, routine } = command.syntax;
  const commandLine = withoutHoles(command.rest);
  if (routine) throw CLI.INVROUT;
  return () =>
    interpreter.runImage(command.verb, async () =>
      (await loadRun()).activateImage(process, findImage(process, image, 'SYS$SYSTEM:'), { commandLine, command }),
    );
}
