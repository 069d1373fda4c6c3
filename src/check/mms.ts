/** A description file, as MMS reads it with no qualifiers. No command is run, and no included file is read. */
import type { Process } from '../process/process.ts';
import { defineBuiltInRules, defineReservedMacros } from '../toolchain/mms/built-in.ts';
import { Description } from '../toolchain/mms/description.ts';
import { Macros } from '../toolchain/mms/macros.ts';
import { Reader } from '../toolchain/mms/reader.ts';
import { type Diagnostic, diagnose, rangeAt } from './diagnostic.ts';

export function checkDescription(records: readonly string[], { process }: { process: Process }): Diagnostic[] {
  const description = new Description();
  const macros = new Macros(process);
  defineReservedMacros(macros, 'MMS');
  defineBuiltInRules(description, macros, 'MMS');
  const diagnostics: Diagnostic[] = [];
  let hasUnknownMacros = false;
  const reader = new Reader(description, macros, (fault, line) => {
    // A line may be wrong only for want of the macros that another file or a command would define.
    if (hasUnknownMacros && records[line - 1]?.includes('$(')) return;
    diagnostics.push(diagnose(fault, rangeAt(records, line)));
  });
  const reading = reader.read(records, '');
  while (!reading.next([]).done) hasUnknownMacros = true;
  return diagnostics;
}
