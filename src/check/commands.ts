/**
 * Checks one DCL command by parsing and compiling it as the interpreter would, and never running the result. Each
 * `'symbol'` is a hole, and a fault counts only if no value in the holes could mend it.
 */
import type { Command } from '../cld/command.ts';
import { labelOf } from '../cld/definition.ts';
import { parseCommand } from '../cld/parser.ts';
import { compileAssignment } from '../dcl/assignment.ts';
import { parametersIn, parseProcedureCall } from '../dcl/calls.ts';
import type { Context } from '../dcl/context.ts';
import { compileValue } from '../dcl/expression.ts';
import { hasHoles, holesIn, MAXIMUM_HOLES, NEEDS_TEXT } from '../dcl/holes.ts';
import { findIntrinsic } from '../dcl/intrinsics/table.ts';
import { MAXIMUM_COMMAND, withoutComment } from '../dcl/reader.ts';
import { findSites, type Site, withHoles } from '../dcl/substitution.ts';
import { type Expression, parseExpression, parseExpressions, parseStatement } from '../dcl/syntax.ts';
import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition, type Condition } from '../system/condition.ts';
import { refusalOf } from '../verbs/unsupported.ts';
import { checkExpression } from './expressions.ts';

/** What a command leaves for the procedure's checker to follow up. */
export interface Findings {
  readonly faults: Condition[];
  readonly jumps: { readonly verb: string; readonly label: string }[];
  /** First words that are neither verbs nor known symbols. */
  readonly strangers: string[];
  /** A block IF, which needs a THEN after it. */
  opensBlock: boolean;
  /** Whether the command may be an image, which takes the data lines after it. */
  mayReadData: boolean;
  makesLabel: boolean;
  addsVerbs: boolean;
}

/** A first word's value: undefined if it is no symbol, and null if only a run can tell. */
type AliasLookup = (name: string) => string | null | undefined;

function needsText(): never {
  throw NEEDS_TEXT;
}

export function checkCommand(text: string, context: Context, alias: AliasLookup): Findings {
  return new CommandCheck(text, context, alias).findings;
}

class CommandCheck {
  readonly findings: Findings = {
    faults: [],
    jumps: [],
    strangers: [],
    opensBlock: false,
    mayReadData: false,
    makesLabel: false,
    addsVerbs: false,
  };
  private readonly sites: Site[];

  constructor(
    text: string,
    private readonly context: Context,
    private readonly alias: AliasLookup,
  ) {
    this.sites = findSites(text);
    if (text.length > MAXIMUM_COMMAND) this.findings.faults.push(CLI.BUFOVF);
    if (text.length > MAXIMUM_COMMAND || this.sites.length > MAXIMUM_HOLES || text === '') return;
    for (const { source, isCall } of this.sites) {
      if (isCall && !source.includes("'")) this.guarded(source, () => this.expression(parseExpression(source)));
    }
    this.statement(withHoles(text, this.sites), true);
  }

  private guarded(text: string, check: () => void): void {
    try {
      check();
    } catch (thrown) {
      if (thrown === NEEDS_TEXT) return;
      const fault = thrown instanceof RangeError ? CLI.COMPLX : asCondition(thrown);
      if (this.isCertain(fault, text)) this.findings.faults.push(fault);
    }
  }

  private isCertain(fault: Condition, text: string): boolean {
    if (hasHoles(fault.segment ?? '')) return false;
    const [firstOpen] = holesIn(text).filter((hole) => !this.sites[hole]?.isQuoted);
    if (firstOpen === undefined || /^(UNSUP|..FNAM)/.test(fault.ident)) return true;
    // A qualifier is known to be wrong if all of it comes before the first hole.
    const fixed = upcase(text).replace(/(?<![\w$])[\w$]*[\ue000-\uefff].*/s, '');
    return /^(IVQUAL|ABKEYW|NOTNEG)$/.test(fault.ident) && fixed.includes(`/${fault.segment}`);
  }

  private statement(text: string, translatesVerb: boolean): void {
    this.guarded(text, () => {
      const statement = parseStatement(text);
      if (statement.kind === 'command') {
        this.command(statement.verb, statement.text, translatesVerb);
      } else if (statement.kind === 'label') {
        this.findings.makesLabel ||= hasHoles(statement.name);
        this.statement(statement.text, true);
      } else if (statement.kind === 'assignment') {
        if (!statement.isString) this.expressions(statement.text);
        compileAssignment(statement, this.context);
      } else if (statement.kind === 'procedure') {
        parseProcedureCall(statement.text);
      } else if (statement.text !== '') {
        throw CLI.NOCOMD;
      }
    });
  }

  private clause(text: string | undefined): void {
    this.statement(text?.replace(/^[ \t]*\$/, '') ?? '', true);
  }

  private expression(node: Expression): void {
    checkExpression(node, this.context.process);
    compileValue(node, this.context);
  }

  /** Returns what follows them. */
  private expressions(text: string): string {
    const { nodes, rest } = parseExpressions(text);
    for (const node of nodes) checkExpression(node, this.context.process);
    return rest;
  }

  private command(word: string, rest: string, translatesVerb: boolean): void {
    const { findings, context } = this;
    const name = upcase(word);
    const value = hasHoles(word) ? null : translatesVerb ? this.alias(name) : undefined;
    if (typeof value === 'string' && !value.trimStart().startsWith('$')) {
      this.statement(withoutComment(value + rest), false);
      return;
    }
    findings.mayReadData = true;
    const verb = value === undefined ? this.findVerb(name) : undefined;
    if (!verb) return;
    const command = parseCommand(verb, rest, { symbol: needsText, indirect: needsText });
    const { routine = '', image } = command.syntax;
    findings.mayReadData = routine === 'UNSUPPORTED' || image !== undefined;
    findings.addsVerbs ||= image === 'SET_COMMAND';
    if (routine === 'UNSUPPORTED') throw refusalOf(command);
    const intrinsic = findIntrinsic(routine);
    if (!intrinsic || command.verb === 'DECK') return;
    this.languageCommand(command);
    intrinsic(command, context);
  }

  private findVerb(name: string) {
    try {
      return this.context.process.commandTable.find(name);
    } catch (thrown) {
      asCondition(thrown);
      this.findings.strangers.push(name);
      return undefined;
    }
  }

  /** The commands within commands, the expressions, and the labels. */
  private languageCommand(command: Command): void {
    const { verb } = command;
    const { parameters = [], qualifiers = [] } = command.syntax;
    const labels = [...parameters, ...qualifiers].map(labelOf);
    const given = (label: string): string | undefined => (labels.includes(label) ? command.value(label) : undefined);
    for (const label of [given('LABEL'), given('ERROR'), given('END_OF_FILE')]) {
      if (label !== undefined && !hasHoles(label)) this.findings.jumps.push({ verb, label: label.replace(/:$/, '') });
    }
    const expression = given('EXPRESSION') ?? given('STATUS');
    const rest = expression === undefined ? '' : this.expressions(expression);
    if (verb === 'IF' && rest === '' && !hasHoles(expression ?? '')) this.findings.opensBlock = true;
    if (verb === 'IF' && /^THEN\b/i.test(rest)) this.clause(rest.slice('THEN'.length));
    if (verb === 'ON') this.clause(/\bTHEN\b(.*)/is.exec(command.required('ACTION'))?.[1]);
    if (verb === 'THEN' || verb === 'ELSE') this.clause(given('COMMAND'));
    if (verb === 'CALL') parametersIn(given('PARAMETERS') ?? '');
  }
}
