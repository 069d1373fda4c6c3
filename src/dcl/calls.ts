/** The at sign: reading a procedure, and starting it at a new command level. */
import type { Stats } from 'node:fs';
import { Scanner, splitWords, unquote, upcaseUnquoted } from '../cld/scanner.ts';
import { fileCondition } from '../files/host-errors.ts';
import { PIPE_DEVICE_NAME } from '../files/names/spec.ts';
import { isSettled, isUnchanged } from '../files/names/watch.ts';
import { CLI } from '../generated/messages/cli.ts';
import { RMS } from '../generated/messages/rms.ts';
import { perProcess } from '../process/process.ts';
import { openNamedPipe } from '../process/streams/named-pipe.ts';
import { explainFailure } from '../process/streams/streams.ts';
import { UNCHANGED } from '../process/utility.ts';
import { flushAllWriters } from '../rms/writer.ts';
import { upcase } from '../system/bytes.ts';
import type { Status } from '../system/condition.ts';
import { type RecordInput, readAllRecords, then, type Waitable } from '../system/streams.ts';
import { type Context, withoutHoles } from './context.ts';
import { checkQuotes, hasHoles } from './holes.ts';
import type { Interpreter } from './interpreter.ts';
import { Level } from './level.ts';
import { type Operation, Procedure } from './procedure.ts';

const MAXIMUM_PARAMETERS = 8;
const MAXIMUM_KEPT = 200;

/** Procedures stay compiled for as long as their files are unchanged. */
const compiled = perProcess(() => new Map<string, { status: Stats; procedure: Procedure }>());

interface Source {
  readonly procedure: Waitable<Procedure>;
  readonly name: string;
}

/** For an at sign within a command, where a FIFO must be read with the shell blocked. */
export function readProcedure(spec: string, interpreter: Interpreter): { procedure: Procedure; name: string } {
  const { procedure, name } = openProcedure(spec, interpreter, false);
  return { procedure: procedure as Procedure, name };
}

function openProcedure(spec: string, { process }: Interpreter, mayWait: boolean): Source {
  const name = process.streams.parse(spec, { default: '.COM' }, CLI.OPENIN);
  flushAllWriters();
  return explainFailure(CLI.OPENIN, name, () => {
    if (name.spec.device === 'NLA0') return { procedure: new Procedure([]), name: '_NLA0:' };
    if (process.streams.device(name)) throw RMS.DEV;
    const entry = name.find();
    if (entry.status.isFIFO() && mayWait) {
      const procedure = Procedure.receive(openNamedPipe(entry.path, process.interrupts)).catch((thrown) => {
        throw CLI.OPENIN.with(`${name}`).because(fileCondition(thrown));
      });
      return { procedure, name: `${entry}` };
    }
    const { status } = entry;
    const kept = compiled(process);
    const known = kept.get(entry.path);
    if (known && isUnchanged(known.status, status)) return { procedure: known.procedure, name: `${entry}` };
    const mayKeep = status.isFile() && isSettled(status);
    const procedure = Procedure.read(entry);
    if (kept.size >= MAXIMUM_KEPT) kept.clear();
    if (mayKeep) kept.set(entry.path, { status, procedure });
    return { procedure, name: `${entry}` };
  });
}

export function parameterWords(text: string, isExtended = false): string[] {
  const words = splitWords(text, isExtended);
  if (words.length > MAXIMUM_PARAMETERS) throw CLI.DEFOVF;
  return words;
}

/** A parameter that begins with a quotation mark loses its quotes; in any other they stay. */
function parameterOf(word: string): string {
  return word.startsWith('"') ? unquote(word) : upcaseUnquoted(word);
}

/** No value that fits a hole can end a word or a string, so the words are told apart only once. */
export function compileParameters(text: string, context: Context): () => string[] {
  if (text.includes('^')) {
    // What a caret means depends on the parse style of the moment.
    const filled = context.text(text);
    return () => parameterWords(filled(), context.process.files.extended).map(parameterOf);
  }
  const parameters = parameterWords(text).map((word) => {
    if (!hasHoles(word) || /^"[^"]*"$/.test(word)) return context.text(parameterOf(word));
    if (!word.includes('"')) return context.upcased(word);
    const filled = context.text(word);
    return () => parameterOf(filled());
  });
  return () => parameters.map((parameter) => parameter());
}

/** What follows the at sign in `@file/OUTPUT=log parameters`. It is no verb, so it has no CLD. */
export function parseProcedureCall(
  text: string,
  origin = 0,
): { spec: string; output: string | undefined; parameters: string } {
  const scanner = new Scanner(text, origin);
  const isHostPath = /^\s*\.{0,2}\//.test(text);
  const spec = scanner.token(isHostPath ? '' : '/');
  if (spec === '') throw CLI.NOATFIL;
  let output: string | undefined;
  while (scanner.accept('/')) {
    const word = scanner.word();
    const wordSpan = scanner.tokenSpan;
    if (word === '' || !'OUTPUT'.startsWith(word.slice(0, 4))) throw CLI.IVQUAL.at(word).within(wordSpan);
    output = scanner.accept('=') || scanner.accept(':') ? scanner.token('/') : '';
    if (output === '') throw CLI.VALREQ.at(word).within(wordSpan);
  }
  const parameters = scanner.rest();
  parameterWords(parameters, true);
  return { spec, output, parameters };
}

export function compileProcedureCall(text: string, context: Context): Operation {
  const { interpreter } = context;
  const call = parseProcedureCall(text);
  checkQuotes(text);
  const output = call.output && withoutHoles(call.output);
  const filledSpec = context.text(call.spec);
  const filledParameters = compileParameters(call.parameters, context);
  return () => {
    const spec = filledSpec();
    const parameters = filledParameters();
    interpreter.abandonInterrupted();
    const piped = pipeNamed(spec, interpreter);
    if (!piped) return startProcedure(interpreter, spec, parameters, output);
    return readAllRecords(piped).then((records) => {
      interpreter.enterLevel(new Level(new Procedure(records), `_${PIPE_DEVICE_NAME}:`), parameters, output);
      return UNCHANGED;
    });
  };
}

/** For `PIPE ... | @SYS$PIPE`, which runs what the segment before has written. */
function pipeNamed(spec: string, { process }: Interpreter): RecordInput | undefined {
  const input = process.logicals.process.get(upcase(spec).replace(/:$/, ''))?.[0]?.file?.input;
  return input?.isPipe ? input : undefined;
}

export function startProcedure(
  interpreter: Interpreter,
  spec: string,
  parameters: readonly string[],
  output?: string,
): Waitable<Status> {
  if (parameters.length > MAXIMUM_PARAMETERS) throw CLI.DEFOVF;
  const { procedure, name } = openProcedure(spec, interpreter, true);
  return then(procedure, (read) => {
    interpreter.enterLevel(new Level(read, name), parameters, output);
    return UNCHANGED;
  });
}
