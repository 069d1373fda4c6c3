/**
 * Takes one DCL command apart by compiling it as the interpreter would, and never running the result. Each `'symbol'`
 * is a hole, and a fault counts only if no value in the holes could mend it.
 */
import { parseCommand } from '../../cld/parser.ts';
import type { Verb } from '../../cld/table.ts';
import { compileAssignment } from '../../dcl/assignment.ts';
import { parameterWords, parseProcedureCall } from '../../dcl/calls.ts';
import { Context } from '../../dcl/context.ts';
import { compileValue } from '../../dcl/expression.ts';
import { hasHoles, holeCharacter, holesIn, MAXIMUM_HOLES, NEEDS_TEXT } from '../../dcl/holes.ts';
import type { Interpreter } from '../../dcl/interpreter.ts';
import { findIntrinsic } from '../../dcl/intrinsics/table.ts';
import { MAXIMUM_COMMAND, withoutComment } from '../../dcl/reader.ts';
import { findSites, offsetBeforeHoles, type Site, withHoles } from '../../dcl/substitution.ts';
import { type Expression, parseExpression, parseExpressions, parseStatement } from '../../dcl/syntax.ts';
import { CLI } from '../../generated/messages/cli.ts';
import { isBlank, upcase } from '../../system/bytes.ts';
import { asCondition, type Condition, placingFaults } from '../../system/condition.ts';
import { type Span, spanAt } from '../../system/span.ts';
import { refusalOf } from '../../verbs/unsupported.ts';
import { checkExpression } from './expressions.ts';
import type { Name } from './names.ts';
import type { Placing, Statement } from './statement.ts';

export interface Fault extends Span {
  readonly condition: Condition;
}

/** It depends only on the command's text and on `lookups`, and so do its spans: commands that read alike share one. */
export interface Analysis {
  /** Each lies within the one before: `IF x THEN GOTO y` is two. */
  readonly statements: readonly Statement[];
  /** The apostrophe substitutions, and the lexical functions that they call. */
  readonly sites: readonly Site[];
  readonly calls: readonly Expression[];
  readonly faults: readonly Fault[];
  /** What each first word was found to stand for. */
  readonly lookups: readonly [name: string, value: ReturnType<AliasLookup>][];
  /** Kept by `namesIn`. */
  names?: readonly Name[];
}

/** A first word's value: undefined if it is no symbol, and null if only a run can tell. */
export type AliasLookup = (name: string) => string | null | undefined;

export function analyse(text: string, interpreter: Interpreter, alias: AliasLookup): Analysis {
  return new Analyser(text, interpreter, alias);
}

function needsText(): never {
  throw NEEDS_TEXT;
}

class Analyser implements Analysis {
  readonly statements: Statement[] = [];
  readonly sites: Site[];
  readonly calls: Expression[] = [];
  readonly faults: Fault[] = [];
  readonly lookups: [string, ReturnType<AliasLookup>][] = [];
  private readonly followed: string[] = [];

  constructor(
    text: string,
    private readonly interpreter: Interpreter,
    private readonly alias: AliasLookup,
  ) {
    const sites = findSites(text);
    this.sites = sites;
    if (text.length > MAXIMUM_COMMAND) this.faults.push({ condition: CLI.BUFOVF, ...spanAt(0, text.length) });
    if (text.length > MAXIMUM_COMMAND || sites.length > MAXIMUM_HOLES || text === '') return;
    for (const site of sites) if (site.isCall && !site.source.includes("'")) this.call(site);
    const place: Placing = ({ start, end }) =>
      trimmed(text, offsetBeforeHoles(start, sites), offsetBeforeHoles(end, sites));
    this.statement(withHoles(text, sites), 0, place);
  }

  private call({ source, sourceStart }: Site): void {
    this.guarded(
      source,
      sourceStart,
      (span) => span,
      () => {
        const node = parseExpression(source, sourceStart);
        this.calls.push(node);
        checkExpression(node, this.interpreter.process);
        compileValue(node, this.interpreter.transient);
      },
    );
  }

  /** `origin` is the offset of the text in the spans of its nodes. */
  private guarded(text: string, origin: number, place: Placing, attempt: () => void): void {
    try {
      attempt();
    } catch (thrown) {
      if (thrown === NEEDS_TEXT) return;
      const condition = thrown instanceof RangeError ? CLI.COMPLX : asCondition(thrown);
      const { start, end } = place(condition.span ?? spanAt(origin, text.length));
      if (this.isCertain(condition, text, origin)) this.faults.push({ condition, start, end });
    }
  }

  private isCertain({ segment = '', ident, span }: Condition, text: string, origin: number): boolean {
    if (hasHoles(segment)) return false;
    const holes = holesIn(text);
    if (holes.every((hole) => this.sites[hole]?.isQuoted) || /^(UNSUP|..FNAM)/.test(ident)) return true;
    // A qualifier is known to be wrong if it ends before the first hole, and does not touch it.
    const firstHole = origin + text.indexOf(holeCharacter(holes[0] as number));
    return /^(IVQUAL|ABKEYW|NOTNEG)$/.test(ident) && span !== undefined && span.end < firstHole;
  }

  private statement(text: string, origin: number, place: Placing, translatesVerb = true): void {
    this.guarded(text, origin, place, () => {
      const syntax = parseStatement(text, origin);
      const statement: Statement = { syntax, place };
      this.statements.push(statement);
      if (syntax.kind === 'command') {
        this.command(statement, syntax.verb, syntax.nameSpan, translatesVerb);
      } else if (syntax.kind === 'label') {
        this.statement(syntax.text, syntax.end - syntax.text.length, place);
      } else if (syntax.kind === 'assignment') {
        compileAssignment(syntax, this.contextFor(statement));
      } else if (syntax.kind === 'procedure') {
        placingFaults(syntax, () => parseProcedureCall(syntax.text, syntax.start + '@'.length));
      } else if (syntax.text !== '') {
        throw CLI.NOCOMD.within(syntax);
      }
    });
  }

  /** The compiler hands over a statement's expressions and its clause as it meets them. */
  private contextFor(statement: Statement): Context {
    const { syntax, place } = statement;
    return new Context(this.interpreter, false, [], {
      clause: (text) => this.statement(text, syntax.end - text.length, place),
      expressions: (text) => {
        statement.expressions = parseExpressions(text, syntax.end - text.length);
        for (const node of statement.expressions.nodes) checkExpression(node, this.interpreter.process);
        return statement.expressions;
      },
    });
  }

  private command(statement: Statement, word: string, verbSpan: Span, translatesVerb: boolean): void {
    const { syntax, place } = statement;
    const name = upcase(word);
    const value = hasHoles(word) ? null : translatesVerb ? this.aliasValue(name) : undefined;
    if (typeof value === 'string' && !value.trimStart().startsWith('$')) {
      statement.firstWord = 'alias';
      this.followed.push(name);
      const placeInAlias: Placing = ({ start, end }) =>
        place({ start: start < verbSpan.end ? verbSpan.start : start, end: Math.max(end, verbSpan.end) });
      this.statement(withoutComment(value + syntax.text), verbSpan.end - value.length, placeInAlias, false);
      return;
    }
    const verb = value === undefined ? this.findVerb(name) : undefined;
    statement.firstWord = verb ? 'verb' : value === undefined ? 'stranger' : 'variable';
    if (!verb) return;
    const command = parseCommand(verb, syntax.text, { verbSpan, symbol: needsText, indirect: needsText });
    statement.command = command;
    const { routine = '' } = command.syntax;
    if (routine === 'UNSUPPORTED') throw refusalOf(command).within(verbSpan);
    if (command.verb !== 'DECK') findIntrinsic(routine)?.(command, this.contextFor(statement));
    // CALL splits its parameters only when it runs.
    if (command.verb === 'CALL') parameterWords(command.value('PARAMETERS') ?? '');
  }

  /** An alias that is met again within its own value, after a label or a THEN, would be followed for ever. */
  private aliasValue(name: string): ReturnType<AliasLookup> {
    if (this.followed.includes(name)) return null;
    const value = this.alias(name);
    this.lookups.push([name, value]);
    return value;
  }

  private findVerb(name: string): Verb | undefined {
    try {
      return this.interpreter.process.commandTable.find(name);
    } catch (thrown) {
      asCondition(thrown);
      return undefined;
    }
  }
}

/** Without the blanks at either end. */
function trimmed(text: string, from: number, to: number): Span {
  let start = from;
  let end = to;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  return { start, end };
}
