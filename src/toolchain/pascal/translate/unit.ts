/** A program or a module, with the environments that it inherits. */
import { readFileSync } from 'node:fs';
import { native } from '../../../system/host.ts';
import { SERVICES } from '../../starlet.ts';
import type { Environment, Environments } from '../environment/environments.ts';
import { absentRoutine, isRoutineName, systemEnvironment } from '../environment/system.ts';
import { Fault } from '../fault.ts';
import { Tokens } from '../parse/lexer.ts';
import { parseUnit } from '../parse/parser.ts';
import type { CompilationUnit } from '../parse/syntax.ts';
import { declareAll } from './declarations.ts';
import { findAttribute, wordIn } from './denoters.ts';
import { predeclaredScope } from './predeclared.ts';
import { applyChecks, bodyOf } from './routines.ts';
import { type Lookup, Scope } from './scope.ts';
import { MAIN_CONTEXT } from './statements.ts';
import { Frame, type Translator } from './translator.ts';
import { addressOf, cString } from './values.ts';

export class UnitTranslator {
  /** What the unit inherits, in order: the name of one of the system's environments, or the contents of a file. */
  readonly inherited: (string | Environment)[] = [];
  private readonly predeclared: Scope;
  private readonly known = new Map<string, Lookup>();

  constructor(
    private readonly t: Translator,
    private readonly environments: Environments,
  ) {
    this.predeclared = predeclaredScope(t);
    t.scope = this.predeclared;
  }

  /** Gives the C, which is worth compiling only if no fault has been noted. */
  translate(unit: CompilationUnit, isShared: boolean): string {
    const { t } = this;
    for (const name of unit.attributes.filter((each) => each.name === 'INHERIT').flatMap(({ args }) => args)) {
      t.guard(name.at, () => {
        const environment = this.environments.find(wordIn(t, name));
        this.lookupOf(environment);
        this.inherited.push(environment);
      });
    }
    if (t.faults.length > 0) return '';
    this.enter(unit, this.inherited, { isShared, isInherited: false });
    const body = bodyOf(t, unit.block);
    const files = unit.files.map(({ name }) => {
      const file = t.scope.names.get(name);
      return file?.kind === 'value' && file.value.type.kind === 'file'
        ? `pas$name(${addressOf(t, file.value)}, ${cString(name)});`
        : '';
    });
    const startUp = (name: string, priority: number, steps: readonly string[]): string =>
      steps.some(Boolean)
        ? `__attribute__((constructor(${priority}), optimize(0))) static void dcl$${name}(void) { ${steps.join('')} }`
        : '';
    const parts = [
      ...t.functions,
      startUp('give_values', 200, [...files, ...t.initialValues]),
      startUp('initialize', 300, unit.isProgram ? t.initializations : [...t.frame.head, ...t.initializations]),
      unit.isProgram ? this.main(unit, body) : '',
    ];
    t.types.finish();
    const entries = readFileSync(native(`${SERVICES}/pasrtl/entries.h`), 'latin1');
    const context = [
      `static int ${MAIN_CONTEXT}[64];`,
      'int _setjmp(void *) __attribute__((returns_twice)), atexit(void (*)(void));',
      'void _longjmp(void *, int) __attribute__((noreturn));',
    ].join(' ');
    return [t.line(0).trimStart(), entries, context, ...t.types.definitions, ...t.data, ...parts, ''].join('\n');
  }

  private main({ name, block }: CompilationUnit, body: string): string {
    const { t } = this;
    const landings = [...t.frame.labels].flatMap(([code, { isLeftTo }], place) =>
      isLeftTo ? `case ${place + 1}: goto ${code};` : [],
    );
    const landing = landings.length > 0 ? `switch (_setjmp(${MAIN_CONTEXT})) { ${landings.join(' ')} }` : '';
    return `${t.line(block.body?.at ?? name.at)}int main(void) { ${t.frame.head.join(' ')} ${landing}${body} }`;
  }

  private enter(
    unit: CompilationUnit,
    inherited: readonly (string | Environment)[],
    kind: { isShared: boolean; isInherited: boolean },
  ): void {
    const { t } = this;
    const lookups = inherited.map((each) => this.lookupOf(each));
    const imports = new Scope(this.predeclared, (name) => {
      for (const lookup of lookups) {
        const meaning = lookup(name);
        if (meaning) return meaning;
      }
      return inherited.some((each) => typeof each === 'string' && isRoutineName(each, name))
        ? absentRoutine(name)
        : undefined;
    });
    t.scope = new Scope(imports);
    t.frame = new Frame();
    t.module = { name: unit.name.name, hidden: new Set(), ...kind };
    t.guard(unit.name.at, () => applyChecks(t, unit));
    const alignment = findAttribute(unit.attributes, 'ALIGN')?.args[0];
    if (alignment) t.settings = { ...t.settings, isByteAligned: alignment.kind === 'name' && alignment.name === 'VAX' };
  }

  /** Each is declared once, however many of the others inherit it. */
  private lookupOf(environment: string | Environment): Lookup {
    const key = typeof environment === 'string' ? environment : environment.key;
    let lookup = this.known.get(key);
    lookup ??= typeof environment === 'string' ? systemEnvironment(this.t, environment) : this.declare(environment);
    this.known.set(key, lookup);
    return lookup;
  }

  private declare(environment: Environment): Lookup {
    const { t } = this;
    const { tokens, settings, scope } = t;
    const before = t.faults.length;
    t.guard(0, () => {
      t.tokens = new Tokens(() => undefined);
      t.tokens.read({ name: environment.key, text: environment.text, isClean: false });
      const unit = parseUnit(t.tokens);
      this.enter(unit, environment.inherited, { isShared: true, isInherited: true });
      t.settings = { ...settings, ...environment.layout };
      declareAll(t, unit.block.declarations);
    });
    const { names } = t.scope;
    const { hidden } = t.module;
    Object.assign(t, { tokens, settings, scope });
    const [fault] = t.faults.splice(before);
    if (fault)
      throw new Fault('ENVERROR', `The environment ${environment.key.split(' ')[0]} is not valid: ${fault.text}`);
    return (name) => (hidden.has(name) ? undefined : names.get(name));
  }
}
