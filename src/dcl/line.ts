/** Compiles one line of a procedure, at the time when it is first reached. */

import { CLI } from '../generated/messages/cli.ts';
import { fao } from '../system/fao.ts';
import type { Value } from '../system/values.ts';
import { Context } from './context.ts';
import { fitsHole, fitsWideHole, MAXIMUM_HOLES, takesWideHoles } from './holes.ts';
import type { Interpreter } from './interpreter.ts';
import type { Line, Operation, Procedure } from './procedure.ts';
import { MAXIMUM_COMMAND, readCommand, type SourceLine } from './reader.ts';
import { compileStatement } from './statement.ts';
import {
  compileSite,
  findSites,
  RECORD_BREAK,
  type Site,
  substitute,
  substituteComment,
  substituteFrom,
  withHoles,
} from './substitution.ts';

export function compileLine(interpreter: Interpreter, procedure: Procedure, index: number): Line {
  if (index >= procedure.records.length) {
    const run = (): number => {
      interpreter.leaveLevel();
      return interpreter.process.status;
    };
    return { run, echoed: run, next: index };
  }
  const source = readCommand(procedure.records, index);
  const { label, text, tails, parts } = source;
  const echoed = (): ReturnType<Operation> => runEchoed(interpreter, source);
  const mayChangeVerify = [text, ...tails].some((part) => /'F\$VER/i.test(part));
  const quiet = mayChangeVerify ? echoed : compileText(interpreter, text);
  const next = index + parts.length;
  // DCL notes where it last read a label. That is only ever asked of a label with more than one place.
  if (label === undefined || (interpreter.level.scope?.labels.get(label)?.length ?? 0) < 2) {
    return { run: quiet, echoed, next };
  }
  const passing = (operation: Operation) => () => {
    interpreter.level.passLabel(label);
    return operation();
  };
  return { run: passing(quiet), echoed: passing(echoed), next };
}

/** The text of a command, apostrophes and all. */
export function compileText(interpreter: Interpreter, text: string): Operation {
  if (text.length > MAXIMUM_COMMAND) {
    return () => {
      throw CLI.BUFOVF;
    };
  }
  const sites = findSites(text);
  if (sites.length === 0) return compileStatement(text, new Context(interpreter, true));
  if (sites.length > MAXIMUM_HOLES) return () => interpreter.run(substitute(text, interpreter.transient));
  return compileWithHoles(interpreter, text, sites);
}

function compileWithHoles(interpreter: Interpreter, text: string, sites: readonly Site[]): Operation {
  const values: Value[] = sites.map(() => '');
  const context = new Context(interpreter, true, values);
  const sources = sites.map((site) => compileSite(site, context));
  const pieces = sites.map(({ start }, at) => text.slice(sites[at - 1]?.end ?? 0, start));
  const pattern = withHoles(text, sites);
  const operation = compileStatement(pattern, context);
  const mayBeWide = takesWideHoles(pattern);
  let wideOperation: Operation | undefined;

  /** A value does not fit its hole: the line is finished as text. Those before it must not be worked out again. */
  const runAsText = (at: number, value: Value): ReturnType<Operation> => {
    const done = pieces.slice(0, at).reduce((sum, piece, index) => sum + piece + values[index], '') + pieces[at];
    return interpreter.run(done + substituteFrom(text, sites[at] as Site, value, interpreter.transient));
  };
  return () => {
    let length = text.length;
    let isWide = false;
    for (let at = 0; at < sites.length; at++) {
      const value = (sources[at] as () => Value)();
      if (typeof value === 'string') length += value.length;
      if (length > MAXIMUM_COMMAND) return runAsText(at, value);
      if (!fitsHole(value, (sites[at] as Site).isQuoted)) {
        if (!mayBeWide || !fitsWideHole(value)) return runAsText(at, value);
        isWide = true;
      }
      values[at] = value;
    }
    if (!isWide) return operation();
    wideOperation ??= compileStatement(pattern, new Context(interpreter, true, values, undefined, true));
    return wideOperation();
  };
}

/** Substitutes, shows the line as it was written if SET VERIFY is on by then, and runs it. */
function runEchoed(interpreter: Interpreter, { lead, parts, tails }: SourceLine): ReturnType<Operation> {
  const { process, transient } = interpreter;
  const substituted = substitute(parts.join(RECORD_BREAK), transient).split(RECORD_BREAK);
  const comments = tails.map((tail) => substituteComment(tail, transient));
  if (process.verify.procedure) {
    const prefix = fao(process.verify.prefix, []);
    for (const [at, part] of substituted.entries()) {
      const tail = at === substituted.length - 1 ? comments.at(-1) : comments[at];
      process.print(`${at === 0 ? prefix + lead : ' '.repeat(prefix.length)}${part}${tail}`);
    }
  }
  return interpreter.run(substituted.join(''));
}
