/** Checks a command procedure: the faults of each command, and then its labels and blocks. */
import type { CommandTable } from '../cld/table.ts';
import { hasHoles } from '../dcl/holes.ts';
import { findSubroutine } from '../dcl/outline.ts';
import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import type { Condition } from '../system/condition.ts';
import { NOWHERE, type Span } from '../system/span.ts';
import { compilerAdvice } from './compilers.ts';
import { type Diagnostic, diagnose } from './diagnostic.ts';
import type { ProcedureCommand, ProcedureModel } from './model/procedure.ts';
import { opensBlock, type Statement, type Target, targetsOf } from './model/statement.ts';
import { isOneSlipApart } from './spelling.ts';
import { findWarnings } from './warnings/rules.ts';
import { withoutSilenced } from './warnings/silencing.ts';

export function checkProcedure(model: ProcedureModel, verbs: CommandTable): Diagnostic[] {
  const found = [...new ProcedureCheck(model, verbs).run(), ...findWarnings(model)];
  return withoutSilenced(found, model).sort((a, b) => a.line - b.line);
}

class ProcedureCheck {
  private readonly diagnostics: Diagnostic[] = [];

  constructor(
    private readonly model: ProcedureModel,
    private readonly verbs: CommandTable,
  ) {}

  run(): Diagnostic[] {
    const { commands } = this.model;
    const hasAny = (test: (statement: Statement) => boolean): boolean =>
      commands.some(({ analysis }) => analysis.statements.some(test));
    const makesLabels = hasAny(({ syntax }) => syntax.kind === 'label' && hasHoles(syntax.name));
    const addsVerbs = hasAny(({ command }) => command?.syntax.image === 'SET_COMMAND');
    for (const command of commands) {
      const { faults, statements } = command.analysis;
      for (const fault of faults) this.report(command, fault.condition, fault);
      for (const statement of statements) {
        if (!makesLabels) for (const target of targetsOf(statement)) this.checkTarget(command, target);
        for (const advice of statement.command
          ? compilerAdvice(statement.command, this.model.interpreter.process)
          : []) {
          this.report(command, advice, statement.place(statement.syntax), 'warning');
        }
        if (!addsVerbs && statement.firstWord === 'stranger') this.checkStranger(command, statement);
      }
      this.checkStructure(command);
    }
    return this.diagnostics;
  }

  private checkTarget(command: ProcedureCommand, target: Target): void {
    const { verb, label } = target;
    if (verb === 'CALL') {
      if (!findSubroutine(label, command.scope)) this.report(command, CLI.USCALL.with(label), target);
    } else if (!command.scope.labels.has(label)) {
      this.report(command, (verb === 'GOSUB' ? CLI.USGOSUB : CLI.USGOTO).at(label), target);
    }
  }

  /** An unknown word may well be a symbol from LOGIN.COM. It is worth a warning only if it is a slip away from a verb. */
  private checkStranger(command: ProcedureCommand, { syntax, place }: Statement): void {
    if (syntax.kind !== 'command') return;
    const word = upcase(syntax.verb);
    const isSlip = word.length >= 4 && this.verbs.names.some((verb) => verb.length >= 4 && isOneSlipApart(word, verb));
    if (isSlip) this.report(command, CLI.IVVERB.at(word), place(syntax.nameSpan), 'warning');
  }

  private checkStructure(command: ProcedureCommand): void {
    const { blocks, branches, strays, subroutines, main } = this.model.outline;
    const { index, word } = command.entry;
    const { statements } = command.analysis;
    const report = (condition: Condition, statement = statements[0]): void =>
      this.report(command, condition, statement?.place(statement.syntax) ?? NOWHERE);
    const blockIf = statements.find(opensBlock);
    const problem =
      (blockIf && !blocks.has(index) && 'IF without THEN') ||
      (word === 'THEN' && branches.get(index)?.endif === undefined && 'THEN without ENDIF') ||
      (word === 'ELSE' && !branches.has(index) && 'ELSE without IF') ||
      (strays.has(index) && 'ENDIF without IF');
    if (problem) report(CLI.INVIFNEST.at(problem), blockIf);
    if (word === 'SUBROUTINE' && subroutines.get(index)?.end === undefined)
      report(CLI.INVCALL.at('SUBROUTINE without ENDSUBROUTINE'));
    if (word === 'ENDSUBROUTINE' && command.scope === main) report(CLI.INVCALL.at('ENDSUBROUTINE without SUBROUTINE'));
  }

  private report(command: ProcedureCommand, condition: Condition, span: Span, severity?: Diagnostic['severity']): void {
    this.diagnostics.push(diagnose(condition, this.model.mapOf(command).rangeOf(span), severity));
  }
}
