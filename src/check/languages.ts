/** The checks for files that are not procedures, each through the parser that the product itself uses. */

import { compileCld } from '../cld/compiler.ts';
import { parse as parseTpu } from '../generated/tpu/language/tpu.ts';
import type { Process } from '../process/process.ts';
import { parseFdl } from '../rms/fdl/parser.ts';
import { asCondition } from '../system/condition.ts';
import { joinLines, OptionsFile } from '../toolchain/link/options.ts';
import { LinkRequest } from '../toolchain/link/request.ts';
import { MessageCompiler } from '../toolchain/message/compiler.ts';
import { conditionOf } from '../toolchain/message/faults.ts';
import { parseFaults } from '../tpu/language/parse-fault.ts';
import type { Aliases } from './aliases.ts';
import { type Diagnostic, diagnose } from './diagnostic.ts';
import { checkEdt } from './edt.ts';

export interface Setting {
  readonly path: string;
  readonly process: Process;
  /** A check may add the verbs that its file defines. */
  readonly globals: Aliases;
}

/** By file type. */
export const LANGUAGES: Record<string, (records: readonly string[], setting: Setting) => Diagnostic[]> = {
  CLD: checkDefinitions,
  EDT: checkEdt,
  FDL: (records) => parseFdl(records).faults.map(({ condition, line, column }) => diagnose(condition, line, column)),
  MSG: (records) =>
    new MessageCompiler(records).faults.map((fault) => diagnose(conditionOf(fault), fault.line, fault.column)),
  OPT: checkOptions,
  TPU: checkTpu,
};

function checkDefinitions(records: readonly string[], { globals }: Setting): Diagnostic[] {
  try {
    for (const { name, synonyms = [] } of Object.values(compileCld(records.join('\n')).verbs)) {
      for (const verb of [name, ...synonyms]) globals.set(verb, null);
    }
    return [];
  } catch (thrown) {
    // The compiler's messages quote the word at fault, and most give its line.
    const fault = asCondition(thrown);
    const [, line, word = ''] = /^(?:Line (\d+))?.*?"(.*?)"/.exec(fault.filledText) ?? [];
    const columns = records.map((record) => record.toUpperCase().indexOf(word.toUpperCase()) + 1);
    const number = Number(line ?? columns.findIndex(Boolean) + 1) || 1;
    return [diagnose(fault, number, columns[number - 1] || 1)];
  }
}

function checkOptions(records: readonly string[], { process, path }: Setting): Diagnostic[] {
  const options = new OptionsFile(process, new LinkRequest(), path);
  return [...joinLines(records)].flatMap(({ line, number }) => {
    try {
      options.readLine(line);
      return [];
    } catch (thrown) {
      return diagnose(asCondition(thrown), number);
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
      const before = source.slice(0, at).split('\n');
      return diagnose(condition, before.length, (before.at(-1)?.length ?? 0) + 1);
    });
  }
}
