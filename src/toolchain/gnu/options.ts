/** The options of the GNU compilers for the target, and for the qualifiers that all languages have. */
import type { Unit } from '../compile/unit.ts';

/** Any module may go into a shareable image, old code may rely on overflow, and a traceback should show every call. */
const COMMON_OPTIONS = ['-pipe', '-fPIC', '-fno-semantic-interposition', '-fwrapv', '-fno-optimize-sibling-calls'];
const PLAIN_REPORT = ['-fno-diagnostics-show-caret', '-fdiagnostics-color=never', '-fmessage-length=0'];

export function commonOptions(unit: Unit): string[] {
  const wanted = unit.values('DEBUG');
  const hasSymbols = unit.flag('DEBUG') && !wanted.includes('NOSYMBOLS') && wanted.join() !== 'TRACEBACK';
  const hasNothing = unit.flag('DEBUG') === false || wanted.includes('NONE') || wanted.includes('NOTRACEBACK');
  const isForDebugger = wanted.includes('SYMBOLS') || (hasSymbols && !hasNothing);
  // gcc's optimized code goes through its lines in no order that a person stepping through it could follow.
  const level = (unit.flag('OPTIMIZE') ?? !isForDebugger) ? (unit.integer('OPTIMIZE.LEVEL') ?? 4) : 0;
  const limit = unit.flag('ERROR_LIMIT') === false ? 0 : (unit.integer('ERROR_LIMIT') ?? 30);
  const isInlineOff = unit.flag('OPTIMIZE.INLINE') === false || unit.value('OPTIMIZE.INLINE') === 'NONE';
  return [
    ...unit.target.options,
    ...COMMON_OPTIONS,
    ...PLAIN_REPORT,
    `-O${level <= 0 ? 0 : level <= 2 ? 1 : level <= 4 ? 2 : 3}`,
    isForDebugger ? '-g' : hasNothing ? '-g0' : '-g1',
    `-fmax-errors=${Math.max(limit, 0)}`,
    ...(isInlineOff ? ['-fno-inline'] : []),
  ];
}
