/** Checks a command procedure: each command, and then its labels and blocks. */
import type { Context } from '../dcl/context.ts';
import { type Entry, findSubroutine, Outline, type Scope } from '../dcl/outline.ts';
import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import type { Aliases } from './aliases.ts';
import { checkCommand, type Findings } from './commands.ts';
import { type Diagnostic, diagnose } from './diagnostic.ts';

export interface Source {
  readonly records: readonly string[];
  readonly entries: readonly Entry[];
  readonly aliases: Aliases;
}

interface Checked {
  readonly entry: Entry;
  readonly findings: Findings;
  readonly scope: Scope;
}

/** `globals` are the names that any of the procedures being checked makes global symbols or verbs of. */
export function checkProcedure(source: Source, globals: Aliases, context: Context): Diagnostic[] {
  return new ProcedureCheck(source, globals, context).run();
}

class ProcedureCheck {
  private readonly outline: Outline;
  private readonly diagnostics: Diagnostic[] = [];

  constructor(
    private readonly source: Source,
    private readonly globals: Aliases,
    private readonly context: Context,
  ) {
    this.outline = new Outline(source.entries);
  }

  run(): Diagnostic[] {
    const checked = this.checkCommands();
    const makesLabels = checked.some(({ findings }) => findings.makesLabel);
    const addsVerbs = checked.some(({ findings }) => findings.addsVerbs);
    for (const { entry, findings, scope } of checked) {
      for (const fault of findings.faults) this.report(entry, fault);
      for (const jump of makesLabels ? [] : findings.jumps) this.checkJump(entry, jump, scope);
      for (const word of addsVerbs ? [] : findings.strangers) this.checkStranger(entry, word);
      this.checkStructure(entry, findings, scope);
    }
    return this.diagnostics;
  }

  private checkCommands(): Checked[] {
    const { records, entries, aliases } = this.source;
    const verbs = this.context.process.commandTable;
    // Another procedure's symbol for a real verb is seldom in force, and would not change what the verb takes.
    const alias = (name: string) =>
      aliases.has(name) ? aliases.get(name) : verbs.match(name) ? undefined : this.globals.get(name);
    const hasDollars = records.some((record) => /^\s*\$/.test(record));
    const known = new Map<string, Findings>();
    const checked: Checked[] = [];
    const scopes: (Scope & { end?: number | undefined })[] = [this.outline.main];
    let mayBeData = false;
    for (const entry of entries) {
      const { index, text } = entry;
      while (index >= (scopes.at(-1)?.end ?? Number.POSITIVE_INFINITY)) scopes.pop();
      const subroutine = this.outline.subroutines.get(index);
      if (subroutine) scopes.push(subroutine);
      const record = records[index] ?? '';
      if (!record.startsWith('$') && (mayBeData || (hasDollars && !/^\s*\$/.test(record)))) continue;
      const findings = known.get(text) ?? checkCommand(text, this.context, alias);
      known.set(text, findings);
      mayBeData = findings.mayReadData && hasDollars;
      checked.push({ entry, findings, scope: scopes.at(-1) as Scope });
    }
    return checked;
  }

  private checkJump(entry: Entry, { verb, label }: Findings['jumps'][number], scope: Scope): void {
    if (verb === 'CALL') {
      if (!findSubroutine(label, scope)) this.report(entry, CLI.USCALL.with(label), label);
    } else if (!scope.labels.has(label)) {
      this.report(entry, (verb === 'GOSUB' ? CLI.USGOSUB : CLI.USGOTO).at(label));
    }
  }

  /** An unknown word may well be a symbol from LOGIN.COM. It is worth a warning only if it is a slip away from a verb. */
  private checkStranger(entry: Entry, word: string): void {
    const isSlip =
      word.length >= 4 &&
      this.context.process.commandTable.names.some((verb) => verb.length >= 4 && isOneSlipApart(word, verb));
    if (isSlip) this.report(entry, CLI.IVVERB.at(word), word, 'warning');
  }

  private checkStructure(entry: Entry, { opensBlock }: Findings, scope: Scope): void {
    const { blocks, branches, strays, subroutines, main } = this.outline;
    const { index, word } = entry;
    const problem =
      (opensBlock && !blocks.has(index) && 'IF without THEN') ||
      (word === 'THEN' && branches.get(index)?.endif === undefined && 'THEN without ENDIF') ||
      (word === 'ELSE' && !branches.has(index) && 'ELSE without IF') ||
      (strays.has(index) && 'ENDIF without IF');
    if (problem) this.report(entry, CLI.INVIFNEST.at(problem));
    if (word === 'SUBROUTINE' && subroutines.get(index)?.end === undefined)
      this.report(entry, CLI.INVCALL.at('SUBROUTINE without ENDSUBROUTINE'));
    if (word === 'ENDSUBROUTINE' && scope === main)
      this.report(entry, CLI.INVCALL.at('ENDSUBROUTINE without SUBROUTINE'));
  }

  /** Points at the word that the message is about if it can be found, and otherwise at the command. */
  private report(
    { index, next }: Entry,
    condition: Condition,
    word = wordOf(condition),
    severity?: Diagnostic['severity'],
  ): void {
    const records = this.source.records.slice(index, next).map(upcase);
    const columns = records.map((record) => (word === '' ? -1 : placeOfWord(word, record)));
    const row = columns.findIndex((each) => each >= 0);
    const column = columns[row] ?? /^\s*\$?\s*/.exec(records[0] ?? '')?.[0].length ?? 0;
    this.diagnostics.push(diagnose(condition, index + Math.max(row, 0) + 1, column + 1, severity));
  }
}

/** Where a word stands, other than as part of a longer one; -1 if nowhere. */
function placeOfWord(word: string, record: string): number {
  for (let at = record.indexOf(word); at >= 0; at = record.indexOf(word, at + 1)) {
    const end = at + word.length;
    if (!/[\w$]/.test(record.charAt(at - 1)) && !/\w\w/.test(record.slice(end - 1, end + 1))) return at;
  }
  return -1;
}

function wordOf(condition: Condition): string {
  return upcase(condition.segment?.trim().split(' ')[0] ?? /^\/(\w+) /.exec(condition.filledText)?.[1] ?? '');
}

/** One letter more, less or other, or two that have changed places. */
function isOneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const [restA, restB] = [a.slice(at + 1), b.slice(at + 1)];
  const isSwap = a[at] === b[at + 1] && a[at + 1] === b[at] && a.slice(at + 2) === b.slice(at + 2);
  return restA === restB || restA === b.slice(at) || a.slice(at) === restB || isSwap;
}
