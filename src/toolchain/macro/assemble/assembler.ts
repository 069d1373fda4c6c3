/** Reads a source once, expanding its macros, and builds the module. */
import { upcase } from '../../../system/bytes.ts';
import type { Source, Sources } from '../../compile/source.ts';
import { Fault, type Faults } from '../faults.ts';
import { findOpcode, refusalOf } from '../opcodes.ts';
import { type Line, linesOf, parse } from '../parse/parse.ts';
import { systemMacro } from '../system/library.ts';
import { Conditions } from './conditions.ts';
import { DIRECTIVES } from './directives.ts';
import { addInstruction } from './instructions.ts';
import { applyLexicals, bind, defineMacro, type Macro } from './macros.ts';
import { Module, type Psect } from './module.ts';
import { FIRST_CREATED_LABEL, Scope } from './scope.ts';

/** The user's macro libraries. */
export interface Libraries {
  /** For .LIBRARY. */
  add(spec: string): void;
  find(name: string): Source | undefined;
}

interface Input {
  readonly lines: Iterator<Line>;
  /** For an expansion: how many conditionals were open at its start, and a call's number of positional arguments. */
  readonly conditions?: number;
  readonly argumentCount?: number | undefined;
}

const DEEPEST_EXPANSION = 1000;
const MOST_EXPANDED_LINES = 1_000_000;
const OPERATOR = /^\s*(?:[\w$.']+\s*::?\s*)*([\w$.]*)/;
const REPEATS = ['.IRP', '.IRPC', '.REPEAT', '.REPT'];

function operatorOf(text: string): string {
  return upcase(OPERATOR.exec(text)?.[1] ?? '');
}

function labelsBeforeEnd(text: string): string {
  return text.slice(0, text.search(/\.END[MR]/i));
}

export class Assembler {
  readonly scope: Scope;
  readonly macros = new Map<string, Macro | undefined>();
  readonly savedPsects: { psect: Psect; block: number | undefined; holdsBlock: boolean }[] = [];
  private readonly conditions = new Conditions();
  private readonly inputs: Input[];
  private createdLabels = FIRST_CREATED_LABEL;
  private expandedLines = 0;

  constructor(
    sources: Sources,
    readonly libraries: Libraries,
    readonly faults: Faults,
  ) {
    this.scope = new Scope(new Module(), faults, { source: sources[0], line: 1 });
    this.inputs = sources.map((source) => ({ lines: linesOf(source) })).reverse();
  }

  get argumentCount(): number {
    const count = this.inputs.findLast(({ argumentCount }) => argumentCount !== undefined)?.argumentCount;
    if (count === undefined) throw new Fault('NOTINMACRO');
    return count;
  }

  assemble(): Module {
    const { scope, faults, inputs } = this;
    while (inputs.length > 0 && !faults.isHopeless) {
      const line = faults.at(scope.place, () => this.nextLine());
      if (!line) {
        inputs.pop();
        continue;
      }
      scope.place = line.place;
      faults.at(line.place, () => this.takeLine(line.text));
    }
    for (const { place } of this.conditions.open) faults.add(new Fault('UNTERMCOND'), place);
    for (const [symbol, place] of scope.firstUses) {
      const mayBeExternal = !symbol.isLocal && (scope.assumesExternal || symbol.isExternal || symbol.isGlobal);
      if (!symbol.value && !mayBeExternal) faults.add(new Fault('UNDEFSYM', symbol.name), place);
    }
    return scope.module;
  }

  /** .END. */
  stop(): void {
    this.inputs.length = 0;
    this.conditions.open.length = 0;
  }

  /** .MEXIT. */
  leaveExpansion(): void {
    const conditions = this.inputs.at(-1)?.conditions;
    if (conditions === undefined) throw new Fault('NOTINMACRO');
    this.conditions.open.splice(conditions);
    this.inputs.pop();
  }

  takeStatement(text: string): void {
    const { scope } = this;
    const { labels, operator, target, rest } = parse('Statement', text);
    for (const label of labels) this.faults.at(scope.place, () => scope.defineLabel(label));
    if (target) scope.assign(target, scope.term(rest), operator === '==');
    else if (operator) this.takeOperation(operator, rest);
    else if (rest !== '' && rest[0] !== ';') throw new Fault('UNRECSTMT');
  }

  /** Takes the lines up to the .ENDM or .ENDR that closes the present statement. */
  collectBody(): string[] {
    const body: string[] = [];
    for (let depth = 1, line = this.nextLine(); line; line = this.nextLine()) {
      const operator = operatorOf(line.text);
      if (operator === '.MACRO' || REPEATS.includes(operator)) depth++;
      if ((operator === '.ENDM' || operator === '.ENDR') && --depth === 0) {
        return [...body, labelsBeforeEnd(line.text)];
      }
      body.push(line.text);
    }
    throw new Fault('UNTERMMAC');
  }

  expand(texts: Iterable<string>, argumentCount?: number): void {
    if (this.inputs.length > DEEPEST_EXPANSION) throw new Fault('TOOBIG', 'macros are nested too deeply');
    const { place } = this.scope;
    function* lines(): Generator<Line> {
      for (const text of texts) yield { text, place };
    }
    this.inputs.push({ lines: lines(), conditions: this.conditions.open.length, argumentCount });
  }

  findMacro(name: string): Macro | undefined {
    if (!this.macros.get(name)) {
      const source = this.libraries.find(name);
      this.macros.set(name, source ? macroIn(source) : systemMacro(name, macroIn));
    }
    return this.macros.get(name);
  }

  private nextLine(): Line | undefined {
    const input = this.inputs.at(-1);
    if (input?.conditions !== undefined && ++this.expandedLines > MOST_EXPANDED_LINES)
      throw new Fault('TOOBIG', `its macros make more than ${MOST_EXPANDED_LINES} lines`);
    return input?.lines.next().value;
  }

  private takeLine(text: string): void {
    const { conditions, scope } = this;
    if (conditions.isSkipping) conditions.take(operatorOf(text), '', scope);
    else if (!/^\s*(;|$)/.test(text)) this.takeStatement(applyLexicals(text, scope));
  }

  private takeOperation(operator: string, rest: string): void {
    const { scope } = this;
    if (this.conditions.take(operator, rest, scope)) return;
    // A macro may take the place of an instruction, but libraries are searched only for names that mean nothing else.
    const own = this.macros.get(operator);
    const directive = own ? undefined : DIRECTIVES.get(operator);
    const opcode = own ? undefined : findOpcode(operator);
    if (directive) directive(rest, this);
    else if (opcode) addInstruction(opcode, parse('Operands', rest), scope);
    else this.call(operator, rest);
  }

  private call(name: string, rest: string): void {
    const macro = this.findMacro(name);
    if (!macro) throw refusalOf(name) ?? new Fault(/^\$\w+DEF$/.test(name) ? 'NOSYSDEF' : 'UNRECSTMT', name);
    const given = parse('Arguments', rest);
    const bindings = bind(macro, given, this.scope, () => `${this.createdLabels++}$`);
    this.expand(macro.expand(bindings, this.scope), given.filter(({ keyword }) => !keyword).length);
  }
}

/** The macro that a library's module holds. */
function macroIn(source: Source): Macro | undefined {
  const lines = [...linesOf(source)].map(({ text }) => text);
  const start = lines.findIndex((text) => operatorOf(text) === '.MACRO');
  const end = lines.findLastIndex((text) => operatorOf(text) === '.ENDM');
  if (start < 0 || end < start) return undefined;
  return defineMacro(parse('Statement', lines[start] as string).rest, [
    ...lines.slice(start + 1, end),
    labelsBeforeEnd(lines[end] as string),
  ])[1];
}
