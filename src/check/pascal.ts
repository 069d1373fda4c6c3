/** Pascal sources, through the compiler itself as far as it goes without gcc. */
import { dirname } from 'node:path';
import { PASCAL } from '../generated/messages/pascal.ts';
import { Condition } from '../system/condition.ts';
import { isMild } from '../toolchain/compile/diagnostics.ts';
import { Compilation } from '../toolchain/pascal/compilation.ts';
import { type Diagnostic, diagnose, rangeAt } from './diagnostic.ts';
import type { Setting } from './languages.ts';

export function checkPascal(records: readonly string[], { path, process }: Setting): Diagnostic[] {
  const settings = { checks: new Set<string>(), isByteAligned: false, enumerationSize: 4 } as const;
  const request = { process, settings, folders: [dirname(path)], libraries: () => [] };
  const found = new Compilation(request, [{ name: path, text: records.join('\n'), isClean: false }]).diagnostics();
  return found.flatMap((diagnostic) => {
    const { severity, ident, text, line } = diagnostic;
    // A file with no heading is there to be included, and an environment file may be one that only the build makes.
    if (diagnostic.path !== path || ident === 'SYNPROMOD' || ident === 'OPENIN') return [];
    const condition = new Condition(PASCAL.DIAGNOSED.as(severity).status, PASCAL.DIAGNOSED.facility, ident, text);
    return diagnose(condition, rangeAt(records, line), isMild(diagnostic) ? 'warning' : undefined);
  });
}
