/** The checks for files that are not procedures, each through the parser that the product itself uses. */

import { compileCld } from '../cld/compiler.ts';
import { parse as parseTpu } from '../generated/tpu/language/tpu.ts';
import type { Process } from '../process/process.ts';
import { parseFdl } from '../rms/fdl/parser.ts';
import { asCondition } from '../system/condition.ts';
import { NOWHERE, positionIn } from '../system/span.ts';
import { joinLines, OptionsFile } from '../toolchain/link/options.ts';
import { LinkRequest } from '../toolchain/link/request.ts';
import { MessageCompiler } from '../toolchain/message/compiler.ts';
import { conditionOf } from '../toolchain/message/faults.ts';
import { parseFaults } from '../tpu/language/parse-fault.ts';
import { type Diagnostic, diagnose, rangeAt } from './diagnostic.ts';
import { checkEdt } from './edt.ts';
import { checkMacro } from './macro.ts';
import { checkDescription } from './mms.ts';
import type { Aliases } from './model/aliases.ts';
import { checkPascal } from './pascal.ts';
import { checkC, checkFortran } from './sources.ts';

export interface Setting {
  readonly path: string;
  readonly process: Process;
  /** A check may add the verbs that its file defines. */
  readonly globals: Aliases;
}

/** By file type. A row here serves both `--check` and the language server. */
export const LANGUAGES: Record<string, (records: readonly string[], setting: Setting) => Diagnostic[]> = {
  C: checkC,
  CLD: checkDefinitions,
  EDT: checkEdt,
  FDL: (records) =>
    parseFdl(records).faults.map(({ condition, line, column }) => diagnose(condition, rangeAt(records, line, column))),
  FOR: checkFortran,
  MAR: checkMacro,
  MMK: checkDescription,
  MMS: checkDescription,
  MSG: (records) =>
    new MessageCompiler(records).faults.map((fault) =>
      diagnose(conditionOf(fault), rangeAt(records, fault.line, fault.column)),
    ),
  OPT: checkOptions,
  PAS: checkPascal,
  TPU: checkTpu,
};

export function typeOf(path: string): string {
  return /\.(\w+)(;\d+)?$/.exec(path)?.[1]?.toUpperCase() ?? '';
}

function checkDefinitions(records: readonly string[], { globals }: Setting): Diagnostic[] {
  const source = records.join('\n');
  try {
    for (const { name, synonyms = [] } of Object.values(compileCld(source).verbs)) {
      for (const verb of [name, ...synonyms]) globals.set(verb, null);
    }
    return [];
  } catch (thrown) {
    const fault = asCondition(thrown);
    const { start, end } = fault.span ?? NOWHERE;
    return [diagnose(fault, { start: positionIn(source, start), end: positionIn(source, end) })];
  }
}

function checkOptions(records: readonly string[], { process, path }: Setting): Diagnostic[] {
  const options = new OptionsFile(process, new LinkRequest(), path);
  return [...joinLines(records)].flatMap(({ line, number }) => {
    try {
      options.readLine(line);
      return [];
    } catch (thrown) {
      return diagnose(asCondition(thrown), rangeAt(records, number));
    }
  });
}

/** Syntax only: what a name means depends on the section that the file is compiled into. */
function checkTpu(records: readonly string[]): Diagnostic[] {
  const source = records.join('\n');
  try {
    parseTpu(source, {});
    return [];
  } catch (thrown) {
    return parseFaults(source, thrown).map(({ condition, at }) => {
      const { line, column } = positionIn(source, at);
      return diagnose(condition, rangeAt(records, line, column));
    });
  }
}
