/**
 * From source to programs. Declarations are settled first, so that a procedure may be used above its definition; then the
 * statements outside procedures are compiled, which says what the global variables are; then the procedures.
 */

import { TPU } from '../../generated/messages/tpu.ts';
import { parse } from '../../generated/tpu/language/tpu.ts';
import { succeeded } from '../../system/condition.ts';
import type { Session } from '../session.ts';
import type { Value } from '../values.ts';
import { Emitter } from './emitter.ts';
import { MOST_ERRORS, parseFaults } from './parse-fault.ts';
import { type Code, Program } from './program.ts';
import { Scope, Unit } from './scope.ts';
import type { Procedure, Statement } from './syntax.ts';

/**
 * Defines the procedures, and returns the other statements if there are any. Faults are reported with their lines, and
 * then nothing is defined and COMPILEFAIL is thrown.
 */
export function compile(tpu: Session, source: string, firstLine = 1): Program | undefined {
  const unit = new Unit(tpu, lineFinder(source, firstLine));
  const compilation = new Compilation(unit);
  let program: Program | undefined;
  try {
    program = compilation.compile(parse(source, {}) as Statement[]);
  } catch (thrown) {
    unit.notes.push(...parseFaults(source, thrown));
  }
  const notes = unit.notes.sort((first, second) => first.at - second.at);
  const errors = notes.filter(({ condition }) => !succeeded(condition.status));
  for (const { condition, at } of errors.length > 0 ? errors.slice(0, MOST_ERRORS) : notes) {
    tpu.messages.signal(condition.because(TPU.SOURCELINE.with(unit.lineAt(at))));
  }
  if (errors.length > 0) {
    tpu.messages.tell(`Compilation aborted at line ${unit.lineAt(errors[0]?.at ?? 0)}`);
    throw TPU.COMPILEFAIL;
  }
  compilation.commit();
  return program;
}

function lineFinder(source: string, firstLine: number): (offset: number) => number {
  let count = 0;
  for (let at = 0; at < source.length; at++) if (source[at] === '\n') count++;
  const ends = new Uint32Array(count);
  for (let at = 0, line = 0; line < count; at++) if (source[at] === '\n') ends[line++] = at;
  return (offset) => {
    let low = 0;
    for (let high = ends.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((ends[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return firstLine + low;
  };
}

class Compilation {
  private readonly procedures: Procedure[] = [];
  private readonly compiled: Code[] = [];
  private readonly top: Scope;

  constructor(private readonly unit: Unit) {
    this.top = new Scope(unit);
  }

  compile(source: Statement[]): Program | undefined {
    const { unit } = this;
    const statements = this.declare(source, this.top);
    const main = this.emit(this.top, statements, { name: '', required: [], optional: [], at: 0 });
    for (const procedure of this.procedures) {
      const scope = new Scope(unit);
      for (const name of [...procedure.required, ...procedure.optional]) scope.addVariable(name, procedure.at);
      this.compiled.push(this.emit(scope, this.declare(procedure.body, scope), procedure));
    }
    for (const { name, at } of unit.arguments) {
      if (unit.kindOf(name) === 'ambiguous') unit.note(TPU.AMBIGSYMUSED.with(name), at);
    }
    return statements.length > 0 ? new Program(main) : undefined;
  }

  commit(): void {
    const { symbols } = this.unit.tpu;
    for (const [name, kind] of this.unit.kinds) symbols.global(name).kind = kind;
    for (const [name, value] of this.unit.constants) symbols.global(name).value = value;
    for (const [name, other] of this.unit.equivalences) symbols.equivalences.set(name, other);
    for (const code of this.compiled) symbols.define(code.name, new Program(code));
  }

  private emit(
    scope: Scope,
    body: Statement[],
    { name, required, optional, at }: Omit<Procedure, 'kind' | 'body'>,
  ): Code {
    const code: Code = {
      name,
      firstLine: this.unit.lineAt(at),
      required: required.length,
      parameters: required.length + optional.length,
      slots: scope.slots,
      instructions: [],
      constants: [],
      globals: [],
      builtins: [],
      tables: [],
      handler: null,
    };
    new Emitter(scope, code).body(body);
    return code;
  }

  /** Takes in the declarations and chooses the branches of each %IF. Returns the statements that are left to run. */
  private declare(statements: Statement[], scope: Scope): Statement[] {
    return statements.flatMap((statement) => this.declareOne(statement, scope) ?? []);
  }

  private declareOne(statement: Statement, scope: Scope): Statement | Statement[] | undefined {
    const { unit } = this;
    const inner = (statements: Statement[]): Statement[] => this.declare(statements, scope);
    switch (statement.kind) {
      case 'conditional':
        return inner(this.holds(statement, scope) ? statement.whenTrue : statement.whenFalse);
      case 'if':
        return { ...statement, whenTrue: inner(statement.whenTrue), whenFalse: inner(statement.whenFalse) };
      case 'loop':
        return { ...statement, body: inner(statement.body) };
      case 'case':
      case 'handler': {
        const clauses = statement.clauses.map((clause) => ({ ...clause, body: inner(clause.body) }));
        return { ...statement, clauses, ...('body' in statement && { body: inner(statement.body) }) };
      }
      case 'local':
        for (const name of statement.names) scope.addVariable(name, statement.at);
        return undefined;
      case 'variable':
        for (const name of statement.names) unit.declare(name, 'variable', statement.at);
        return undefined;
      case 'constant':
        for (const { name, value, at } of statement.definitions)
          this.addConstant(name, scope.constant(value, at), scope, at);
        return undefined;
      case 'equivalence':
        for (const { name, value, at } of statement.definitions) {
          if (value.kind !== 'name' || value.args) unit.note(TPU.SYNTAXERROR, at);
          else if (unit.isReserved(name)) unit.note(TPU.KEYWORDPARAM.with(name), at);
          else unit.equivalences.set(name, value.name);
        }
        return undefined;
      case 'module':
        this.addModule(statement, scope);
        return undefined;
      case 'procedure':
        this.addProcedure(statement, scope);
        return undefined;
      default:
        return statement;
    }
  }

  private holds({ test, at }: Extract<Statement, { kind: 'conditional' }>, scope: Scope): boolean {
    if (typeof test === 'string')
      return scope.meaning(test).kind !== 'global' || this.unit.kindOf(test) !== 'ambiguous';
    const value = scope.constant(test, at);
    if (typeof value !== 'number') this.unit.note(TPU.ILLCONDIT, at);
    return ((value as number) & 1) === 1;
  }

  private addConstant(name: string, value: Value, scope: Scope, at: number): void {
    if (scope !== this.top) {
      scope.add(name, { kind: 'constant', value }, at);
      return;
    }
    const known = this.unit.meaning(name);
    if (known.kind === 'constant' && known.value !== value) this.unit.note(TPU.CONTRADEF.with(name), at);
    else this.unit.declare(name, 'constant', at);
    this.unit.constants.set(name, value);
  }

  private addProcedure(procedure: Procedure, scope: Scope): void {
    const { name, at } = procedure;
    if (scope !== this.top) {
      this.unit.note(TPU.SYNTAXERROR.because(TPU.EXPECTED).because(TPU.TEXT.with('ENDPROCEDURE; found PROCEDURE')), at);
      return;
    }
    if (this.unit.kindOf(name) === 'procedure') this.unit.note(TPU.PROCSUPERSEDED.with(name), at);
    this.unit.declare(name, 'procedure', at);
    this.procedures.push(procedure);
  }

  /** A module's statements become the procedure name_MODULE_INIT, and name_MODULE_IDENT returns its IDENT. */
  private addModule({ name, ident, body, at }: Extract<Statement, { kind: 'module' }>, scope: Scope): void {
    const add = (suffix: string, statements: Statement[]): void =>
      this.addProcedure(
        { kind: 'procedure', name: name + suffix, required: [], optional: [], body: statements, at },
        scope,
      );
    const locals = body.filter(({ kind }) => kind === 'local');
    const others = body.filter(({ kind }) => kind !== 'local');
    add('_MODULE_IDENT', [{ kind: 'return', value: { kind: 'literal', value: ident }, at }]);
    add('_MODULE_INIT', [...locals, ...this.declare(others, scope)]);
  }
}
