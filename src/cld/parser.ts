/**
 * Parses what follows a verb. A qualifier or keyword may switch the command to another syntax part way: parameters
 * already read then keep their places, and qualifiers already read stay if the new syntax has them too.
 *
 * A fault has the span of what it is about, unless that is the whole command, as with a missing parameter.
 */

import { CLI } from '../generated/messages/cli.ts';
import { upcase } from '../system/bytes.ts';
import { asCondition, type Condition, placingFaults } from '../system/condition.ts';
import { NOWHERE, type Span } from '../system/span.ts';
import { Command, type Entity, type ParsedValue } from './command.ts';
import {
  type Disallow,
  type EntityDefinition,
  LINE_TYPES,
  labelOf,
  type SyntaxDefinition,
  TIME_TYPES,
  typeOf,
} from './definition.ts';
import { Scanner } from './scanner.ts';
import type { CommandTable, Verb } from './table.ts';
import { identify, ValueParser } from './values.ts';

export interface ParseOptions {
  /** Gives the text for `&name`. */
  symbol?: (name: string) => string;
  /** Gives the text that `@file` stands for in the middle of a command. */
  indirect?: (file: string) => string;
  isBatch?: boolean;
  /** Where the verb stands. The spans of all else go on from its end. */
  verbSpan?: Span;
  /** Which parameters to insist on. A missing one then throws MissingParameter, so that the caller can prompt. */
  prompting?: 'required' | 'all' | undefined;
}

export class MissingParameter {
  constructor(
    readonly prompt: string,
    readonly isRequired: boolean,
  ) {}
}

const MAXIMUM_INDIRECTIONS = 16;

export function parseCommand(verb: Verb, rest: string, options: ParseOptions = {}): Command {
  return new CommandParser(verb, rest, options).parse();
}

/** Parses a whole command, verb included. */
export function parseCommandLine(table: CommandTable, line: string, options: ParseOptions = {}): Command {
  const scanner = new Scanner(line);
  const word = scanner.word();
  if (word === '') throw CLI.NOCOMD;
  const verbSpan = scanner.tokenSpan;
  const verb = placingFaults(verbSpan, () => table.find(word));
  return parseCommand(verb, scanner.remaining, { ...options, verbSpan });
}

class CommandParser {
  private readonly scanner: Scanner;
  private readonly values: ValueParser;
  private syntax: SyntaxDefinition;
  private readonly parameters: Entity[] = [];
  /** Those that apply to the command as a whole. */
  private qualifiers: Entity[] = [];
  private readonly writtenQualifiers: Entity[] = [];
  private ignoredQualifiers = false;
  private indirections = 0;

  constructor(
    private readonly verb: Verb,
    private readonly rest: string,
    private readonly options: ParseOptions,
  ) {
    this.scanner = new Scanner(rest, options.verbSpan?.end);
    this.values = new ValueParser(this.scanner, verb.module, options.symbol);
    this.syntax = verb.definition;
  }

  parse(): Command {
    if (this.verb.module.builtIn) this.switchEarly();
    try {
      this.readEntities();
    } catch (thrown) {
      throw asCondition(thrown).within(this.scanner.tokenSpan);
    }
    this.checkComplete();
    const command = this.command();
    for (const rule of this.syntax.disallows ?? []) {
      const culprits = violation(rule, command);
      if (!culprits) continue;
      const [first] = culprits;
      throw CLI.CONFLICT.at(first?.word ?? command.verb).within(first?.wordSpan ?? command.parts.verb);
    }
    return command;
  }

  private readEntities(): void {
    for (let next = this.scanner.peek(); next !== ''; next = this.scanner.peek()) {
      const { takesLine } = this;
      if (next === '/' && !(takesLine && !this.syntax.qualifiers?.length)) this.qualifier();
      else if (next === '@' && !takesLine && this.options.indirect) this.insertFile(this.options.indirect);
      else this.parameter();
    }
  }

  private get nextParameter(): EntityDefinition | undefined {
    return this.syntax.parameters?.[this.parameters.length];
  }

  private get takesLine(): boolean {
    return LINE_TYPES.includes(typeOf(this.nextParameter));
  }

  /** In `EDIT/NODISPLAY/TPU` the qualifier that picks the syntax comes after one that needs it. */
  private switchEarly(): void {
    const switches = this.syntax.qualifiers?.filter((qualifier) => qualifier.syntax) ?? [];
    if (switches.length === 0) return;
    for (const { 0: whole, 1: word, index } of this.rest.matchAll(/"[^"]*"?|\/[ \t]*(\w+)/g)) {
      const isCandidate = word && switches.some(({ name }) => name.startsWith(word.slice(0, 4).toUpperCase()));
      if (!isCandidate) continue;
      const span = this.scanner.spanOf(index + whole.length - word.length, index + whole.length);
      const name = placingFaults(span, () => identify(word.toUpperCase(), this.syntax.qualifiers ?? []));
      if (name?.definition.syntax && !name.negated) {
        this.switchTo(name.definition.syntax, name.definition);
        return;
      }
    }
  }

  private qualifier(): void {
    const from = this.scanner.position;
    this.scanner.accept('/');
    const word = this.scanner.word();
    if (word === '') throw CLI.NOKEYW;
    const definitions = this.syntax.qualifiers ?? [];
    const name = identify(word, definitions);
    if (!name) throw (definitions.length > 0 || this.verb.module.builtIn ? CLI.IVQUAL : CLI.NOQUAL).at(word);
    const { placement } = name.definition;
    const value = this.parameters.at(-1)?.values.at(-1);
    if (placement === 'LOCAL' && !value) throw CLI.IVQLOC.at(word);
    const entity = this.values.entity(name, from);
    this.writtenQualifiers.push(entity);
    value?.qualifiers.push(entity);
    if (!placement || !value) this.qualifiers.push(entity);
    this.followSwitches(entity, entity.definition);
  }

  private parameter(): void {
    const { scanner } = this;
    const definition = this.nextParameter;
    const isStray = /[=,+)]/.test(scanner.adjacent) && !this.takesLine && !TIME_TYPES.includes(typeOf(definition));
    if (isStray) throw CLI.PARMDEL.at(scanner.adjacent).within(scanner.adjacentSpan);
    if (!definition) throw CLI.MAXPARM.at(scanner.segment());
    // As in WRITE SYS$OUTPUT"text", an expression needs no blank before it.
    const stops = typeOf(this.syntax.parameters?.[this.parameters.length + 1]) === '$EXPRESSION' ? '/,"(' : '/,+';
    const { position } = scanner;
    const first = this.values.value(definition, stops);
    if (scanner.position === position) throw CLI.PARMDEL.at(scanner.adjacent).within(scanner.adjacentSpan);
    if (!first) return;
    const { start, end, keyword } = first;
    const word = keyword?.word ?? first.text;
    const entity = {
      definition,
      word,
      wordSpan: keyword?.wordSpan ?? first,
      negated: false,
      values: [first],
      start,
      end,
    };
    this.parameters.push(entity);
    this.followSwitches(entity);
    if (definition.value?.list || !this.takesLine) this.moreValues(entity, stops);
    entity.end = entity.values.at(-1)?.end ?? end;
  }

  private moreValues({ definition, values }: Entity, stops: string): void {
    const { scanner } = this;
    const { list, concatenate = list } = definition.value ?? {};
    for (;;) {
      while (scanner.peek() === '/') this.qualifier();
      const separator = scanner.peek();
      if (separator !== ',' && separator !== '+') return;
      if (separator === ',' && !list) throw this.listRefused(values.at(-1) as ParsedValue);
      if (separator === '+' && !concatenate) throw CLI.NOCCAT.at(separator).within(scanner.adjacentSpan);
      scanner.accept(separator);
      (values.at(-1) as ParsedValue).separator = separator;
      const value = this.values.value(definition, stops);
      if (!value) throw CLI.NULFIL;
      values.push(value);
    }
  }

  /** DCL quotes all that it has read of the parameter, which is as far as the word after the comma. */
  private listRefused({ text }: ParsedValue): Condition {
    const { scanner } = this;
    const comma = scanner.adjacentSpan;
    scanner.accept(',');
    return CLI.NOLIST.at(`${upcase(text)},${scanner.word()}`).within(comma);
  }

  private insertFile(read: (file: string) => string): void {
    const { scanner } = this;
    if (++this.indirections > MAXIMUM_INDIRECTIONS) throw CLI.STKOVF;
    const from = scanner.position;
    scanner.accept('@');
    scanner.replace(from, read(scanner.token('/')));
  }

  private followSwitches(entity: Entity, qualifier?: EntityDefinition): void {
    if (entity.negated && qualifier) return;
    if (entity.definition.syntax) this.switchTo(entity.definition.syntax, qualifier);
    for (const { keyword } of entity.values) if (keyword) this.followSwitches(keyword, qualifier);
  }

  /** `cause` is the qualifier that asked for it, which stays known. */
  private switchTo(name: string, cause?: EntityDefinition): void {
    const { syntaxes, verbs } = this.verb.module;
    const next = syntaxes[name] ?? verbs[name];
    if (!next || name === this.syntax.name) return;
    const { image, routine } = (next.image ?? next.routine) ? next : this.syntax;
    const disallows = next.disallows ?? (next.qualifiers ? [] : this.syntax.disallows);
    this.syntax = { ...this.syntax, ...next, image, routine, disallows };
    if (!next.qualifiers) return;
    const hasCause = !cause || next.qualifiers.some((each) => each.name === cause.name);
    const definitions = hasCause ? next.qualifiers : [...next.qualifiers, cause];
    this.syntax.qualifiers = definitions;
    // On VMS a qualifier that brings in other qualifiers is dropped with all before it. Built-in verbs keep what they can.
    if (cause && !this.verb.module.builtIn) {
      this.ignoredQualifiers ||= this.qualifiers.some((entity) => entity.definition !== cause);
      this.qualifiers = [];
    }
    const kept = this.qualifiers.flatMap((entity) => {
      const definition = definitions.find((each) => each.name === entity.definition.name);
      return definition ? [{ ...entity, definition }] : [];
    });
    this.ignoredQualifiers ||= kept.length < this.qualifiers.length;
    this.qualifiers = kept;
  }

  private checkComplete(): void {
    const missing = this.nextParameter;
    const isRequired = missing?.value?.required === true;
    const { prompting } = this.options;
    if (missing && prompting && (isRequired || (prompting === 'all' && missing.prompt))) {
      throw new MissingParameter(missing.prompt ?? labelOf(missing), isRequired);
    }
    if (isRequired) throw CLI.INSFPRM;
  }

  private command(): Command {
    const { module, definition } = this.verb;
    const { parameters: current = [], qualifiers = [] } = this.syntax;
    // A parameter read before a switch answers to its old label and to its new one.
    const renamed = this.parameters.flatMap((entity, index) => {
      const now = current[index];
      return now && now !== entity.definition ? [{ ...entity, definition: now }] : [];
    });
    const parameters = [...this.parameters, ...renamed];
    return new Command(
      { module, isBatch: this.options.isBatch ?? false, defaultValues: (each) => ValueParser.defaults(each, module) },
      [...new Set([...parameters.map((entity) => entity.definition), ...current]), ...qualifiers],
      [...parameters, ...this.qualifiers],
      definition.name,
      this.rest,
      this.syntax,
      this.ignoredQualifiers,
      { verb: this.options.verbSpan ?? NOWHERE, parameters: this.parameters, qualifiers: this.writtenQualifiers },
    );
  }
}

/** The entities that make a DISALLOW expression true, or undefined if it is false. Defaults do not count. */
function violation(rule: Disallow, command: Command): Entity[] | undefined {
  if (rule.kind === 'entity') {
    const entity = command.written(rule.path);
    return entity && entity.negated === rule.negated ? [entity] : undefined;
  }
  const held = rule.operands.map((operand) => violation(operand, command)).filter((entities) => entities !== undefined);
  if (rule.kind === 'NOT') return held.length === 0 ? [] : undefined;
  const needed = { AND: rule.operands.length, OR: 1, ANY2: 2 }[rule.kind];
  return held.length >= needed ? held.flat() : undefined;
}
