/** Reads rules files and description files into a `Description`. */
import { MMS } from '../../generated/messages/mms.ts';
import { upcase } from '../../system/bytes.ts';
import { asCondition, type Condition } from '../../system/condition.ts';
import { CONDITIONAL, Conditionals } from './conditionals.ts';
import type { Action, Description } from './description.ts';
import type { Macros } from './macros.ts';
import { type LogicalLine, logicalLines, parseAs, parseRule, statementIn } from './parse.ts';
import type { Dependency, Line } from './syntax.ts';

const MAXIMUM_INCLUDES = 20;

/** What a reading asks of its driver, which answers with the file's records or the command's output. */
export type Request = { readonly include: string } | { readonly command: string };
export type Reading = Generator<Request, void, readonly string[]>;

export type FaultHandler = (fault: Condition, line: number, file: string) => void;

export class Reader {
  /** Takes the action lines that follow a rule. */
  private addAction: ((action: Action) => void) | undefined;
  private depth = 0;

  constructor(
    private readonly description: Description,
    private readonly macros: Macros,
    private readonly onFault: FaultHandler,
  ) {}

  *read(records: readonly string[], file: string): Reading {
    const conditionals = new Conditionals(this.macros);
    for (const line of logicalLines(records)) {
      try {
        if (CONDITIONAL.test(line.text)) {
          const statement = parseAs('Line', statementIn(line));
          if (statement.kind === 'directive') conditionals.obey(statement.name, statement.text, line.number);
        } else if (conditionals.isSkipping) continue;
        else if (line.isIndented && this.addAction) this.addAction(line.whole.trimStart());
        else yield* this.readStatement(line);
      } catch (thrown) {
        this.onFault(asCondition(thrown), line.number, file);
      }
    }
    for (const { line } of conditionals.blocks) this.onFault(MMS.NOENDIF, line, file);
    if (this.depth === 0) this.addAction = undefined;
  }

  private *readStatement(line: LogicalLine): Reading {
    const text = statementIn(line);
    // Most lines of a long description are plain dependencies.
    const statement: Line = /^\.|=/.test(text) ? parseAs('Line', text) : { kind: 'rule', text };
    if (statement.kind === 'assignment') yield* this.assign(statement);
    else if (statement.kind === 'directive')
      yield* this.obey(statement.name, this.macros.expand(statement.text).trim());
    else if (line.isIndented && text !== '' && !/\s:(\s|$)/.test(text)) throw MMS.NORULE;
    else this.readRule(this.macros.expand(text));
  }

  private *assign({ name: written, operator, text }: Line & { kind: 'assignment' }): Reading {
    const { macros } = this;
    const name = macros.expand(written);
    if (operator === '|=') macros.set(name, (yield { command: macros.expand(text) }).join(' '), 'FILE');
    else if (operator === '~=') macros.set(name, macros.expand(text), 'FILE');
    else if (operator === '+=') macros.define(name, `$(${name})${text}`);
    else if (operator === '=' || !macros.find(name)) macros.define(name, text);
  }

  private *obey(directive: string, text: string): Reading {
    const { description } = this;
    const words = text.split(/[\s,]+/).filter((word) => word !== '');
    if (directive === 'INCLUDE') return yield* this.include(text);
    if (directive === 'ERROR') throw MMS.ERROR.with(text);
    this.addAction = undefined;
    if (directive === 'FIRST' || directive === 'LAST' || directive === 'DEFAULT') {
      this.addAction = (action) => description.around[directive].push(action);
    } else if (directive === 'SILENT') description.isSilent = true;
    else if (directive === 'IGNORE') description.ignoresErrors = true;
    else if (directive === 'WARNING') this.macros.process.signal(MMS.WARN.with(text));
    else if (directive === 'PHONY') for (const file of words) description.targetFor({ file }).isPhony = true;
    else description.suffixes = changeSuffixes(description.suffixes, directive, words.map(upcase));
  }

  private *include(file: string): Reading {
    try {
      if (++this.depth > MAXIMUM_INCLUDES) throw MMS.TOODEEP.with('Included files');
      yield* this.read(yield { include: file }, file);
    } finally {
      this.depth--;
    }
  }

  private readRule(text: string): void {
    if (text.trim() === '') return;
    // The actions of a rule that is wrong are no further faults.
    this.addAction = () => {};
    const rule = parseRule(text);
    if (rule.kind === 'dependency') this.addDependency(rule);
    else {
      const actions: Action[] = [];
      // A rule that only adds directories has the actions of the first for its suffixes.
      const model = this.description.rules.get(rule.to.suffix)?.find(({ from }) => from.suffix === rule.from.suffix);
      this.description.addRule({ ...rule, actions: model?.actions ?? [] });
      this.addAction = (action) => {
        if (actions.push(action) === 1) this.description.addRule({ ...rule, actions });
      };
    }
  }

  private addDependency(dependency: Dependency): void {
    const { description } = this;
    const { isAdditional } = dependency;
    const targets = dependency.targets.map((item) => description.targetFor(item));
    const sources = dependency.sources.map((item) => description.targetFor(item));
    description.firstTarget ??= targets[0];
    for (const target of targets) {
      target.isDescribed = true;
      for (const source of sources) target.sources.add(source);
    }
    const actions: Action[] = [];
    let isRecorded = false;
    this.addAction = (action) => {
      actions.push(action);
      // An indented comment is shown if there are commands beside it, but does not keep an inference rule away.
      if (isRecorded || action.startsWith('!')) return;
      isRecorded = true;
      for (const { name, recipes } of new Set(targets)) {
        if (!isAdditional && recipes.some((recipe) => !recipe.isAdditional)) throw MMS.MULACTION.with(upcase(name));
        recipes.push({ actions, sources, isAdditional });
      }
    };
  }
}

function changeSuffixes(list: readonly string[], directive: string, given: readonly string[]): string[] {
  const without = (suffixes: readonly string[]): string[] => list.filter((suffix) => !suffixes.includes(suffix));
  if (given.length === 0) return [];
  if (directive === 'SUFFIXES') return [...new Set([...list, ...given])];
  if (directive === 'SUFFIXES_DELETE') return without(given);
  const [mark = '', ...added] = given;
  const others = without(added);
  const at = others.includes(mark) ? others.indexOf(mark) + (directive === 'SUFFIXES_AFTER' ? 1 : 0) : others.length;
  return others.toSpliced(at, 0, ...added);
}
