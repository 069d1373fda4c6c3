/**
 * C and Fortran sources: the system's headers, modules and routines that they name and that are missing here. Nothing is
 * compiled, so a name under a false #if counts too, and these are therefore only warnings where the source has any #if.
 */
import { readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { unlessFailing } from '../files/host-errors.ts';
import { TOOL } from '../generated/messages/tool.ts';
import { currentTarget } from '../image/target.ts';
import { lowercase, upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import { native } from '../system/host.ts';
import { positionIn } from '../system/span.ts';
import { findLongPair } from '../toolchain/c/advice.ts';
import { hostHeader, isHeader } from '../toolchain/c/host-headers.ts';
import { closingOf, lex } from '../toolchain/c/syntax/lexer.ts';
import { isRoutine } from '../toolchain/run-time-library.ts';
import { findSystemModule } from '../toolchain/system-definitions.ts';
import { type Diagnostic, diagnose, rangeAt } from './diagnostic.ts';
import type { Setting } from './languages.ts';

/** Not a constant or a field, such as LIB$_NORMAL or LIB$K_CLI_LOCAL_SYM. */
const SYSTEM_ROUTINE = /^(?:CLI|CONV|CVT|EDT|FDL|LBR|LIB|MAIL|MTH|OTS|SMG|SOR|STR|SYS|TPU)\$[A-Z]{2}\w*$/;
const KERNEL_ROUTINE = /^SYS\$(?:CMKRNL|CMEXEC|IMGACT)/;
/** The names that VMS gives its own headers. Any other may be the program's, in a folder that we cannot know. */
const SYSTEM_HEADER = /^\w+(?:def|msg|\$routines)\.h$/;

/** One diagnostic for each name, at its first use. */
class Findings {
  private readonly byName = new Map<string, Diagnostic>();

  constructor(
    private readonly records: readonly string[],
    private readonly severity: Diagnostic['severity'],
  ) {}

  get all(): Diagnostic[] {
    return [...this.byName.values()].sort((a, b) => a.line - b.line);
  }

  add(
    name: string,
    condition: Condition,
    place: () => { line: number; column: number },
    severity = this.severity,
  ): void {
    if (this.byName.has(name)) return;
    const { line, column } = place();
    this.byName.set(name, diagnose(condition, rangeAt(this.records, line, column), severity));
  }

  addCall(name: string, place: () => { line: number; column: number }): void {
    if (!SYSTEM_ROUTINE.test(name) || isRoutine(name)) return;
    this.add(name, (KERNEL_ROUTINE.test(name) ? TOOL.UNSUPKERNEL : TOOL.UNSUPROUT).with(name), place);
  }
}

export function checkC(records: readonly string[], { path, process }: Setting): Diagnostic[] {
  const text = records.join('\n');
  const { tokens, directives } = lex(text);
  const isConditional = directives.some((directive) => directive.tokens[0]?.text.startsWith('if'));
  const findings = new Findings(records, isConditional ? 'warning' : 'error');
  const beside = (unlessFailing(() => readdirSync(native(dirname(path)), 'latin1')) ?? []).map(lowercase);
  const defined = new Set<string>();
  for (const {
    tokens: [word, first],
    end,
  } of directives) {
    if (word?.text === 'define' && first) defined.add(upcase(first.text));
    if (word?.text !== 'include' || !first) continue;
    const name = lowercase(text.slice(first.start, end).replace(/[<>"]/g, ''));
    const header = hostHeader(name, false).replace(/^[^.]*$/, '$&.h');
    if (SYSTEM_HEADER.test(header) && first.kind !== 'string' && !isHeader(header) && !beside.includes(header)) {
      findings.add(header, TOOL.UNSUPHEADER.with(header), () => positionIn(text, first.start));
    }
  }
  const calls = [...tokens.entries()].filter(([at, token]) => token.text.includes('$') && tokens[at + 1]?.text === '(');
  for (const [at, token] of calls)
    if (tokens[closingOf(tokens, at + 1) + 1]?.text === '{') defined.add(upcase(token.text));
  for (const [, token] of calls) {
    if (!defined.has(upcase(token.text))) findings.addCall(upcase(token.text), () => positionIn(text, token.start));
  }
  const pair = currentTarget(process).name === 'HOST' ? findLongPair(tokens) : undefined;
  if (pair) findings.add('', TOOL.NEEDTARGET.with(pair.text), () => positionIn(text, pair.start), 'warning');
  return findings.all;
}

export function checkFortran(records: readonly string[]): Diagnostic[] {
  const findings = new Findings(records, 'error');
  const lines = records.map((record) => (/^[Cc*!]/.test(record) ? '' : upcase(record)));
  const defined = new Set(lines.flatMap((line) => /\b(?:SUBROUTINE|FUNCTION|ENTRY)\s+([\w$]+)/.exec(line)?.[1] ?? []));
  for (const [index, line] of lines.entries()) {
    const at = (offset: number) => () => ({ line: index + 1, column: offset + 1 });
    const included = /(?<=^\s*INCLUDE\s*'(?:SYS\$LIBRARY:FORSYSDEF(?:\.TLB)?)?\()(\$\w+|\w+\$ROUTINES)(?=\))/.exec(
      line,
    );
    if (included && !findSystemModule(included[0], 'VMS'))
      findings.add(included[0], TOOL.UNSUPHEADER.with(included[0]), at(included.index));
    const code = line.replace(/'[^']*'|!.*/g, (skipped) => ' '.repeat(skipped.length));
    for (const call of code.matchAll(/(?<![\w$])[A-Z]+\$\w+(?=\s*\()|(?<=\bCALL\s+)[A-Z]+\$\w+/g)) {
      if (!defined.has(call[0])) findings.addCall(call[0], at(call.index));
    }
  }
  return findings.all;
}
