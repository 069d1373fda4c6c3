/** What CC and FORTRAN will say of qualifiers that change a program's results on VMS, and cannot here. */
import type { Command } from '../cld/command.ts';
import { TOOL } from '../generated/messages/tool.ts';
import { currentTarget } from '../image/target.ts';
import type { Process } from '../process/process.ts';
import type { Condition } from '../system/condition.ts';
import { qualifierAdvice } from '../toolchain/c/advice.ts';
import { idleQualifiers } from '../toolchain/fortran/qualifiers.ts';

export function compilerAdvice(command: Command, process: Process): Condition[] {
  if (!command.module.builtIn || !['CC', 'CXX', 'FORTRAN'].includes(command.verb)) return [];
  const texts = command.items('FILES').flatMap((item) => {
    if (command.verb === 'FORTRAN') return idleQualifiers(item).map((name) => `${name} has no effect`);
    const has = (path: string): boolean => item.defines(path) && item.has(path);
    return qualifierAdvice({
      has,
      value: (path) => (has(path) ? item.value(path) : undefined),
      target: currentTarget(process),
    }).map(({ text }) => text);
  });
  return [...new Set(texts)].map((text) => TOOL.NOEFFECT.with(text));
}
