/** MACRO sources, through the compiler itself as far as it goes without gcc. */
import { MACRO } from '../generated/messages/macro.ts';
import { Condition, INFORMATIONAL } from '../system/condition.ts';
import { Assembler } from '../toolchain/macro/assemble/assembler.ts';
import { Faults, type Ident } from '../toolchain/macro/faults.ts';
import { Program } from '../toolchain/macro/generate/program.ts';
import { isSystemLibrary } from '../toolchain/macro/libraries.ts';
import { type Diagnostic, diagnose, rangeAt } from './diagnostic.ts';
import type { Setting } from './languages.ts';

/** A library or a prefix file that only the build knows of may supply what these miss. */
const DOUBTFUL: readonly Ident[] = ['UNRECSTMT', 'UNDEFSYM', 'NOSYSDEF'];

export function checkMacro(records: readonly string[], { path }: Setting): Diagnostic[] {
  const source = { name: path, text: records.join('\n'), isClean: false };
  const faults = new Faults();
  let hasLibrary = false;
  const add = (spec: string): void => {
    hasLibrary ||= !isSystemLibrary(spec.replace(/^.*[:\]>]|\..*/g, ''));
  };
  const module = new Assembler([source], { add, find: () => undefined }, faults).assemble();
  if (!faults.hasErrors) new Program(module, faults, { source, line: 1 }).write();
  return faults.all.flatMap(({ fault: { severity, ident, text }, place }) => {
    const isDoubtful = DOUBTFUL.includes(ident);
    if (severity === INFORMATIONAL || (hasLibrary && ident !== 'PRIVINSTR' && ident !== 'UNSUPINSTR')) return [];
    const condition = new Condition(MACRO.DIAGNOSED.as(severity).status, MACRO.DIAGNOSED.facility, ident, text);
    return diagnose(condition, rangeAt(records, place.line), isDoubtful ? 'warning' : undefined);
  });
}
